use std::any::Any;
use std::fmt;
use std::sync::Arc;

use relmap_core::__private::runner::{MediaType, Settings, check_policy};
use relmap_core::format::Format;
use relmap_core::{Error, Limits, Policy, Problem, Request, ResourceBuilder};

use crate::base_url::{BaseUrl, Trusted};
use crate::negotiation::{Mode, Negotiator, Options};
use crate::runner::{Hooks, Inner};
use crate::{Response, Runner, Trust};

/// Configures a [`Runner`]. Mistakes are reported by [`build`](Self::build).
#[must_use]
#[derive(Default)]
pub struct RunnerBuilder {
    settings: Settings,
    formats: Vec<Arc<dyn Format>>,
    kept_formats: Option<Vec<String>>,
    default_format: Option<String>,
    negotiation: Options,
    ignores_selection: bool,
    has_etags: bool,
    base_url: String,
    trusted: Trusted,
    hooks: Hooks,
}

fn built_in_formats() -> Vec<Arc<dyn Format>> {
    vec![
        #[cfg(feature = "hal")]
        Arc::new(relmap_hal::Hal::new()),
        #[cfg(feature = "hal-forms")]
        Arc::new(relmap_hal::HalForms::new()),
        #[cfg(feature = "halo")]
        Arc::new(relmap_hal::Halo::new()),
        #[cfg(feature = "hal-xml")]
        Arc::new(relmap_hal::HalXml::new()),
        #[cfg(feature = "collection-json")]
        Arc::new(relmap_collection_json::CollectionJson::new()),
        #[cfg(feature = "siren")]
        Arc::new(relmap_siren::Siren::new()),
        #[cfg(feature = "json-api")]
        Arc::new(relmap_json_api::JsonApi::new()),
        #[cfg(feature = "mason")]
        Arc::new(relmap_mason::Mason::new()),
        #[cfg(feature = "argo")]
        Arc::new(relmap_argo::Argo::new()),
        #[cfg(feature = "html")]
        Arc::new(relmap_html::Html::new()),
        #[cfg(feature = "json-ld")]
        Arc::new(relmap_json_ld::JsonLd::new()),
        #[cfg(feature = "uber")]
        Arc::new(relmap_uber::Uber::new()),
        #[cfg(feature = "transit")]
        Arc::new(relmap_transit::Transit::new()),
        #[cfg(feature = "unified")]
        Arc::new(relmap_unified::Unified::new()),
    ]
}

impl Runner {
    /// Starts with the formats whose features are on, and with root-relative links.
    pub fn builder() -> RunnerBuilder {
        RunnerBuilder { formats: built_in_formats(), ..RunnerBuilder::default() }
    }
}

impl RunnerBuilder {
    /// Puts `url` in front of every root-relative link. It may have a path, or be only a path.
    pub fn base_url(mut self, url: impl Into<String>) -> Self {
        self.base_url = url.into();
        self
    }

    /// Takes the scheme and host of links from the request's headers, where they are well-formed.
    pub fn trust(mut self, headers: Trust) -> Self {
        self.trusted.origin = Some(headers);
        self
    }

    /// Puts `X-Forwarded-Prefix`, the path that a proxy took off the request, in front of the path
    /// of every link. A client can send that header too, so your proxy must set or remove it.
    pub fn trust_forwarded_prefix(mut self) -> Self {
        self.trusted.prefix = true;
        self
    }

    /// Sets the rels, type names and naming case.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.settings.policy = policy;
        self
    }

    /// Sets the limits.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// Adds a format, or replaces the one of its name: that is how a format's options are set.
    pub fn format(mut self, format: impl Format) -> Self {
        match self.formats.iter_mut().find(|known| known.name() == format.name()) {
            Some(known) => *known = Arc::new(format),
            None => self.formats.push(Arc::new(format)),
        }
        self
    }

    /// Offers only the formats named, and prefers them in this order.
    pub fn only_formats<'n>(mut self, names: impl IntoIterator<Item = &'n str>) -> Self {
        self.kept_formats = Some(names.into_iter().map(str::to_owned).collect());
        self
    }

    /// Names the format for clients with no preference. Otherwise it is the first, usually `hal`.
    pub fn default_format(mut self, name: impl Into<String>) -> Self {
        self.default_format = Some(name.into());
        self
    }

    /// Answers in one format, whatever Accept and `_format` say.
    pub fn force_format(mut self, name: impl Into<String>) -> Self {
        self.negotiation.mode = Mode::Forced;
        self.default_format(name)
    }

    /// Answers in the default format, in place of a 406.
    pub fn fall_back_to_default(mut self) -> Self {
        if self.negotiation.mode == Mode::Strict {
            self.negotiation.mode = Mode::FallBack;
        }
        self
    }

    /// Answers a write in the format of its body, such as JSON:API, where Accept likes no other
    /// better. `*/*` then means that format, and not the default one.
    pub fn prefer_body_format(mut self) -> Self {
        self.negotiation.prefers_body_format = true;
        self
    }

    /// In formats with no vocabulary for errors, writes a problem as an ordinary resource of type
    /// `error`, in place of problem details.
    pub fn problems_as_resources(mut self) -> Self {
        self.negotiation.has_problem_resources = true;
        self
    }

    /// Leaves `include` and `fields[type]` to the application.
    pub fn without_selection(mut self) -> Self {
        self.ignores_selection = true;
        self
    }

    /// Gives each representation an `ETag`, and answers a GET or HEAD with a 304 when its
    /// `If-None-Match` has that tag. Streams get none.
    pub fn etags(mut self) -> Self {
        self.has_etags = true;
        self
    }

    /// Supplies a value to every mapping, through [`Context::value`](crate::Context::value).
    pub fn value<T: Any + Send + Sync>(mut self, value: T) -> Self {
        self.settings.values.insert(value);
        self
    }

    /// Passes titles, labels and messages through `translate`. `None` keeps the text.
    pub fn translate(
        mut self,
        translate: impl Fn(&str, &Request) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        self.settings.translator = Some(Box::new(translate));
        self
    }

    /// Adds a hook that runs after each resource is mapped, embedded ones and a collection's head
    /// too. Its error is a 500.
    pub fn after_map(
        mut self,
        hook: impl Fn(&mut ResourceBuilder<'_, '_>) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        self.settings.hooks.push(Box::new(hook));
        self
    }

    /// Adds a hook that runs on each finished response, problems too. Streams do not pass it.
    pub fn after_format(
        mut self,
        hook: impl Fn(&mut Response, &Request) + Send + Sync + 'static,
    ) -> Self {
        self.hooks.after_format.push(Box::new(hook));
        self
    }

    /// Adds a hook that sees each problem before it is written, and returns the one to write.
    ///
    /// A 5xx has its [id](Problem::id) and [cause](Problem::cause) by then: log them here. With no
    /// hook and no `tracing` subscriber, they go to standard error.
    pub fn on_problem(
        mut self,
        hook: impl Fn(Problem, &Request) -> Problem + Send + Sync + 'static,
    ) -> Self {
        self.hooks.on_problem.push(Box::new(hook));
        self
    }

    /// Makes the runner.
    ///
    /// # Errors
    /// When the base URL or policy is malformed, a name is no format's, or there is no format.
    pub fn build(mut self) -> Result<Runner, Error> {
        self.settings.linkage_formats = self
            .formats
            .iter()
            .filter(|format| format.writes_linkage())
            .map(|format| format.name())
            .collect();
        let is_format = |name: &str| self.formats.iter().any(|format| format.name() == name);
        check_policy(&self.settings.policy, is_format)?;
        for format in &self.formats {
            check_media_types(&**format)?;
        }
        let max_header = self.settings.limits.accept_bytes();
        let Some(negotiator) =
            Negotiator::new(self.offered_formats()?, self.negotiation, max_header)
        else {
            return Err(Error::new(
                "a runner needs a format: switch on a feature such as `hal`, or add one with `format`",
            ));
        };
        let base_url = BaseUrl::new(&self.base_url, self.trusted)?;
        Ok(Runner(Arc::new(Inner {
            settings: self.settings,
            negotiator,
            base_url,
            hooks: self.hooks,
            ignores_selection: self.ignores_selection,
            has_etags: self.has_etags,
        })))
    }

    /// In the order of preference, the default first.
    fn offered_formats(&self) -> Result<Vec<Arc<dyn Format>>, Error> {
        let mut offered = Vec::new();
        match &self.kept_formats {
            Some(names) => {
                for name in names {
                    offered.push(self.formats[position(&self.formats, name)?].clone());
                }
            }
            None => offered.clone_from(&self.formats),
        }
        if let Some(name) = &self.default_format {
            let default = offered.remove(position(&offered, name)?);
            offered.insert(0, default);
        }
        Ok(offered)
    }
}

fn check_media_types(format: &dyn Format) -> Result<(), Error> {
    let types = format.media_types();
    if types.is_empty() || types.iter().any(|each| MediaType::parse(each).is_none()) {
        return Err(Error::new(format!(
            "the format `{}` needs media types such as `application/example+json`",
            format.name()
        )));
    }
    Ok(())
}

fn position(formats: &[Arc<dyn Format>], name: &str) -> Result<usize, Error> {
    formats.iter().position(|format| format.name() == name).ok_or_else(|| {
        let known: Vec<&str> = formats.iter().map(|format| format.name()).collect();
        Error::new(format!("no format is called `{name}`; there are: {}", known.join(", ")))
    })
}

impl fmt::Debug for RunnerBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RunnerBuilder").field("base_url", &self.base_url).finish_non_exhaustive()
    }
}
