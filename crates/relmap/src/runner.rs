use std::fmt;
use std::sync::Arc;

use relmap_core::__private::runner::{
    Refusal, Settings, Sink, context, parse_selection, select_all, write_context,
};
use relmap_core::format::WriteContext;
use relmap_core::{
    Context, Description, Document, Error, Problem, Request, Selection, ToDocument, ToResource,
};

use crate::Response;
use crate::base_url::BaseUrl;
use crate::form_finder::FormFinder;
use crate::negotiation::{Negotiator, Offer};
use crate::sinks::{Collector, Writer};

/// Stands for the root when nothing is mapped.
pub(crate) const NO_TYPE: &Description = &Description::new("");

/// Answers requests: picks the format, maps, writes, and turns every failure into a problem.
///
/// It is cheap to clone, and shares nothing with other runners.
#[derive(Clone)]
pub struct Runner(pub(crate) Arc<Inner>);

pub(crate) struct Inner {
    pub(crate) settings: Settings,
    pub(crate) negotiator: Negotiator,
    pub(crate) base_url: BaseUrl,
    pub(crate) hooks: Hooks,
    pub(crate) ignores_selection: bool,
    pub(crate) has_etags: bool,
}

type ResponseHook = Box<dyn Fn(&mut Response, &Request) + Send + Sync>;
type ProblemHook = Box<dyn Fn(Problem, &Request) -> Problem + Send + Sync>;

#[derive(Default)]
pub(crate) struct Hooks {
    pub(crate) after_format: Vec<ResponseHook>,
    pub(crate) on_problem: Vec<ProblemHook>,
}

impl Runner {
    /// The names of the formats on offer, in order.
    pub fn formats(&self) -> impl ExactSizeIterator<Item = &'static str> {
        self.0.negotiator.names.iter().map(|(name, _)| *name)
    }

    /// Answers `request` with a resource, a list, a [`Collection`](crate::Collection) or a [`Problem`].
    ///
    /// Failures are responses too: 406 when no format suits, 400 for a bad `include`, and 500 when
    /// mapping or writing fails. A body is never half-written.
    pub fn respond<T: ToDocument + ?Sized>(&self, content: &T, request: &Request) -> Response {
        self.validate(self.respond_unconditionally(content, request), request)
    }

    /// Leaves the tag to the caller, who may have another status or tag for it.
    pub(crate) fn respond_unconditionally<T: ToDocument + ?Sized>(
        &self,
        content: &T,
        request: &Request,
    ) -> Response {
        let request = &*self.0.base_url.relative(request);
        let response = match self.answer(content, request) {
            Ok(response) => response,
            Err(problem) => {
                self.fail(problem, self.0.negotiator.choose_for_problem(request), request)
            }
        };
        self.finish(response, request)
    }

    /// Writes `content` in the format with this name or media type, and gives a failure to the
    /// caller. This suits files and messages, where there is no client to answer.
    ///
    /// # Errors
    /// When there is no such format, `include` is bad, or mapping or writing fails.
    pub fn write<T: ToDocument + ?Sized>(
        &self,
        content: &T,
        format: &str,
        request: &Request,
    ) -> Result<Response, Error> {
        let request = &*self.0.base_url.relative(request);
        let offer = self.find(format)?;
        let response = match content.as_problem() {
            Some(problem) => {
                self.write_problem(problem.clone(), self.0.negotiator.for_problem(offer), request)?
            }
            None => {
                let selection = self.select(T::ROOT, offer, request).map_err(Error::new)?;
                self.render(offer, &selection, request, |context, sink| {
                    content.emit(context, sink)
                })?
            }
        };
        Ok(self.finish(response, request))
    }

    /// Stops after mapping.
    ///
    /// # Errors
    /// When `include` is bad, or mapping fails.
    pub fn map<T: ToDocument + ?Sized>(
        &self,
        content: &T,
        request: &Request,
    ) -> Result<Document<'static>, Error> {
        if let Some(problem) = content.as_problem() {
            return Ok(Document::Problem(problem.clone()));
        }
        let request = &*self.0.base_url.relative(request);
        let offer = self.naming_offer(request);
        let selection = self.select(T::ROOT, offer, request).map_err(Error::new)?;
        let mut collector = Collector::default();
        content.emit(
            &context(&self.0.settings, request, &selection, offer.format.name()),
            &mut collector,
        )?;
        collector.into_document()
    }

    /// What the request asks for of a `T`, so that a handler can load only that.
    ///
    /// # Errors
    /// A 400 when `include` names no relation or passes a limit.
    pub fn selection<T: ToResource>(&self, request: &Request) -> Result<Selection, Problem> {
        self.parse_selection(const { &T::DESCRIPTION }, self.naming_offer(request), request)
    }

    /// The format whose renames apply.
    pub(crate) fn naming_offer(&self, request: &Request) -> &Offer {
        self.0.negotiator.choose(request).unwrap_or(self.0.negotiator.problem_json())
    }

    pub(crate) fn find(&self, format: &str) -> Result<&Offer, Error> {
        self.0.negotiator.find(format).ok_or_else(|| {
            let names = self.0.negotiator.listed_names();
            Error::new(format!("no format is called `{format}`; there are: {names}, problem"))
        })
    }

    fn answer<T: ToDocument + ?Sized>(
        &self,
        content: &T,
        request: &Request,
    ) -> Result<Response, Problem> {
        if let Some(problem) = content.as_problem() {
            return Err(problem.clone());
        }
        let offer = self.0.negotiator.choose(request)?;
        let selection = self.select(T::ROOT, offer, request)?;
        let emit = |context: &Context<'_>, sink: &mut dyn Sink| content.emit(context, sink);
        let Some(plain) = self.0.negotiator.choose_without_forms(offer, request) else {
            return self.render(offer, &selection, request, emit).map_err(to_problem);
        };
        let mut has_forms = false;
        let response = self
            .render(offer, &selection, request, |context, sink| {
                let mut finder = FormFinder::new(sink);
                content.emit(context, &mut finder)?;
                has_forms = finder.has_found;
                Ok(())
            })
            .map_err(to_problem)?;
        if has_forms {
            return Ok(response);
        }
        // It is mapped again, since the other format may have names and options of its own.
        self.render(plain, &self.select(T::ROOT, plain, request)?, request, emit)
            .map_err(to_problem)
    }

    /// After a write has happened, a bad `include` must not make it look refused.
    #[inline]
    pub(crate) fn select(
        &self,
        root: Option<&'static Description>,
        offer: &Offer,
        request: &Request,
    ) -> Result<Selection, Problem> {
        let Some(root) = root else { return Ok(select_all(NO_TYPE)) };
        match self.parse_selection(root, offer, request) {
            Err(_) if !request.method().is_safe() => Ok(select_all(root)),
            parsed => parsed,
        }
    }

    #[inline]
    fn parse_selection(
        &self,
        root: &'static Description,
        offer: &Offer,
        request: &Request,
    ) -> Result<Selection, Problem> {
        let all = select_all(root);
        if self.0.ignores_selection || request.query().is_empty() {
            return Ok(all);
        }
        parse_selection(root, &context(&self.0.settings, request, &all, offer.format.name()))
    }

    #[inline]
    fn render(
        &self,
        offer: &Offer,
        selection: &Selection,
        request: &Request,
        emit: impl FnOnce(&Context<'_>, &mut dyn Sink) -> Result<(), Error>,
    ) -> Result<Response, Error> {
        let base = self.0.base_url.resolve(request);
        let context = self.write_context(offer, selection, request, &base, Delivery::Whole);
        let mut writer = Writer::new(&*offer.format, &context);
        emit(&context, &mut writer)?;
        Ok(writer.into_response(offer))
    }

    #[inline]
    pub(crate) fn write_context<'c>(
        &'c self,
        offer: &Offer,
        selection: &'c Selection,
        request: &'c Request,
        base: &'c str,
        delivery: Delivery,
    ) -> WriteContext<'c> {
        let context = context(&self.0.settings, request, selection, offer.format.name());
        write_context(
            context,
            offer.format.forms_written(),
            base,
            &self.0.negotiator.names,
            delivery == Delivery::Streamed,
        )
    }

    #[inline]
    pub(crate) fn finish(&self, mut response: Response, request: &Request) -> Response {
        for hook in &self.0.hooks.after_format {
            hook(&mut response, request);
        }
        trace_choice(&response, request);
        response
    }
}

#[cold]
fn to_problem(error: Error) -> Problem {
    match error.get_ref().downcast_ref::<Refusal>() {
        Some(Refusal(problem)) => problem.clone(),
        None => error.into(),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Delivery {
    Whole,
    Streamed,
}

#[inline]
#[cfg_attr(not(feature = "tracing"), expect(unused_variables))]
pub(crate) fn trace_choice(response: &Response, request: &Request) {
    #[cfg(feature = "tracing")]
    tracing::debug!(target: "relmap", format = response.format_name(), status = response.status(), path = request.path(), "responding");
}

impl fmt::Debug for Runner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner")
            .field("formats", &self.0.negotiator.names)
            .field("base_url", &self.0.base_url)
            .finish_non_exhaustive()
    }
}
