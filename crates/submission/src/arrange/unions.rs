//! Enums with data.

use relmap_core::__private::shape::{Input, Shape, Tagging, Union, Variant, VariantRole};
use relmap_core::Error;
use relmap_core::format::reserved;

use super::piece::{Piece, Rest, Sent};
use super::{Arranged, Arranger, At};
use crate::name::Step;

impl<'a> Arranger<'_, 'a> {
    pub(super) fn union(
        &mut self,
        union: &'a Union,
        sent: Sent<'_, 'a>,
        at: At<'a>,
    ) -> Arranged<'a> {
        let mut pieces = match sent {
            Sent::Whole(value)
                if !self.medium.is_form()
                    && let Some(variant) = union.identified(value)
                    && variant.role == VariantRole::Untagged =>
            {
                return self.untagged_content(variant, Sent::Whole(value), at);
            }
            // A list is a picked choice, or an untagged variant's value.
            Sent::Whole(value @ Input::List(_)) => {
                vec![Piece { rest: Rest::Arrived, value, origin: None, group: 0 }]
            }
            other => other.into_pieces(),
        };
        if let Some(name) = self.take_picker(&mut pieces, reserved::VARIANT)
            && name != Input::Blank
        {
            let variant = union
                .named(&name.to_text())
                .ok_or_else(|| Error::new(format!("a `{}` names no variant", reserved::VARIANT)))?;
            if let Some(tag) = union.tagging.tag().filter(|_| variant.role != VariantRole::Untagged)
            {
                self.take_picker(&mut pieces, tag);
            }
            return self.variant(union, variant, pieces, at);
        }
        let mut rest = pieces.clone();
        let named = self.take_name(union, &mut rest);
        if let Some(variant) = named.and_then(|named| union.tagged(named)) {
            return self.variant(union, variant, rest, at);
        }
        if union.has_untagged() && !pieces.iter().all(Piece::is_blank) {
            return self.untagged(union, &pieces, at);
        }
        Ok(match named {
            Some(named) => named,
            // The inputs of variants are there, whether or not a person picks one.
            None if rest.len() < pieces.len()
                || !rest.is_empty() && rest.iter().all(Piece::is_blank) =>
            {
                Input::Blank
            }
            None => match pieces[..] {
                [only] if only.has_arrived() => only.value,
                _ => Input::Object(&[]),
            },
        })
    }

    /// Takes out the pieces called `key`, and gives the value of the last that has one.
    fn take_picker(&mut self, pieces: &mut Vec<Piece<'a>>, key: &'a str) -> Option<Input<'a>> {
        let mut picker: Vec<Piece<'a>> =
            pieces.extract_if(.., |piece| piece.rest.strip(key) == Some(Rest::Arrived)).collect();
        picker.iter_mut().for_each(|piece| piece.rest = Rest::Arrived);
        if let Some(places) = &mut self.places
            && !picker.is_empty()
        {
            places.enter(Step::Key(key), Step::Key(key), &picker);
            places.leave();
        }
        picked(&picker)
    }

    /// Takes out what names the variant, and gives that as JSON would have it.
    fn take_name(&mut self, union: &'a Union, pieces: &mut Vec<Piece<'a>>) -> Option<Input<'a>> {
        if let Some(tag) = union.tagging.tag() {
            let name = self.take_picker(pieces, tag).filter(|name| *name != Input::Blank)?;
            return Some(Input::Object(self.arena.alloc([(tag, name)])));
        }
        let picker: Vec<Piece<'a>> = pieces.extract_if(.., |piece| piece.has_arrived()).collect();
        match picked(&picker) {
            Some(Input::Blank) if self.medium.is_form() => return None,
            Some(Input::Blank) | None => {}
            name => return name,
        }
        let is_filled = |piece: &&Piece<'a>| {
            !piece.is_blank() || !self.medium.is_form() && matches!(piece.rest, Rest::Key(_))
        };
        let mut names = pieces
            .iter()
            .filter(is_filled)
            .filter_map(|piece| union.named(piece.rest.split()?.0))
            .map(|variant| variant.name);
        let first = names.next()?;

        names.all(|name| name == first).then_some(Input::Text(first))
    }

    fn variant(
        &mut self,
        union: &'a Union,
        variant: &'a Variant,
        mut pieces: Vec<Piece<'a>>,
        at: At<'a>,
    ) -> Arranged<'a> {
        let name = Input::Text(variant.name);
        let key = union.content_key(variant);
        if let Some(key) = key {
            let aliases = if union.tagging == Tagging::External { variant.aliases } else { &[] };
            pieces.retain_mut(|piece| {
                let rest = [key].iter().chain(aliases).find_map(|key| piece.rest.strip(key));
                rest.map(|rest| piece.rest = rest).is_some()
            });
        }
        self.drop_other_variants(union, variant, &mut pieces);
        let content = match (&variant.content, key) {
            (None, _) => None,
            (Some(member), Some(_)) if pieces.is_empty() => {
                Some(self.absent(member, at)?.unwrap_or(Input::Blank))
            }
            (Some(member), Some(key)) => {
                self.step(Step::Key(key), Step::Key(key), &mut pieces, |own, sent| {
                    own.member(member, sent, at)
                })?
            }
            (Some(_), None) => Some(self.untagged_content(variant, Sent::of(&mut pieces), at)?),
        };
        Ok(match (union.tagging, content) {
            (_, content) if variant.role == VariantRole::Untagged => content.unwrap_or(Input::Null),
            (Tagging::External, None) => name,
            (Tagging::External, Some(content)) => {
                Input::Object(self.arena.alloc([(variant.name, content)]))
            }
            (Tagging::Adjacent { tag, content: key }, Some(content)) => {
                Input::Object(self.arena.alloc([(tag, name), (key, content)]))
            }
            (Tagging::Internal { tag }, Some(Input::Object(pairs))) => {
                Input::Object(self.arena.alloc_slice_copy(&[&[(tag, name)], pairs].concat()))
            }
            (Tagging::Internal { tag } | Tagging::Adjacent { tag, .. }, _) => {
                Input::Object(self.arena.alloc([(tag, name)]))
            }
        })
    }

    /// The content of a variant that has no key of its own.
    fn untagged_content(
        &mut self,
        variant: &'a Variant,
        sent: Sent<'_, 'a>,
        at: At<'a>,
    ) -> Arranged<'a> {
        let Some(member) = &variant.content else { return Ok(Input::Null) };
        Ok(self
            .member(member, sent, At { depth: at.depth.saturating_sub(1), ..at })?
            .unwrap_or(Input::Blank))
    }

    /// A form sends the inputs of every variant, and those of the others are absent.
    fn drop_other_variants(&self, union: &Union, variant: &Variant, pieces: &mut Vec<Piece<'a>>) {
        let key = union.content_key(variant);
        let belongs = |piece: &Piece<'a>, variant: &Variant| {
            variant
                .content
                .as_ref()
                .is_some_and(|content| piece.rest.leads_into(&content.shape, self.definitions))
        };
        let is_anothers = |piece: &Piece<'a>| {
            union
                .variants
                .iter()
                .any(|other| union.content_key(other) == key && belongs(piece, other))
        };
        let is_input = |piece: &Piece<'a>| {
            self.medium.is_form()
                || piece.origin.is_some() && !matches!(piece.rest, Rest::Key(_))
                || piece.is_blank() && piece.origin.is_some()
        };
        pieces.retain(|piece| {
            belongs(piece, variant) || !is_input(piece) || !(piece.is_blank() || is_anothers(piece))
        });
    }

    /// Tries the untagged variants in order, as serde does.
    fn untagged(&mut self, union: &'a Union, pieces: &[Piece<'a>], at: At<'a>) -> Arranged<'a> {
        let mut closest = (0, Input::Object(&[]));
        let filled = || pieces.iter().filter(|piece| !piece.is_blank());
        let holds = |shape: &Shape, own: &Self| {
            filled().filter(|piece| piece.rest.leads_into(shape, own.definitions)).count()
        };
        for variant in union.variants.iter().filter(|variant| variant.role == VariantRole::Untagged)
        {
            let Some(member) = &variant.content else { continue };
            self.spend(pieces.len())?;
            let value = self.variant(union, variant, pieces.to_vec(), at)?;
            let held = holds(&member.shape, self);
            if union.identified(value).is_some() && (held > 0 || !self.medium.is_form()) {
                return Ok(value);
            }
            if held > closest.0 {
                closest = (held, value);
            }
        }
        Ok(match pieces {
            [only] if closest.0 == 0 && only.has_arrived() => only.value,
            _ => closest.1,
        })
    }
}

/// The last value of a field that picks a variant, or [`Input::Blank`] if all are empty.
fn picked<'a>(picker: &[Piece<'a>]) -> Option<Input<'a>> {
    picker.first()?;
    Some(match picker.iter().rfind(|piece| !piece.is_blank()).map(|piece| piece.value) {
        // HAL-FORMS has clients send whatever they pick as a list.
        Some(Input::List([only])) => *only,
        Some(value) => value,
        None => Input::Blank,
    })
}
