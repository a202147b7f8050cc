//! The neutral model that mappers fill and formats read.

mod address;
mod association;
mod attribute;
mod attribute_list;
mod buffers;
mod declarations;
mod description;
mod deserializer;
mod document;
mod extensions;
mod foreign_href;
mod foreign_relation;
mod foreign_resource;
mod form;
mod href;
mod href_writer;
mod kept;
mod link;
mod meta;
mod method;
mod problem;
mod rel;
mod relation;
mod request;
mod resource;
mod shape;
mod slots;
mod to_data;

pub use address::{Address, IdSource, Variables};
pub use association::Association;
pub use attribute::Attribute;
pub(crate) use buffers::Buffers;
pub use declarations::{
    Declarations, DeclaredForm, DeclaredLink, DeclaredRelation, DeclaredUrl, Presence,
};
pub use description::{Derived, Description};
pub use document::{CollectionResource, Document, Extent};
pub(crate) use extensions::Extensions;
pub use form::{
    Choice, ChoiceIndex, Choices, Edit, Encoding, Field, Form, Group, GroupKind, InputKind, Part,
    Patch,
};
pub(crate) use form::{LeftOut, Nesting, ValueRole};
pub use href::{Href, check_segment, is_url};
pub use href_writer::HrefWriter;
pub use kept::Kept;
pub(crate) use kept::KeptSlot;
pub use link::{Link, Render};
pub use meta::Meta;
pub use method::Method;
pub use problem::{Problem, Source, Violation, violations_value};
pub(crate) use rel::RelKind;
pub use rel::{Rel, StaticRel};
pub(crate) use relation::Linkage;
pub use relation::{Cardinality, Relation};
pub use request::{Request, Values};
pub(crate) use resource::Identity;
pub use resource::Resource;
pub(crate) use shape::Declared;
pub use shape::{
    Absence, Definition, Definitions, Direction, Enumeration, Hooks, Leaf, LeafKind, Member,
    Object, Opaque, Shape, ShapeBuilder, Shapes, Tagging, TextFormat, Union, Unknown, Variant,
    VariantRole,
};
pub(crate) use slots::Slots;
