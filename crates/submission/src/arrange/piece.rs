//! A value on its way to its place, with the part of its name that is yet to be followed.

use relmap_core::__private::shape::{Definitions, Input, Object, Shape};
use relmap_core::format::reserved;

use crate::name::{split_first, strip_key};

/// What was sent for one place in the shape.
pub(super) enum Sent<'p, 'a> {
    /// One value, as in JSON.
    Whole(Input<'a>),
    /// Several values, or values whose names go on.
    Pieces(&'p mut [Piece<'a>]),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) rest: Rest<'a>,
    pub(super) value: Input<'a>,
    /// Its place among the body's values. `None` when it was inside one of those.
    pub(super) origin: Option<u32>,
    /// What the current step sorts it by.
    pub(super) group: u32,
}

/// The way that is left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Rest<'a> {
    Arrived,
    /// One key, whatever characters it has.
    Key(&'a str),
    /// One place in a list.
    Index(u32),
    /// The end of a field name, such as `[0].quantity`.
    Name(&'a str),
}

impl<'a> Rest<'a> {
    fn of_name(name: &'a str) -> Self {
        if name.is_empty() { Self::Arrived } else { Self::Name(name) }
    }

    /// The next key, and what follows it.
    pub(super) fn split(self) -> Option<(&'a str, Self)> {
        match self {
            Self::Key(key) => Some((key, Self::Arrived)),
            Self::Name(name) => {
                let (key, rest) = split_first(name);
                Some((key, Self::of_name(rest)))
            }
            Self::Arrived | Self::Index(_) => None,
        }
    }

    /// All that is left, as one key.
    pub(super) fn as_key(self) -> &'a str {
        match self {
            Self::Key(key) => key,
            Self::Name(name) => name.strip_prefix('.').unwrap_or(name),
            Self::Arrived | Self::Index(_) => "",
        }
    }

    /// What follows `key`, if that is next.
    pub(super) fn strip(self, key: &str) -> Option<Self> {
        match self {
            Self::Key(own) if own == key => Some(Self::Arrived),
            Self::Name(name) => strip_key(name, key).map(Self::of_name),
            _ => None,
        }
    }

    /// Whether nothing is left but the mark of JSON text.
    pub(super) fn is_json_text(self) -> bool {
        matches!(self, Self::Name(_)) && self.strip(reserved::JSON_TEXT) == Some(Self::Arrived)
    }

    /// The place of the member that is next, and what follows it. A declared name that has dots or
    /// brackets of its own matches first.
    pub(super) fn find_in(self, object: &Object) -> Option<(usize, Self)> {
        if let Self::Index(index) = self {
            return object.find(&index.to_string()).map(|place| (place, Self::Arrived));
        }
        if let Some(place) = object.find(self.as_key()).filter(|_| self != Self::Arrived) {
            return Some((place, Self::Arrived));
        }
        if !matches!(self, Self::Name(_)) {
            return None;
        }
        let compound =
            object.compound_names().find_map(|(place, name)| Some((place, self.strip(name)?)));
        compound.or_else(|| {
            let (key, rest) = self.split()?;
            Some((object.find(key)?, rest))
        })
    }

    /// Whether `shape` has a place that this leads to.
    pub(super) fn leads_into(self, shape: &Shape, definitions: &Definitions) -> bool {
        match definitions.non_null(shape) {
            Shape::Object(object) => {
                let mut flattened = object.members().iter().filter(|member| member.is_flattened);
                self.find_in(object).is_some()
                    || flattened.any(|member| self.leads_into(&member.shape, definitions))
            }
            Shape::Union(union) => {
                self == Self::Arrived
                    || [reserved::VARIANT]
                        .into_iter()
                        .chain(union.keys(definitions))
                        .any(|key| self.strip(key).is_some())
            }
            Shape::Map(_) => self != Self::Arrived,
            Shape::List(_) => {
                self.split().is_none_or(|(key, _)| key.bytes().all(|byte| byte.is_ascii_digit()))
                    || self.is_json_text()
            }
            _ => self == Self::Arrived || self.is_json_text(),
        }
    }
}

impl<'a> Piece<'a> {
    /// One that was inside a whole value.
    fn inner(rest: Rest<'a>, value: Input<'a>) -> Self {
        Self { rest, value, origin: None, group: 0 }
    }

    pub(super) fn has_arrived(&self) -> bool {
        self.rest == Rest::Arrived
    }

    /// Whether it is an input that was left empty, or a list of choices with none picked.
    pub(super) fn is_blank(&self) -> bool {
        matches!(self.value, Input::Text("") | Input::List([]))
    }
}

impl<'p, 'a> Sent<'p, 'a> {
    pub(super) fn of(pieces: &'p mut [Piece<'a>]) -> Self {
        match pieces {
            [only] if only.has_arrived() => Self::Whole(only.value),
            _ => Self::Pieces(pieces),
        }
    }

    /// The pieces, with each whole object or list that has arrived taken apart.
    pub(super) fn into_pieces(self) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        let mut add = |piece: Piece<'a>| match (piece.rest, piece.value) {
            (Rest::Arrived, Input::Object(pairs)) => {
                pieces.extend(pairs.iter().map(|(key, value)| Piece::inner(Rest::Key(key), *value)))
            }
            (Rest::Arrived, Input::List(items)) => pieces.extend(
                (0..).zip(items).map(|(index, item)| Piece::inner(Rest::Index(index), *item)),
            ),
            _ => pieces.push(piece),
        };
        match self {
            Self::Whole(value) => add(Piece::inner(Rest::Arrived, value)),
            Self::Pieces(own) => own.iter().copied().for_each(add),
        }
        pieces
    }
}

/// The runs of `pieces` that have one `group`, in order of that. Within a run, the order stays.
pub(super) fn groups<'p, 'a>(
    pieces: &'p mut [Piece<'a>],
) -> impl Iterator<Item = &'p mut [Piece<'a>]> {
    pieces.sort_by_key(|piece| piece.group);
    pieces.chunk_by_mut(|one, other| one.group == other.group)
}

/// The runs of `pieces` that have one key, in order of first appearance.
pub(super) fn groups_by_key<'p, 'a>(
    pieces: &'p mut [Piece<'a>],
    key: impl Fn(Rest<'a>) -> &'a str,
) -> impl Iterator<Item = &'p mut [Piece<'a>]> {
    for (place, piece) in (0..).zip(pieces.iter_mut()) {
        piece.group = place;
    }
    pieces.sort_unstable_by_key(|piece| (key(piece.rest), piece.group));
    for run in pieces.chunk_by_mut(|one, other| key(one.rest) == key(other.rest)) {
        let first = run[0].group;
        run.iter_mut().for_each(|piece| piece.group = first);
    }
    groups(pieces)
}
