//! Finding in an arranged tree the value of what has no key of its own.

use bumpalo::Bump;
use relmap_core::__private::shape::{
    Definitions, Input, Member, Object, Pair, Shape, Tagging, Union, Variant, VariantRole,
};

/// What `variant` holds in `value`.
pub(crate) fn content_of<'a>(
    union: &Union,
    variant: &Variant,
    value: Input<'a>,
    arena: &'a Bump,
) -> Input<'a> {
    match (union.tagging, value) {
        _ if variant.role == VariantRole::Untagged => value,
        (Tagging::External, Input::Object([(_, content)])) => *content,
        (Tagging::Adjacent { content, .. }, _) => value.get(content).unwrap_or(Input::Blank),
        (Tagging::Internal { tag }, Input::Object([(first, _), rest @ ..])) if *first == tag => {
            Input::Object(rest)
        }
        (Tagging::Internal { tag }, Input::Object(pairs)) => only(pairs, |key| key != tag, arena),
        _ => Input::Blank,
    }
}

/// Each flattened member of `object`, with those of `pairs` that are its own.
pub(crate) fn flattened_parts<'a>(
    object: &'a Object,
    pairs: &'a [Pair<'a>],
    definitions: &'a Definitions,
    arena: &'a Bump,
) -> Vec<(&'a Member, Input<'a>)> {
    let mut taken: Vec<&str> = Vec::new();
    let mut parts = Vec::new();
    for member in definitions.flattened(object) {
        let keys = definitions.keys(&member.shape);
        let is_map = matches!(definitions.resolve(&member.shape), Shape::Map(_));
        let is_own = |key: &str| {
            object.find(key).is_none()
                && if is_map { !taken.contains(&key) } else { keys.contains(&key) }
        };
        parts.push((member, only(pairs, is_own, arena)));
        taken.extend(keys);
    }
    parts
}

fn only<'a>(pairs: &[Pair<'a>], keep: impl Fn(&str) -> bool, arena: &'a Bump) -> Input<'a> {
    let kept: Vec<Pair<'a>> = pairs.iter().filter(|(key, _)| keep(key)).copied().collect();
    Input::Object(arena.alloc_slice_copy(&kept))
}
