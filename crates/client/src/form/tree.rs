//! Nested JSON from values that are named by their paths.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use relmap_core::Value;

use super::path::{self, Step};

#[derive(Default)]
pub(super) enum Tree {
    #[default]
    Absent,
    Leaf(Value<'static>),
    Object(IndexMap<String, Tree>),
    /// Indexes give only the order.
    List(BTreeMap<usize, Tree>),
}

impl Tree {
    pub(super) fn of(value: &Value<'static>) -> Self {
        match value {
            Value::Object(members) => Self::Object(
                members.iter().map(|(key, member)| (key.to_owned(), Self::of(member))).collect(),
            ),
            Value::Array(items) => Self::List(items.iter().map(Self::of).enumerate().collect()),
            leaf => Self::Leaf(leaf.clone()),
        }
    }

    /// A key of the top level that has dots of its own matches first.
    pub(super) fn place(&mut self, name: &str) -> &mut Self {
        let is_key = matches!(self, Self::Object(members) if members.contains_key(name));
        let steps = if is_key { vec![Step::Key(name)] } else { path::steps(name) };
        steps.into_iter().fold(self, Self::child)
    }

    fn child(&mut self, step: Step<'_>) -> &mut Self {
        match (&*self, step) {
            (Self::Object(_), Step::Key(_)) | (Self::List(_), Step::Index(_)) => {}
            (_, Step::Key(_)) => *self = Self::Object(IndexMap::new()),
            (_, Step::Index(_)) => *self = Self::List(BTreeMap::new()),
        }
        match (self, step) {
            (Self::Object(members), Step::Key(key)) => members.entry(key.into()).or_default(),
            (Self::List(items), Step::Index(index)) => items.entry(index).or_default(),
            (other, _) => other,
        }
    }

    pub(super) fn into_value(self) -> Option<Value<'static>> {
        Some(match self {
            Self::Absent => return None,
            Self::Leaf(value) => value,
            Self::Object(members) => {
                let present = |(key, tree): (String, Self)| Some((key, tree.into_value()?));
                Value::Object(members.into_iter().filter_map(present).collect())
            }
            Self::List(items) => {
                Value::Array(items.into_values().filter_map(Self::into_value).collect())
            }
        })
    }
}
