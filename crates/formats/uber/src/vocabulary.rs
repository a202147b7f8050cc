//! The words that the writer and the reader share.

use relmap_core::Method;

/// Our extension for a name that UBER does not allow as a `name`.
pub(crate) const KEY: &str = "key";
/// Our extension that says what an element's `data` is, which an empty one cannot show.
pub(crate) const SHAPE: &str = "shape";
pub(crate) const ARRAY: &str = "array";
pub(crate) const OBJECT: &str = "object";

const ACTIONS: [(&str, Method); 5] = [
    ("append", Method::POST),
    ("partial", Method::PATCH),
    ("read", Method::GET),
    ("remove", Method::DELETE),
    ("replace", Method::PUT),
];

pub(crate) fn action_of(method: &Method) -> Option<&'static str> {
    ACTIONS.into_iter().find(|(_, known)| known == method).map(|(action, _)| action)
}

/// The specification has any unknown action taken for `read`.
pub(crate) fn method_of(action: &str) -> Method {
    ACTIONS
        .into_iter()
        .find(|(known, _)| *known == action)
        .map_or(Method::GET, |(_, method)| method)
}

/// The member that holds `name`.
#[inline]
pub(crate) fn name_member(name: &str) -> &'static str {
    let is_allowed = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_:.".contains(&byte));
    if is_allowed { "name" } else { KEY }
}
