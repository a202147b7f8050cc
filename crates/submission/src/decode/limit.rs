use relmap_core::__private::runner::limit_error;
use relmap_core::{Encoding, Limits, Problem, Request};

/// The most bytes that a request's body may have.
#[derive(Debug, Clone, Copy)]
pub struct BodyLimit {
    bytes: usize,
    setting: &'static str,
}

impl BodyLimit {
    /// The limit for the request's media type.
    pub fn of(request: &Request, limits: &Limits) -> Self {
        Self::for_encoding(
            request.header("content-type").and_then(Encoding::from_media_type),
            limits,
        )
    }

    #[inline]
    pub(super) fn for_encoding(encoding: Option<Encoding>, limits: &Limits) -> Self {
        match encoding {
            Some(Encoding::Multipart) => {
                Self { bytes: limits.upload_bytes(), setting: "upload_bytes" }
            }
            _ => Self { bytes: limits.body_bytes(), setting: "body_bytes" },
        }
    }

    /// A 413 if `length` is too much.
    #[inline]
    pub fn check(self, length: usize) -> Result<(), Problem> {
        if length <= self.bytes {
            return Ok(());
        }
        let message = format!("The body has {}.", limit_error("bytes", self.setting, self.bytes));
        Err(Problem::new(413).with_code("limit_exceeded").with_message(message))
    }
}
