//! Answering with a problem, and telling the application what the client must not see.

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
        let json = self.0.negotiator.problem_json();
        self.write_problem(problem.clone(), offer, request).unwrap_or_else(|error| {
            let failure = self.report(error.into(), request);
            let second_try = self
                .write_problem(problem, json, request)
                .or_else(|_| self.write_problem(failure, json, request));
            second_try.unwrap_or_else(|_| {
                Response::new(
                    500,
                    json,
                    br#"{"title":"Internal Server Error","status":500}"#.to_vec(),
                )
            })
        })
    }

    pub(crate) fn write_problem(
        &self,
        mut problem: Problem,
        offer: &Offer,
        request: &Request,
    ) -> Result<Response, Error> {
        let (selection, base) = (select_all(NO_TYPE), self.0.base_url.resolve(request));
        let context = self.write_context(offer, &selection, request, &base, Delivery::Whole);
        // Names are spelled as in the client's format, even when it gets problem details.
        localize_problem(
            &mut problem,
            &self.write_context(
                self.naming_offer(request),
                &selection,
                request,
                &base,
                Delivery::Whole,
            ),
        )?;
        let mut body = Vec::new();
        offer.format.write_problem(&problem, &context, &mut body)?;
        Ok(Response::new(problem.status(), offer, body))
    }

    /// Gives a 5xx its id, logs it, and runs the application's hooks.
    pub(crate) fn report(&self, mut problem: Problem, request: &Request) -> Problem {
        if problem.status() >= 500 {
            if problem.id().is_none() {
                problem = problem.with_id(uuid::Uuid::new_v4().to_string());
            }
            self.log(&problem, request);
        }
        self.0.hooks.on_problem.iter().fold(problem, |problem, hook| hook(problem, request))
    }

    fn log(&self, problem: &Problem, request: &Request) {
        use std::error::Error as StdError;
        use std::io::Write;
        let causes: Vec<String> = std::iter::successors(problem.source(), |&cause| cause.source())
            .take(16)
            .map(ToString::to_string)
            .collect();
        let (id, cause) = (problem.id().unwrap_or_default(), causes.join(": "));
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
