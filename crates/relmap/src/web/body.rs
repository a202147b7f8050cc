//! Taking in a request's body.

use std::fmt::Display;

use relmap_core::{Problem, ToForm};
use relmap_submission::__private::BodyLimit;
use relmap_submission::Submission;
use serde::de::DeserializeOwned;

use super::Exchange;

/// A body being read, which never grows past its limit.
#[derive(Debug)]
pub struct BodyBuffer {
    limit: BodyLimit,
    bytes: Vec<u8>,
}

impl BodyBuffer {
    /// Adds what the connection gave.
    pub fn push(&mut self, chunk: Result<impl AsRef<[u8]>, impl Display>) -> Result<(), Problem> {
        let chunk = chunk.map_err(|error| {
            Problem::new(400)
                .with_code("malformed")
                .with_message(format!("The body did not arrive whole: {error}."))
        })?;
        self.limit.check(self.bytes.len() + chunk.as_ref().len())?;
        self.bytes.extend_from_slice(chunk.as_ref());
        Ok(())
    }
}

impl Exchange {
    /// Refuses a body that is declared too long before any of it is read.
    pub fn body_buffer(&self) -> Result<BodyBuffer, Problem> {
        let request = self.lock();
        let limit = BodyLimit::of(&request, &self.runner().limits_for(&request));
        if let Some(Ok(declared)) = request.header("content-length").map(str::parse) {
            limit.check(declared)?;
        }
        Ok(BodyBuffer { limit, bytes: Vec::new() })
    }

    /// As [`Runner::submit`](crate::Runner::submit).
    pub fn submit<T: DeserializeOwned + 'static, F: ToForm + 'static>(
        &self,
        body: BodyBuffer,
    ) -> Result<Submission<T, F>, Problem> {
        self.runner().submit(&body.bytes, &self.lock())
    }
}
