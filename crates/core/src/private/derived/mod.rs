//! What the code that the derives generate calls.

mod fields;
mod functions;
mod relations;
mod values;

pub use fields::{
    ByChoices, ByDefault, ByFieldType, FieldType, TypeProbe, declaration, declare, relation_stem,
};
pub use functions::{MaybeHref, call, call_with_context, violations};
pub use relations::{
    Here, Many, Named, One, describe_many, describe_mapper, describe_one, embed_many, embed_one,
    many_ids, target_of,
};
pub use serde;
pub use values::{
    AttributeValue, ByInto, BySerde, Probe, flatten_value, serializer, title, variant,
};

pub use crate::model::{HrefWriter, StaticRel};
pub use crate::text::StaticName;
