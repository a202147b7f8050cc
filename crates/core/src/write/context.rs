use std::borrow::Cow;
use std::ops::Deref;

use crate::base::{Error, first_repeat};
use crate::mapping::Context;
use crate::model::{Href, Relation, Resource};
use crate::text::Padded;

/// What a format needs besides the resource. It dereferences to the mapping's [`Context`].
#[derive(Debug)]
pub struct WriteContext<'c> {
    pub(crate) context: Context<'c>,
    pub(crate) base: Base<'c>,
    pub(crate) formats: &'c [(&'static str, &'static str)],
    pub(crate) is_streaming: bool,
}

#[derive(Debug)]
pub(crate) struct Base<'c> {
    url: &'c str,
    /// A quote and the URL.
    pub(super) json_opening: Option<Padded<48>>,
    /// A router nested under `/api` has its root there, and nothing at `/api/`.
    is_mounted: bool,
}

impl<'c> Base<'c> {
    #[inline]
    pub(crate) const fn new(url: &'c str, is_mounted: bool) -> Self {
        Self { url, json_opening: Padded::join("\"", url, ""), is_mounted }
    }

    /// The two halves of the full URL.
    #[inline(always)]
    pub(super) fn join<'h>(&self, href: &'h Href) -> (&'c str, &'h str) {
        let text = href.as_str();
        match text.as_bytes() {
            [b'/'] | [b'/', b'?', ..] if self.is_mounted => (self.url, &text[1..]),
            [b'/', b'/', ..] => ("", text),
            [b'/', ..] | [b'{', b'/', ..] => (self.url, text),
            _ => ("", text),
        }
    }
}

impl<'c> Deref for WriteContext<'c> {
    type Target = Context<'c>;

    #[inline]
    fn deref(&self) -> &Context<'c> {
        &self.context
    }
}

impl<'c> WriteContext<'c> {
    /// What goes in front of a root-relative href. It may be empty, and never ends in a slash.
    pub fn base_url(&self) -> &'c str {
        self.base.url
    }

    /// `href` joined to the base URL. [`JsonWriter::href`](super::JsonWriter::href) does this
    /// without allocating.
    pub fn url<'h>(&self, href: &'h Href) -> Cow<'h, str> {
        match self.base.join(href) {
            ("", whole) => Cow::Borrowed(whole),
            (base, rest) => Cow::Owned([base, rest].concat()),
        }
    }

    /// The same as two parts, of which the first is the base URL or empty.
    #[inline]
    pub fn url_parts<'h>(&self, href: &'h Href) -> (&'c str, &'h str) {
        self.base.join(href)
    }

    /// The URL of the document about `resource`: the request's, query and all, when it only reads,
    /// and otherwise the resource's own.
    pub fn document_href(&self, resource: &Resource<'_>) -> Option<Href> {
        let request = self.request();
        if request.method().is_safe() && !request.target().is_empty() {
            Some(Href::url(request.target()))
        } else {
            resource.href().cloned()
        }
    }

    /// The name and preferred media type of each format on offer.
    pub fn formats(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<'c> {
        self.formats.iter().copied()
    }

    /// Whether what is written may be sent before the document ends.
    pub fn is_streaming(&self) -> bool {
        self.is_streaming
    }

    /// The error for an attribute whose name this format cannot use. `why` completes "its name".
    #[cold]
    pub fn bad_attribute_name(&self, owner: &Resource<'_>, name: &str, why: &str) -> Error {
        self.bad_name("attribute", owner, name, why)
    }

    /// The error for a relation whose name this format cannot use. `why` completes "its name".
    #[cold]
    pub fn bad_relation_name(&self, owner: &Resource<'_>, name: &str, why: &str) -> Error {
        self.bad_name("relation", owner, name, why)
    }

    /// For formats in which attributes and relations share one namespace.
    ///
    /// # Errors
    /// When `owner` has an attribute with the name of one of the `relations`.
    #[inline]
    pub fn check_relation_names<'r>(
        &self,
        owner: &'r Resource<'_>,
        relations: impl Iterator<Item = &'r Relation<'r>> + Clone,
    ) -> Result<(), Error> {
        let taken = owner.attributes.name_bits();
        if owner.relations().all(|relation| taken & relation.name().bit() == 0) {
            return Ok(());
        }
        let names = relations.map(|relation| relation.name().as_str());
        let clash = first_repeat(
            owner.attributes().map(|attribute| attribute.name().as_str()).chain(names),
        );
        match clash {
            Some(name) => Err(self.bad_relation_name(owner, name, "is also an attribute's")),
            None => Ok(()),
        }
    }

    fn bad_name(&self, member: &str, owner: &Resource<'_>, name: &str, why: &str) -> Error {
        let (format, type_name) = (self.format_name(), owner.type_name());
        Error::new(format!(
            "{format} cannot write the {member} `{name}` of `{type_name}`: its name {why}. \
             Rename it for this format with `Policy::with_{member}_rename({format:?}, {name:?}, \"new_name\")`"
        ))
    }
}
