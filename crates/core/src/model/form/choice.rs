use compact_str::CompactString;

use crate::value::{Number, Value};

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

    /// Whether `value` is this choice: the same text, or for a numeric choice the same number.
    pub fn matches(&self, value: &Value<'_>) -> bool {
        let text = value.to_text();
        if self.value.to_text() == text {
            return true;
        }
        let (Some(own), Some(given)) = (self.value.as_number(), Number::parse(&text)) else {
            return false;
        };
        // Two large integers can round to one float, so those are equal only as text.
        let has_fraction = own.as_i128().is_none() || text.contains('.');
        has_fraction && own.to_f64() == given.to_f64()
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
