use std::fmt;
use std::sync::Arc;

use http::HeaderMap;
use http::header::{CONTENT_LOCATION, ETAG};
use relmap_core::format::{ReadContext, Warning};
use relmap_core::{
    CollectionResource, Document, Form, Href, Limits, Link, Method, Relation, Resource, Value,
};
use serde::de::DeserializeOwned;
use url::Url;

use crate::formats::Reading;
use crate::http::{Response, header_links, resolve};
use crate::walk::Walk;
use crate::{Client, Error, ErrorKind, FilledForm, Follow, Items, form, targets};

/// A resource or a page of a list, as it was when it was read, and the ways on from it.
///
/// It is a whole response, or a copy that was [embedded](Self::is_embedded) in one. It is cheap to clone.
#[derive(Clone)]
pub struct Representation {
    pub(crate) client: Client,
    source: Arc<Source>,
    document: Arc<Document<'static>>,
    url: Option<Url>,
    is_embedded: bool,
}

/// What a representation shares with the copies in it.
struct Source {
    response: Response,
    format: Option<&'static str>,
    header_links: Vec<Link>,
    warnings: Vec<Warning>,
}

impl Representation {
    /// The URL that it was fetched from, after redirects. For an embedded copy, or the answer to
    /// a write, the resource's own URL, if it has one.
    pub fn url(&self) -> Option<&Url> {
        self.url.as_ref()
    }

    /// The status of the response that it came in.
    pub fn status(&self) -> u16 {
        self.source.response.status
    }

    /// The headers of the response that it came in.
    pub fn headers(&self) -> &HeaderMap {
        &self.source.response.headers
    }

    /// The body of the response that it came in, such as an image.
    pub fn bytes(&self) -> &[u8] {
        &self.source.response.body
    }

    /// The name of the format that it was read from. `None` when the body is empty or is no
    /// hypermedia, and the [`resource`](Self::resource) is therefore empty.
    pub fn format(&self) -> Option<&'static str> {
        self.source.format
    }

    /// What could not be read of the response that it came in.
    pub fn warnings(&self) -> &[Warning] {
        &self.source.warnings
    }

    /// Whether it is a copy from inside another resource or a list. A copy may lack attributes,
    /// links and forms that [`refresh`](Self::refresh) would find.
    pub fn is_embedded(&self) -> bool {
        self.is_embedded
    }

    /// Fetches it anew, from its [`url`](Self::url).
    ///
    /// # Errors
    /// When it has no URL, and as for [`Client::get`].
    pub async fn refresh(&self) -> Result<Self, Error> {
        self.client.fetch(self.own_url()?).await
    }

    /// The resource in the neutral model. For a list, the list's own attributes, links and forms.
    pub fn resource(&self) -> &Resource<'static> {
        static EMPTY: std::sync::LazyLock<Resource<'static>> =
            std::sync::LazyLock::new(|| Resource::reference("", Value::Null, None));
        match &*self.document {
            Document::Resource(resource) | Document::Empty(resource) => resource,
            Document::Collection(list) => list.head(),
            _ => &EMPTY,
        }
    }

    /// The value of the attribute called `name`.
    pub fn attribute(&self, name: &str) -> Option<&Value<'static>> {
        self.resource().attribute(name)
    }

    /// Reads the id, attributes and embedded relations into `T`, as [`Resource::deserialize`] does.
    ///
    /// # Errors
    /// When they do not fit `T`, or this is a list, whose [`items`](Self::items) are read instead.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, Error> {
        let fault = match &*self.document {
            Document::Collection(_) => "it is a list: deserialize its `items()`".into(),
            Document::Resource(resource) if self.format().is_some() => {
                match resource.deserialize() {
                    Ok(value) => return Ok(value),
                    Err(error) => error.to_string(),
                }
            }
            _ => "the response holds no resource".into(),
        };
        let wanted = std::any::type_name::<T>();
        let message = format!("{} cannot be read as `{wanted}`: {fault}", self.label());
        Err(Error::new(ErrorKind::Unreadable, message))
    }

    /// The links of the document, and then those of the `Link` header.
    pub fn links(&self) -> impl Iterator<Item = &Link> {
        let in_header = if self.is_embedded { &[][..] } else { &self.source.header_links };
        self.resource().links().chain(in_header)
    }

    /// The shortest name of each rel that can be [followed](Self::follow).
    pub fn rels(&self) -> Vec<String> {
        targets::names(self)
    }

    /// Goes to the target of `rel`: a link, an embedded resource or a relation. `rel` is a short
    /// name, a CURIE or a URI. Await the result.
    pub fn follow(&self, rel: impl Into<String>) -> Follow {
        Follow::new(self.clone(), rel.into())
    }

    /// The members on this page, if it is a list.
    pub fn members(&self) -> Option<Vec<Self>> {
        Some(self.list()?.members().map(|member| self.embed(member)).collect())
    }

    /// The members of this list, from this page to the last.
    pub fn items(&self) -> Items {
        Items::new(Box::pin(std::future::ready(Walk::of_list(self.clone()))))
    }

    /// The forms that it publishes.
    pub fn forms(&self) -> impl Iterator<Item = &Form> {
        self.resource().forms()
    }

    /// Starts to fill the form with this name or rel, from its published values. A link with a
    /// template or a method counts as a form.
    ///
    /// JSON:API and Collection+JSON define `create`, `edit` and `delete` themselves, so there
    /// these need not be among the [`forms`](Self::forms).
    ///
    /// # Errors
    /// When there is no such form. The message names those that there are.
    pub fn form(&self, name: &str) -> Result<FilledForm, Error> {
        form::find(self, name)
    }

    /// Starts a request to its own URL, for a server that publishes no forms. It takes any
    /// fields, and sends them in the format's own kind of body. A PUT starts from the attributes.
    ///
    /// # Errors
    /// When it has no URL.
    pub fn request(&self, method: impl Into<Method>) -> Result<FilledForm, Error> {
        form::unpublished(self, method.into())
    }

    /// Resolves a URL that is relative to the response that it came in.
    ///
    /// # Errors
    /// When the URL is malformed.
    pub fn resolve(&self, url: impl AsRef<str>) -> Result<Url, Error> {
        resolve(&self.source.response.url, url.as_ref())
    }
}

impl Representation {
    pub(crate) fn read(client: &Client, response: Response) -> Result<Self, Error> {
        let formats = &client.shared.formats;
        if !response.is_success() {
            return Err(formats.failure(&response));
        }
        let reading = match formats.read(&response) {
            Ok(reading) => reading,
            // The write has happened, and an error would invite the caller to repeat it.
            Err(error) if !response.method.is_safe() => {
                return Ok(Self::unread(client, response, error.message()));
            }
            Err(error) => return Err(error),
        };
        if let Some(Reading { document: Document::Problem(problem), .. }) = reading {
            return Err(response.blame(Error::of_problem(ErrorKind::Status, problem)));
        }
        Ok(Self::new(client, response, reading))
    }

    pub(crate) fn unread(client: &Client, response: Response, warning: &str) -> Self {
        Self::new(client, response, None).with_warning(warning)
    }

    fn new(client: &Client, response: Response, reading: Option<Reading>) -> Self {
        let (format, document, warnings) = match reading {
            Some(Reading { format, document, warnings }) => (Some(format), document, warnings),
            None => (None, Document::Empty(Resource::reference("", Value::Null, None)), Vec::new()),
        };
        let header_links = header_links(&response.headers);
        let mut new = Self {
            client: client.clone(),
            url: Some(response.url.clone()),
            source: Arc::new(Source { response, format, header_links, warnings }),
            document: Arc::new(document),
            is_embedded: false,
        };
        if !new.source.response.method.is_safe() {
            new.url = new.url_after_write().or(new.url);
        }
        new
    }

    /// A form's action is seldom the URL of what it answers with.
    fn url_after_write(&self) -> Option<Url> {
        let response = &self.source.response;
        let named = response.location().and_then(Result::ok);
        let own = self.resource().href().map(Href::as_str).or(response.header(CONTENT_LOCATION));
        named.or_else(|| self.resolve(own?).ok())
    }

    /// Only for one that is not yet shared.
    pub(crate) fn with_warning(mut self, message: &str) -> Self {
        if let Some(source) = Arc::get_mut(&mut self.source) {
            let limits = Limits::new();
            let context = ReadContext::new(&limits);
            context.warn("", message);
            source.warnings.extend(context.into_warnings());
        }
        self
    }

    /// Only for one that is not yet shared.
    pub(crate) fn with_status(mut self, status: u16) -> Self {
        if let Some(source) = Arc::get_mut(&mut self.source) {
            source.response.status = status;
        }
        self
    }

    pub(crate) fn with_url_of(self, other: &Self) -> Self {
        Self { url: other.url.clone(), ..self }
    }

    pub(crate) fn embed(&self, resource: &Resource<'static>) -> Self {
        self.embed_document(Document::Resource(resource.clone()), resource.href())
    }

    /// The targets of one rel, as a list.
    pub(crate) fn embed_list(&self, members: Vec<Resource<'static>>, href: Option<&Href>) -> Self {
        let type_name = members.first().map_or("items".into(), |first| first.type_name().clone());
        let head = Resource::reference(type_name, Value::Null, href.cloned());
        self.embed_document(Document::Collection(CollectionResource::new(head, members)), href)
    }

    fn embed_document(&self, document: Document<'static>, href: Option<&Href>) -> Self {
        Self {
            client: self.client.clone(),
            source: self.source.clone(),
            document: Arc::new(document),
            url: href.and_then(|href| self.resolve(href.to_url()?.as_str()).ok()),
            is_embedded: true,
        }
    }

    pub(crate) fn list(&self) -> Option<&CollectionResource<'static>> {
        match &*self.document {
            Document::Collection(list) => Some(list),
            _ => None,
        }
    }

    /// Whether the server says that there is no resource, as JSON:API's `data: null` does.
    pub(crate) fn is_nothing(&self) -> bool {
        self.format().is_some() && matches!(*self.document, Document::Empty(_))
    }

    pub(crate) fn relations(&self) -> impl Iterator<Item = &Relation<'static>> {
        self.resource().relations()
    }

    pub(crate) fn own_url(&self) -> Result<Url, Error> {
        self.url.clone().ok_or_else(|| {
            let message = format!("{} has no URL of its own", self.label());
            Error::new(ErrorKind::Missing, message)
        })
    }

    /// A weak tag never satisfies `If-Match`, and a copy's response has its container's tag.
    pub(crate) fn strong_tag(&self) -> Option<&http::HeaderValue> {
        let tag = self.headers().get(ETAG)?;
        (!self.is_embedded && !tag.as_bytes().starts_with(b"W/")).then_some(tag)
    }

    /// What messages call it.
    pub(crate) fn label(&self) -> String {
        let resource = self.resource();
        match (&self.url, resource.id()) {
            (Some(url), _) => url.to_string(),
            (None, Some(id)) => format!("`{}` {}", resource.type_name(), id.to_text()),
            (None, None) => format!("a part of {}", self.source.response.url),
        }
    }

    /// The error for a name that it lacks, with the likely reason.
    pub(crate) fn lacks(&self, what: &str, known: &str) -> Error {
        let mut message = format!("{} has no {what}; it has: {known}", self.label());
        if self.is_embedded {
            message.push_str(". It is an embedded copy, and may have more once it is refreshed");
        } else if self.format().is_none() {
            let media_type = self.source.response.header(http::header::CONTENT_TYPE);
            let body = media_type.filter(|_| !self.bytes().is_empty()).unwrap_or("empty");
            message.push_str(&format!(". Its body is {body}, and was not read"));
        }
        Error::new(ErrorKind::Missing, message)
    }
}

impl fmt::Debug for Representation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Representation")
            .field("url", &self.url.as_ref().map(Url::as_str))
            .field("status", &self.status())
            .field("format", &self.format())
            .field("is_embedded", &self.is_embedded)
            .finish_non_exhaustive()
    }
}
