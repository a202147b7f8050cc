//! Structs and tuples, and what their members are when left out or blank.

use relmap_core::__private::runner::fixed_value;
use relmap_core::__private::shape::{
    Absence, Input, LeafKind, Member, Object, Pair, Shape, Unknown,
};
use relmap_core::Error;

use super::piece::{Piece, Rest, Sent, groups, groups_by_key};
use super::{Arranged, Arranger, At, Extent, Purpose};
use crate::name::Step;

/// The group of the pieces that lead to no member.
const NO_MEMBER: u32 = u32::MAX;

pub(super) type Optional<'a> = Result<Option<Input<'a>>, Error>;

impl<'a> Arranger<'_, 'a> {
    pub(super) fn object(
        &mut self,
        object: &'a Object,
        sent: Sent<'_, 'a>,
        at: At<'a>,
    ) -> Arranged<'a> {
        match sent {
            Sent::Whole(Input::Object(pairs))
                if !object.has_flattened() && !object.is_positional =>
            {
                self.whole_object(object, pairs, at)
            }
            // serde reads a struct from a list of its members' values too.
            Sent::Whole(Input::List(items))
                if !object.has_flattened() && items.len() <= object.members().len() =>
            {
                let place = |(index, item): (usize, Input<'a>)| Piece {
                    rest: Rest::Key(object.members()[index].name()),
                    value: item,
                    origin: None,
                    group: 0,
                };
                let mut pieces: Vec<Piece<'a>> =
                    items.iter().copied().enumerate().map(place).collect();
                self.object_of_pieces(object, &mut pieces, at)
            }
            Sent::Whole(Input::Object(_) | Input::Text("")) | Sent::Pieces(_) => {
                let mut pieces = sent.into_pieces();
                match pieces.iter().find(|piece| piece.has_arrived() && !piece.is_blank()) {
                    Some(stray) => Ok(stray.value),
                    None => self.object_of_pieces(object, &mut pieces, at),
                }
            }
            Sent::Whole(other) => Ok(other),
        }
    }

    pub(super) fn object_of_pieces(
        &mut self,
        object: &'a Object,
        pieces: &mut [Piece<'a>],
        at: At<'a>,
    ) -> Arranged<'a> {
        for piece in pieces.iter_mut() {
            piece.group = piece.rest.find_in(object).map_or(NO_MEMBER, |(place, _)| place as u32);
        }
        group_by_relation_names(object, pieces);
        let mut runs = groups(pieces).peekable();
        let mut arranged = Vec::new();
        for (place, member) in
            (0..).zip(object.members()).filter(|(_, member)| !member.is_flattened)
        {
            let value = match runs.next_if(|run| run[0].group == place) {
                Some(run) => self.member_of_pieces(object, member, run, at)?,
                None => self.absent(member, at)?,
            };
            match value {
                Some(value) => arranged.push((member.name(), value)),
                None if object.is_positional => arranged.push((member.name(), Input::Blank)),
                None => {}
            }
        }
        self.others(object, runs.next().unwrap_or_default(), &mut arranged, at)?;
        if object.is_positional {
            return Ok(Input::List(
                self.arena.alloc_slice_fill_iter(arranged.iter().map(|(_, value)| *value)),
            ));
        }
        Ok(Input::Object(self.arena.alloc_slice_copy(&arranged)))
    }

    fn member_of_pieces(
        &mut self,
        object: &'a Object,
        member: &'a Member,
        mut run: &mut [Piece<'a>],
        at: At<'a>,
    ) -> Optional<'a> {
        let written = Step::Key(run[0].rest.as_key());
        if !self.medium.is_form() && self.repeats_a_json_key(run) {
            let last = run.len() - 1;
            run = &mut run[last..];
        }
        for piece in run.iter_mut() {
            let by_relation_name =
                || object.relation_names().find_map(|(_, name)| piece.rest.strip(name));
            let rest = piece.rest.find_in(object).map(|(_, rest)| rest);
            piece.rest = rest.or_else(by_relation_name).unwrap_or(Rest::Arrived);
        }
        let step = match member.name().parse() {
            Ok(index) if object.is_positional => Step::Index(index),
            _ => Step::Key(member.name()),
        };
        self.step(step, written, run, |own, sent| own.member(member, sent, at))
    }

    /// Of one key twice the last counts, as usual in JSON. In a format's own body, they are a list.
    fn repeats_a_json_key(&self, run: &[Piece<'a>]) -> bool {
        !self.has_envelope
            && matches!(run[0].rest, Rest::Key(_))
            && run
                .iter()
                .all(|piece| piece.rest == run[0].rest && !matches!(piece.value, Input::File(_)))
    }

    /// The pieces that lead to no named member go to what is flattened, or are unknown.
    fn others(
        &mut self,
        object: &'a Object,
        pieces: &mut [Piece<'a>],
        arranged: &mut Vec<Pair<'a>>,
        at: At<'a>,
    ) -> Result<(), Error> {
        if object.unknown == Unknown::Ignored {
            return Ok(());
        }
        let flattened = self.definitions.flattened(object);
        for piece in pieces.iter_mut() {
            let is_ours = piece.has_arrived()
                || matches!(piece.rest, Rest::Name(_))
                    && piece.rest.as_key().starts_with('_')
                    && piece.is_blank();
            let place = flattened
                .iter()
                .position(|member| piece.rest.leads_into(&member.shape, self.definitions));
            piece.group = match place {
                _ if is_ours => NO_MEMBER,
                Some(place) => place as u32,
                None => flattened.len() as u32,
            };
        }
        let mut runs = groups(pieces).peekable();
        for (place, member) in (0..).zip(&flattened) {
            let run = runs.next_if(|run| run[0].group == place).unwrap_or_default();
            match self.value(&member.shape, Sent::Pieces(run), At { field: &member.field, ..at })? {
                Input::Object(pairs) => arranged.extend_from_slice(pairs),
                Input::Text(variant) => arranged.push((variant, Input::Null)),
                _ => {}
            }
        }
        for run in groups_by_key(
            runs.next_if(|run| run[0].group != NO_MEMBER).unwrap_or_default(),
            Rest::as_key,
        ) {
            let key = run[0].rest.as_key();
            run.iter_mut().for_each(|piece| piece.rest = Rest::Arrived);
            let value = self.step(Step::Key(key), Step::Key(key), run, |own, sent| {
                own.undeclared(sent, at.deeper()).map(Some)
            })?;
            arranged.extend(value.map(|value| (key, value)));
        }
        Ok(())
    }

    /// `None` when its type is to see nothing.
    pub(super) fn member(
        &mut self,
        member: &'a Member,
        sent: Sent<'_, 'a>,
        owner: At<'a>,
    ) -> Optional<'a> {
        let at = owner.member(member);
        let value = match sent {
            Sent::Whole(value) => return self.whole_member(member, value, owner),
            Sent::Pieces(pieces)
                if self.is_optional_group(member) && !pieces.iter().any(Piece::has_arrived) =>
            {
                match self.unless_blank(&member.shape, pieces, at)? {
                    Some(value) => value,
                    None => return self.absent(member, owner),
                }
            }
            pieces => self.value(&member.shape, pieces, at)?,
        };
        Ok(self.or_blank(member, value))
    }

    #[inline]
    pub(super) fn or_blank(&self, member: &Member, value: Input<'a>) -> Option<Input<'a>> {
        if matches!(value, Input::Blank) { self.blank(member) } else { Some(value) }
    }

    fn is_optional_group(&self, member: &Member) -> bool {
        let is_optional = member.has_default()
            || matches!(self.definitions.resolve(&member.shape), Shape::Nullable(_));
        let is_group = match self.definitions.non_null(&member.shape) {
            Shape::Object(_) | Shape::Union(_) => true,
            Shape::List(item) => !self.definitions.is_repeated_input(item),
            _ => false,
        };
        is_optional && is_group
    }

    /// A row or optional group that was spelled by names, unless all its inputs were left alone.
    pub(super) fn unless_blank(
        &mut self,
        shape: &'a Shape,
        pieces: &mut [Piece<'a>],
        at: At<'a>,
    ) -> Optional<'a> {
        if pieces.iter().all(Piece::is_blank) {
            return Ok(None);
        }
        let value = self.value(shape, Sent::of(pieces), at)?;
        let is_blank = match self.definitions.non_null(shape) {
            _ if self.purpose == Purpose::Editing => false,
            // Some clients send `false` for a box that nobody ticked.
            Shape::Object(object) => {
                object.members().iter().any(|member| member.field.is_required())
                    && is_untouched(value)
            }
            _ => matches!(value, Input::Blank),
        };
        Ok(if is_blank { None } else { Some(value) })
    }

    /// What an input that was left empty stands for.
    fn blank(&self, member: &Member) -> Option<Input<'a>> {
        let Shape::Leaf(leaf) = self.definitions.resolve(&member.shape) else {
            return if member.has_default() { None } else { Some(Input::Blank) };
        };
        let takes_empty_text = || {
            leaf.kind == LeafKind::Text
                && member.field.choices().is_none()
                && leaf.trial.is_some_and(|trial| trial.attempt(Input::Text("")).is_ok())
        };
        match leaf.kind {
            LeafKind::Bool => Some(Input::Bool(false)),
            _ if member.absence == Absence::Unknown && member.field.is_multiple() => {
                Some(Input::List(&[]))
            }
            _ if member.absence == Absence::Unknown => Some(Input::Blank),
            _ if takes_empty_text() => Some(Input::Text("")),
            _ if member.has_default() || leaf.trial.is_none() && !member.field.is_required() => {
                None
            }
            _ => Some(Input::Blank),
        }
    }

    /// What a member that was left out stands for.
    pub(super) fn absent(&mut self, member: &'a Member, at: At<'a>) -> Optional<'a> {
        if member.absence == Absence::NeedsNull {
            return Ok(Some(Input::Null));
        }
        if at.extent == Extent::Partial {
            return Ok(None);
        }
        let field = &member.field;
        let value = match (member.absence, self.definitions.resolve(&member.shape)) {
            _ if let Some(fixed) = fixed_value(field) => {
                return self.member(member, Sent::Whole(Input::from_value(fixed, self.arena)), at);
            }
            (Absence::Empty | Absence::Unknown, _) => return Ok(None),
            (Absence::Custom, _) if !(self.omits_unticked && member.is_published) => {
                return Ok(None);
            }
            // Shown again with `false`, a row that was left alone would no longer be blank.
            (Absence::Missing, Shape::Leaf(_)) if self.purpose == Purpose::Editing => {
                return Ok(None);
            }
            (_, Shape::Leaf(leaf)) if leaf.kind == LeafKind::Bool => Input::Bool(false),
            (Absence::Custom, Shape::List(_)) if field.choices().is_some() => Input::List(&[]),
            (Absence::Custom, _) => return Ok(None),
            (_, Shape::List(_)) => Input::List(&[]),
            (_, Shape::Map(_)) => Input::Object(&[]),
            (_, Shape::Leaf(leaf))
                if leaf.kind == LeafKind::Composite
                    && leaf.trial.is_some_and(|trial| trial.attempt(Input::Unsent).is_ok()) =>
            {
                Input::List(&[])
            }
            // In a form, each of its inputs is then told what it lacks.
            (_, Shape::Object(object))
                if self.medium.is_form()
                    || !object.members().iter().any(|member| member.field.is_required()) =>
            {
                self.admit(at)?;
                self.object_of_pieces(object, &mut [], at.deeper())?
            }
            _ => return Ok(None),
        };
        self.spend(1)?;
        Ok(Some(value))
    }
}

/// Gives a relation that was not sent under its member's name the pieces that have its other one.
fn group_by_relation_names(object: &Object, pieces: &mut [Piece<'_>]) {
    for (place, name) in object.relation_names() {
        let place = place as u32;
        if pieces.iter().any(|piece| piece.group == place) {
            continue;
        }
        for piece in pieces.iter_mut() {
            if piece.group == NO_MEMBER && piece.rest.strip(name).is_some() {
                piece.group = place;
            }
        }
    }
}

fn is_untouched(value: Input<'_>) -> bool {
    match value {
        Input::Null | Input::Blank | Input::Bool(false) | Input::Text("") => true,
        Input::List(items) => items.iter().all(|item| is_untouched(*item)),
        Input::Object(pairs) => pairs.iter().all(|(_, member)| is_untouched(*member)),
        _ => false,
    }
}
