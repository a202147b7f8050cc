use std::hash::{Hash, Hasher};
use std::ops::Deref;

use arrayvec::ArrayString;

/// The text of an href. A path with a UUID in it still needs no allocation, and appending a literal
/// compiles to a copy of fixed size.
#[derive(Debug, Clone)]
pub(crate) enum UrlText {
    Short(ArrayString<56>),
    Long(String),
}

impl UrlText {
    pub(crate) const EMPTY: Self = Self::Short(ArrayString::new_const());

    #[inline(always)]
    pub(crate) fn push_str(&mut self, text: &str) {
        match self {
            Self::Short(short) if text.len() <= short.remaining_capacity() => short.push_str(text),
            _ => self.push_long(text),
        }
    }

    fn push_long(&mut self, text: &str) {
        match self {
            Self::Short(short) => *self = Self::Long([short, text].concat()),
            Self::Long(long) => long.push_str(text),
        }
    }
}

impl Default for UrlText {
    #[inline(always)]
    fn default() -> Self {
        Self::Short(ArrayString::new())
    }
}

impl From<&str> for UrlText {
    fn from(text: &str) -> Self {
        ArrayString::from(text).map_or_else(|_| Self::Long(text.into()), Self::Short)
    }
}

impl Deref for UrlText {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match self {
            Self::Short(short) => short,
            Self::Long(long) => long,
        }
    }
}

impl PartialEq for UrlText {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for UrlText {}

impl Hash for UrlText {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}
