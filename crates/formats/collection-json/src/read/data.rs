//! `data` arrays as values and attributes.

use indexmap::IndexMap;
use relmap_core::format::Node;
use relmap_core::format::plain::{Draft, apply};
use relmap_core::{Attribute, Map, Value};

use crate::data::RESERVED;

/// An entry's value, if it has one.
pub(crate) fn value_of(entry: Node<'_>) -> Option<Node<'_>> {
    ["array", "object"].into_iter().find_map(|key| entry.get(key)).or_else(|| entry.member("value"))
}

pub(crate) fn open_members_of(entry: Node<'_>) -> impl Iterator<Item = (&str, Node<'_>)> {
    entry.members().filter(|(key, _)| !RESERVED.contains(key))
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

/// Adds the entries of `list` as attributes, and returns whether the writer spells them so.
#[inline]
pub(crate) fn add_attributes(draft: &mut Draft, list: Node<'_>, max_depth: usize) -> bool {
    if add_plain_attributes(draft, list, max_depth).is_some() {
        return true;
    }
    draft.clear_attributes();
    for (attribute, entry) in read_attributes(list.items(), max_depth) {
        draft.attribute(attribute, entry);
    }
    false
}

/// The entries of one attribute, as far as they have been read.
struct Run<'n> {
    name: &'n str,
    prompt: Option<&'n str>,
    value: Value<'static>,
    /// The whole name of the last entry.
    last: &'n str,
}

impl Run<'_> {
    #[inline]
    fn add_to(self, draft: &mut Draft) -> Option<()> {
        let attribute =
            apply(Attribute::new(self.name, self.value), self.prompt, Attribute::with_label);
        draft.add_attribute(attribute).then_some(())
    }
}

/// `None` unless the entries are what the writer would flatten the attributes into: names, scalars and
/// prompts, with those of one attribute together.
#[inline]
fn add_plain_attributes(draft: &mut Draft, list: Node<'_>, max_depth: usize) -> Option<()> {
    const MAX_NAME: usize = 64;
    draft.reserve(list.count(), 0);
    let mut open: Option<Run<'_>> = None;
    for entry in list.items() {
        let (whole, value) = (entry.member("name")?.if_str()?, entry.member("value")?);
        let prompt = if entry.count() > 2 { Some(entry.member("prompt")?.if_str()?) } else { None };
        if entry.count() > 3
            || value.is_array()
            || value.is_object()
            || whole.len() > MAX_NAME.min(max_depth)
        {
            return None;
        }
        let (name, rest) =
            whole.split_at(whole.bytes().position(|byte| byte == b'.').unwrap_or(whole.len()));
        match &mut open {
            Some(run) if run.name == name && run.prompt == prompt => {
                put(&mut run.value, rest, value.to_value(), run.last == whole)?;
                run.last = whole;
            }
            _ => {
                let run = Run { name, prompt, value: nested(rest, value.to_value()), last: whole };
                if let Some(done) = open.replace(run) {
                    done.add_to(draft)?;
                }
            }
        }
    }
    open.map_or(Some(()), |last| last.add_to(draft))
}

/// The first key of a path such as `.a.b`, and the path after it.
fn first_key(path: &str) -> Option<(&str, &str)> {
    let path = path.strip_prefix('.')?;
    Some(path.split_at(path.bytes().position(|byte| byte == b'.').unwrap_or(path.len())))
}

#[inline]
fn nested(path: &str, value: Value<'static>) -> Value<'static> {
    match first_key(path) {
        Some((key, rest)) => Map::from_iter([(key.to_owned(), nested(rest, value))]).into(),
        None => value,
    }
}

/// Puts `value` at `path`, which must be vacant unless the entry repeats the last one's name.
fn put(
    place: &mut Value<'static>,
    path: &str,
    value: Value<'static>,
    is_repeat: bool,
) -> Option<()> {
    match (first_key(path), place) {
        (Some((key, rest)), Value::Object(members)) => match members.get_mut(key) {
            Some(member) => return put(member, rest, value, is_repeat),
            None => {
                members.insert(key.to_owned(), nested(rest, value));
            }
        },
        (None, Value::Array(items)) if is_repeat => items.push(value),
        (None, first) if is_repeat => *first = Value::Array(vec![std::mem::take(first), value]),
        _ => return None,
    }
    Some(())
}

/// As [`read`], with dotted names nested again, at most `max_depth` deep.
fn read_attributes<'n>(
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
        let attribute = open_members_of(entry).fold(attribute, |attribute, (key, value)| {
            attribute.with_extension(key, value.to_value())
        });
        (apply(attribute, entry.text("prompt"), Attribute::with_label), entry)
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
    if map.get(key).is_some() {
        return None;
    }
    map.insert(key.to_owned(), value);
    Some(())
}
