//! Resource objects and their identifiers.

use relmap_core::format::schema::{Presence, RelationType, ResourceType, Schema, Schemas};
use relmap_core::{Cardinality, Description};

pub(super) fn named(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    schemas.define_resource(description, |schemas, resource| object(resource, schemas))
}

/// Whether resources of a type have an id, or a URL to stand for one.
pub(super) fn identity(description: Description, schemas: &mut Schemas<'_>) -> Presence {
    let resource = schemas.resource_type(description);
    resource.id.max(resource.href)
}

pub(super) fn identifier(type_name: Schema) -> Schema {
    Schema::object().required("type", type_name).required("id", Schema::string())
}

fn object(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let mut own = resource.clone();
    own.attributes.retain(|attribute| attribute.name != "id");
    let mut attributes = own.with_attributes(Schema::object());
    let mut relationships = Schema::object();
    for relation in &resource.relations {
        // Targets that cannot be identified are an attribute.
        let identity = identity(relation.target, schemas);
        if identity != Presence::Always && relation.can_embed {
            attributes = attributes.optional(&relation.name, Schema::any());
        }
        let namesakes = resource.relations.iter().filter(|other| other.name == relation.name);
        let data = Schema::any_of(namesakes.map(|namesake| linkage(namesake, schemas)));
        relationships =
            relationships.optional(&relation.name, relationship(data).described(relation.doc));
    }
    let links = Schema::object().required("self", super::link(schemas));
    identifier(resource.type_name.clone())
        .unless_empty("attributes", attributes)
        .unless_empty("relationships", relationships.open_if(resource.is_open))
        .property("links", links, resource.href)
        .optional(
            "meta",
            schemas.define("ResourceMeta", |schemas| super::meta(Schema::object(), schemas)),
        )
}

fn relationship(data: Schema) -> Schema {
    Schema::object()
        .optional("links", Schema::object().optionals(&["self", "related"], Schema::string()))
        .optional("data", data)
        .optional("meta", Schema::object().open_if(true))
}

pub(super) fn linkage(relation: &RelationType, schemas: &mut Schemas<'_>) -> Schema {
    let target = identifier(schemas.resource_type(relation.target).type_name)
        .optional("meta", Schema::object().open_if(true));
    match relation.cardinality {
        Cardinality::One => target.or_null(),
        Cardinality::Many => Schema::array(target),
    }
}
