use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use compact_str::CompactString;

use super::Padded;

/// The name of an attribute, relation, field or type. Any string converts into one.
///
/// It is examined once, at compile time for derived mappers, so that formats need not check or
/// escape it for each resource.
#[derive(Clone)]
pub struct Name(Repr);

#[derive(Clone)]
enum Repr {
    Static(&'static StaticName),
    Dynamic(Traits, CompactString),
}

#[derive(Debug, Clone, Copy)]
struct Traits {
    is_plain: bool,
    is_one_word: bool,
    /// Below 64. Names with different ones differ.
    fingerprint: u8,
}

/// A name that was prepared at compile time. It has no destructor, so it can sit in a constant.
#[derive(Debug, Clone, Copy)]
pub struct StaticName {
    pub(crate) text: &'static str,
    traits: Traits,
    json_key: Option<Padded<32>>,
}

impl Name {
    pub(crate) const EMPTY: Self = const { &StaticName::new("") }.to_name();

    /// The constant that it points to, if it was prepared at compile time.
    #[inline(always)]
    pub(crate) fn as_static(&self) -> Option<&'static StaticName> {
        match self.0 {
            Repr::Static(name) => Some(name),
            Repr::Dynamic(..) => None,
        }
    }

    /// Whether it is that very constant.
    #[inline(always)]
    pub(crate) fn points_to(&self, constant: &StaticName) -> bool {
        self.as_static().is_some_and(|own| std::ptr::eq(own, constant))
    }

    /// The name.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Static(name) => name.text,
            Repr::Dynamic(_, text) => text,
        }
    }

    /// Whether it consists of ASCII letters and digits, with `-` or `_` only between them.
    /// Such a name needs no escaping in JSON, markup or a URL.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.traits().is_plain
    }

    /// Whether it is only lower-case letters, and so the same in every case.
    #[inline(always)]
    pub(crate) fn is_one_word(&self) -> bool {
        self.traits().is_one_word
    }

    /// One bit, by which most unequal names can be told apart without reading them.
    #[inline(always)]
    pub(crate) fn bit(&self) -> u64 {
        1 << (self.traits().fingerprint % 64)
    }

    /// `"name":`, if that was prepared.
    #[inline(always)]
    pub(crate) fn json_key(&self) -> Option<&'static Padded<32>> {
        match self.0 {
            Repr::Static(name) => name.json_key.as_ref(),
            Repr::Dynamic(..) => None,
        }
    }

    /// Whether dropping it does nothing.
    #[inline(always)]
    pub(crate) fn is_static(&self) -> bool {
        matches!(self.0, Repr::Static(_))
    }

    #[inline(always)]
    fn traits(&self) -> Traits {
        match self.0 {
            Repr::Static(name) => name.traits,
            Repr::Dynamic(traits, _) => traits,
        }
    }
}

impl StaticName {
    /// Call it in a constant.
    pub const fn new(text: &'static str) -> Self {
        let traits = Traits::of(text);
        Self {
            text,
            traits,
            json_key: if traits.is_plain { Padded::join("\"", text, "\":") } else { None },
        }
    }

    /// The name, which only points here.
    #[inline(always)]
    pub const fn to_name(&'static self) -> Name {
        Name(Repr::Static(self))
    }

    /// For one that was copied out of its constant.
    pub(crate) const fn copy_to_name(&self) -> Name {
        Name(Repr::Dynamic(self.traits, CompactString::const_new(self.text)))
    }
}

impl Traits {
    const fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        // With this seed, the rels that usually stand together get different fingerprints.
        let mut hash = 1_u32;
        let mut is_plain = !bytes.is_empty();
        let mut is_one_word = true;
        let mut index = 0;
        while index < bytes.len() {
            is_one_word &= bytes[index].is_ascii_lowercase();
            let is_inner = index > 0 && index + 1 < bytes.len();
            is_plain &= bytes[index].is_ascii_alphanumeric()
                || is_inner && matches!(bytes[index], b'-' | b'_');
            hash = (hash ^ bytes[index] as u32).wrapping_mul(0x9E37_79B1);
            index += 1;
        }
        Self { is_plain, is_one_word, fingerprint: (hash >> 26) as u8 }
    }
}

impl From<&str> for Name {
    #[inline]
    fn from(text: &str) -> Self {
        Self(Repr::Dynamic(Traits::of(text), text.into()))
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        let traits = Traits::of(&text);
        Self(Repr::Dynamic(traits, text.into()))
    }
}

impl From<&Name> for Name {
    #[inline]
    fn from(name: &Name) -> Self {
        name.clone()
    }
}

impl Deref for Name {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Name {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.traits().fingerprint == other.traits().fingerprint
            && (std::ptr::eq(self.as_str(), other.as_str()) || self.as_str() == other.as_str())
    }
}

impl Eq for Name {}

impl PartialEq<str> for Name {
    #[inline(always)]
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_rels_are_told_apart_by_their_bits() {
        let usual = "self edit first prev next last up item collection related author about \
                     alternate describedby search profile replies enclosure edit-form create-form";
        let bits = usual.split(' ').fold(0, |bits, rel| bits | Name::from(rel).bit());
        assert_eq!(bits.count_ones(), 20);
    }
}
