//! argo's documents as JSON Schemas.

use relmap_core::format::schema::{Presence, RelationType, ResourceType, Schema, Schemas, Subject};
use relmap_core::{Cardinality, Description};

pub(crate) fn of(subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
    Some(match subject {
        Subject::Resource(description) => {
            let href = schemas.resource_type(description).href;
            entity(href, named_data(description, schemas), schemas)
        }
        Subject::Collection { head, member, .. } => {
            let count = || Schema::of_type("integer");
            let list = entity(head.href, Schema::array(nested(member, schemas)), schemas);
            list.required("length", count()).optionals(&["offset", "total"], count())
        }
        Subject::Linkage(holder) => entity(holder.href, data(holder, schemas), schemas),
        Subject::Problem => {
            entity(Presence::Sometimes, data(&schemas.problem_type(), schemas), schemas)
        }
        _ => return None,
    })
}

fn entity(href: Presence, data: Schema, schemas: &mut Schemas<'_>) -> Schema {
    let link = schemas.define("Link", |_| {
        Schema::object().required("rel", Schema::string()).required("href", Schema::string())
    });
    Schema::object()
        .property("uri", Schema::string(), href)
        .required("data", data)
        .optional("links", Schema::array(link))
}

fn named_data(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    schemas.define_resource(description, |schemas, resource| data(resource, schemas))
}

/// A resource without a URL is a plain object.
fn nested(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    let data = named_data(description, schemas);
    match schemas.resource_type(description).href {
        Presence::Never => data,
        Presence::Always => entity(Presence::Always, data, schemas),
        Presence::Sometimes => {
            Schema::any_of([entity(Presence::Always, data.clone(), schemas), data])
        }
    }
}

fn data(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let mut object = resource.with_attributes(Schema::object());
    for relation in &resource.relations {
        let namesakes = resource.relations.iter().filter(|other| other.name == relation.name);
        let mut kinds: Vec<Schema> =
            namesakes.flat_map(|namesake| spellings(namesake, schemas)).collect();
        // A key that makes no link is an attribute of the relation's name.
        let keys = resource.attributes.iter().filter(|attribute| attribute.name == relation.name);
        kinds.extend(keys.map(|key| key.schema.clone()));
        object = object.optional(&relation.name, Schema::any_of(kinds).described(relation.doc));
    }
    object
}

fn spellings(relation: &RelationType, schemas: &mut Schemas<'_>) -> Vec<Schema> {
    let reference = schemas.define("Reference", |_| {
        Schema::object()
            .optional("uri", Schema::string())
            .optional("id", Schema::any())
            .with("additionalProperties", false)
    });
    let whole = relation.can_embed.then(|| nested(relation.target, schemas));
    let targets: Vec<Schema> = whole.into_iter().chain([reference.clone()]).collect();
    if relation.cardinality == Cardinality::One {
        return targets;
    }
    let list = Schema::array(Schema::any_of(targets));
    if relation.href == Presence::Never {
        return vec![list];
    }
    // A URL that still needs a variable is not written.
    vec![entity(Presence::Always, list.clone(), schemas), reference, list]
}
