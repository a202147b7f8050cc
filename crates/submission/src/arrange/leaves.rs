//! Single values, and those whose inside nobody declared.

use std::sync::LazyLock;

use relmap_core::__private::runner::parse_bool;
use relmap_core::__private::shape::{Input, Leaf, LeafKind, Shape, TextFormat};
use relmap_core::{Field, InputKind};

use super::piece::{Piece, Sent};
use super::targets::is_composite_id;
use super::{Arranged, Arranger, At, starts_a_container};
use crate::check::with_seconds;

static UNDECLARED: Shape = Shape::UNKNOWN;

/// What holds a value that is in no form.
pub(super) static NO_FIELD: LazyLock<Field> = LazyLock::new(|| Field::new("", InputKind::Text));

impl<'a> Arranger<'_, 'a> {
    #[inline]
    pub(super) fn leaf(&mut self, leaf: &'a Leaf, sent: Sent<'_, 'a>, at: At<'a>) -> Arranged<'a> {
        match sent {
            Sent::Whole(value) => self.single(leaf, value, at),
            Sent::Pieces(pieces) if pieces.iter().all(Piece::has_arrived) => {
                self.repeated(leaf, pieces, at)
            }
            Sent::Pieces(pieces) => self.nested_by_name(pieces, at),
        }
    }

    pub(super) fn undeclared(&mut self, sent: Sent<'_, 'a>, at: At<'a>) -> Arranged<'a> {
        self.value(&UNDECLARED, sent, At { field: &NO_FIELD, ..at })
    }

    /// With no shape to go by, numbers make a list and other keys an object.
    fn nested_by_name(&mut self, pieces: &mut [Piece<'a>], at: At<'a>) -> Arranged<'a> {
        let is_list = pieces.iter().all(|piece| {
            piece.rest.split().is_none_or(|(key, _)| key.bytes().all(|byte| byte.is_ascii_digit()))
        });
        if is_list {
            return self.list(&UNDECLARED, Sent::Pieces(pieces), at);
        }
        if pieces.iter().all(Piece::is_blank) {
            return Ok(Input::Blank);
        }
        self.map(&UNDECLARED, Sent::Pieces(pieces), At { field: &NO_FIELD, ..at })
    }

    fn repeated(&mut self, leaf: &'a Leaf, pieces: &[Piece<'a>], at: At<'a>) -> Arranged<'a> {
        let mut values = Vec::new();
        for piece in pieces {
            match self.single(leaf, piece.value, at)? {
                Input::Blank => {}
                value => values.push(value),
            }
        }
        // A page sends a hidden `false` before each box whose absence would mean something else.
        let is_one_box = at.field.kind() == InputKind::Checkbox && !at.field.is_multiple();
        Ok(match values[..] {
            [] => Input::Blank,
            [only] => only,
            [.., last] if is_one_box => last,
            _ => Input::List(self.arena.alloc_slice_copy(&values)),
        })
    }

    #[inline]
    fn single(&mut self, leaf: &'a Leaf, mut value: Input<'a>, at: At<'a>) -> Arranged<'a> {
        if let Some(declared) = at.field.relation() {
            value = self.target(value, leaf, at.field, declared);
        }
        Ok(match (value, leaf.kind) {
            (Input::Text(""), _)
                if self.medium.is_form()
                    || at.is_json_text
                    || !takes_empty_text(leaf, at.field) =>
            {
                Input::Blank
            }
            (Input::Text(text), _) if at.is_json_text => self.parse(text)?.unwrap_or(value),
            (Input::Text(text), _) => return self.text(leaf, text, at.field),
            (Input::Float(_) | Input::Digits(_), LeafKind::Integer) => value.to_integer(),
            (Input::Digits(digits), _) if leaf.format == Some(TextFormat::Decimal) => {
                Input::Text(digits)
            }
            (Input::List(items), _) => return self.listed(leaf, items, at),
            _ => value,
        })
    }

    /// A list where the shape has one value.
    fn listed(&mut self, leaf: &'a Leaf, items: &'a [Input<'a>], at: At<'a>) -> Arranged<'a> {
        let field = at.field;
        let is_one_choice = !field.is_multiple()
            && (field.choices().is_some()
                || field.choices_href().is_some()
                || field.kind() == InputKind::Checkbox);
        match items {
            // HAL-FORMS has clients send whatever they pick from `options` as a list.
            [] if is_one_choice => Ok(Input::Blank),
            [
                only @ (Input::Text(_)
                | Input::Unsigned(_)
                | Input::Negative(_)
                | Input::Float(_)
                | Input::Bool(_)),
            ] if is_one_choice => self.single(leaf, *only, at),
            // The parts of one id are no URLs.
            _ if let Some(target) = field.relation()
                && !is_composite_id(leaf) =>
            {
                let arena = self.arena;
                let id = |item: &Input<'a>| self.target(*item, leaf, field, target);
                Ok(Input::List(arena.alloc_slice_fill_iter(items.iter().map(id))))
            }
            _ => Ok(Input::List(items)),
        }
    }

    #[inline]
    fn text(&mut self, leaf: &'a Leaf, text: &'a str, field: &Field) -> Arranged<'a> {
        let value = Input::Text(text);
        let fits = |value: Input<'_>| leaf.trial.is_none_or(|trial| trial.attempt(value).is_ok());
        if let Some(longer) = with_seconds(field.kind(), text)
            && !fits(value)
        {
            return Ok(Input::Text(self.arena.alloc_str(&longer)));
        }
        Ok(match leaf.kind {
            LeafKind::Text | LeafKind::Unknown | LeafKind::File => value,
            LeafKind::Integer => value.to_integer(),
            // Only a type that is known to be a float may be handed rounded digits.
            LeafKind::Number => match value.to_number() {
                Input::Digits(_) if leaf.trial.is_none() => value,
                number => number,
            },
            LeafKind::Bool => parse_bool(text).map_or(value, Input::Bool),
            LeafKind::Composite if starts_a_container(text) => self.parse(text)?.unwrap_or(value),
            LeafKind::Json if self.medium.is_form() => self.parse(text)?.unwrap_or(value),
            LeafKind::Any if self.medium.is_form() && starts_a_container(text) || !fits(value) => {
                self.parse(text)?.filter(|parsed| fits(*parsed)).unwrap_or(value)
            }
            LeafKind::Composite | LeafKind::Json | LeafKind::Any => value,
        })
    }
}

/// Clients that hold every value as a string send an empty one for no number, date or choice.
fn takes_empty_text(leaf: &Leaf, field: &Field) -> bool {
    use InputKind::{Hidden, Password, Search, Tel, Text, Textarea};
    if let Some(choices) = field.choices() {
        return choices.iter().any(|choice| choice.value().as_str() == Some(""));
    }
    let is_text_input = matches!(field.kind(), Text | Textarea | Search | Tel | Password | Hidden);
    let is_text_type = leaf.trial.is_none_or(|trial| trial.attempt(Input::Text("")).is_ok());
    is_text_input && is_text_type && field.relation().is_none()
}
