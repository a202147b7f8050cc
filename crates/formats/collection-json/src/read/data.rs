//! `data` arrays as values and attributes.

use indexmap::IndexMap;
use relmap_core::format::Node;
use relmap_core::{Attribute, Map, Value};

use crate::data::RESERVED;

/// An entry's value, if it has one.
pub(crate) fn value_of(entry: Node<'_>) -> Option<Node<'_>> {
    ["array", "object"].into_iter().find_map(|key| entry.get(key)).or_else(|| entry.member("value"))
}

pub(crate) fn open_members_of(entry: Node<'_>) -> impl Iterator<Item = (&str, &Value<'_>)> {
    entry
        .members()
        .filter(|(key, _)| !RESERVED.contains(key))
        .map(|(key, node)| (key, node.value()))
}

/// Each name with its first entry and its value: a list, if the name repeats.
pub(crate) fn read<'n>(
    entries: impl Iterator<Item = Node<'n>>,
) -> impl Iterator<Item = (&'n str, Node<'n>, Value<'static>)> {
    let mut groups: IndexMap<&str, (Node<'_>, Vec<Value<'static>>)> = IndexMap::new();
    for entry in entries {
        if let Some(name) = entry.required("name").and_then(Node::as_str) {
            groups
                .entry(name)
                .or_insert((entry, Vec::new()))
                .1
                .push(value_of(entry).map(Node::to_value).into());
        }
    }
    groups.into_iter().map(|(name, (entry, mut values))| {
        (name, entry, if values.len() == 1 { values.pop().into() } else { values.into() })
    })
}

/// As [`read`], with dotted names nested again, at most `max_depth` deep.
pub(crate) fn read_attributes<'n>(
    entries: impl Iterator<Item = Node<'n>>,
    max_depth: usize,
) -> impl Iterator<Item = (Attribute<'static>, Node<'n>)> {
    let mut values = Map::new();
    let mut firsts: IndexMap<&str, Node<'_>> = IndexMap::new();
    for (name, entry, value) in read(entries) {
        let mut path: Vec<&str> = name.splitn(max_depth.max(1), '.').collect();
        firsts.entry(path.first().unwrap_or(&name)).or_insert(entry);
        let last = path.pop().unwrap_or(name);
        if insert(&mut values, path.into_iter(), last, value).is_none() {
            entry.warn("dropped, because its name is taken");
        }
    }
    firsts.into_iter().map(move |(name, entry)| {
        let attribute = Attribute::new(name, values.get_mut(name).map(std::mem::take));
        let attribute = open_members_of(entry)
            .fold(attribute, |attribute, (key, value)| attribute.with_extension(key, value));
        (
            relmap_core::format::plain::apply(
                attribute,
                entry.text("prompt"),
                Attribute::with_label,
            ),
            entry,
        )
    })
}

fn insert<'p>(
    mut map: &mut Map<'static>,
    parents: impl Iterator<Item = &'p str>,
    key: &str,
    value: Value<'static>,
) -> Option<()> {
    for parent in parents {
        if map.get(parent).is_none() {
            map.insert(parent.to_owned(), Map::new());
        }
        let Value::Object(inner) = map.get_mut(parent)? else { return None };
        map = inner;
    }
    map.get(key).is_none().then(|| drop(map.insert(key.to_owned(), value)))
}
