//! The way in for descriptions of a whole API.

use crate::mapping::Context;
use crate::model::{Association, Description, Method, Presence};
use crate::schema::{InputType, ResourceType, Schemas, Subject};
use crate::write::WriteContext;

pub use crate::mapping::DocumentKind;
pub use crate::schema::{Control, Head, InputSource, Registry, controls, leaf_schema, pascal_case};

/// `context` for what is true of every request.
pub fn describing(context: Context<'_>) -> Context<'_> {
    context.describing()
}

/// `selectable` is the presence of an attribute that `fields` can leave out.
pub fn schemas<'s>(
    registry: &'s mut Registry,
    context: &'s WriteContext<'s>,
    selectable: Presence,
) -> Schemas<'s> {
    Schemas::new(registry, context, selectable)
}

pub fn head(
    schemas: &mut Schemas<'_>,
    head: Head,
    member: Description,
    is_paged: bool,
) -> ResourceType {
    schemas.head(head, member, is_paged)
}

pub fn collection(head: &ResourceType, member: Description) -> Subject<'_> {
    Subject::collection(head, member)
}

pub fn linkage_holder(schemas: &mut Schemas<'_>, owner: Description, path: &str) -> ResourceType {
    schemas.linkage_holder(owner, path)
}

pub fn input_type(
    schemas: &mut Schemas<'_>,
    source: &InputSource,
    method: &Method,
    path: &str,
) -> InputType {
    schemas.input_type(source, method, path)
}

/// Tells a type from its views and namesakes.
pub fn identity(description: Description) -> String {
    description.identity()
}

/// The types of an enum's variants, or else the type itself.
pub fn variants(description: Description) -> Vec<Description> {
    description.types()
}

/// What the schemas of a type are named after.
pub fn schema_name(description: Description) -> String {
    description.schema_name()
}

/// Whether it is never more than a foreign key.
pub fn is_key(association: &Association) -> bool {
    association.key.is_some()
}
