use super::registry::{Claim, Registry, pascal_case, reference};
use super::{InputType, ResourceType, Schema};
use crate::model::{Description, Presence};
use crate::write::WriteContext;

/// A kind of document, of which a format is asked for the schema.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Subject<'s> {
    /// One resource.
    Resource(Description),
    /// A collection.
    #[non_exhaustive]
    Collection {
        /// What it has besides its members. Its type name is theirs, and it has no relations.
        head: &'s ResourceType,
        /// The type of its members.
        member: Description,
    },
    /// A resource with no id that holds one of the relations listed, whose targets are known.
    Linkage(&'s ResourceType),
    /// What the format writes for `None`, if that is no 404.
    Nothing,
    /// A problem.
    Problem,
    /// A request's body, if the format reads those.
    Body(&'s InputType),
}

/// What a format builds its schemas with. It names them, so that each is written once.
#[derive(Debug)]
pub struct Schemas<'s> {
    pub(super) registry: &'s mut Registry,
    context: &'s WriteContext<'s>,
    /// That of a member which `fields` can leave out.
    pub(super) selectable: Presence,
}

impl<'s> Schemas<'s> {
    pub(crate) fn new(
        registry: &'s mut Registry,
        context: &'s WriteContext<'s>,
        selectable: Presence,
    ) -> Self {
        Self { registry, context, selectable }
    }

    /// The format's context, for spelling rels. Its request is a GET of `/`.
    pub fn context(&self) -> &'s WriteContext<'s> {
        self.context
    }

    /// A reference to one of the format's own schemas, which `build` makes the first time. `Link` is
    /// called `HalLink` for the format `hal`.
    pub fn define(&mut self, name: &str, build: impl FnOnce(&mut Self) -> Schema) -> Schema {
        let name = self.prefixed(name);
        self.named(name.clone(), &name, build)
    }

    /// A reference to the format's schema for resources of a type, which `build` makes the first
    /// time. For an enum, that is any of its variants' schemas.
    pub fn define_resource(
        &mut self,
        description: Description,
        build: impl Fn(&mut Self, &ResourceType) -> Schema,
    ) -> Schema {
        let mut references = Vec::new();
        for variant in description.types() {
            let key = format!("{} {}", self.context.format_name(), variant.identity());
            references.push(self.named(key, &self.prefixed(&variant.schema_name()), |schemas| {
                let resource = schemas.resource_type(variant);
                build(schemas, &resource).described(resource.doc)
            }));
        }
        Schema::any_of(references)
    }

    pub(super) fn named(
        &mut self,
        key: String,
        wanted: &str,
        build: impl FnOnce(&mut Self) -> Schema,
    ) -> Schema {
        match self.registry.claim(key, wanted) {
            Claim::Known(name) => reference(&name),
            Claim::New(name) => {
                let schema = build(self);
                self.registry.set(name.clone(), schema);
                reference(&name)
            }
        }
    }

    pub(super) fn prefixed(&self, name: &str) -> String {
        pascal_case(self.context.format_name()) + &pascal_case(name)
    }
}
