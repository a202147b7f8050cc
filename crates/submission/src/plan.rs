//! The shape that a body is read by.

use std::any::TypeId;
use std::borrow::Cow;
use std::sync::Arc;

use relmap_core::__private::shape::{
    Absence, Definitions, Direction, Member, Object, Shape, ShapeBuilder, Shapes, Trial, Unknown,
    Wants,
};
use relmap_core::{Context, ToForm};
use serde::de::DeserializeOwned;

/// Usually `T` derives its own form, whose shapes are built once. Otherwise the constraints are
/// those of `F`, and of `T` only serde knows anything.
#[inline]
pub(crate) fn shapes<T: DeserializeOwned + 'static, F: ToForm + 'static>(
    context: &Context<'_>,
) -> Cow<'static, Arc<Shapes>> {
    if TypeId::of::<T>() == TypeId::of::<F>()
        && let Some(shapes) = F::__shapes(context)
    {
        return shapes;
    }
    let mut builder = ShapeBuilder::new(Direction::Input);
    let members = builder.members_of(&F::to_form(context));
    let mut shapes = builder.finish(Shape::Object(Object::new(members, Unknown::Kept)));
    let trial = Trial::of::<T>();
    // serde hides the types of flattened fields, so there the form's must stand for them.
    if matches!(trial.wants(), Wants::Struct(_)) {
        let members = shapes
            .top
            .into_members()
            .into_iter()
            .map(|member| left_to_serde(member, &shapes.definitions));
        shapes.top = Object::new(members.collect(), Unknown::Kept);
    }
    shapes.top = shapes.top.completed_by(Some(trial));
    // Whether the struct refuses a member that it does not have is for it to say.
    if shapes.top.unknown == Unknown::Ignored {
        shapes.top.unknown = Unknown::Asked;
    }
    Cow::Owned(Arc::new(shapes))
}

/// A plain struct converts text, and says what it lacks, as its own types ask.
fn left_to_serde(member: Member, definitions: &Definitions) -> Member {
    let shape = match definitions.non_null(&member.shape) {
        Shape::List(item)
            if definitions.is_repeated_input(item)
                && member.field.min_items().or(member.field.max_items()).is_none() =>
        {
            Shape::UNKNOWN
        }
        Shape::Leaf(leaf)
            if leaf.is_json_text(&relmap_core::Value::Null) || leaf.format.is_some() =>
        {
            member.shape.clone()
        }
        Shape::Leaf(_) => Shape::UNKNOWN,
        _ => member.shape.clone(),
    };
    Member { shape, absence: Absence::Unknown, ..member }
}
