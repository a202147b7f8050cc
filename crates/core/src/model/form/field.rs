use compact_str::CompactString;

use super::{Choice, InputKind};
use crate::model::{Description, Extensions};
use crate::text::Name;
use crate::value::{Value, parse_bool};

/// An input of a [`Form`](crate::Form). Its constraints are published to clients and enforced on
/// submissions.
///
/// ```
/// # use relmap_core::{Field, InputKind};
/// let name = Field::new("name", InputKind::Text).with_label("Name").with_required(true).with_max_length(120);
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    pub(crate) name: Name,
    kind: InputKind,
    value: Value<'static>,
    pub(crate) label: Option<CompactString>,
    pub(crate) placeholder: Option<CompactString>,
    pub(crate) fieldset: Option<CompactString>,
    pattern: Option<CompactString>,
    accept: Option<CompactString>,
    is_required: bool,
    is_read_only: bool,
    is_multiple: bool,
    min: Value<'static>,
    max: Value<'static>,
    step: Value<'static>,
    min_length: Option<usize>,
    max_length: Option<usize>,
    pub(crate) choices: Option<Vec<Choice>>,
    pub(crate) errors: Vec<String>,
    relation: Option<Description>,
    pub(crate) declaration: Declaration,
    extensions: Extensions,
}

macro_rules! properties {
    ($stored:ty => $read:ty, $convert:expr; $($(#[$doc:meta])* $get:ident, $set:ident;)*) => {$(
        $(#[$doc])*
        pub fn $get(&self) -> $read {
            self.$get
        }

        #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[must_use]
        pub fn $set(mut self, value: $stored) -> Self {
            self.$get = $convert(value);
            self
        }
    )*};
}

macro_rules! bounds {
    ($($(#[$doc:meta])* $get:ident, $set:ident;)*) => {$(
        $(#[$doc])*
        pub fn $get(&self) -> Option<&Value<'static>> {
            self.$get.non_null()
        }

        #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[must_use]
        pub fn $set<'v>(mut self, bound: impl Into<Value<'v>>) -> Self {
            self.$get = bound.into().into_owned();
            self
        }
    )*};
}

impl Field {
    /// An optional, empty field with no constraints.
    pub fn new(name: impl Into<Name>, kind: InputKind) -> Self {
        Self {
            name: name.into(),
            kind,
            value: Value::Null,
            label: None,
            placeholder: None,
            fieldset: None,
            pattern: None,
            accept: None,
            is_required: false,
            is_read_only: false,
            is_multiple: false,
            min: Value::Null,
            max: Value::Null,
            step: Value::Null,
            min_length: None,
            max_length: None,
            choices: None,
            errors: Vec::new(),
            relation: None,
            declaration: Declaration::default(),
            extensions: Extensions::default(),
        }
    }

    /// The name that the value is submitted under.
    pub fn name(&self) -> &Name {
        &self.name
    }

    properties! { InputKind => InputKind, std::convert::identity;
        /// The control.
        kind, with_kind;
    }

    /// The current value. Passwords and files never have one.
    pub fn value(&self) -> Option<&Value<'static>> {
        let is_secret = matches!(self.kind, InputKind::Password | InputKind::File);
        if is_secret { None } else { self.value.non_null() }
    }

    /// Sets [`value`](Self::value).
    #[must_use]
    pub fn with_value<'v>(mut self, value: impl Into<Value<'v>>) -> Self {
        if self.kind != InputKind::Password {
            self.value = value.into().into_owned();
        }
        self
    }

    text_properties! {
        /// A name for people.
        label, with_label;
        /// A hint shown while the field is empty.
        placeholder, with_placeholder;
        /// The legend of the fieldset that holds this field and its neighbours with that legend.
        fieldset, with_fieldset;
        /// A regular expression that must match the whole value.
        pattern, with_pattern;
        /// The media types or file extensions that a file may have, separated by commas.
        accept, with_accept;
    }

    properties! { bool => bool, std::convert::identity;
        /// Whether it must not be empty. A PATCH may still leave it out.
        is_required, with_required;
        /// Whether clients should show it as fixed. This is a hint, and is not enforced.
        is_read_only, with_read_only;
        /// Whether it takes a list of values.
        is_multiple, with_multiple;
    }

    bounds! {
        /// The least number, date or time.
        min, with_min;
        /// The greatest number, date or time.
        max, with_max;
        /// The interval between allowed numbers, counted from `min` or zero.
        step, with_step;
    }

    properties! { usize => Option<usize>, Some;
        /// The least number of characters.
        min_length, with_min_length;
        /// The greatest number of characters.
        max_length, with_max_length;
    }

    /// The only values allowed, if they are limited.
    pub fn choices(&self) -> Option<&[Choice]> {
        self.choices.as_deref()
    }

    /// Sets [`choices`](Self::choices). A text or number field becomes a `select`.
    #[must_use]
    pub fn with_choices(mut self, choices: impl IntoIterator<Item = Choice>) -> Self {
        if matches!(self.kind, InputKind::Text | InputKind::Number) {
            self.kind = InputKind::Select;
        }
        self.choices = Some(choices.into_iter().collect());
        self
    }

    /// Whether the current value is, or lists, `choice`.
    pub fn is_selected(&self, choice: &Choice) -> bool {
        self.value().is_some_and(|value| value.as_list().iter().any(|item| choice.matches(item)))
    }

    /// Whether the current value ticks a checkbox that has no choices.
    pub fn is_checked(&self) -> bool {
        let last = self.value().and_then(|value| value.as_list().last());
        last.and_then(|value| parse_bool(&value.to_text())) == Some(true)
    }

    /// What was wrong with the value last submitted. A [`Problem`](crate::Problem) fills these in
    /// from its violations.
    pub fn errors(&self) -> impl ExactSizeIterator<Item = &str> {
        self.errors.iter().map(String::as_str)
    }

    properties! { Description => Option<Description>, Some;
        /// The type whose ids it takes, if it sets a relation.
        relation, with_relation;
    }

    /// `artist` for a relation field called `artist_id`, and `tracks` for `trackIds`, as with `key_of`.
    pub(crate) fn relation_stem(&self) -> Option<String> {
        self.relation?;
        let (name, plural) = match self.name.strip_suffix('s') {
            Some(singular) => (singular, "s"),
            None => (self.name.as_str(), ""),
        };
        let stem = ["_id", "-id", "Id"].into_iter().find_map(|suffix| name.strip_suffix(suffix))?;
        Some([stem, plural].concat())
    }

    /// The application's own members, for formats that allow them.
    pub fn extensions(&self) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        self.extensions.iter()
    }

    /// Sets one of the [`extensions`](Self::extensions).
    #[must_use]
    pub fn with_extension<'v>(
        mut self,
        name: impl Into<Name>,
        value: impl Into<Value<'v>>,
    ) -> Self {
        self.extensions.set(name.into(), value.into());
        self
    }
}

/// What a derived field's Rust declaration tells a submission, and no client.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Declaration {
    /// serde's aliases. A value sent under one meets the same constraints.
    pub aliases: &'static [&'static str],
    /// Whether it is an `Option` or a `Patch`.
    pub is_nullable: bool,
}
