use std::fmt;
use std::sync::Arc;

use compact_str::CompactString;

use crate::text::{Name, StaticName};

/// A link relation: a registered name such as `next`, a URI, a CURIE, or an application's own bare
/// name, which the [`Policy`](crate::Policy) may place in a namespace. Any string converts into one.
#[derive(Clone)]
pub struct Rel {
    name: Name,
    kind: RelKind,
    curie: Option<Arc<CompactString>>,
}

/// A URI is one rel, by whichever CURIE it was spelled.
impl PartialEq for Rel {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Rel {}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RelKind {
    Registered,
    Bare,
    /// A URI or a CURIE.
    Qualified,
}

/// A [`Rel`] without a destructor, so that it can sit in a constant's slice.
#[derive(Debug, Clone, Copy)]
pub struct StaticRel {
    pub(crate) name: StaticName,
    kind: RelKind,
}

impl StaticRel {
    /// Call it in a constant.
    pub const fn new(text: &'static str) -> Self {
        Self { name: StaticName::new(text), kind: classify(text) }
    }

    /// The rel, which only points here.
    #[inline(always)]
    pub const fn to_rel(&'static self) -> Rel {
        Rel { name: self.name.to_name(), kind: self.kind, curie: None }
    }
}

macro_rules! constants {
    ($($constant:ident = $text:literal,)*) => {$(
        #[doc = concat!("`", $text, "`")]
        pub const $constant: Self = const { &StaticRel::new($text) }.to_rel();
    )*};
}

impl Rel {
    constants! {
        ABOUT = "about",
        COLLECTION = "collection",
        DESCRIBED_BY = "describedby",
        FIRST = "first",
        ITEM = "item",
        LAST = "last",
        NEXT = "next",
        PREV = "prev",
        RELATED = "related",
        SELF = "self",
        TYPE = "type",
    }

    /// The URI that a document spelled as `curie`.
    pub fn from_curie(curie: &str, uri: impl Into<Name>) -> Self {
        Self { name: uri.into(), kind: RelKind::Qualified, curie: Some(Arc::new(curie.into())) }
    }

    /// Whether dropping it does nothing.
    #[inline(always)]
    pub(crate) fn owns_nothing(&self) -> bool {
        self.name.is_static() && self.curie.is_none()
    }

    /// Whether it was made from that very constant.
    #[inline(always)]
    pub(crate) fn points_to(&self, constant: &StaticRel) -> bool {
        self.name.points_to(&constant.name) && self.curie.is_none()
    }

    /// The CURIE that stood for it in the document that it was read from.
    #[inline]
    pub fn curie(&self) -> Option<&str> {
        self.curie.as_deref().map(CompactString::as_str)
    }

    /// Whether `name` is the whole rel, its [`curie`](Self::curie) or its
    /// [`local_name`](Self::local_name).
    pub fn is_called(&self, name: &str) -> bool {
        self.as_str() == name || self.curie() == Some(name) || self.local_name() == name
    }

    /// Whether it is a name in IANA's registry, such as `next`.
    #[inline]
    pub fn is_registered(&self) -> bool {
        self.kind == RelKind::Registered
    }

    /// The rel as it was declared.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.name
    }

    /// The last word of a URI or CURIE, or else the whole rel: a name for people and for formats
    /// that have no rels.
    pub fn local_name(&self) -> &str {
        if self.is_one_word() {
            return &self.name;
        }
        let text = self.curie().unwrap_or(&self.name);
        text.rsplit(['/', '#', ':']).find(|word| !word.is_empty()).unwrap_or(text)
    }

    #[inline]
    fn is_one_word(&self) -> bool {
        self.name.is_plain() && self.curie.is_none()
    }

    #[inline]
    pub(crate) fn short_name(&self) -> Name {
        if self.is_one_word() { self.name.clone() } else { self.local_name().into() }
    }

    #[inline]
    pub(crate) fn name(&self) -> &Name {
        &self.name
    }

    #[inline]
    pub(crate) fn kind(&self) -> RelKind {
        self.kind
    }
}

#[rustfmt::skip]
const fn classify(text: &str) -> RelKind {
    let bytes = text.as_bytes();
    if matches!(bytes,
        b"about" | b"alternate" | b"api-catalog" | b"appendix" | b"archives" | b"author"
        | b"blocked-by" | b"bookmark" | b"canonical" | b"chapter" | b"cite-as" | b"collection"
        | b"contents" | b"convertedfrom" | b"convertedFrom" | b"copyright" | b"create-form"
        | b"current" | b"deprecation" | b"derivedfrom" | b"describedby" | b"describes"
        | b"disclosure" | b"dns-prefetch" | b"duplicate" | b"edit" | b"edit-form" | b"edit-media"
        | b"enclosure" | b"external" | b"first" | b"glossary" | b"help" | b"hosts" | b"hub"
        | b"icon" | b"index" | b"item" | b"last" | b"latest-version" | b"license" | b"linkset"
        | b"lrdd" | b"manifest" | b"me" | b"memento" | b"monitor" | b"monitor-group" | b"next"
        | b"next-archive" | b"nofollow" | b"noopener" | b"noreferrer" | b"original" | b"payment"
        | b"pingback" | b"preconnect" | b"predecessor-version" | b"prefetch" | b"preload"
        | b"prerender" | b"prev" | b"prev-archive" | b"preview" | b"previous" | b"privacy-policy"
        | b"profile" | b"related" | b"replies" | b"restconf" | b"search" | b"section" | b"self"
        | b"service" | b"service-desc" | b"service-doc" | b"service-meta" | b"start" | b"status"
        | b"stylesheet" | b"subsection" | b"successor-version" | b"sunset" | b"tag"
        | b"terms-of-service" | b"timegate" | b"timemap" | b"type" | b"up" | b"version-history"
        | b"via" | b"webmention" | b"working-copy" | b"working-copy-of"
    ) {
        return RelKind::Registered;
    }
    let mut index = 0;
    while index < bytes.len() {
        if bytes[index] == b':' {
            return RelKind::Qualified;
        }
        index += 1;
    }
    RelKind::Bare
}

impl<T: Into<Name>> From<T> for Rel {
    fn from(name: T) -> Self {
        let name = name.into();
        Self { kind: classify(&name), name, curie: None }
    }
}

impl From<&Rel> for Rel {
    fn from(rel: &Rel) -> Self {
        rel.clone()
    }
}

impl fmt::Display for Rel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Rel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}
