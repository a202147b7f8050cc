//! Structs that were sent as one JSON object.

use relmap_core::__private::shape::{Input, Member, Object, Pair, Unknown};
use smallvec::{SmallVec, smallvec};

use super::objects::Optional;
use super::piece::Sent;
use super::settled::is_settled;
use super::{Arranged, Arranger, At};
use crate::name::Step;

/// An object of up to this many members is arranged without allocating.
const USUAL_MEMBERS: usize = 16;

impl<'a> Arranger<'_, 'a> {
    /// The usual case, which needs no pieces.
    #[inline]
    pub(super) fn whole_object(
        &mut self,
        object: &'a Object,
        pairs: &'a [Pair<'a>],
        at: At<'a>,
    ) -> Arranged<'a> {
        if is_in_order(object, pairs) {
            self.ordered_object(object, pairs, at)
        } else {
            self.unordered_object(object, pairs, at)
        }
    }

    fn unordered_object(
        &mut self,
        object: &'a Object,
        pairs: &'a [Pair<'a>],
        at: At<'a>,
    ) -> Arranged<'a> {
        let (slots, others) = sort_by_member(object, pairs);
        self.sorted_object(object, &slots, &others, at)
    }

    /// `slots` has the pair that was sent for each member.
    pub(super) fn sorted_object(
        &mut self,
        object: &'a Object,
        slots: &[Option<&'a Pair<'a>>],
        others: &[Pair<'a>],
        at: At<'a>,
    ) -> Arranged<'a> {
        let mut arranged = SmallVec::<[Pair<'a>; USUAL_MEMBERS]>::new();
        for (member, slot) in object.members().iter().zip(slots) {
            let value = match slot {
                Some(pair) => self.member_of_pair(member, pair, at)?,
                None => self.absent(member, at)?,
            };
            if let Some(value) = value {
                arranged.push((member.name(), value));
            }
        }
        arranged.extend_from_slice(others);
        Ok(Input::Object(self.arena.alloc_slice_copy(&arranged)))
    }

    /// An object that [`is_in_order`] has nothing to sort, add or set aside.
    #[inline]
    pub(super) fn ordered_object(
        &mut self,
        object: &'a Object,
        pairs: &'a [Pair<'a>],
        at: At<'a>,
    ) -> Arranged<'a> {
        let arranged = self.arena.alloc_slice_copy(pairs);
        let mut length = 0;
        for (member, pair) in object.members().iter().zip(pairs) {
            if let Some(value) = self.member_of_pair(member, pair, at)? {
                arranged[length] = (member.name(), value);
                length += 1;
            }
        }
        Ok(Input::Object(&arranged[..length]))
    }

    // Without optimization, inlining only makes each level of a deep body take more stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_of_pair(&mut self, member: &'a Member, pair: &Pair<'a>, at: At<'a>) -> Optional<'a> {
        if let Some(places) = &mut self.places {
            places.enter(Step::Key(member.name()), Step::Key(pair.0), &[]);
        }
        let arranged = self.whole_member(member, pair.1, at);
        if let Some(places) = &mut self.places {
            places.leave();
        }
        arranged
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn whole_member(
        &mut self,
        member: &'a Member,
        value: Input<'a>,
        owner: At<'a>,
    ) -> Optional<'a> {
        let at = owner.member(member);
        if is_settled(&member.shape, value, at.field) {
            self.admit(at)?;
            return Ok(Some(value));
        }
        let value = self.value(&member.shape, Sent::Whole(value), at)?;
        Ok(self.or_blank(member, value))
    }
}

/// Whether `pairs` are the members of `object`: all of them, in order, and nothing else.
#[inline]
pub(super) fn is_in_order(object: &Object, pairs: &[Pair<'_>]) -> bool {
    let members = object.members();
    members.len() == pairs.len()
        && members.iter().zip(pairs).all(|(member, (key, _))| member.name() == *key)
}

pub(super) type Slots<'a> = SmallVec<[Option<&'a Pair<'a>>; USUAL_MEMBERS]>;

/// The pair that was sent for each member, and the other pairs that the type is to see.
fn sort_by_member<'a>(object: &Object, pairs: &'a [Pair<'a>]) -> (Slots<'a>, Vec<Pair<'a>>) {
    let mut slots: Slots<'a> = smallvec![None; object.members().len()];
    let mut others = Vec::new();
    let mut likely = 0;
    for pair in pairs {
        match object.find_from(pair.0, likely) {
            // Of one key twice the last counts, as usual in JSON. Two spellings are refused.
            Some(place) if slots[place].is_none_or(|earlier| earlier.0 == pair.0) => {
                slots[place] = Some(pair);
                likely = place + 1;
            }
            None if object.unknown == Unknown::Ignored => {}
            _ => others.push(*pair),
        }
    }
    for (place, name) in object.relation_names() {
        if slots[place].is_none() {
            slots[place] = pairs.iter().rfind(|pair| pair.0 == name);
            others.retain(|pair| pair.0 != name);
        }
    }
    (slots, others)
}
