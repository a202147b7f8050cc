use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use bytes::Bytes;
use http::header::{AUTHORIZATION, HeaderMap, HeaderName, HeaderValue};
use http_body_util::Full;
use relmap_core::Limits;
use relmap_core::format::Format;
use tower_service::Service;
use url::Url;

use crate::client::{Client, Shared};
use crate::error::{Cause, Error, ErrorKind};
use crate::formats::Formats;
use crate::http::{Agent, Bounds, Origins, Transport, network, over_service};

/// The settings of a [`Client`]. A wrong one is reported by [`build`](Self::build).
#[must_use]
pub struct ClientBuilder {
    start: String,
    transport: Option<Box<dyn Transport>>,
    headers: Vec<(String, String)>,
    other_origins: Vec<String>,
    formats: Formats,
    only_format: Option<String>,
    bounds: Bounds,
    max_pages: usize,
}

impl ClientBuilder {
    pub(crate) fn new(start: &str) -> Self {
        Self {
            start: start.into(),
            transport: None,
            headers: Vec::new(),
            other_origins: Vec::new(),
            formats: Formats::built_in(),
            only_format: None,
            bounds: Bounds::default(),
            max_pages: 10_000,
        }
    }

    /// Sends every request to a tower service, such as an axum `Router`, and not to a socket.
    /// The service must not follow redirects itself.
    pub fn service<S, B>(mut self, service: S) -> Self
    where
        S: Service<http::Request<Full<Bytes>>, Response = http::Response<B>>,
        S: Clone + Send + Sync + 'static,
        S::Future: Send,
        S::Error: Into<Cause>,
        B: http_body::Body<Data = Bytes> + Send + 'static,
        B::Error: Into<Cause>,
    {
        self.transport = Some(over_service(service));
        self
    }

    /// Adds a header to each request for the starting origin. No other origin gets it.
    pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    /// Adds the [`header`](Self::header) `Authorization: Bearer <token>`.
    pub fn bearer_token(self, token: impl AsRef<str>) -> Self {
        self.header(AUTHORIZATION.as_str(), format!("Bearer {}", token.as_ref()))
    }

    /// Lets links, forms and redirects lead to an origin such as `https://cdn.example.com`, or
    /// with `*` to any.
    pub fn allow_origin(mut self, origin: impl Into<String>) -> Self {
        self.other_origins.push(origin.into());
        self
    }

    /// Asks for the format of this name alone, such as `siren`. By default the client takes any
    /// that it reads, and prefers those that have forms.
    pub fn only_format(mut self, name: impl Into<String>) -> Self {
        self.only_format = Some(name.into());
        self
    }

    /// Adds a format of your own, which needs a reader, or replaces the one of its name.
    pub fn add_format(mut self, format: impl Format) -> Self {
        self.formats.add(Arc::new(format));
        self
    }

    /// The time for one request, with its redirects, retries and body: 30 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.bounds.timeout = timeout;
        self
    }

    /// The bytes in one response's body: 32 MiB.
    pub fn max_body_bytes(mut self, bytes: usize) -> Self {
        self.bounds.body_bytes = bytes;
        self
    }

    /// The redirects in one request: 10.
    pub fn max_redirects(mut self, redirects: usize) -> Self {
        self.bounds.redirects = redirects;
        self
    }

    /// The pages of one list: 10,000.
    pub fn max_pages(mut self, pages: usize) -> Self {
        self.max_pages = pages;
        self
    }

    /// How often a safe request is repeated after a failed connection, 429, 502, 503 or 504: twice.
    /// A write never is.
    pub fn max_retries(mut self, retries: u32) -> Self {
        self.bounds.retries = retries;
        self
    }

    /// The limits on nesting and resources in one document.
    pub fn document_limits(mut self, limits: Limits) -> Self {
        self.formats.limits = limits;
        self
    }

    /// Makes the client.
    ///
    /// # Errors
    /// When a URL, header or format's name is wrong, or there is neither a
    /// [`service`](Self::service) nor the feature `reqwest`.
    pub fn build(self) -> Result<Client, Error> {
        let mut start = web_url(&self.start, "the starting URL")?;
        let mut headers = header_map(&self.headers)?;
        if let Some(basic) = take_credentials(&mut start) {
            headers.entry(AUTHORIZATION).or_insert(secret_value("Authorization", &basic)?);
        }
        let mut origins = Origins::new(start.origin());
        for origin in &self.other_origins {
            match origin.as_str() {
                "*" => origins.allow_any(),
                origin => origins.allow(web_url(origin, "an allowed origin")?.origin()),
            }
        }
        let transport = match self.transport {
            Some(transport) => transport,
            None => network()?,
        };
        let agent = Agent { transport, origins, headers, bounds: self.bounds };
        let client =
            Client::of(Shared { start, agent, formats: self.formats, max_pages: self.max_pages });
        match &self.only_format {
            Some(name) => client.in_format(name),
            None => Ok(client),
        }
    }
}

/// The error leaves out the text, which may hold a password.
fn web_url(text: &str, what: &str) -> Result<Url, Error> {
    let fault = match Url::parse(text) {
        Ok(url) if matches!(url.scheme(), "http" | "https") => return Ok(url),
        Ok(_) | Err(url::ParseError::RelativeUrlWithoutBase) => {
            "must start with http:// or https://".to_owned()
        }
        Err(error) => format!("is malformed: {error}"),
    };
    Err(Error::new(ErrorKind::Settings, format!("{what} {fault}")))
}

/// Moves `user:password@` out of the URL, which messages show, into the value of a header.
fn take_credentials(url: &mut Url) -> Option<String> {
    if url.username().is_empty() && url.password().is_none() {
        return None;
    }
    let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
    let pair: Vec<u8> = percent_encoding::percent_decode_str(&pair).collect();
    crate::http::drop_credentials(url);
    Some(format!("Basic {}", BASE64_STANDARD.encode(pair)))
}

pub(crate) fn header_map(headers: &[(String, String)]) -> Result<HeaderMap, Error> {
    let mut map = HeaderMap::new();
    for (name, value) in headers {
        // What is no name may be a secret in the wrong place, so it is not repeated.
        let parsed = HeaderName::try_from(name).map_err(|_| {
            Error::new(ErrorKind::Settings, "a header's name has a character that HTTP forbids")
        })?;
        map.try_append(parsed, secret_value(name, value)?)
            .map_err(|_| Error::new(ErrorKind::Settings, "there are too many headers"))?;
    }
    Ok(map)
}

fn secret_value(name: &str, text: &str) -> Result<HeaderValue, Error> {
    let mut value = HeaderValue::try_from(text).map_err(|_| {
        Error::new(ErrorKind::Settings, format!("the header `{name}` has a control character"))
    })?;
    value.set_sensitive(true);
    Ok(value)
}

impl fmt::Debug for ClientBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClientBuilder").finish_non_exhaustive()
    }
}
