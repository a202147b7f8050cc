use compact_str::CompactString;

use super::{Extensions, Href, Kept, KeptSlot, Method, Rel};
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
    method: Option<Method>,
    render: Render,
    is_listed: bool,
    extensions: Extensions,
    kept: KeptSlot,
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
            self.change().$get = Some(text.as_ref().into());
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

    /// Whether dropping it does nothing.
    #[inline(always)]
    pub(crate) fn owns_nothing(&self) -> bool {
        self.rel.owns_nothing() && self.href.is_inline() && self.details.is_none()
    }

    /// How the target relates to the resource.
    #[inline]
    pub fn rel(&self) -> &Rel {
        &self.rel
    }

    /// Sets [`rel`](Self::rel).
    #[must_use]
    pub fn with_rel(mut self, rel: impl Into<Rel>) -> Self {
        if self.kept().is_some() {
            self.change();
        }
        self.rel = rel.into();
        self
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

    /// The method to use, if a document that was read gave one. Do not GET a link whose method is
    /// not [safe](Method::is_safe).
    #[inline]
    pub fn method(&self) -> Option<&Method> {
        self.details.as_ref()?.method.as_ref()
    }

    /// Sets [`method`](Self::method). To offer a write, prefer a [`Form`](crate::Form).
    #[must_use]
    pub fn with_method(mut self, method: impl Into<Method>) -> Self {
        self.change().method = Some(method.into());
        self
    }

    /// Whether its [`method`](Self::method) is not safe. A format that cannot say so leaves it out.
    #[inline]
    pub fn is_write(&self) -> bool {
        self.method().is_some_and(|method| !method.is_safe())
    }

    /// Whether it stands in a list even when it is the only link of its rel.
    #[inline]
    pub fn is_listed(&self) -> bool {
        self.details.as_ref().is_some_and(|details| details.is_listed)
    }

    /// Sets [`is_listed`](Self::is_listed).
    #[must_use]
    pub fn listed(mut self) -> Self {
        self.details.get_or_insert_default().is_listed = true;
        self
    }

    /// What the document that it was read from had beyond this.
    #[inline]
    pub fn kept(&self) -> Option<&Kept> {
        self.details.as_ref()?.kept.get()
    }

    /// Sets [`kept`](Self::kept). Do this last: a later change drops the spellings.
    #[must_use]
    pub fn with_kept(mut self, kept: Kept) -> Self {
        self.details.get_or_insert_default().kept = KeptSlot::new(kept);
        self
    }

    fn change(&mut self) -> &mut Details {
        let details = self.details.get_or_insert_default();
        details.kept.forget_spellings();
        details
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
            self.change().render = render;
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
