use std::borrow::Cow;
use std::sync::Arc;

use relmap_core::Error;
use relmap_core::format::WriteContext;

use crate::negotiation::Offer;

/// A complete answer, free of any framework's types.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Response {
    status: u16,
    format_name: &'static str,
    content_type: &'static str,
    format_headers: Option<Arc<[(&'static str, String)]>>,
    body: Vec<u8>,
    extras: Option<Box<Extras>>,
}

/// What most responses lack. Without it, a response is small enough to be moved without a call.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub(crate) struct Extras {
    own_headers: Vec<(String, String)>,
    pub(crate) resource_url: Option<String>,
    /// After a write: whether it is a list that has no URL but the request's.
    pub(crate) has_url_of_request: bool,
    /// That of the resource, or of the collection's head.
    pub(crate) version: Option<String>,
}

impl Response {
    #[inline]
    pub(crate) fn new(status: u16, offer: &Offer, body: Vec<u8>) -> Self {
        Self {
            status,
            format_name: offer.format.name(),
            content_type: offer.content_type,
            format_headers: offer.headers.clone(),
            body,
            extras: None,
        }
    }

    /// One that a format wrote in `context`, with that format's `Link` headers.
    #[inline]
    pub(crate) fn written(
        status: u16,
        offer: &Offer,
        context: &WriteContext<'_>,
        body: Vec<u8>,
        extras: Option<Box<Extras>>,
    ) -> Self {
        let mut response = Self { extras, ..Self::new(status, offer, body) };
        for link in offer.format.header_links() {
            let (url, rel) = (context.url(link.href()), context.expanded_rel(link.rel()));
            response.add_header("link", format!("<{url}>; rel=\"{rel}\""));
        }
        response
    }

    /// A status that allows no content takes the body away.
    pub(crate) fn set_status(&mut self, status: u16) {
        self.status = status;
        if !self.allows_content() {
            self.body = Vec::new();
        }
    }

    pub(crate) fn allows_content(&self) -> bool {
        !matches!(self.status, 204 | 205 | 304)
    }

    /// 200, a problem's status, or with [`etags`](crate::RunnerBuilder::etags) 304.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// The name of the format that it is written in.
    pub fn format_name(&self) -> &str {
        self.format_name
    }

    /// The value for `Content-Type`.
    pub fn content_type(&self) -> &str {
        self.content_type
    }

    /// Every header to send, `vary` and any `content-type` included. Append `vary` to any that you have.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        let content_type = self.type_of_content().map(|value| ("content-type", value));
        content_type.into_iter().chain([("vary", "Accept")]).chain(self.more_headers())
    }

    /// `None` when the status allows no content.
    pub(crate) fn type_of_content(&self) -> Option<&'static str> {
        self.allows_content().then_some(self.content_type)
    }

    /// The format's headers, and those that were added.
    pub(crate) fn more_headers(&self) -> impl Iterator<Item = (&str, &str)> {
        let of_format = self
            .format_headers
            .iter()
            .flat_map(|headers| headers.iter())
            .map(|(name, value)| (*name, value.as_str()));
        let own = self
            .extras
            .iter()
            .flat_map(|extras| &extras.own_headers)
            .map(|(name, value)| (name.as_str(), value.as_str()));
        of_format.chain(own)
    }

    /// Adds a header. The web glue leaves out one that HTTP does not allow.
    pub fn add_header(&mut self, name: &str, value: impl Into<String>) {
        self.extras
            .get_or_insert_default()
            .own_headers
            .push((name.to_ascii_lowercase(), value.into()));
    }

    /// After a write: the URL of the resource in the body, for `Location`.
    pub fn resource_url(&self) -> Option<&str> {
        self.extras.as_ref()?.resource_url.as_deref()
    }

    #[cfg(feature = "__web")]
    pub(crate) fn has_url_of_request(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| extras.has_url_of_request)
    }

    pub(crate) fn version(&self) -> Option<&str> {
        self.extras.as_ref()?.version.as_deref()
    }

    /// The body.
    pub fn body(&self) -> &[u8] {
        &self.body
    }

    /// The body, to change.
    pub fn body_mut(&mut self) -> &mut Vec<u8> {
        &mut self.body
    }

    /// The body, to send.
    pub fn into_body(self) -> Vec<u8> {
        self.body
    }

    /// The body as text. Every built-in format writes UTF-8.
    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.body)
    }

    /// The body as a JSON value.
    ///
    /// # Errors
    /// When the format is not JSON.
    pub fn json(&self) -> Result<serde_json::Value, Error> {
        serde_json::from_slice(&self.body).map_err(|error| {
            Error::new(format!("a body in {} cannot be read as JSON: {error}", self.format_name))
        })
    }
}
