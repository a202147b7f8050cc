//! Tolerant reading of JSON, with a pointer for everything that is refused or dropped.
//!
//! A node does not carry its path. Pointers are found afterwards, by address, in one walk.

use std::cell::RefCell;
use std::collections::HashMap;

use super::Warning;
use crate::base::Error;
use crate::model::Href;
use crate::text::pointer_step;
use crate::value::Value;

/// Keeps the pointers of a hostile document from outgrowing the document.
const MAX_WARNINGS: usize = 100;

/// A place in a JSON document being read. Asking it for the wrong type gives `None` and a warning.
#[derive(Debug, Clone, Copy)]
pub struct Node<'n> {
    value: &'n Value<'n>,
    tree: &'n Tree<'n>,
}

#[derive(Debug)]
struct Tree<'n> {
    root: &'n Value<'n>,
    warnings: RefCell<HashMap<usize, String>>,
}

pub(super) fn visit<T>(root: &Value<'_>, read: impl FnOnce(Node<'_>) -> T) -> (T, Vec<Warning>) {
    let tree = Tree { root, warnings: RefCell::default() };
    let outcome = read(Node { value: root, tree: &tree });
    (outcome, locate(root, tree.warnings.take()))
}

fn address(value: &Value<'_>) -> usize {
    std::ptr::from_ref(value).addr()
}

/// Pairs each message with the pointer to its value, in document order.
fn locate(root: &Value<'_>, mut messages: HashMap<usize, String>) -> Vec<Warning> {
    fn walk(
        value: &Value<'_>,
        pointer: &mut String,
        messages: &mut HashMap<usize, String>,
        found: &mut Vec<Warning>,
    ) {
        if let Some(message) = messages.remove(&address(value)) {
            found.push(Warning { pointer: pointer.clone(), message });
        }
        let mut descend = |key: &str, child: &Value<'_>| {
            if !messages.is_empty() {
                let length = pointer.len();
                pointer.push_str(&pointer_step(key));
                walk(child, pointer, messages, found);
                pointer.truncate(length);
            }
        };
        match value {
            Value::Array(items) => items
                .iter()
                .enumerate()
                .for_each(|(index, item)| descend(itoa::Buffer::new().format(index), item)),
            Value::Object(map) => map.iter().for_each(|(key, member)| descend(key, member)),
            _ => {}
        }
    }
    let mut found = Vec::new();
    walk(root, &mut String::new(), &mut messages, &mut found);
    found
}

impl<'n> Node<'n> {
    /// The value here.
    pub fn value(self) -> &'n Value<'n> {
        self.value
    }

    /// A copy of the value here that outlives the document.
    pub fn to_value(self) -> Value<'static> {
        self.value.clone().into_owned()
    }

    /// Whether it is an object.
    pub fn is_object(self) -> bool {
        matches!(self.value, Value::Object(_))
    }

    /// Whether it is an array.
    pub fn is_array(self) -> bool {
        matches!(self.value, Value::Array(_))
    }

    /// The member `key`, even if it is `null`.
    pub fn member(self, key: &str) -> Option<Self> {
        match self.value {
            Value::Object(map) => map.get(key).map(|value| Self { value, ..self }),
            _ => None,
        }
    }

    /// The member `key`, unless it is `null`, which servers send for what is absent.
    pub fn get(self, key: &str) -> Option<Self> {
        self.member(key).filter(|member| !member.value.is_null())
    }

    /// The members of this object.
    pub fn members(self) -> impl Iterator<Item = (&'n str, Self)> {
        let map =
            self.expect(
                "an object",
                |value| if let Value::Object(map) = value { Some(map) } else { None },
            );
        map.into_iter()
            .flat_map(|map| map.iter())
            .map(move |(key, value)| (key, Self { value, ..self }))
    }

    /// The members of the object at `key`, if there is one.
    pub fn members_of(self, key: &str) -> impl Iterator<Item = (&'n str, Self)> + use<'n> {
        self.get(key).into_iter().flat_map(Self::members)
    }

    /// The items of this array, or else this value alone. Nulls are skipped.
    pub fn items(self) -> impl Iterator<Item = Self> + Clone {
        self.value
            .as_list()
            .iter()
            .filter(|item| !item.is_null())
            .map(move |value| Self { value, ..self })
    }

    /// The [`items`](Self::items) at `key`, if there are any.
    pub fn items_of(self, key: &str) -> impl Iterator<Item = Self> + Clone + use<'n> {
        self.get(key).into_iter().flat_map(Self::items)
    }

    /// This node, if it is an object.
    pub fn object(self) -> Option<Self> {
        self.expect("an object", |_| self.is_object().then_some(self))
    }

    /// This string.
    pub fn as_str(self) -> Option<&'n str> {
        self.expect("a string", Value::as_str)
    }

    /// The string at `key`.
    pub fn text(self, key: &str) -> Option<&'n str> {
        self.get(key)?.as_str()
    }

    /// The whole number at `key`, which may be written as a string.
    pub fn integer<T: TryFrom<u64>>(self, key: &str) -> Option<T> {
        self.get(key)?
            .expect("a whole number", |value| value.to_text().parse::<u64>().ok()?.try_into().ok())
    }

    /// Whether `key` is `true`, which may be written as a string.
    pub fn flag(self, key: &str) -> bool {
        self.get(key)
            .and_then(|flag| flag.expect("a boolean", |value| value.to_text().parse().ok()))
            == Some(true)
    }

    /// This string as an href. Braces make it a template, since servers forget to say so.
    pub fn as_href(self) -> Option<Href> {
        let text = self.as_str()?;
        let template = text.contains('{').then(|| Href::template(text, &[]).ok()).flatten();
        Some(template.unwrap_or_else(|| Href::url(text)))
    }

    /// The href at `key`, without which this object is of no use.
    pub fn required_href(self, key: &str) -> Option<Href> {
        self.required(key)?.as_href()
    }

    /// The member `key`, without which this object is of no use.
    pub fn required(self, key: &str) -> Option<Self> {
        let member = self.object()?.get(key);
        if member.is_none() {
            self.warn(format!("dropped, because it has no `{key}`"));
        }
        member
    }

    /// Warns of each member that is not among the `known` ones.
    pub fn warn_unknown(self, known: &[&str]) {
        for (_, member) in
            self.members().filter(|(key, member)| !known.contains(key) && !member.value.is_null())
        {
            member.warn("unknown member");
        }
    }

    /// Reports that this value was not kept. One read reports at most 100 places.
    pub fn warn(self, message: impl Into<String>) {
        let mut warnings = self.tree.warnings.borrow_mut();
        if warnings.len() < MAX_WARNINGS {
            warnings.entry(address(self.value)).or_insert_with(|| message.into());
        }
    }

    /// An error that points here.
    pub fn error(self, message: impl Into<String>) -> Error {
        let found = locate(self.tree.root, HashMap::from([(address(self.value), String::new())]));
        Error::new(message.into())
            .with_pointer(found.into_iter().next().map(|place| place.pointer).unwrap_or_default())
    }

    fn expect<T>(self, kind: &str, convert: impl FnOnce(&'n Value<'n>) -> Option<T>) -> Option<T> {
        let converted = convert(self.value);
        if converted.is_none() && !self.value.is_null() {
            self.warn(format!("expected {kind}"));
        }
        converted
    }
}
