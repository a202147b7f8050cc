use std::collections::HashMap;

use compact_str::CompactString;

use crate::model::Href;
use crate::value::{Number, Value};

/// One of the values that a field allows.
#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    value: Value<'static>,
    pub(crate) label: Option<CompactString>,
    /// Other spellings that serde reads as this value.
    pub(crate) aliases: &'static [&'static str],
    pub(crate) url: Option<Box<str>>,
}

/// Whatever converts into a [`Value`]. It exists for its error message.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a choice's value",
    note = "give its text, as in `Choice::new(id.to_string())`, or use `Value::from_serialize`"
)]
pub trait ChoiceValue<'v> {
    fn into_value(self) -> Value<'v>;
}

#[diagnostic::do_not_recommend]
impl<'v, T: Into<Value<'v>>> ChoiceValue<'v> for T {
    fn into_value(self) -> Value<'v> {
        self.into()
    }
}

impl Choice {
    /// A choice that submits `value`.
    pub fn new<'v>(value: impl ChoiceValue<'v>) -> Self {
        Self { value: value.into_value().into_owned(), label: None, aliases: &[], url: None }
    }

    /// For a relation whose URLs do not hold the id, such as `/customers/{slug}`: the URL of the
    /// target whose id this is. A client may then send either.
    #[must_use]
    pub fn with_url(mut self, url: impl Into<Href>) -> Self {
        self.url = Some(url.into().as_str().into());
        self
    }

    /// What is submitted.
    #[inline]
    pub fn value(&self) -> &Value<'static> {
        &self.value
    }

    /// Whether `value` is this choice: the same text, or for a numeric choice the same number.
    pub fn matches(&self, value: &Value<'_>) -> bool {
        self.matches_text(&value.to_text())
    }

    #[inline]
    fn matches_text(&self, text: &str) -> bool {
        if self.value.to_text() == text || self.aliases.contains(&text) {
            return true;
        }
        let (Some(own), Some(given)) = (self.value.as_number(), Number::parse(text)) else {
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

    /// Whether they may be others at the next call.
    #[doc(hidden)]
    fn __may_vary() -> bool {
        true
    }

    /// The doc comment of a derived type.
    #[doc(hidden)]
    fn __doc() -> &'static str {
        ""
    }
}

/// Finds a value among many choices without looking at each. An empty one looks at each.
#[derive(Debug, Default)]
pub struct ChoiceIndex(HashMap<Key, usize>);

#[derive(Debug, PartialEq, Eq, Hash)]
enum Key {
    Text(String),
    Float(u64),
}

impl ChoiceIndex {
    /// The index of `choices`, or an empty one if they are few.
    pub fn new(choices: &[Choice]) -> Self {
        const FEW: usize = 16;
        let mut places = HashMap::new();
        if choices.len() <= FEW {
            return Self(places);
        }
        for (place, choice) in choices.iter().enumerate().rev() {
            places.insert(Key::Text(choice.value.to_text().into_owned()), place);
            places.extend(choice.aliases.iter().map(|alias| (Key::Text((*alias).into()), place)));
            places.extend(
                choice
                    .value
                    .as_number()
                    .map(|number| (Key::Float(number.to_f64().to_bits()), place)),
            );
        }
        Self(places)
    }

    /// The place of the first of the same `choices` that [matches](Choice::matches) `text`.
    #[inline]
    pub fn find(&self, choices: &[Choice], text: &str) -> Option<usize> {
        if self.0.is_empty() {
            return choices.iter().position(|choice| choice.matches_text(text));
        }
        let by_number = || self.0.get(&Key::Float(Number::parse(text)?.to_f64().to_bits()));
        let place = *self.0.get(&Key::Text(text.into())).or_else(by_number)?;
        choices.get(place)?.matches_text(text).then_some(place)
    }
}
