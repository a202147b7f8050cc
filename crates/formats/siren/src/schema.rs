//! Siren's documents as JSON Schemas.

use relmap_core::Description;
use relmap_core::format::schema::{Presence, ResourceType, Schema, Schemas, Subject};

use crate::error::siren_name;

pub(crate) fn of(subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
    Some(match subject {
        Subject::Resource(description) => named(description, schemas),
        Subject::Collection { head, member, .. } => {
            let mut members = vec![named(member, schemas)];
            if head.is_open {
                members.push(error(schemas));
            }
            let classes = Schema::any_of([head.type_name.clone(), Schema::constant("collection")]);
            entity(head, schemas)
                .required("class", Schema::array(classes))
                .required("entities", Schema::array(Schema::any_of(members)))
        }
        Subject::Linkage(holder) => entity(holder, schemas),
        Subject::Problem => error(schemas),
        _ => return None,
    })
}

fn named(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    schemas.define_resource(description, |schemas, resource| entity(resource, schemas))
}

/// One that rides on a resource has no status.
fn error(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("Error", |schemas| {
        let mut error = schemas.problem_type();
        for attribute in &mut error.attributes {
            if attribute.name == "status" {
                attribute.presence = Presence::Sometimes;
            }
            attribute.name = siren_name(&attribute.name).to_owned();
        }
        entity(&error, schemas)
    })
}

fn entity(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let is_leaf = resource.relations.is_empty() && !resource.is_open;
    let entities = if is_leaf { Presence::Never } else { Presence::Sometimes };
    let links = Schema::array(schemas.define("Link", |_| link()));
    Schema::object()
        .required("class", Schema::array(resource.type_name.clone()))
        .optional("rel", texts())
        .optional("title", Schema::string())
        .unless_empty("properties", resource.with_attributes(Schema::object()))
        .property("entities", sub_entities(resource, schemas), entities)
        .optional("actions", Schema::array(schemas.define("Action", |_| action())))
        .property("links", links, resource.href.max(Presence::Sometimes))
}

fn sub_entities(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let embedded = resource.relations.iter().filter(|relation| relation.can_embed);
    let mut kinds: Vec<Schema> = embedded.map(|relation| named(relation.target, schemas)).collect();
    kinds.push(schemas.define("Link", |_| link()));
    if resource.is_open {
        kinds.push(Schema::object().required("rel", texts()).open_if(true));
    }
    Schema::array(Schema::any_of(kinds))
}

fn texts() -> Schema {
    Schema::array(Schema::string())
}

fn link() -> Schema {
    Schema::object()
        .required("rel", texts())
        .required("href", Schema::string())
        .optional("class", texts())
        .optionals(&["title", "type"], Schema::string())
}

fn action() -> Schema {
    let scalar = || Schema::any().with("type", vec!["string", "number"]);
    let offered = Schema::object()
        .optional("title", Schema::string())
        .required("value", scalar())
        .optional("selected", Schema::of_type("boolean"));
    let field = Schema::object()
        .required("name", Schema::string())
        .required("type", Schema::string())
        .optional("value", Schema::any_of([scalar(), Schema::array(offered)]))
        .optionals(&["title", "pattern", "accept"], Schema::string())
        .optional("multiple", Schema::of_type("boolean"))
        .with_plain_constraints()
        .optionals(&["minItems", "maxItems"], Schema::of_type("integer"))
        .optional("errors", texts());
    Schema::object()
        .required("name", Schema::string())
        .required("method", Schema::string())
        .required("href", Schema::string())
        .optionals(&["title", "type"], Schema::string())
        .optional("fields", Schema::array(field))
}
