//! The conditions of a write, against the resource as it stands.

use relmap_core::__private::runner::{Sink, context, select_all};
use relmap_core::format::reserved;
use relmap_core::{Error, Form, Problem, Request, Resource, ToDocument};

use super::tag::{Comparison, is_any, matches, opening};
use super::{IF_MATCH, IF_NONE_MATCH, failed};
use crate::Runner;
use crate::runner::NO_TYPE;

/// Whether a write must say which state it expects.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    /// One that does not is carried out.
    Optional,
    /// One that does not is a 428.
    Required,
}

/// The state of the resource that is about to be written.
pub(crate) enum Current {
    Absent,
    Unversioned,
    Version(String),
}

pub(crate) fn has_precondition(request: &Request) -> bool {
    expects_state(request) || request.header(IF_NONE_MATCH).is_some()
}

/// Whether it guards against a lost update. `If-None-Match` with tags does not.
fn expects_state(request: &Request) -> bool {
    request.header(IF_MATCH).is_some()
        || request.query_param(reserved::VERSION).is_some()
        || request.header(IF_NONE_MATCH).is_some_and(is_any)
}

impl Current {
    /// Maps `content`, so that its version is the very one that its tags and forms have.
    pub(crate) fn of<T: ToDocument + ?Sized>(
        content: &T,
        runner: &Runner,
        request: &Request,
    ) -> Result<Self, Problem> {
        if let Some(problem) = content.as_problem() {
            return Err(problem.clone());
        }
        let selection = select_all(T::ROOT.unwrap_or(NO_TYPE));
        let format = runner.naming_offer(request).format.name();
        let mut reader = VersionReader(None);
        content.emit(&context(&runner.0.settings, request, &selection, format), &mut reader)?;
        Ok(reader.0.map_or(Self::Unversioned, Self::Version))
    }

    /// Every condition that the request has must hold.
    pub(crate) fn check(&self, request: &Request) -> Result<(), Problem> {
        if let Some(header) = request.header(IF_MATCH)
            && !self.is_matched_by(header, Comparison::Strong)?
        {
            return Err(self.if_match_failed(header));
        }
        for (_, sent) in request.query_pairs().filter(|(name, _)| name == reserved::VERSION) {
            if self.version()? != Some(&sent) {
                return Err(self.form_is_stale());
            }
        }
        if let Some(header) = request.header(IF_NONE_MATCH)
            && self.is_matched_by(header, Comparison::Weak)?
        {
            return Err(failed(
                IF_NONE_MATCH,
                "The resource exists in a state that this rules out.",
            ));
        }
        Ok(())
    }

    /// `None` when the resource is absent. Without a version no answer would be true.
    fn version(&self) -> Result<Option<&str>, Problem> {
        match self {
            Self::Absent => Ok(None),
            Self::Version(version) => Ok(Some(version)),
            Self::Unversioned => Err(Problem::internal(
                "a precondition was checked against a resource that has no version: \
                 declare one with `#[relmap(version)]` or `ResourceBuilder::version`",
            )),
        }
    }

    fn is_matched_by(&self, header: &str, comparison: Comparison) -> Result<bool, Problem> {
        if is_any(header) {
            return Ok(!matches!(self, Self::Absent));
        }
        let Some(version) = self.version()? else { return Ok(false) };
        let opening = opening(version);
        Ok(matches(header, comparison, |tag| tag.starts_with(&opening) && tag.ends_with('"')))
    }

    fn if_match_failed(&self, header: &str) -> Problem {
        let message = match self {
            Self::Absent => "The resource does not exist.",
            _ if self.is_matched_by(header, Comparison::Weak) == Ok(true) => {
                "A weak tag cannot guard a write. Send it without `W/`."
            }
            _ => "No tag here is of the resource's current version. Get it again.",
        };
        failed(IF_MATCH, message)
    }

    /// In words for a person, who has never heard of the parameter.
    fn form_is_stale(&self) -> Problem {
        let change = if matches!(self, Self::Absent) { "deleted" } else { "changed" };
        Problem::new(412)
            .with_code("precondition_failed")
            .with_message(format!("This has been {change} since you loaded it. Nothing was saved."))
    }

    /// Gives a 412 the form as it was filled in, now aimed at this state.
    pub(crate) fn offer_again(&self, problem: Problem, form: Form, request: &Request) -> Problem {
        let version = match self {
            Self::Version(version) => Some((reserved::VERSION, version.as_str())),
            Self::Absent | Self::Unversioned => None,
        };
        let action = request.href_with(&[reserved::VERSION], version.as_slice());
        let problem = problem.with_form(form.with_action(action));
        if request.query_param(reserved::VERSION).is_none() {
            return problem;
        }
        problem.with_message("To override that, send the form again.")
    }
}

impl Demand {
    pub(crate) fn check(self, request: &Request) -> Result<(), Problem> {
        if self == Self::Optional || expects_state(request) {
            return Ok(());
        }
        Err(Problem::new(428).with_code("precondition_required").with_message(
            "Send the resource's `ETag` as `If-Match`, or submit one of its forms. \
             To create it, send `If-None-Match: *`.",
        ))
    }
}

/// Takes the version of a resource, or of a collection's head.
struct VersionReader(Option<String>);

impl Sink for VersionReader {
    fn resource(&mut self, resource: &Resource<'_>) -> Result<(), Error> {
        self.0 = resource.version().map(str::to_owned);
        Ok(())
    }

    fn begin(&mut self, head: &Resource<'_>, _: usize) -> Result<(), Error> {
        self.resource(head)
    }

    fn member(&mut self, _: &Resource<'_>) -> Result<(), Error> {
        Ok(())
    }

    fn end(&mut self, _: &Resource<'_>) -> Result<(), Error> {
        Ok(())
    }
}
