//! The top level, where the naming policy holds and a format's own members set fields.

use std::collections::HashSet;

use relmap_core::__private::runner::{public_field_name, renames};
use relmap_core::__private::shape::{Input, Object, Pair, Shape, Unknown};
use relmap_core::format::reserved;
use relmap_core::{Context, Method};
use smallvec::SmallVec;

use super::leaves::NO_FIELD;
use super::piece::{Piece, Rest, Sent};
use super::spellings::Spellings;
use super::targets::identifiers;
use super::whole_objects::{Slots, is_in_order};
use super::{Arranged, Arranger, At, Extent};
use crate::decode::{Decoded, Medium};
use crate::name::split_first;

impl<'a> Arranger<'_, 'a> {
    #[inline]
    pub(super) fn top(
        &mut self,
        decoded: &Decoded<'a>,
        extent: Extent,
        context: &Context<'_>,
    ) -> Arranged<'a> {
        let at = At { field: &NO_FIELD, extent, depth: 0, is_json_text: false };
        let top = &self.shapes.top;
        if decoded.medium != Medium::Json || decoded.envelope.is_some() || top.has_flattened() {
            return self.respelled_top(decoded, at, context);
        }
        if renames(context) {
            if let Some(slots) = sort_by_published_name(top, decoded.values, context) {
                return self.sorted_object(top, &slots, &[], at);
            }
        } else if is_in_order(top, decoded.values) {
            return self.ordered_object(top, decoded.values, at);
        } else if has_plain_names(top, decoded.values) {
            return self.whole_object(top, decoded.values, at);
        }
        self.respelled_top(decoded, at, context)
    }

    /// Names may be spelled by the policy, go on into a value, or be a format's own.
    fn respelled_top(
        &mut self,
        decoded: &Decoded<'a>,
        at: At<'a>,
        context: &Context<'_>,
    ) -> Arranged<'a> {
        let (shapes, top) = (self.shapes, &self.shapes.top);
        let mut pieces = self.top_pieces(decoded, &Spellings::new(shapes, context));
        match shapes.whole() {
            Some(whole) => self.value(
                &whole.shape,
                Sent::Pieces(&mut pieces),
                At { field: &whole.field, ..at },
            ),
            None => self.object_of_pieces(top, &mut pieces, at),
        }
    }

    fn top_pieces(&mut self, decoded: &Decoded<'a>, spellings: &Spellings<'a>) -> Vec<Piece<'a>> {
        let top = &spellings.shapes.top;
        let (entries, links) = decoded
            .envelope
            .map_or((decoded.values.len(), 0), |body| (body.entries.len(), body.links.len()));
        // The query also holds paging, `include` and the like.
        let drops_unknown = top.unknown == Unknown::Ignored
            || decoded.medium == Medium::Query && top.unknown != Unknown::Kept;
        let mut pieces = Vec::new();
        for (origin, (name, value)) in (0..).zip(decoded.values) {
            let is_link = (entries..entries + links).contains(&(origin as usize));
            let rest = match self.respell(name, spellings) {
                _ if is_link => continue,
                Some(rest) => rest,
                None if *name == reserved::VARIANT && top.has_flattened() => Rest::Key(name),
                // Such names carry a CSRF token or a format's own members. After the entries comes the id.
                None if drops_unknown || name.starts_with('_') || origin as usize >= entries => {
                    continue;
                }
                None if top.has_flattened() && is_json_text_entry(name) => Rest::Name(name),
                None => Rest::Key(name),
            };
            let linkage = decoded
                .envelope
                .and_then(|body| body.entries.get(origin as usize)?.target_types.as_ref());
            let value = match linkage.filter(|_| {
                spellings.member(name).is_some_and(|member| member.field.relation().is_some())
            }) {
                Some(types) => identifiers(*value, types, self.arena),
                None => *value,
            };
            pieces.push(Piece { rest, value, origin: Some(origin), group: 0 });
        }
        if links > 0 {
            self.add_links(&mut pieces, decoded, entries..entries + links, spellings);
        }
        pieces
    }

    /// The way to a value, with its first step as declared. `None` if that is no member.
    fn respell(&self, name: &'a str, spellings: &Spellings<'a>) -> Option<Rest<'a>> {
        if let Some(declared) = spellings.declared(name) {
            return Some(Rest::Key(declared));
        }
        if spellings
            .shapes
            .top
            .compound_names()
            .any(|(_, declared)| Rest::Name(name).strip(declared).is_some())
        {
            return Some(Rest::Name(name));
        }
        let (first, rest) = split_first(name);
        let declared = spellings.declared(first).filter(|_| name.starts_with(first))?;
        Some(Rest::Name(if declared == first {
            name
        } else {
            self.arena.alloc_str(&[declared, rest].concat())
        }))
    }

    /// A link or embedded resource sets a relation that the body has no value for. What is embedded
    /// comes last, and is the targets where a link may be the relation's own URL.
    fn add_links(
        &mut self,
        pieces: &mut Vec<Piece<'a>>,
        decoded: &Decoded<'a>,
        links: std::ops::Range<usize>,
        spellings: &Spellings<'a>,
    ) {
        let top = &spellings.shapes.top;
        let mut sent: HashSet<usize> =
            pieces.iter().filter_map(|piece| Some(piece.rest.find_in(top)?.0)).collect();
        // A lone link may be a list's own URL. Where leaving it out would empty the list, it is refused.
        let replaces_all = *self.environment.context.request().method() == Method::PUT;
        for origin in links.rev() {
            let (name, value) = decoded.values[origin];
            let Some(member) = spellings.member(name) else { continue };
            let sets_relation = member.field.relation().is_some()
                && (!member.field.is_multiple() || matches!(value, Input::List(_)) || replaces_all);
            // A URL is refused as a row, where leaving it out would empty the list.
            let stands_for_rows = matches!(self.definitions.resolve(&member.shape), Shape::List(item) if !self.definitions.is_repeated_input(item));
            if (sets_relation || stands_for_rows)
                && top.find(member.name()).is_some_and(|place| sent.insert(place))
            {
                self.targets.linked.push(&member.field);
                pieces.push(Piece {
                    rest: Rest::Key(member.name()),
                    value,
                    origin: Some(origin as u32),
                    group: 0,
                });
            }
        }
    }
}

/// The pair that was sent for each member, if every pair has a member's name as the policy spells it.
fn sort_by_published_name<'a>(
    top: &Object,
    pairs: &'a [Pair<'a>],
    context: &Context<'_>,
) -> Option<Slots<'a>> {
    /// Each member looks through the pairs.
    const MAX_MEMBERS: usize = 64;
    let members = top.members();
    if members.len() > MAX_MEMBERS || pairs.len() > members.len() {
        return None;
    }
    let mut slots = SmallVec::new();
    let mut taken = 0_u64;
    for member in members {
        // An alias may be spelled as another member's name is.
        if !member.aliases.is_empty() {
            return None;
        }
        let name = public_field_name(&member.field, context);
        let place = pairs.iter().position(|(key, _)| *key == name.as_str());
        if let Some(place) = place {
            if taken & 1 << place != 0 || matches!(pairs[place].1, Input::File(_)) {
                return None;
            }
            taken |= 1 << place;
        }
        slots.push(place.map(|place| &pairs[place]));
    }
    (taken.count_ones() as usize == pairs.len()).then_some(slots)
}

/// Whether it is a key of a flattened map, with the mark of JSON text.
fn is_json_text_entry(name: &str) -> bool {
    Rest::Name(name).split().is_some_and(|(_, rest)| rest.is_json_text())
}

/// Whether each pair is one value of a member, or is ignored, just as in a nested object.
fn has_plain_names(top: &Object, pairs: &[Pair<'_>]) -> bool {
    // Such a name cannot stand for a member that it is not the name of.
    let is_only_itself = |name: &str| {
        !name.bytes().any(|byte| matches!(byte, b'.' | b'['))
            && top.relation_names().all(|(_, known)| known != name)
    };
    let ignores_unknown = top.unknown == Unknown::Ignored;
    pairs.iter().all(|(name, value)| {
        let is_plain = ignores_unknown && is_only_itself(name) || top.find(name).is_some();
        is_plain && !matches!(value, Input::File(_))
    })
}
