//! For relmap's own crates and the code that its derives generate. Exempt from semantic versioning.

pub mod derived;
pub mod describe;
pub mod runner;

/// What values are, all the way down.
pub mod shape {
    pub use crate::model::{
        Absence, Definition, Definitions, Direction, Hooks, Leaf, LeafKind, Member, Object, Opaque,
        Shape, ShapeBuilder, Shapes, Tagging, TextFormat, Union, Unknown, Variant, VariantRole,
    };
    pub use crate::value::{File, Input, Mismatch, Pair, Reason, Step, Trial, Wants, parse_input};

    /// The shapes of a type's attributes.
    pub fn of_attributes(description: crate::model::Description) -> Shapes {
        description.attribute_shapes()
    }
}
