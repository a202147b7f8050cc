//! Lists and maps.

use relmap_core::__private::runner::limit_error;
use relmap_core::__private::shape::{Input, LeafKind, Shape};
use relmap_core::Error;

use super::piece::{Piece, Rest, Sent, groups, groups_by_key};
use super::{Arranged, Arranger, At, Extent, Purpose};
use crate::name::Step;

/// Indexes only give the order, so they may be greater than the number of rows.
const MAX_INDEX: u32 = 999_999;

impl<'a> Arranger<'_, 'a> {
    pub(super) fn list(&mut self, item: &'a Shape, sent: Sent<'_, 'a>, at: At<'a>) -> Arranged<'a> {
        // A merge patch replaces a list whole.
        let at = At { extent: Extent::Whole, ..at.deeper() };
        match sent {
            Sent::Whole(Input::List(items)) => self.whole_list(item, items, at),
            Sent::Whole(Input::Null) => Ok(Input::List(&[])),
            // A lone value is a list of one: a form sends a list by repeating a name.
            Sent::Whole(lone) => {
                let mut pieces =
                    [Piece { rest: Rest::Arrived, value: lone, origin: None, group: 0 }];
                self.list_of_pieces(item, &mut pieces, at)
            }
            Sent::Pieces(pieces)
                if pieces
                    .iter()
                    .any(|piece| piece.has_arrived() && matches!(piece.value, Input::List(_))) =>
            {
                self.list_of_pieces(item, &mut Sent::Pieces(pieces).into_pieces(), at)
            }
            Sent::Pieces(pieces) => self.list_of_pieces(item, pieces, at),
        }
    }

    fn whole_list(&mut self, item: &'a Shape, items: &'a [Input<'a>], at: At<'a>) -> Arranged<'a> {
        let item = self.definitions.resolve(item);
        let mut arranged: Option<&mut [Input<'a>]> = None;
        // The items are paid for first, so that a long list has no budget left to fill with defaults.
        self.spend(items.len())?;
        for (index, sent) in items.iter().enumerate() {
            self.values_left += 1;
            let value = match self.step_inside(Step::Index(index), Step::Index(index), |own| {
                own.value(item, Sent::Whole(*sent), at)
            })? {
                Input::Blank => *sent,
                value => value,
            };
            // A long list of plain values is not copied.
            if matches!(value, Input::List(_) | Input::Object(_)) || value != *sent {
                arranged.get_or_insert_with(|| self.arena.alloc_slice_copy(items))[index] = value;
            }
        }
        Ok(Input::List(arranged.map_or(items, |arranged| arranged)))
    }

    /// Rows come in the order of their indexes, and then the values that have none.
    fn list_of_pieces(
        &mut self,
        item: &'a Shape,
        pieces: &mut [Piece<'a>],
        at: At<'a>,
    ) -> Arranged<'a> {
        let max_index =
            MAX_INDEX.max(self.limits.rows().try_into().unwrap_or(MAX_INDEX)).min(u32::MAX / 2);
        for (place, piece) in (1..).zip(pieces.iter_mut()) {
            piece.group = take_index(piece, max_index)?.unwrap_or(max_index.saturating_add(place));
        }
        let mut items = Vec::new();
        for run in groups(pieces) {
            let written = Step::Index(run[0].group as usize);
            if run[0].group <= max_index && run[0].origin.is_some() {
                self.count_row()?;
            }
            // Without an index, a blank value only says that the list was in the form.
            let stays = self.purpose == Purpose::Editing && run[0].group <= max_index;
            items.extend(self.step(Step::Index(items.len()), written, run, |own, sent| {
                if stays { own.value(item, sent, at).map(Some) } else { own.item(item, sent, at) }
            })?);
        }
        Ok(Input::List(self.arena.alloc_slice_copy(&items)))
    }

    fn item(
        &mut self,
        shape: &'a Shape,
        sent: Sent<'_, 'a>,
        at: At<'a>,
    ) -> Result<Option<Input<'a>>, Error> {
        let is_leaf = matches!(self.definitions.non_null(shape), Shape::Leaf(_));
        match sent {
            Sent::Whole(Input::Text("")) if !is_leaf || self.medium.is_form() => Ok(None),
            Sent::Pieces(pieces) => self.unless_blank(shape, pieces, at),
            whole => Ok(match self.value(shape, whole, at)? {
                Input::Blank => None,
                value => Some(value),
            }),
        }
    }

    fn count_row(&mut self) -> Result<(), Error> {
        self.rows_left = self
            .rows_left
            .checked_sub(1)
            .ok_or_else(|| limit_error("rows", "rows", self.limits.rows()))?;
        Ok(())
    }

    pub(super) fn map(&mut self, item: &'a Shape, sent: Sent<'_, 'a>, at: At<'a>) -> Arranged<'a> {
        let at = at.deeper();
        match sent {
            Sent::Whole(Input::Object(pairs)) => {
                let arranged = self.arena.alloc_slice_copy(pairs);
                for (key, sent) in arranged.iter_mut() {
                    match self.step_inside(Step::Key(key), Step::Key(key), |own| {
                        own.value(item, Sent::Whole(*sent), at)
                    })? {
                        Input::Blank => {}
                        value => *sent = value,
                    }
                }
                Ok(Input::Object(arranged))
            }
            Sent::Whole(Input::Text("")) => Ok(Input::Object(&[])),
            Sent::Whole(other) => Ok(other),
            Sent::Pieces(pieces) if pieces.iter().all(|piece| !piece.has_arrived()) => {
                self.map_of_pieces(item, pieces, at)
            }
            Sent::Pieces(pieces) => {
                let mut pieces = Sent::Pieces(pieces).into_pieces();
                pieces.retain(|piece| !(piece.has_arrived() && piece.is_blank()));
                match pieces.iter().find(|piece| piece.has_arrived()) {
                    Some(stray) => Ok(stray.value),
                    None => self.map_of_pieces(item, &mut pieces, at),
                }
            }
        }
    }

    fn map_of_pieces(
        &mut self,
        item: &'a Shape,
        pieces: &mut [Piece<'a>],
        at: At<'a>,
    ) -> Arranged<'a> {
        let leaf = match self.definitions.non_null(item) {
            Shape::Leaf(leaf) => Some(leaf.kind),
            _ => None,
        };
        // Nothing follows the key of a plain value, so that may have dots.
        let is_plain = leaf.is_some_and(|kind| {
            !matches!(
                kind,
                LeafKind::Unknown | LeafKind::Any | LeafKind::Json | LeafKind::Composite
            )
        });
        let split = |rest: Rest<'a>| match rest {
            Rest::Name(name) if is_plain && !name.starts_with('[') => {
                (rest.as_key(), Rest::Arrived)
            }
            other => other.split().unwrap_or(("", Rest::Arrived)),
        };
        let mut pairs = Vec::new();
        for run in groups_by_key(pieces, |rest| split(rest).0) {
            let key = split(run[0].rest).0;
            run.iter_mut().for_each(|piece| piece.rest = split(piece.rest).1);
            let value = self.step(Step::Key(key), Step::Key(key), run, |own, sent| {
                own.value(item, sent, at).map(Some)
            })?;
            // Its name alone says that the map has this key.
            let value = match (value, leaf) {
                (Some(Input::Blank), Some(LeafKind::Text)) if at.field.choices().is_none() => {
                    Input::Text("")
                }
                (Some(Input::Blank), Some(LeafKind::Bool)) => Input::Bool(false),
                (Some(Input::Blank), Some(LeafKind::Json)) => Input::Null,
                (Some(Input::Blank), _) if self.purpose == Purpose::Submitting => continue,
                (value, _) => value.unwrap_or(Input::Null),
            };
            pairs.push((key, value));
        }
        Ok(Input::Object(self.arena.alloc_slice_copy(&pairs)))
    }
}

/// Takes the step to an item. `None` for `tags` and `tags[]`, which add one at the end.
fn take_index(piece: &mut Piece<'_>, max_index: u32) -> Result<Option<u32>, Error> {
    if let Rest::Index(index) = piece.rest {
        piece.rest = Rest::Arrived;
        return Ok(Some(index));
    }
    let Some((key, rest)) = piece.rest.split() else { return Ok(None) };
    piece.rest = rest;
    if key.is_empty() && rest == Rest::Arrived {
        return Ok(None);
    }
    if key.is_empty() || !key.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Error::new(
            "a field of a list's row needs that row's index, as in `lines[0].quantity`",
        ));
    }
    match key.parse() {
        Ok(index) if index <= max_index => Ok(Some(index)),
        _ => Err(limit_error("as a row's index", "rows", max_index as usize)),
    }
}
