//! What a column's shape says about its filter: the operators, the input, and words for a bad value.

use std::borrow::Cow;

use relmap_core::__private::shape::{Direction, Leaf, LeafKind, Shape, ShapeBuilder, TextFormat};
use relmap_core::{Context, Field, InputKind};

use super::Operator::{self, *};
use super::{Filtering, Spelling};

/// A filtered column, described for one request.
pub(super) struct ValueKind {
    /// An input for one value.
    pub(super) field: Field,
    pub(super) leaf: Leaf,
    /// The operators allowed. A bare `filter[name]` means `bare`, which is one of them.
    pub(super) operators: Vec<Operator>,
    pub(super) bare: Operator,
}

impl ValueKind {
    pub(super) fn of(filtering: Filtering, spelling: Spelling, context: &Context<'_>) -> Self {
        let (mut builder, mut field) =
            (ShapeBuilder::new(Direction::Input), Field::new("", InputKind::Text));
        let shape = (filtering.describe)(&mut builder, context, &mut field);
        let definitions = builder.finish(Shape::UNKNOWN).definitions;
        let leaf = match definitions.non_null(&shape) {
            Shape::Leaf(leaf) => leaf.clone(),
            _ => Leaf::new(LeafKind::Unknown),
        };
        let mut operators = match filtering.operators {
            Some(declared) => declared.to_vec(),
            None => {
                let is_identifier = field.choices().is_some() || spelling == Spelling::Relation;
                let mut suited = if is_identifier { vec![Eq, Ne, In] } else { suited_to(&leaf) };
                if matches!(definitions.resolve(&shape), Shape::Nullable(_)) {
                    suited.push(Null);
                }
                suited
            }
        };
        let bare = filtering.bare.or(operators.first().copied()).unwrap_or(Eq);
        if !operators.contains(&bare) {
            operators.push(bare);
        }
        Self { field, leaf, operators, bare }
    }

    /// A browser leaves the seconds off a whole minute, and most time types demand them.
    pub(super) fn completed<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let has_clock =
            matches!(self.leaf.format, Some(TextFormat::Time | TextFormat::LocalDateTime));
        if has_clock && text.matches(':').count() == 1 {
            return format!("{text}:00").into();
        }
        text.into()
    }

    /// Completes "Enter", if the shape says enough.
    pub(super) fn expectation(&self) -> Option<String> {
        if let Some(choices) = self.field.choices() {
            let values = choices.iter().map(|choice| choice.value().to_text());
            return Some(format!("one of {}", super::read::quoted(values)));
        }
        let bounds = match (self.field.min(), self.field.max()) {
            (Some(min), Some(max)) => format!(" from {} to {}", min.to_text(), max.to_text()),
            (Some(min), None) => format!(" of {} or more", min.to_text()),
            _ => String::new(),
        };
        Some(match (self.leaf.format, self.leaf.kind) {
            (Some(format), _) => format!("{} such as {}", noun(format), format.example()),
            (None, LeafKind::Integer) => format!("a whole number{bounds}"),
            (None, LeafKind::Number) => "a number".into(),
            (None, LeafKind::Bool) => "`true` or `false`".into(),
            _ => return None,
        })
    }
}

fn suited_to(leaf: &Leaf) -> Vec<Operator> {
    match (leaf.format, leaf.kind) {
        (Some(TextFormat::Uuid), _) => vec![Eq, Ne, In],
        (Some(TextFormat::Url), _) | (None, LeafKind::Text) => vec![Eq, Ne, In, Contains],
        (Some(_), _) | (None, LeafKind::Integer | LeafKind::Number) => {
            vec![Eq, Ne, Lt, Lte, Gt, Gte, In]
        }
        (None, LeafKind::Bool) => vec![Eq],
        _ => vec![Eq, Ne, In],
    }
}

fn noun(format: TextFormat) -> &'static str {
    match format {
        TextFormat::Uuid => "a UUID",
        TextFormat::Url => "a URL",
        TextFormat::Decimal => "a number",
        TextFormat::Date => "a date",
        TextFormat::Time => "a time",
        TextFormat::LocalDateTime => "a date and time",
        TextFormat::DateTime => "a date and time with its zone (write `+` as `%2B`),",
        _ => "a value",
    }
}
