//! Types as JSON Schemas: what a format is told of a type, and builds its envelope from.

mod controls;
mod heads;
mod inputs;
mod json;
mod leaves;
mod members;
mod registry;
mod resource_type;
mod respell;
mod schemas;
mod survey;
mod values;

pub use heads::Head;
pub use inputs::{InputRelation, InputSource, InputType};
pub use json::Schema;
pub use leaves::leaf_schema;
pub use members::Property;
pub use registry::{Registry, pascal_case};
pub use resource_type::{LinkType, RelationType, ResourceType};
pub use respell::ValueType;
pub use schemas::{Schemas, Subject};
pub use survey::{Control, controls};
