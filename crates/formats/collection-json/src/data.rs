//! `data` arrays: named scalars, into which other values are flattened.

use indexmap::IndexMap;
use relmap_core::format::{JsonWriter, Node};
use relmap_core::{Attribute, Error, Map, Name, Resource, Value};

use crate::{Extension, Extensions};

/// What the format and its extensions write on data, links and fields.
pub(crate) const RESERVED: [&str; 13] = [
    "name",
    "value",
    "prompt",
    "array",
    "object",
    "href",
    "rel",
    "render",
    "required",
    "regexp",
    "attachment",
    "inline",
    "length",
];

/// Flattening repeats a name for each value under it. Under a longer one, the value is JSON text.
const MAX_REPEATED_NAME: usize = 256;

impl Extensions {
    #[inline]
    pub(crate) fn attributes(
        self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        resource.attributes().try_for_each(|attribute| {
            self.datum(json, attribute.name(), attribute.value(), &|json| {
                json.member("prompt", attribute.label());
                self.open_members(json, attribute.extensions())
            })
        })
    }

    /// Writes one entry for a scalar, and several for a value that must be flattened.
    #[inline]
    pub(crate) fn datum(
        self,
        json: &mut JsonWriter<'_>,
        name: &Name,
        value: &Value<'_>,
        rest: &impl Fn(&mut JsonWriter<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if !is_scalar(value) {
            return self.compound(json, name, value, rest);
        }
        json.object(|json| {
            json.key("name").name(name);
            json.key("value").value(value);
            rest(json)
        })
    }

    fn compound(
        self,
        json: &mut JsonWriter<'_>,
        name: &Name,
        value: &Value<'_>,
        rest: &impl Fn(&mut JsonWriter<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let is_typed = self.has(Extension::ValueTypes);
        let key = match value {
            Value::Array(items) if is_typed && items.iter().all(is_scalar) => Some("array"),
            Value::Object(map) if is_typed && map.iter().all(|(_, member)| is_scalar(member)) => {
                Some("object")
            }
            _ if name.len() > MAX_REPEATED_NAME => {
                return self.datum(json, name, &value.to_text().into(), rest);
            }
            Value::Array(items) if !items.is_empty() => {
                return items.iter().try_for_each(|item| self.datum(json, name, item, rest));
            }
            Value::Object(map) if !map.is_empty() => {
                return map.iter().try_for_each(|(key, member)| {
                    self.datum(json, &format!("{name}.{key}").into(), member, rest)
                });
            }
            _ => None,
        };
        json.object(|json| {
            json.key("name").name(name);
            key.into_iter().for_each(|key| json.key(key).value(value));
            rest(json)
        })
    }

    #[inline]
    pub(crate) fn open_members<'m>(
        self,
        json: &mut JsonWriter<'_>,
        members: impl Iterator<Item = (&'m Name, &'m Value<'static>)>,
    ) -> Result<(), Error> {
        if !self.has(Extension::OpenAttributes) {
            return Ok(());
        }
        for (name, value) in members {
            if RESERVED.contains(&name.as_str()) {
                return Err(Error::new(format!(
                    "collection-json cannot write an extension member called `{name}`: the format uses that name"
                )));
            }
            json.name_key(name).value(value);
        }
        Ok(())
    }
}

#[inline]
fn is_scalar(value: &Value<'_>) -> bool {
    !matches!(value, Value::Array(_) | Value::Object(_))
}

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
