use std::fmt;
use std::ops::Deref;

use compact_str::CompactString;

/// The name of an attribute, relation, field or type. Any string converts into one.
///
/// It is examined once, at compile time for derived mappers, so that formats need not check or
/// escape it for each resource.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name {
    text: CompactString,
    is_plain: bool,
}

impl Name {
    /// A name for a constant.
    pub const fn from_static(text: &'static str) -> Self {
        StaticName::new(text).to_name()
    }

    /// The name.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether it consists of ASCII letters and digits, with `-` or `_` only between them.
    /// Such a name needs no escaping in JSON, markup or a URL.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }
}

/// A [`Name`] without a destructor, so that it can sit in a constant's slice.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StaticName {
    pub(crate) text: &'static str,
    is_plain: bool,
}

impl StaticName {
    pub(crate) const fn new(text: &'static str) -> Self {
        Self { text, is_plain: is_plain(text) }
    }

    #[inline]
    pub(crate) const fn to_name(self) -> Name {
        Name { text: CompactString::const_new(self.text), is_plain: self.is_plain }
    }
}

const fn is_plain(text: &str) -> bool {
    let bytes = text.as_bytes();
    let mut index = 0;
    while index < bytes.len() {
        let is_inner = index > 0 && index + 1 < bytes.len();
        if !(bytes[index].is_ascii_alphanumeric()
            || is_inner && matches!(bytes[index], b'-' | b'_'))
        {
            return false;
        }
        index += 1;
    }
    !bytes.is_empty()
}

impl From<&str> for Name {
    #[inline]
    fn from(text: &str) -> Self {
        Self { text: text.into(), is_plain: is_plain(text) }
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        Self { is_plain: is_plain(&text), text: text.into() }
    }
}

impl From<&Name> for Name {
    fn from(name: &Name) -> Self {
        name.clone()
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.text
    }
}

impl PartialEq<str> for Name {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}
