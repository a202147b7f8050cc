//! A field's constraints on one value, enforced as HTML defines them.

use std::sync::Arc;

use regex::Regex;
use relmap_core::__private::runner::{ChoiceIndex, fixed_value, parse_bool};
use relmap_core::__private::shape::{Definitions, File, Input, LeafKind, Member, Opaque, Shape};
use relmap_core::{Choice, Error, Field, InputKind, Value};

use super::fault::Fault;
use super::pattern;
use super::range::Range;

/// What can be prepared of a field's constraints.
#[derive(Debug)]
pub(super) struct Rules {
    choices: ChoiceIndex,
    syntax: Option<(Arc<Regex>, Fault)>,
    pattern: Option<Arc<Regex>>,
    has_length: bool,
    range: Option<Range>,
}

impl Rules {
    /// The member's own, which are made when first needed. The error is a pattern that does not compile.
    #[inline]
    pub(super) fn of(member: &Member) -> Result<&Self, Error> {
        let prepared = match member.rules.get() {
            Some(prepared) => prepared,
            None => {
                let rules = Self::new(&member.field)?;
                member.rules.get_or_init(|| Opaque::new(rules))
            }
        };
        prepared.get().ok_or_else(|| Error::new("a member has rules of another kind"))
    }

    #[cold]
    fn new(field: &Field) -> Result<Self, Error> {
        let compile = |pattern| {
            pattern::compile(pattern).map_err(|error| {
                Error::new(format!("the pattern of the field `{}`: {error}", field.name()))
            })
        };
        let syntax = match pattern::syntax(field.kind()) {
            Some((pattern, fault)) => Some((compile(pattern)?, fault)),
            None => None,
        };
        Ok(Self {
            choices: ChoiceIndex::new(field.choices().unwrap_or_default()),
            syntax,
            pattern: field.pattern().map(compile).transpose()?,
            has_length: field.min_length().or(field.max_length()).is_some(),
            range: Range::of(field),
        })
    }

    /// Adds each constraint that `value` breaks.
    #[inline(always)]
    pub(super) fn check(&self, field: &Field, value: Input<'_>, faults: &mut Vec<Fault>) {
        if let Input::File(file) = value {
            return faults.extend(file_fault(field, file));
        }
        if let Some(choices) = field.choices() {
            if self.choices.find(choices, &value.to_text()).is_none() {
                faults.push(Fault::choice(choices.iter().map(|choice| choice.value().to_text())));
            }
            return;
        }
        if let Some((syntax, fault)) = &self.syntax
            && !syntax.is_match(&value.to_text())
        {
            return faults.push(fault.clone());
        }
        if self.has_length {
            check_length(field, &value.to_text(), faults);
        }
        if let (Some(regex), Some(pattern)) = (&self.pattern, field.pattern())
            && !regex.is_match(&value.to_text())
        {
            faults.push(Fault::new("pattern", "Match the pattern {}.", pattern));
        }
        if let Some(range) = &self.range {
            range.check(field, value, faults);
        }
    }
}

#[inline]
fn check_length(field: &Field, text: &str, faults: &mut Vec<Fault>) {
    // A character has one to four bytes, so few texts need counting.
    let (least, most) = (text.len().div_ceil(4), text.len());
    if field.min_length().is_none_or(|min| least >= min)
        && field.max_length().is_none_or(|max| most <= max)
    {
        return;
    }
    let length = text.chars().count();
    if let Some(min) = field.min_length()
        && length < min
    {
        faults.push(Fault::new("min_length", "Use at least {} characters.", min));
    }
    if let Some(max) = field.max_length()
        && length > max
    {
        faults.push(Fault::new("max_length", "Use at most {} characters.", max));
    }
}

/// For a list or map of `count` items.
#[inline]
pub(super) fn count_fault(field: &Field, count: usize) -> Option<Fault> {
    match (field.min_items(), field.max_items()) {
        (Some(min), _) if count < min => Some(Fault::new("min_items", "Give at least {}.", min)),
        (_, Some(max)) if count > max => Some(Fault::new("max_items", "Give at most {}.", max)),
        _ => None,
    }
}

/// For a member's whole value.
#[inline]
pub(super) fn fixed_fault(field: &Field, value: Input<'_>) -> Option<Fault> {
    fixed_value(field).and_then(|fixed| change_fault(fixed, value))
}

fn change_fault(fixed: &Value<'static>, value: Input<'_>) -> Option<Fault> {
    (!Choice::new(fixed).matches(&value.to_value()))
        .then_some(Fault::plain("read_only", "This value cannot be changed."))
}

fn file_fault(field: &Field, file: &File<'_>) -> Option<Fault> {
    let accept = field.accept()?;
    let fits = |kind: &str| match kind.strip_suffix('*') {
        _ if kind.starts_with('.') => file.name.to_ascii_lowercase().ends_with(kind),
        Some(prefix) => prefix == "*/" || file.media_type.starts_with(prefix),
        None => file.media_type == kind,
    };
    let is_accepted = accept.to_ascii_lowercase().split(',').map(str::trim).any(fits);
    (!is_accepted).then(|| Fault::new("accept", "Choose a file of the type {}.", accept))
}

/// Whether a value leaves a required field without one.
#[inline(always)]
pub(super) fn is_empty(
    field: &Field,
    shape: &Shape,
    value: Input<'_>,
    definitions: &Definitions,
) -> bool {
    let is_box = field.kind() == InputKind::Checkbox && field.choices().is_none();
    match value {
        Input::Null => {
            !matches!(shape, Shape::Leaf(leaf) if leaf.kind == LeafKind::Json)
                && !matches!(definitions.resolve(shape), Shape::Union(union) if union.identified(value).is_some())
        }
        Input::Blank | Input::Text("") => true,
        Input::Bool(ticked) => is_box && !ticked,
        Input::Text(text) => is_box && parse_bool(text) == Some(false),
        Input::List(items) => {
            field.is_multiple()
                && items.iter().all(|item| matches!(item, Input::Text("") | Input::Blank))
        }
        Input::Object(pairs) => {
            pairs.is_empty() && matches!(definitions.non_null(shape), Shape::Map(_))
        }
        _ => false,
    }
}
