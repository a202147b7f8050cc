use std::sync::Arc;

use compact_str::CompactString;

use super::{Choice, InputKind};
use crate::model::{ChoiceIndex, Declared, Description, Extensions, Href};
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
    pub(crate) kind: InputKind,
    pub(crate) value: Value<'static>,
    pub(crate) value_role: ValueRole,
    pub(crate) label: Option<CompactString>,
    pub(crate) placeholder: Option<CompactString>,
    pub(crate) fieldset: Option<CompactString>,
    pattern: Option<CompactString>,
    accept: Option<CompactString>,
    pub(crate) is_required: bool,
    is_read_only: bool,
    is_secondary: bool,
    is_sort_order: bool,
    pub(crate) is_multiple: bool,
    pub(crate) is_json_text: bool,
    pub(crate) left_out: LeftOut,
    min: Value<'static>,
    max: Value<'static>,
    step: Value<'static>,
    min_length: Option<usize>,
    max_length: Option<usize>,
    min_items: Option<usize>,
    max_items: Option<usize>,
    /// Shared, since each member and each row of a form has a copy of the field.
    pub(crate) choices: Option<Arc<[Choice]>>,
    choices_href: Option<Box<Href>>,
    pub(crate) errors: Vec<String>,
    pub(crate) relation: Option<Description>,
    /// The name of the relation that it sets, where its own does not tell.
    pub(crate) relation_name: Option<&'static str>,
    /// The attribute that stands for that relation where it cannot be a link.
    pub(crate) relation_key: Option<&'static str>,
    /// Whether its value is a `Reference`, and not a plain id.
    pub(crate) takes_reference: bool,
    pub(crate) declared: Option<Declared>,
    extensions: Option<Box<Extensions>>,
}

/// Where a field's value comes from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum ValueRole {
    /// It was set for this form, and prefilling leaves it.
    Given,
    /// It was declared for an empty form, and prefilling replaces it.
    Initial,
    /// No other is allowed.
    Fixed,
}

/// What a field means when a whole body leaves it out.
#[derive(Debug, Clone, Copy)]
pub(crate) enum LeftOut {
    /// `false` or an empty list, if it is one of those.
    Empty,
    /// No value.
    Null,
    /// Something else, such as a default.
    Other,
}

// Neither is a part of what a client sees of a field.

impl PartialEq for ValueRole {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl PartialEq for LeftOut {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Field {
    /// An optional, empty field with no constraints.
    pub fn new(name: impl Into<Name>, kind: InputKind) -> Self {
        Self {
            name: name.into(),
            kind,
            value: Value::Null,
            value_role: ValueRole::Given,
            label: None,
            placeholder: None,
            fieldset: None,
            pattern: None,
            accept: None,
            is_required: false,
            is_read_only: false,
            is_secondary: false,
            is_sort_order: false,
            is_multiple: false,
            is_json_text: false,
            left_out: LeftOut::Empty,
            min: Value::Null,
            max: Value::Null,
            step: Value::Null,
            min_length: None,
            max_length: None,
            min_items: None,
            max_items: None,
            choices: None,
            choices_href: None,
            errors: Vec::new(),
            relation: None,
            relation_name: None,
            relation_key: None,
            takes_reference: false,
            declared: None,
            extensions: None,
        }
    }

    /// The name that the value is submitted under.
    #[inline]
    pub fn name(&self) -> &Name {
        &self.name
    }

    properties! { InputKind => InputKind, std::convert::identity;
        /// The control.
        kind, with_kind;
    }

    /// The current value. Passwords and files never have one.
    #[inline]
    pub fn value(&self) -> Option<&Value<'static>> {
        let is_secret = matches!(self.kind, InputKind::Password | InputKind::File);
        if is_secret { None } else { self.value.non_null() }
    }

    /// Sets [`value`](Self::value).
    #[must_use]
    pub fn with_value<'v>(mut self, value: impl Into<Value<'v>>) -> Self {
        self.set_value(value.into());
        self
    }

    pub(crate) fn set_value(&mut self, value: Value<'_>) {
        if self.kind != InputKind::Password {
            self.value = value.into_owned();
        }
        if matches!(self.value_role, ValueRole::Initial) {
            self.value_role = ValueRole::Given;
        }
    }

    /// Sets a [`value`](Self::value) that is read-only and enforced: a submission may repeat it or
    /// leave it out, and any other value is refused.
    #[must_use]
    pub fn with_fixed_value<'v>(mut self, value: impl Into<Value<'v>>) -> Self {
        self.value_role = ValueRole::Fixed;
        self.with_value(value).with_read_only(true)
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
        /// Whether clients should show it as fixed. This is a hint: only a
        /// [fixed value](Self::with_fixed_value) is enforced.
        is_read_only, with_read_only;
        /// Whether it takes a list of values.
        is_multiple, with_multiple;
        /// Whether a page may fold it away until it is wanted, as with a search's finer conditions.
        is_secondary, with_secondary;
        /// Whether it orders a list: its choices are names of attributes, with `-` for descending.
        is_sort_order, with_sort_order;
    }

    bounds! {
        /// The least number, date or time.
        min, with_min;
        /// The greatest number, date or time.
        max, with_max;
        /// The interval between allowed numbers, counted from `min`, or else the declared value, or
        /// else zero.
        step, with_step;
    }

    properties! { usize => Option<usize>, Some;
        /// The least number of characters.
        min_length, with_min_length;
        /// The greatest number of characters.
        max_length, with_max_length;
        /// The least number of items in a list or map.
        min_items, with_min_items;
        /// The greatest number of items in a list or map.
        max_items, with_max_items;
    }

    /// Whether a body must have it. A list that is left out is empty, unless it is optional or has a default.
    pub(crate) fn is_needed(&self) -> bool {
        self.is_required || self.min_items > Some(0) && matches!(self.left_out, LeftOut::Empty)
    }

    pub(crate) fn is_fixed(&self) -> bool {
        matches!(self.value_role, ValueRole::Fixed)
    }

    pub(crate) fn without_item_limits(self) -> Self {
        Self { min_items: None, max_items: None, ..self }
    }

    /// The only values allowed, if they are limited.
    #[inline]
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

    /// The URL at which a client finds values to choose from, where they are too many to list. They
    /// are not enforced.
    #[inline]
    pub fn choices_href(&self) -> Option<&Href> {
        self.choices_href.as_deref()
    }

    /// Sets [`choices_href`](Self::choices_href).
    #[must_use]
    pub fn with_choices_href(mut self, href: impl Into<Href>) -> Self {
        self.choices_href = Some(Box::new(href.into()));
        self
    }

    /// Each choice with whether it [is selected](Self::is_selected), in linear time.
    pub fn marked_choices(&self) -> impl Iterator<Item = (&Choice, bool)> {
        let choices = self.choices().unwrap_or_default();
        let mut marks = vec![false; choices.len()];
        let values = self.value().map_or(&[][..], Value::as_list);
        let index =
            if values.len() > 1 { ChoiceIndex::new(choices) } else { ChoiceIndex::default() };
        for place in values.iter().filter_map(|value| index.find(choices, &value.to_text())) {
            marks[place] = true;
        }
        choices.iter().zip(marks)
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
    #[inline]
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
        if let Some(name) = self.relation_name {
            return Some(name.to_owned());
        }
        let (name, plural) = match self.name.strip_suffix('s') {
            Some(singular) => (singular, "s"),
            None => (self.name.as_str(), ""),
        };
        let stem = ["_id", "-id", "Id"].into_iter().find_map(|suffix| name.strip_suffix(suffix))?;
        Some([stem, plural].concat())
    }

    /// The application's own members, for formats that allow them.
    pub fn extensions(&self) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        self.extensions.iter().flat_map(|extensions| extensions.iter())
    }

    /// Sets one of the [`extensions`](Self::extensions).
    #[must_use]
    pub fn with_extension<'v>(
        mut self,
        name: impl Into<Name>,
        value: impl Into<Value<'v>>,
    ) -> Self {
        self.extensions.get_or_insert_default().set(name.into(), value.into());
        self
    }
}
