//! Taking in a request's body.

use std::fmt::Display;

use relmap_core::{Problem, ToForm};
use relmap_submission::__private::BodyLimit;
use relmap_submission::Submission;
use serde::de::DeserializeOwned;

use super::Exchange;
use crate::conditional::has_precondition;

/// A body being read, which never grows past its limit.
#[derive(Debug)]
pub struct BodyBuffer {
    limit: BodyLimit,
    bytes: Vec<u8>,
}

impl BodyBuffer {
    /// Adds what the connection gave.
    pub fn push(&mut self, chunk: &[u8]) -> Result<(), Problem> {
        self.limit.check(self.bytes.len() + chunk.len())?;
        self.bytes.extend_from_slice(chunk);
        Ok(())
    }

    /// The refusal of a body that middleware cut off at a limit of its own.
    pub fn cut_off() -> Problem {
        Problem::new(413).with_code("limit_exceeded").with_message("The body is too long.")
    }

    /// The refusal of a body that failed to arrive.
    pub fn broken(error: impl Display) -> Problem {
        Problem::new(400)
            .with_code("malformed")
            .with_message(format!("The body did not arrive whole: {error}."))
    }
}

impl Exchange {
    /// Refuses a body that is declared too long before any of it is read.
    pub fn body_buffer(&self) -> Result<BodyBuffer, Problem> {
        self.with_request(|request| {
            let limit = BodyLimit::of(request, &self.runner().limits_for(request));
            if let Some(Ok(declared)) = request.header("content-length").map(str::parse) {
                limit.check(declared)?;
            }
            Ok(BodyBuffer { limit, bytes: Vec::new() })
        })
    }

    /// As [`Runner::submit`](crate::Runner::submit).
    pub fn submit<T: DeserializeOwned + 'static, F: ToForm + 'static>(
        &self,
        body: BodyBuffer,
    ) -> Result<Submission<T, F>, Problem> {
        let submission: Submission<T, F> =
            self.with_request(|request| self.runner().submit(&body.bytes, request))?;
        if self.with_request(|request| !request.method().is_safe() && has_precondition(request)) {
            self.keep_submitted_form(submission.reject([]).form().cloned());
        }
        Ok(submission)
    }
}
