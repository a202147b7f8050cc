use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use compact_str::{CompactString, format_compact};

use super::{Href, Method};
use crate::text::all_bytes;

/// What relmap needs to know about an HTTP request, free of any framework's types.
///
/// ```
/// # use relmap_core::Request;
/// struct User(&'static str);
///
/// let request = Request::new("/albums?include=artist")
///     .accept("application/vnd.api+json")
///     .with_value(User("ada"));
/// assert_eq!(request.query_param("include").as_deref(), Some("artist"));
/// assert_eq!(request.value::<User>().map(|user| user.0), Some("ada"));
/// ```
#[derive(Clone)]
pub struct Request(Arc<Parts>);

/// Shared between copies, so that a submission can keep its request for a later refusal at no cost.
#[derive(Clone)]
struct Parts {
    method: Method,
    target: Target,
    mount: Href,
    headers: Vec<(CompactString, CompactString)>,
    values: Values,
}

impl Request {
    /// A GET of `target`: a path with an optional query. Of a full URL, only those are kept.
    /// An empty target means that the request has no URL.
    pub fn new(target: impl AsRef<str>) -> Self {
        Self(Arc::new(Parts {
            method: Method::GET,
            target: Target::new(target.as_ref()),
            mount: Href::EMPTY,
            headers: Vec::new(),
            values: Values::default(),
        }))
    }

    /// Adds an Accept header line.
    #[must_use]
    pub fn accept(self, accept: impl AsRef<str>) -> Self {
        self.with_header("accept", accept)
    }

    /// Adds a header line. Lines of one name are joined into one list.
    #[must_use]
    pub fn with_header(mut self, name: impl AsRef<str>, value: impl AsRef<str>) -> Self {
        let (name, value) = (name.as_ref(), value.as_ref());
        let headers = &mut self.parts_mut().headers;
        match headers.iter_mut().find(|(known, _)| is_same_name(known, name)) {
            Some((_, list)) if name.eq_ignore_ascii_case("cookie") => list.extend(["; ", value]),
            Some((_, list)) => list.extend([", ", value]),
            None => headers.push((name.into(), value.into())),
        }
        self
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.parts_mut().method = method;
        self
    }

    /// Sets the path under which the routes are nested, such as `/api`. The target and all hrefs
    /// are relative to it.
    #[must_use]
    pub fn with_mount(mut self, path: impl AsRef<str>) -> Self {
        self.parts_mut().mount = Href::url(path_and_query(path.as_ref()).trim_end_matches('/'));
        self
    }

    /// Sets the target, as [`new`](Self::new) does.
    #[must_use]
    pub fn with_target(mut self, target: impl AsRef<str>) -> Self {
        self.parts_mut().target = Target::new(target.as_ref());
        self
    }

    /// Supplies a value for mappers and hooks, such as the current user. There is one of each type.
    #[must_use]
    pub fn with_value<T: Any + Send + Sync>(mut self, value: T) -> Self {
        self.parts_mut().values.insert(value);
        self
    }

    /// The method.
    #[inline]
    pub fn method(&self) -> &Method {
        &self.0.method
    }

    /// The path and query, as they came.
    pub fn target(&self) -> &str {
        &self.0.target.text
    }

    /// The path, as it came.
    pub fn path(&self) -> &str {
        &self.0.target.text[..self.0.target.path_length]
    }

    /// The query without its `?`, as it came. Empty when there is none.
    #[inline]
    pub fn query(&self) -> &str {
        self.0.target.text.get(self.0.target.path_length + 1..).unwrap_or_default()
    }

    /// The query's names and values, decoded, in order.
    pub fn query_pairs(&self) -> impl Iterator<Item = (Cow<'_, str>, Cow<'_, str>)> {
        form_urlencoded::parse(self.query().as_bytes())
    }

    /// The decoded value of the first query parameter called `name`.
    pub fn query_param(&self, name: &str) -> Option<Cow<'_, str>> {
        self.query_pairs().find(|(key, _)| key == name).map(|(_, value)| value)
    }

    /// The request's URL with the query parameters `remove` taken out and `add` appended. The
    /// rest of the query stays as it came.
    pub fn href_with(&self, remove: &[&str], add: &[(&str, &str)]) -> Href {
        let is_kept = |pair: &&str| {
            let name = form_urlencoded::parse(pair.as_bytes()).next();
            name.is_some_and(|(name, _)| !remove.contains(&&*name))
        };
        let kept: Vec<&str> = self.query().split('&').filter(is_kept).collect();
        let mark = if kept.is_empty() { "" } else { "?" };
        Href::url(format_compact!("{}{mark}{}", self.path(), kept.join("&"))).with_query(add)
    }

    /// The path set by [`with_mount`](Self::with_mount), or an empty string.
    pub fn mount(&self) -> &str {
        self.0.mount.as_str()
    }

    /// A header's value. The name is case-insensitive.
    #[inline]
    pub fn header(&self, name: &str) -> Option<&str> {
        let found = self.0.headers.iter().find(|(known, _)| is_same_name(known, name));
        found.map(|(_, value)| value.as_str())
    }

    /// The value of type `T` given to [`with_value`](Self::with_value).
    pub fn value<T: Any>(&self) -> Option<&T> {
        self.0.values.get()
    }

    fn parts_mut(&mut self) -> &mut Parts {
        Arc::make_mut(&mut self.0)
    }
}

#[derive(Clone)]
struct Target {
    text: CompactString,
    path_length: usize,
}

impl Target {
    #[inline]
    fn new(target: &str) -> Self {
        let text = path_and_query(target);
        // Most have no query, and this is the quick way to see that.
        let has_query = !all_bytes(text.as_bytes(), |byte| byte != b'?');
        let mark = if has_query { text.find('?') } else { None };
        Self { path_length: mark.unwrap_or(text.len()), text }
    }
}

/// Most names come in lower case, and comparing bytes as they are is much quicker.
#[inline]
fn is_same_name(known: &str, name: &str) -> bool {
    known.len() == name.len() && (known == name || known.eq_ignore_ascii_case(name))
}

/// Header values are left out: they hold credentials.
impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut request = f.debug_struct("Request");
        request
            .field("method", &self.0.method)
            .field("target", &self.target())
            .finish_non_exhaustive()
    }
}

/// The result is echoed in links, so it starts with exactly one slash: `//host` would send clients
/// to another site.
fn path_and_query(target: &str) -> CompactString {
    if target.is_empty() || (target.starts_with('/') && !target.starts_with("//")) {
        return target.into();
    }
    let mut local = target;
    if let Some((scheme, rest)) = target.split_once("://")
        && scheme.bytes().all(|byte| byte.is_ascii_alphabetic())
    {
        let host_end = rest.find(['/', '?']).unwrap_or(rest.len());
        local = &rest[host_end..];
    }
    format_compact!("/{}", local.trim_start_matches('/'))
}

/// At most one value of each type. There are few, so a list beats a map.
#[derive(Debug, Clone, Default)]
pub struct Values(Vec<Arc<dyn Any + Send + Sync>>);

impl Values {
    /// Adds `value`, replacing one of the same type.
    pub fn insert<T: Any + Send + Sync>(&mut self, value: T) {
        self.0.retain(|known| !known.is::<T>());
        self.0.push(Arc::new(value));
    }

    pub(crate) fn get<T: Any>(&self) -> Option<&T> {
        self.0.iter().find_map(|value| value.downcast_ref())
    }
}
