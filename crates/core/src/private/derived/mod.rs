//! What the code that the derives generate calls.

mod echo;
mod forms;
mod functions;
mod relations;
mod shapes;
mod values;

pub use echo::{EchoBySerde, NoEcho};
pub use forms::{
    ShapeCache, computes, find_relations, fixed, plain_context, with_aliases, with_fields,
    with_initial_value,
};
pub use functions::{MaybeHref, call, call_with_context, violations};
pub use relations::{
    Here, Many, Named, One, describe_items, describe_many, describe_mapper, describe_one,
    embed_many, embed_one, many_ids, target_of,
};
pub use serde;
pub use shapes::{
    HooksByForm, HooksBySerde, Known, NestedCheck, NoHooks, Scalar, ShapeByChoices, ShapeByForm,
    ShapeByKnown, ShapeBySchema, ShapeByTrial, Site, TypeProbe, converted, tuple, with_absence,
};
pub use values::{
    AttributeValue, ByInto, BySerde, IsResource, NoResource, Probe, address_of, flatten_map,
    flatten_value, is_never_null, meta_members, origin_of, part, segment, serializer, shows_forms,
    title, variant,
};

pub use crate::mapping::{in_place, keep_key, prefer_loaded};
pub use crate::model::{
    Address, Declarations, DeclaredForm, DeclaredLink, DeclaredRelation, DeclaredUrl, Derived,
    HrefWriter, IdSource, Presence, StaticRel,
};
pub use crate::text::StaticName;
