use bytes::Bytes;
use http::header::{AsHeaderName, CONTENT_TYPE, HeaderMap, LOCATION};
use mime::Mime;
use relmap_core::Method;
use url::Url;

use super::resolve;
use crate::Error;

pub(crate) struct Request {
    pub(crate) method: Method,
    pub(crate) url: Url,
    /// For whichever origin it ends at.
    pub(crate) headers: HeaderMap,
    /// For the starting origin alone, where they replace any others of their names.
    pub(crate) private_headers: HeaderMap,
    pub(crate) body: Bytes,
}

impl Request {
    pub(crate) fn new(method: Method, url: Url) -> Self {
        let (headers, private_headers) = (HeaderMap::new(), HeaderMap::new());
        Self { method, url, headers, private_headers, body: Bytes::new() }
    }
}

/// The last response of a request, with the method and URL that redirects have led to.
pub(crate) struct Response {
    pub(crate) method: Method,
    pub(crate) url: Url,
    pub(crate) status: u16,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Bytes,
}

impl Response {
    pub(crate) fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// Servers put UTF-8 in headers, such as a `Location`, although HTTP does not allow it.
    pub(crate) fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        std::str::from_utf8(self.headers.get(name)?.as_bytes()).ok()
    }

    pub(crate) fn media_type(&self) -> Option<Mime> {
        let text = self.header(CONTENT_TYPE)?;
        // A malformed parameter must not hide the type.
        text.parse().ok().or_else(|| text.split(';').next()?.trim().parse().ok())
    }

    pub(crate) fn location(&self) -> Option<Result<Url, Error>> {
        Some(resolve(&self.url, self.header(LOCATION)?))
    }

    /// Makes `error` one of this response.
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.with_request(&self.method, &self.url).with_status(self.status)
    }
}
