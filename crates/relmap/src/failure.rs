//! Answering with a problem, and telling the application what the client must not see.

use std::error::Error as _;
use std::io::Write;

use relmap_core::__private::runner::{localize_problem, select_all};
use relmap_core::{Error, Problem, Request};

use crate::negotiation::Offer;
use crate::runner::{Delivery, NO_TYPE};
use crate::{Response, Runner};

impl Runner {
    /// If `offer` cannot hold the problem, the client gets problem+json, which can hold any.
    #[cold]
    pub(crate) fn fail(&self, problem: Problem, offer: &Offer, request: &Request) -> Response {
        let problem = self.report(problem, request);
        let failure = match self.write_problem(problem.clone(), offer, request) {
            Ok(response) => return response,
            Err(error) => self.report(error.into(), request),
        };
        let json = self.0.negotiator.problem_json();
        for problem in [problem, failure] {
            if let Ok(response) = self.write_problem(problem, json, request) {
                return response;
            }
        }
        Response::new(500, json, br#"{"title":"Internal Server Error","status":500}"#.to_vec())
    }

    pub(crate) fn write_problem(
        &self,
        mut problem: Problem,
        offer: &Offer,
        request: &Request,
    ) -> Result<Response, Error> {
        let selection = select_all(NO_TYPE);
        let base = self.0.base_url.resolve(request);
        let context_of =
            |offer| self.write_context(offer, &selection, request, &base, Delivery::Whole);
        // Names are spelled as in the client's format, even when it gets problem details.
        localize_problem(&mut problem, &context_of(self.naming_offer(request)))?;
        let mut body = Vec::new();
        let context = context_of(offer);
        offer.format.write_problem(&problem, &context, &mut body)?;
        Ok(Response::written(problem.status(), offer, &context, body, None))
    }

    /// Gives a 5xx its id, logs it, and runs the application's hooks.
    pub(crate) fn report(&self, mut problem: Problem, request: &Request) -> Problem {
        if problem.status() >= 500 {
            if problem.id().is_none() {
                problem = problem.with_id(uuid::Uuid::new_v4().to_string());
            }
            self.log(&problem, request);
        }
        for hook in &self.0.hooks.on_problem {
            problem = hook(problem, request);
        }
        problem
    }

    fn log(&self, problem: &Problem, request: &Request) {
        let id = problem.id().unwrap_or_default();
        let cause = causes(problem);
        #[cfg(feature = "tracing")]
        if tracing::enabled!(target: "relmap", tracing::Level::ERROR) {
            tracing::error!(target: "relmap", id, status = problem.status(), method = request.method().as_str(), path = request.path(), cause, "request failed");
            return;
        }
        if self.0.hooks.on_problem.is_empty() && !cause.is_empty() {
            // `eprintln!` would panic when standard error is closed.
            let _ = writeln!(
                std::io::stderr(),
                "relmap: {} {} failed with {} ({id}): {cause}",
                request.method(),
                request.path().escape_debug(),
                problem.status()
            );
        }
    }
}

/// The chain of causes on one line. It is cut, since an error may name itself as its source.
fn causes(problem: &Problem) -> String {
    let chain = std::iter::successors(problem.source(), |&cause| cause.source());
    chain.take(16).map(ToString::to_string).collect::<Vec<_>>().join(": ")
}

#[cfg(feature = "__web")]
pub(crate) fn panic_error(payload: &(dyn std::any::Any + Send)) -> Error {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let literal = payload.downcast_ref::<&str>().copied();
    Error::new(format!("panic: {}", formatted.or(literal).unwrap_or("no message")))
}
