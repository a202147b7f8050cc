//! From what a handler gave to what is sent.

use std::panic::{AssertUnwindSafe, catch_unwind};

use relmap_core::Problem;

use super::outcome::Rendered;
use super::{Deferred, Exchange, Outcome, Reply, ReplyBody, ResponseHead};
use crate::failure::panic_error;

impl Exchange {
    /// `None` leaves the handler's response as it is.
    pub fn reply(&self, outcome: Outcome, head: ResponseHead<'_>) -> Option<Reply> {
        let problem = match outcome {
            Outcome::Content(deferred) => {
                match catch_unwind(AssertUnwindSafe(|| self.reply_with_content(deferred, head))) {
                    Ok(reply) => return Some(reply),
                    Err(payload) => panic_error(&*payload).into(),
                }
            }
            // A handler may have put another status around it.
            Outcome::Problem(problem) if head.status >= 400 => problem.with_status(head.status),
            Outcome::Problem(problem) => problem,
            Outcome::BareError(text) => bare_problem(head.status, &text),
            Outcome::Panic(payload) => panic_error(&*payload).into(),
            Outcome::Other if head.status == 204 => {
                return self.redirect_after_no_content(&self.lock(), head);
            }
            Outcome::Other => return None,
        };
        Some(Reply::new(self.runner().respond(&problem, &self.lock())))
    }

    fn reply_with_content(&self, deferred: Deferred, head: ResponseHead<'_>) -> Reply {
        let request = self.lock();
        let Rendered { mut response, chunks } = deferred.render(self.runner(), &request);
        if response.status() != 200 {
            return Reply::new(response);
        }
        if let Some(redirect) = self.redirect_after_content(&request, head, &response) {
            return redirect;
        }
        response.status = head.status;
        if head.status == 201
            && head.location.is_none()
            && let Some(own_url) = response.resource_url.take()
        {
            response.add_header("location", own_url);
        }
        let mut reply = Reply::new(response);
        if let Some(chunks) = chunks {
            reply.body = ReplyBody::Streamed(chunks);
        }
        reply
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
