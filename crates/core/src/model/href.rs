use std::borrow::Cow;
use std::fmt;

use relmap_uri_template::{Binding, Part, UriTemplate, encode_component, encode_reserved};

use crate::base::Error;
use crate::text::{UrlText, all_bytes};
use crate::value::Value;

/// Where a link points: a URL, or a URI template with open variables. A string converts into a URL.
///
/// It is always validly percent-encoded, so it never holds a quote, a space or an angle bracket.
/// One that starts with `/` is joined to the base URL when it is written.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Href {
    pub(super) text: UrlText,
    pub(super) is_template: bool,
}

impl Href {
    pub(crate) const EMPTY: Self = Self { text: UrlText::EMPTY, is_template: false };

    /// As [`EMPTY`](Self::EMPTY), whose unused bytes would be copied too.
    #[inline(always)]
    pub(crate) fn blank() -> Self {
        Self { text: UrlText::default(), is_template: false }
    }

    /// A URL. What a URL cannot hold is percent-encoded; existing `%XX` sequences stay.
    /// To put arbitrary text into one, use [`template`](Self::template).
    pub fn url(url: impl AsRef<str>) -> Self {
        if is_plain_path(url.as_ref()) {
            return Self { text: url.as_ref().into(), is_template: false };
        }
        let mut text = UrlText::default();
        encode_reserved(url.as_ref(), |piece| text.push_str(piece));
        Self::from_encoded(text)
    }

    /// Expands an RFC 6570 template. Variables that are not listed stay open, and `null` ones are
    /// dropped. With none left open, the result is a URL.
    ///
    /// ```
    /// # use relmap_core::Href;
    /// let href = Href::template("/f/{id}{?q}", &[("id", "a/b".into())])?;
    /// assert_eq!(href.as_str(), "/f/a%2Fb{?q}");
    /// assert!(href.is_template());
    /// # Ok::<(), relmap_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// When the template is malformed, takes a prefix of a list, or leaves only part of a
    /// comma-separated expression such as `{a,b}` open; or when a whole segment of the path would
    /// be empty, `.` or `..`, which is another resource's URL.
    pub fn template(template: &str, variables: &[(&str, Value<'_>)]) -> Result<Self, Error> {
        let bind = |name: &str| {
            variables.iter().find(|(known, _)| *known == name).map(|(_, value)| binding(value))
        };
        for (name, value) in variables.iter().filter(|(_, value)| is_no_segment(value)) {
            if UriTemplate::parse(template)
                .is_ok_and(|parsed| parsed.segment_variables().contains(name))
            {
                check_segment(name, value)?;
            }
        }
        UriTemplate::parse(template)
            .and_then(|parsed| parsed.expand_partial(bind))
            .map(|text| Self::from_encoded(text.as_str().into()))
            .map_err(|error| Error::new(format!("URI template `{template}`: {error}")))
    }

    /// Appends query parameters to a URL, encoding them. A template's open variables are dropped.
    #[must_use]
    pub fn with_query(self, parameters: &[(&str, &str)]) -> Self {
        let url = self.closed();
        let (before, fragment) = url.split_fragment();
        let mut text = String::from(before);
        for (name, value) in parameters {
            text.push(if text.contains('?') { '&' } else { '?' });
            encode_component(name, |piece| text.push_str(piece));
            text.push('=');
            encode_component(value, |piece| text.push_str(piece));
        }
        text.push_str(fragment);
        Self { text: text.as_str().into(), is_template: false }
    }

    /// A URL's text before its fragment, and from the `#` on.
    pub(crate) fn split_fragment(&self) -> (&str, &str) {
        self.text.split_at(self.text.find('#').unwrap_or(self.text.len()))
    }

    /// The URL or template.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether it has open variables.
    #[inline]
    pub fn is_template(&self) -> bool {
        self.is_template
    }

    /// The names of the open variables, percent-decoded.
    pub fn variables(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let expressions = self.parsed().into_iter().flat_map(UriTemplate::expressions);
        expressions.flat_map(|expression| expression.variables()).map(|variable| {
            percent_encoding::percent_decode_str(variable.name()).decode_utf8_lossy()
        })
    }

    /// The URL that is left when no open variable gets a value. `None` if that leaves a hole, as
    /// in `/users/{id}`.
    #[inline(always)]
    pub fn to_url(&self) -> Option<Cow<'_, Self>> {
        if self.is_template {
            self.without_optional_variables().map(Cow::Owned)
        } else {
            Some(Cow::Borrowed(self))
        }
    }

    fn without_optional_variables(&self) -> Option<Self> {
        let leaves_no_hole =
            self.parsed()?.expressions().all(|expression| expression.is_optional());
        leaves_no_hole.then(|| self.clone().closed())
    }

    /// Whether it is a template whose open variables are all query parameters, so that a GET form
    /// can stand for it.
    #[inline]
    pub fn is_query_template(&self) -> bool {
        self.parsed()
            .is_some_and(|template| template.expressions().all(|expression| expression.is_query()))
    }

    #[inline(always)]
    pub(super) fn is_inline(&self) -> bool {
        matches!(self.text, UrlText::Short(_))
    }

    /// Drops the open variables.
    #[inline(always)]
    pub(crate) fn closed(self) -> Self {
        if self.is_template { self.literals() } else { self }
    }

    fn literals(self) -> Self {
        let Some(template) = self.parsed() else { return self };
        let literals = template.parts().filter_map(|part| match part {
            Part::Literal(text) => Some(text),
            Part::Expression(_) => None,
        });
        Self { text: literals.collect::<String>().as_str().into(), is_template: false }
    }

    #[inline]
    fn parsed(&self) -> Option<UriTemplate<'_>> {
        if self.is_template { UriTemplate::parse(&self.text).ok() } else { None }
    }

    /// Reserved expansion lets through brackets and any number of `#`, but RFC 3986 allows the
    /// former only around an IPv6 host and the latter once.
    pub(super) fn from_encoded(text: UrlText) -> Self {
        let is_template = text.contains('{');
        if !text.bytes().any(|byte| matches!(byte, b'[' | b']' | b'#')) {
            return Self { text, is_template };
        }
        let host_end = end_of_host(&text);
        let mut mended = String::from(&text[..host_end]);
        let mut in_fragment = false;
        for character in text[host_end..].chars() {
            match character {
                '[' => mended.push_str("%5B"),
                ']' => mended.push_str("%5D"),
                '#' if in_fragment && !mended.ends_with('{') => mended.push_str("%23"),
                other => mended.push(other),
            }
            in_fragment |= character == '#';
        }
        Self { text: mended.as_str().into(), is_template }
    }
}

/// Whether it has only letters, digits, `-`, `.` and `/`, as most paths do.
fn is_plain_path(text: &str) -> bool {
    all_bytes(text.as_bytes(), |byte| {
        ((byte | 0x20).wrapping_sub(b'a') < 26) | (byte.wrapping_sub(b'-') <= b'9' - b'-')
    })
}

/// Clients resolve these away, even when they are percent-encoded.
#[inline(always)]
fn is_no_segment(value: &Value<'_>) -> bool {
    matches!(value.as_str(), Some("" | "." | ".."))
}

/// Refuses a value that cannot be a segment of a path.
#[inline(always)]
pub fn check_segment(name: &str, value: &Value<'_>) -> Result<(), Error> {
    if is_no_segment(value) { Err(no_segment(name, value)) } else { Ok(()) }
}

#[cold]
fn no_segment(name: &str, value: &Value<'_>) -> Error {
    Error::new(format!(
        "`{name}` is {:?}, which in a path would link to another resource",
        value.to_text()
    ))
}

/// Whether a relation's value is meant as a URL, and not as an id.
pub fn is_url(text: &str) -> bool {
    text.starts_with('/') || text.starts_with("http://") || text.starts_with("https://")
}

/// Where a URL's path starts, which is 0 unless it names a host.
fn end_of_host(url: &str) -> usize {
    let Some((scheme, rest)) = url.split_once("//") else { return 0 };
    if scheme.contains(['/', '?', '#']) {
        return 0;
    }
    scheme.len() + "//".len() + rest.find(['/', '?', '#', '{']).unwrap_or(rest.len())
}

fn binding<'v>(value: &'v Value<'_>) -> Binding<'v> {
    match value {
        Value::Null => Binding::Undefined,
        Value::Array(items) => {
            Binding::List(items.iter().filter(|item| !item.is_null()).map(Value::to_text).collect())
        }
        Value::Object(map) => {
            let defined = map.iter().filter(|(_, value)| !value.is_null());
            Binding::Map(defined.map(|(key, value)| (key.into(), value.to_text())).collect())
        }
        scalar => Binding::Text(scalar.to_text()),
    }
}

impl From<&str> for Href {
    fn from(url: &str) -> Self {
        Self::url(url)
    }
}

impl From<String> for Href {
    fn from(url: String) -> Self {
        Self::url(url)
    }
}

impl From<&Href> for Href {
    fn from(href: &Href) -> Self {
        href.clone()
    }
}

impl fmt::Display for Href {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Href {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
