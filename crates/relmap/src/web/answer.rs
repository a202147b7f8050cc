//! From what a handler gave to what is sent.

use std::panic::{AssertUnwindSafe, catch_unwind};

use relmap_core::{Problem, Request};

use super::outcome::Rendered;
use super::{Deferred, Exchange, Outcome, Reply, ResponseHead};
use crate::Response;
use crate::failure::panic_error;

impl Exchange {
    /// `None` leaves the handler's response as it is.
    pub fn reply(&self, outcome: Outcome, head: ResponseHead<'_>) -> Option<Reply> {
        let problem = match outcome {
            Outcome::Content(deferred) => return Some(self.reply_with_content(deferred, head)),
            // A handler may have put another status around it.
            Outcome::Problem(problem) if head.status >= 400 => problem.with_status(head.status),
            Outcome::Problem(problem) => problem,
            Outcome::BareError(text) => bare_problem(head.status, &text),
            Outcome::Panic(payload) => panic_error(&*payload).into(),
            Outcome::Other => return self.reply_to_other(head),
        };
        Some(Reply::new(self.with_request(|request| self.runner().respond(&problem, request))))
    }

    fn reply_to_other(&self, head: ResponseHead<'_>) -> Option<Reply> {
        match head.status {
            204 => self.with_request(|request| self.redirect_after_no_content(request, head)),
            304 => Some(Reply::not_modified()),
            _ => None,
        }
    }

    fn reply_with_content(&self, deferred: Deferred, head: ResponseHead<'_>) -> Reply {
        self.with_request(|request| {
            let write = AssertUnwindSafe(|| self.write_content(deferred, head, request));
            catch_unwind(write).unwrap_or_else(|payload| {
                let problem = Problem::from(panic_error(&*payload));
                Reply::in_place_of_content(self.runner().respond(&problem, request))
            })
        })
    }

    fn write_content(
        &self,
        deferred: Deferred,
        head: ResponseHead<'_>,
        request: &Request,
    ) -> Reply {
        let Rendered { mut response, chunks } = deferred.render(self.runner(), request);
        if response.status() != 200 {
            return Reply::in_place_of_content(response);
        }
        if let Some(redirect) = self.redirect_after_content(request, head, &response) {
            return redirect;
        }
        response.set_status(head.status);
        if head.status == 201
            && head.location.is_none()
            && let Some(own_url) = response.resource_url().map(str::to_owned)
        {
            response.add_header("location", own_url);
        }
        match chunks {
            Some(chunks) if response.allows_content() => Reply::streamed(response, chunks),
            None if !head.has_etag => self.validated(response, request),
            _ => Reply::new(response),
        }
    }

    fn validated(&self, response: Response, request: &Request) -> Reply {
        let status = response.status();
        let validated = self.runner().validate(response, request);
        if validated.status() >= 400 && validated.status() != status {
            return Reply::in_place_of_content(validated);
        }
        Reply::new(validated)
    }
}

/// The text of a server's error is not for the client.
fn bare_problem(status: u16, text: &[u8]) -> Problem {
    let problem = Problem::new(status);
    match String::from_utf8_lossy(text).trim() {
        "" => problem,
        text if status >= 500 => problem.with_cause(text),
        text => problem.with_message(text),
    }
}
