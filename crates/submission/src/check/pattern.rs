//! Patterns as a browser reads them, each compiled once.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use regex::{Regex, RegexBuilder};
use relmap_core::format::plain::anchored;
use relmap_core::{Error, InputKind};

use super::fault::Fault;

/// A counted class of any script's letters, such as `\p{L}{1,255}`, passes the crate's usual limit.
const MAX_COMPILED_BYTES: usize = 256 << 20;

/// Patterns that are made for each request must not fill the memory.
const MAX_CACHED: usize = 256;

/// A pattern that must match a whole value.
pub(super) fn compile(pattern: &str) -> Result<Arc<Regex>, Error> {
    static CACHE: LazyLock<Mutex<HashMap<String, Arc<Regex>>>> = LazyLock::new(Mutex::default);
    let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(regex) = cache().get(pattern) {
        return Ok(regex.clone());
    }
    let ascii = with_ascii_classes(pattern);
    // Alone first, since `a)|(b` is well-formed only inside the anchors, and would escape them.
    regex_syntax::parse(&ascii).map_err(Error::new)?;
    let regex = Arc::new(
        RegexBuilder::new(&anchored(&ascii))
            .size_limit(MAX_COMPILED_BYTES)
            .build()
            .map_err(Error::new)?,
    );
    let mut cache = cache();
    if cache.len() >= MAX_CACHED {
        cache.clear();
    }
    cache.insert(pattern.to_owned(), regex.clone());
    Ok(regex)
}

/// In a browser `\d` and `\w` are ASCII, and here they would take any script's digits and letters.
fn with_ascii_classes(pattern: &str) -> String {
    let ascii = |part: &str| {
        part.replace(r"\d", "[0-9]")
            .replace(r"\D", "[^0-9]")
            .replace(r"\w", "[0-9A-Za-z_]")
            .replace(r"\W", "[^0-9A-Za-z_]")
    };
    pattern.split(r"\\").map(ascii).collect::<Vec<_>>().join(r"\\")
}

/// The pattern of a kind that has a syntax of its own, and the fault of a value that lacks it.
pub(super) fn syntax(kind: InputKind) -> Option<(&'static str, Fault)> {
    let (pattern, message) = match kind {
        InputKind::Email => (
            r"[\w.!#$%&'*+/=?^`{|}~-]+@[0-9A-Za-z]([0-9A-Za-z-]*[0-9A-Za-z])?(\.[0-9A-Za-z]([0-9A-Za-z-]*[0-9A-Za-z])?)*",
            "Enter an email address.",
        ),
        InputKind::Url => (r"[A-Za-z][0-9A-Za-z+.-]*:\S+", "Enter a full URL."),
        InputKind::Color => (r"#[0-9A-Fa-f]{6}", "Enter a colour such as #1a2b3c."),
        _ => return None,
    };
    Some((pattern, Fault::plain("type", message)))
}
