//! The second stage: named values to one tree in the shape of the input.
//!
//! Afterwards every member has its declared name, text has the type that is declared for it, and
//! what a form leaves out or blank is said in values. What fits no shape stays as it was sent, for
//! the next stages to refuse.

mod leaves;
mod lists;
mod objects;
mod piece;
mod places;
mod settled;
mod spellings;
mod targets;
mod top;
mod unions;
mod urls;
mod whole_objects;

use bumpalo::Bump;
use relmap_core::__private::runner::{body_values, limit_error, too_many_values};
use relmap_core::__private::shape::{Definitions, Input, Member, Shape, Shapes, parse_input};
use relmap_core::{Context, Error, Field, Form, Limits, Method};

use self::piece::{Piece, Rest, Sent};
pub(crate) use self::places::Places;
pub(crate) use self::spellings::Spellings;
use self::targets::Targets;
pub(crate) use self::targets::stray_url;
use crate::decode::{Decoded, Medium};
use crate::environment::{Client, Environment};
use crate::name::Step;

/// Builds the input's form, which few bodies need.
pub(crate) type FormOf = fn(&Context<'_>) -> Form;

/// What a body is arranged for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// To be checked. A row or optional group that is all blank is absent.
    Submitting,
    /// To be shown again with a row more or less. Blank rows stay.
    Editing,
}

/// Whether a value replaces another or, in a merge patch, changes only what it names.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Whole,
    Partial,
}

impl Extent {
    #[inline]
    pub(crate) fn of(method: &Method) -> Self {
        if *method == Method::PATCH { Self::Partial } else { Self::Whole }
    }
}

/// Arranges a body. With `places`, it also finds where those fields were written.
///
/// The error is a limit that was passed, or a name that cannot be followed.
#[inline]
pub(crate) fn arrange<'a>(
    decoded: &Decoded<'a>,
    shapes: &'a Shapes,
    form: FormOf,
    purpose: Purpose,
    places: Option<&mut Places<'a>>,
    arena: &'a Bump,
    environment: &Environment<'_>,
) -> Result<Input<'a>, Error> {
    let mut arranger = Arranger::new(decoded, shapes, form, purpose, places, arena, environment);
    arranger.top(decoded, Extent::of(environment.context.request().method()), environment.context)
}

struct Arranger<'r, 'a> {
    shapes: &'a Shapes,
    form: FormOf,
    definitions: &'a Definitions,
    arena: &'a Bump,
    environment: &'r Environment<'r>,
    limits: &'r Limits,
    medium: Medium,
    has_envelope: bool,
    /// Whether a box that is not sent was seen and left unticked, so that no default applies.
    omits_unticked: bool,
    purpose: Purpose,
    places: Option<&'r mut Places<'a>>,
    /// Defaults, JSON text and the tries of an untagged enum all make values that were not sent.
    values_left: usize,
    rows_left: usize,
    targets: Targets<'a>,
}

/// Where in the shape a value is.
#[derive(Clone, Copy)]
struct At<'a> {
    /// The field of the member that holds it.
    field: &'a Field,
    extent: Extent,
    depth: usize,
    /// Whether its name said that it is JSON text.
    is_json_text: bool,
}

type Arranged<'a> = Result<Input<'a>, Error>;

impl<'r, 'a> Arranger<'r, 'a> {
    #[inline]
    fn new(
        decoded: &Decoded<'a>,
        shapes: &'a Shapes,
        form: FormOf,
        purpose: Purpose,
        places: Option<&'r mut Places<'a>>,
        arena: &'a Bump,
        environment: &'r Environment<'r>,
    ) -> Self {
        let is_from_page = || {
            *environment.context.request().method() == Method::PUT
                || environment.client == Client::Browser
        };
        Self {
            shapes,
            form,
            definitions: &shapes.definitions,
            arena,
            environment,
            limits: environment.limits,
            medium: decoded.medium,
            has_envelope: decoded.envelope.is_some(),
            omits_unticked: decoded.medium == Medium::Form && is_from_page(),
            purpose,
            places,
            values_left: body_values(environment.limits) / 4 * 5,
            rows_left: environment.limits.rows(),
            targets: Targets::default(),
        }
    }
    /// [`Input::Blank`] stands for a value that was left empty.
    fn value(&mut self, shape: &'a Shape, sent: Sent<'_, 'a>, mut at: At<'a>) -> Arranged<'a> {
        self.admit(at)?;
        let sent = match sent {
            Sent::Pieces(pieces)
                if !pieces.is_empty() && pieces.iter().all(|piece| piece.rest.is_json_text()) =>
            {
                pieces.iter_mut().for_each(|piece| piece.rest = Rest::Arrived);
                at.is_json_text = true;
                Sent::of(pieces)
            }
            other => other,
        };
        let shape = self.definitions.resolve(shape);
        if let Sent::Whole(Input::Text(text)) = sent
            && self.is_nested(shape)
            && starts_a_container(text)
            && let Some(parsed) = self.parse(text)?
        {
            return self.as_json(|own| own.value(shape, Sent::Whole(parsed), at));
        }
        match shape {
            Shape::Leaf(leaf) => self.leaf(leaf, sent, at),
            Shape::Nullable(inner) => self.nullable(inner, sent, at),
            Shape::List(item) => self.list(item, sent, at),
            Shape::Map(item) => self.map(item, sent, at),
            Shape::Object(object) => self.object(object, sent, at),
            Shape::Union(union) => self.union(union, sent, at),
            Shape::Named(_) => Ok(Input::Null),
        }
    }

    #[inline]
    fn admit(&mut self, at: At<'a>) -> Result<(), Error> {
        if at.depth > self.limits.nesting() {
            return Err(limit_error("levels of nesting", "nesting", self.limits.nesting()));
        }
        self.spend(1)
    }

    #[inline]
    fn spend(&mut self, values: usize) -> Result<(), Error> {
        self.values_left = self
            .values_left
            .checked_sub(values)
            .ok_or_else(|| too_many_values(body_values(self.limits)))?;
        Ok(())
    }

    fn nullable(&mut self, inner: &'a Shape, sent: Sent<'_, 'a>, at: At<'a>) -> Arranged<'a> {
        let is_blank = match &sent {
            Sent::Whole(Input::Null) => return Ok(Input::Null),
            Sent::Whole(value) => *value == Input::Text(""),
            Sent::Pieces(pieces) => {
                self.purpose == Purpose::Submitting && pieces.iter().all(Piece::is_blank)
            }
        };
        match self.definitions.resolve(inner) {
            Shape::Leaf(_) => {}
            // On a PATCH, `None` often means "leave it", and a person has emptied the list.
            Shape::List(_) | Shape::Map(_) if at.extent == Extent::Partial => {}
            Shape::List(_) if !self.medium.is_form() && matches!(sent, Sent::Whole(_)) => {}
            _ if is_blank => return Ok(Input::Null),
            _ => {}
        }
        // It is the same value that is counted again.
        self.values_left += 1;
        Ok(match self.value(inner, sent, at)? {
            Input::Blank => Input::Null,
            value => value,
        })
    }

    /// Arranges what lies one step further in. `pieces` have taken that step already.
    fn step(
        &mut self,
        step: Step<'a>,
        written: Step<'a>,
        pieces: &mut [Piece<'a>],
        arrange: impl FnOnce(&mut Self, Sent<'_, 'a>) -> Result<Option<Input<'a>>, Error>,
    ) -> Result<Option<Input<'a>>, Error> {
        if let Some(places) = &mut self.places {
            places.enter(step, written, pieces);
        }
        let arranged = arrange(self, Sent::of(pieces));
        if let Some(places) = &mut self.places {
            places.leave();
        }
        arranged
    }

    /// As [`step`](Self::step), inside a whole value.
    #[inline(always)]
    fn step_inside<T>(
        &mut self,
        step: Step<'a>,
        written: Step<'a>,
        arrange: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if let Some(places) = &mut self.places {
            places.enter(step, written, &[]);
        }
        let arranged = arrange(self);
        if let Some(places) = &mut self.places {
            places.leave();
        }
        arranged
    }

    /// The value that `text` is as JSON, if it is any.
    fn parse(&mut self, text: &'a str) -> Result<Option<Input<'a>>, Error> {
        match parse_input(text, self.arena, self.limits, self.values_left / 2) {
            Ok((value, count)) => self.spend(2 * count).map(|()| Some(value)),
            Err(error) if error.is_limit() => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// Whether text for `shape` is JSON text, as where a form has one input for all of it.
    fn is_nested(&self, shape: &Shape) -> bool {
        match shape {
            Shape::Object(_) | Shape::Map(_) => true,
            Shape::List(item) => !self.definitions.is_repeated_input(item),
            Shape::Union(union) => !union.has_untagged(),
            Shape::Leaf(_) | Shape::Nullable(_) | Shape::Named(_) => false,
        }
    }

    fn as_json(&mut self, arrange: impl FnOnce(&mut Self) -> Arranged<'a>) -> Arranged<'a> {
        if let Some(places) = &mut self.places {
            places.hide_inside();
        }
        let outer = (self.medium, self.omits_unticked);
        (self.medium, self.omits_unticked) = (Medium::Json, false);
        let arranged = arrange(self);
        (self.medium, self.omits_unticked) = outer;
        arranged
    }
}

impl<'a> At<'a> {
    #[inline]
    fn member(self, member: &'a Member) -> Self {
        Self { field: &member.field, is_json_text: false, ..self.deeper() }
    }
    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

fn starts_a_container(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}
