use compact_str::CompactString;

use crate::Value;

/// One of the values that a field allows.
#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    value: Value<'static>,
    pub(crate) label: Option<CompactString>,
}

impl Choice {
    /// A choice that submits `value`.
    pub fn new<'v>(value: impl Into<Value<'v>>) -> Self {
        Self { value: value.into().into_owned(), label: None }
    }

    /// What is submitted.
    pub fn value(&self) -> &Value<'static> {
        &self.value
    }

    text_properties! {
        /// What people see in place of the value.
        label, with_label;
    }
}

/// A type with a fixed set of values, which a derived form offers as choices. Usually derived.
pub trait Choices {
    /// Every value, spelled as serde reads it.
    fn choices() -> Vec<Choice>;
}
