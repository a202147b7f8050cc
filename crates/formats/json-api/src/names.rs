//! The specification's rules for member names.

use relmap_core::Name;

pub(crate) const NOT_A_MEMBER_NAME: &str = "is not a valid member name";

/// What we write in the top-level `meta` beside the application's attributes.
const META: [&str; 4] = ["links", "forms", "errors", "members"];

pub(crate) fn is_member_name(name: &str) -> bool {
    let is_free = |character: char| character.is_ascii_alphanumeric() || !character.is_ascii();
    name.starts_with(is_free)
        && name.ends_with(is_free)
        && name.chars().all(|character| is_free(character) || matches!(character, '-' | '_' | ' '))
}

#[inline]
pub(crate) fn is_valid(name: &Name) -> bool {
    name.is_plain() || is_member_name(name)
}

/// Why `name` cannot be an attribute's or relationship's, in words that complete "its name".
#[inline(always)]
pub(crate) fn field_fault(name: &Name) -> Option<&'static str> {
    if name == "type" || name == "id" {
        Some("is reserved")
    } else if !is_valid(name) {
        Some(NOT_A_MEMBER_NAME)
    } else {
        None
    }
}

/// As [`field_fault`], for a member of the top-level `meta`.
pub(crate) fn meta_fault(name: &Name) -> Option<&'static str> {
    if META.contains(&name.as_str()) {
        Some("is reserved in `meta`")
    } else if !is_valid(name) {
        Some(NOT_A_MEMBER_NAME)
    } else {
        None
    }
}
