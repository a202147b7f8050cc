//! The names in a document.
//!
//! An attribute or relation is a term of the API's vocabulary. Every other key has a colon or a
//! slash, which no term has, so none of them can be taken for another.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use relmap_core::Href;
use relmap_core::format::TextFormat;

pub(crate) const HYDRA: &str = "http://www.w3.org/ns/hydra/core#";
pub(crate) const IANA: &str = "http://www.iana.org/assignments/relation/";
/// Those that every context defines.
pub const PREFIXES: [(&str, &str); 3] =
    [("hydra", HYDRA), ("iana", IANA), ("xsd", "http://www.w3.org/2001/XMLSchema#")];

/// Before a type's name. A relation is often called as its target's type, and must not be that class.
pub const CLASSES: &str = "classes/";
/// Before a rel that is neither registered nor a URI.
pub const RELS: &str = "rels/";
/// A resource's forms, as a JSON literal.
pub(crate) const FORMS: &str = "resource/forms";
/// A riding problem.
pub(crate) const PROBLEM: &str = "resource/problem";

/// The rels of a page, each with its name in Hydra.
pub(crate) const PAGING: [(&str, &str); 4] =
    [("first", "first"), ("prev", "previous"), ("next", "next"), ("last", "last")];

/// The vocabulary that the document at `url` defines.
pub(crate) fn under(url: &str) -> String {
    format!("{}#", url.split('#').next().unwrap_or(url))
}

pub(crate) fn is_term(name: &str) -> bool {
    !name.is_empty()
        && !name.starts_with('@')
        && !name.contains([':', '/'])
        && PREFIXES.iter().all(|(prefix, _)| name != *prefix)
}

/// `name` as it can stand in an IRI.
pub fn encoded(name: &str) -> Cow<'_, str> {
    const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
    utf8_percent_encode(name, ENCODED).into()
}

/// The key of a link, given its rel as the policy expands it.
pub fn link_key(rel: &str, is_registered: bool) -> String {
    if is_registered {
        return ["iana:", rel].concat();
    }
    match rel.split_once(':') {
        // In full, it repeats none of the keys that the writer has for its own.
        Some(("hydra", name)) => [HYDRA, &encoded(name)].concat(),
        Some((scheme, _)) if is_scheme(scheme) => Href::url(rel).to_string(),
        _ => [RELS, &encoded(rel)].concat(),
    }
}

fn is_scheme(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
}

/// XML Schema has no type for a UUID.
pub(crate) fn datatype(format: TextFormat) -> Option<&'static str> {
    match format {
        TextFormat::Url => Some("xsd:anyURI"),
        TextFormat::Decimal => Some("xsd:decimal"),
        TextFormat::Date => Some("xsd:date"),
        TextFormat::Time => Some("xsd:time"),
        TextFormat::LocalDateTime | TextFormat::DateTime => Some("xsd:dateTime"),
        _ => None,
    }
}
