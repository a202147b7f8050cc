//! From domain values to resources.

mod builder;
mod case;
mod context;
mod finish;
mod keys;
mod localize;
mod mapper;
mod maybe_loaded;
mod policy;
mod prefill;
mod problem_resource;
mod publish;
mod reference;
mod relation_builder;
mod selection;
mod survey;
mod to_document;
mod to_form;
mod workspace;

pub use builder::ResourceBuilder;
pub use case::Case;
pub use context::{Context, FormsWritten, Settings};
pub use keys::{keep_key, prefer_loaded};
pub use mapper::{Mapped, Mapper, OwnMapper, ToResource};
pub use maybe_loaded::MaybeLoaded;
pub(crate) use policy::Namespace;
pub use policy::Policy;
pub use reference::Reference;
pub use relation_builder::RelationBuilder;
pub use selection::Selection;
pub use survey::{mistakes, reachable};
pub use to_document::{Sink, ToDocument, emit_collection};
pub use to_form::ToForm;
pub use workspace::Workspace;
