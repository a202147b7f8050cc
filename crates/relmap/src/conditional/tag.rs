//! Entity tags: `"<version>-<representation>"`, or `"<representation>"` without a version.
//!
//! Both parts are XXH3 digests, which are the same on every machine and in every release of its crate.

use relmap_core::__private::runner::split_list;
use twox_hash::XxHash3_128;

/// The value for `ETag`. The content type counts, since two formats may write the same bytes.
pub(super) fn entity_tag(version: Option<&str>, content_type: &str, body: &[u8]) -> String {
    let seed = XxHash3_128::oneshot(content_type.as_bytes()) as u64;
    let representation = XxHash3_128::oneshot_with_seed(seed, body);
    match version {
        Some(version) => format!("{}{representation:032x}\"", opening(version)),
        None => format!("\"{representation:032x}\""),
    }
}

/// How every tag of this version starts. A version may hold what a tag cannot, hence the digest.
pub(super) fn opening(version: &str) -> String {
    format!("\"{:016x}-", XxHash3_128::oneshot(version.as_bytes()) as u64)
}

/// RFC 9110, section 8.8.3.2.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    /// A tag marked `W/` matches nothing.
    Strong,
    /// That mark is ignored.
    Weak,
}

/// Whether `If-Match` or `If-None-Match` is `*`, which any representation matches.
pub(super) fn is_any(header: &str) -> bool {
    header.trim() == "*"
}

/// Whether such a header is `*`, or lists a tag that `is_current`.
pub(super) fn matches(
    header: &str,
    comparison: Comparison,
    is_current: impl Fn(&str) -> bool,
) -> bool {
    is_any(header)
        || split_list(header, ',').any(|tag| match tag.strip_prefix("W/") {
            Some(opaque) => comparison == Comparison::Weak && is_current(opaque),
            None => is_current(tag),
        })
}
