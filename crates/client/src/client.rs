use std::fmt;
use std::sync::Arc;

use bytes::Bytes;
use http::header::{ACCEPT, HeaderValue};
use http_body_util::Full;
use relmap_core::Method;
use relmap_core::format::Format;
use tower_service::Service;
use url::Url;

use crate::error::{Cause, Error, ErrorKind};
use crate::formats::Formats;
use crate::http::{Agent, Request, Response, resolve};
use crate::{Check, ClientBuilder, Representation};

/// The way into one API. It is cheap to clone, and remembers nothing that it has read.
#[derive(Clone)]
pub struct Client {
    pub(crate) shared: Arc<Shared>,
    pub(crate) only_format: Option<Arc<dyn Format>>,
}

pub(crate) struct Shared {
    pub(crate) start: Url,
    pub(crate) agent: Agent,
    pub(crate) formats: Formats,
    pub(crate) max_pages: usize,
}

impl Client {
    /// A client for the API at `url`, with the default settings.
    ///
    /// # Errors
    /// As for [`ClientBuilder::build`].
    pub fn new(url: impl AsRef<str>) -> Result<Self, Error> {
        Self::builder(url).build()
    }

    /// A client for an axum `Router`, or any tower service, which it calls `http://localhost/`.
    /// For an application with another base URL, see [`ClientBuilder::service`].
    ///
    /// # Errors
    /// As for [`ClientBuilder::build`].
    pub fn for_service<S, B>(service: S) -> Result<Self, Error>
    where
        S: Service<http::Request<Full<Bytes>>, Response = http::Response<B>>,
        S: Clone + Send + Sync + 'static,
        S::Future: Send,
        S::Error: Into<Cause>,
        B: http_body::Body<Data = Bytes> + Send + 'static,
        B::Error: Into<Cause>,
    {
        Self::builder("http://localhost/").service(service).build()
    }

    /// Starts the settings of a client for the API at `url`. Credentials go to its origin alone.
    pub fn builder(url: impl AsRef<str>) -> ClientBuilder {
        ClientBuilder::new(url.as_ref())
    }

    pub(crate) fn of(shared: Shared) -> Self {
        Self { shared: Arc::new(shared), only_format: None }
    }

    /// The starting URL.
    pub fn url(&self) -> &Url {
        &self.shared.start
    }

    /// The names of the formats that it reads, the preferred ones first.
    pub fn formats(&self) -> impl Iterator<Item = &'static str> {
        self.shared.formats.names()
    }

    /// The same client, asking for the format of this name alone.
    ///
    /// # Errors
    /// When that is none of [`formats`](Self::formats).
    pub fn in_format(&self, name: &str) -> Result<Self, Error> {
        let only_format = Some(self.shared.formats.named(name)?);
        Ok(Self { shared: self.shared.clone(), only_format })
    }

    /// Fetches `url`, which may be relative to the starting URL. The empty string is that itself.
    ///
    /// # Errors
    /// When the request fails, the status is no success, or the document cannot be read.
    pub async fn get(&self, url: impl AsRef<str>) -> Result<Representation, Error> {
        self.fetch(resolve(self.url(), url.as_ref())?).await
    }

    /// Crawls the API from the starting URL, in every format that it offers. It only reads.
    pub fn check(&self) -> Check {
        Check::new(self.clone())
    }

    pub(crate) async fn fetch(&self, url: Url) -> Result<Representation, Error> {
        Representation::read(self, self.send(Request::new(Method::GET, url)).await?)
    }

    pub(crate) async fn send(&self, mut request: Request) -> Result<Response, Error> {
        let accept = HeaderValue::try_from(self.shared.formats.accept(self.only_format.as_deref()))
            .map_err(|_| Error::new(ErrorKind::Settings, "a format has a malformed media type"))?;
        request.headers.entry(ACCEPT).or_insert(accept);
        self.shared.agent.send(request).await
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("url", &self.url().as_str()).finish_non_exhaustive()
    }
}
