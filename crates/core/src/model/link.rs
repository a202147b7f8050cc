use compact_str::CompactString;

use super::{Extensions, Href, Rel};
use crate::text::Name;
use crate::value::Value;

/// A link from a resource.
///
/// ```
/// # use relmap_core::{Link, Render};
/// let cover = Link::new("cover", "/albums/1/cover").with_title("Cover").with_render(Render::Image);
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Link {
    pub(crate) rel: Rel,
    pub(crate) href: Href,
    /// Boxed because most links have none, and links are moved often.
    pub(crate) details: Option<Box<Details>>,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Details {
    pub(crate) title: Option<CompactString>,
    name: Option<CompactString>,
    media_type: Option<CompactString>,
    hreflang: Option<CompactString>,
    profile: Option<CompactString>,
    deprecation: Option<CompactString>,
    render: Render,
    extensions: Extensions,
}

/// How a client should present a link's target.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Render {
    /// As something to follow.
    #[default]
    Link,
    /// As an image, in place.
    Image,
    /// As a file to download.
    Attachment,
}

impl Render {
    /// Reads the name that Collection+JSON gives it. Any other is a plain link.
    pub fn from_name(name: Option<&str>) -> Self {
        match name {
            Some("image") => Self::Image,
            Some("attachment") => Self::Attachment,
            _ => Self::Link,
        }
    }
}

macro_rules! details {
    ($($(#[$doc:meta])* $get:ident, $set:ident;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $get(&self) -> Option<&str> {
            self.details.as_ref()?.$get.as_deref()
        }

        #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[must_use]
        pub fn $set(mut self, text: impl AsRef<str>) -> Self {
            self.details.get_or_insert_default().$get = Some(text.as_ref().into());
            self
        }
    )*};
}

impl Link {
    /// A link with no other properties.
    #[inline]
    pub fn new(rel: impl Into<Rel>, href: impl Into<Href>) -> Self {
        Self { rel: rel.into(), href: href.into(), details: None }
    }

    /// Drops it, without a call if it owns nothing.
    #[inline(always)]
    pub(crate) fn discard(self) {
        if self.rel.name().is_static() && self.href.is_inline() && self.details.is_none() {
            std::mem::forget(self);
        }
    }

    /// How the target relates to the resource.
    #[inline]
    pub fn rel(&self) -> &Rel {
        &self.rel
    }

    /// The target.
    #[inline]
    pub fn href(&self) -> &Href {
        &self.href
    }

    /// Whether it has nothing but a rel and an href.
    #[inline]
    pub fn is_bare(&self) -> bool {
        self.details.is_none()
    }

    details! {
        /// A label for people.
        title, with_title;
        /// A key that tells links of one rel apart.
        name, with_name;
        /// The media type to expect at the target.
        media_type, with_media_type;
        /// The language of the target.
        hreflang, with_hreflang;
        /// The URI of the target's profile.
        profile, with_profile;
        /// The URL of a page that says why the link will go away.
        deprecation, with_deprecation;
    }

    /// How to present the target.
    #[inline]
    pub fn render(&self) -> Render {
        self.details.as_ref().map_or(Render::Link, |details| details.render)
    }

    /// Sets [`render`](Self::render).
    #[must_use]
    pub fn with_render(mut self, render: Render) -> Self {
        if render != self.render() {
            self.details.get_or_insert_default().render = render;
        }
        self
    }

    /// The application's own members, for formats that allow them.
    pub fn extensions(&self) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        self.details.iter().flat_map(|details| details.extensions.iter())
    }

    /// Sets one of the [`extensions`](Self::extensions).
    #[must_use]
    pub fn with_extension<'v>(
        mut self,
        name: impl Into<Name>,
        value: impl Into<Value<'v>>,
    ) -> Self {
        self.details.get_or_insert_default().extensions.set(name.into(), value.into());
        self
    }
}
