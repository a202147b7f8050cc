//! What a relation's value means when it looks like a URL.

use relmap_core::__private::runner::{Variables, address, locate, types};
use relmap_core::Description;

/// Bounds the work on a long path.
const MAX_BASE_SEGMENTS: usize = 8;

/// What was found of a URL of the type that is wanted.
pub(super) struct Located<'u> {
    /// The URL without its base.
    pub(super) url: &'u str,
    /// The type: of an enum, the variant's.
    pub(super) target: Description,
    pub(super) variables: Variables,
}

/// The types that an input leads to. No list of all an application's types exists, so these are the
/// ones whose URLs can be recognized.
pub(super) struct KnownTypes(Vec<Description>);

impl KnownTypes {
    /// `roots`, and all that their relations reach.
    pub(super) fn reached_from(roots: impl Iterator<Item = Description>) -> Self {
        // Views share their row's name, and may have a URL of their own.
        let identity = |each: &Description| (each.type_name(), address(*each).template);
        let mut known: Vec<Description> = Vec::new();
        let mut waiting: Vec<Description> = roots.flat_map(types).collect();
        while let Some(next) = waiting.pop() {
            if known.iter().all(|each| identity(each) != identity(&next)) {
                known.push(next);
                waiting.extend(next.associations().flat_map(|relation| types(relation.target())));
            }
        }
        Self(known)
    }

    /// Whether `path`, after any prefix, is the URL of one of them.
    fn end(&self, path: &str) -> bool {
        tails(path).any(|tail| self.have(tail))
    }

    fn have(&self, path: &str) -> bool {
        self.0.iter().any(|each| !address(*each).matches(path).is_empty())
    }
}

/// The resource of the type `wanted` that `url` names, with or without `base`.
pub(super) fn locate_below<'u>(
    base: &str,
    url: &'u str,
    wanted: Description,
) -> Option<Located<'u>> {
    let below_base =
        without_origin(url).strip_prefix(without_origin(base)).filter(|rest| rest.starts_with('/'));
    below_base.into_iter().chain([url]).find_map(|url| located(url, wanted))
}

/// For a runner that was told of no base, and so cannot know what a full URL has before its own
/// paths. That may be anything but a part of another resource's URL.
pub(super) fn locate_after_prefix<'u, 'k>(
    url: &'u str,
    wanted: Description,
    known: impl FnOnce() -> &'k KnownTypes,
) -> Option<Located<'u>> {
    let path = path_of(url);
    let found = tails(path).find_map(|tail| located(tail, wanted))?;
    let prefix = &path[..path.len() - found.url.len()];
    if prefix.is_empty() {
        return Some(found);
    }
    let known = known();
    let mut longer = tails(path).take_while(|tail| tail.len() > found.url.len());
    let is_anothers = known.end(prefix) || longer.any(|tail| known.have(tail));
    (!is_anothers).then_some(found)
}

/// Whether text that is no URL of the type `wanted` can be an id that is a path, and is not rather
/// the URL of something else.
pub(super) fn may_be_path_id(text: &str, wanted: Description, known: &KnownTypes) -> bool {
    let path = path_of(text);
    if !text.starts_with('/') || known.end(path) {
        return false;
    }
    types(wanted).into_iter().any(|each| address(each).has_path_ids()) || !ends_in_key(path)
}

/// `/people/7` is far likelier the URL of a type that is not known than an id.
fn ends_in_key(path: &str) -> bool {
    let last = path.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    let is_number = !last.is_empty() && last.bytes().all(|byte| byte.is_ascii_digit());
    let is_uuid = last.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && last.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-');
    is_number || is_uuid
}

fn located(url: &str, wanted: Description) -> Option<Located<'_>> {
    let (target, variables) = locate(wanted, url)?;
    Some(Located { url, target, variables })
}

/// `path`, and what is left of it without its first segment, its first two, and so on.
fn tails(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').take(MAX_BASE_SEGMENTS + 1).map(|(start, _)| &path[start..])
}

fn path_of(url: &str) -> &str {
    without_query(without_origin(url))
}

pub(super) fn without_query(url: &str) -> &str {
    url.split(['?', '#']).next().unwrap_or(url)
}

fn without_origin(url: &str) -> &str {
    match url.split_once("://").filter(|_| !url.starts_with('/')) {
        Some((_, rest)) => rest.find('/').map_or("", |start| &rest[start..]),
        None => url,
    }
}
