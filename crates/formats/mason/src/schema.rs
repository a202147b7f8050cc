//! Mason's documents as JSON Schemas.

use relmap_core::format::schema::{Presence, RelationType, ResourceType, Schema, Schemas, Subject};
use relmap_core::{Cardinality, Description, Rel};

pub(crate) fn of(subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
    Some(match subject {
        Subject::Resource(description) => named(description, schemas),
        Subject::Collection { head, member, .. } => {
            object(head, schemas).required("items", Schema::array(named(member, schemas)))
        }
        Subject::Linkage(holder) => object(holder, schemas),
        Subject::Problem => Schema::object()
            .optional("@namespaces", namespaces(schemas))
            .required("@error", error(schemas)),
        Subject::Body(input) => input.plain.clone(),
        _ => return None,
    })
}

fn named(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    schemas.define_resource(description, |schemas, resource| object(resource, schemas))
}

/// One schema serves at the root and further in, where nothing has `@meta` or `@namespaces`.
fn object(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let meta = Schema::object().optional("@title", Schema::string());
    let root =
        Schema::object().optional("@meta", meta).optional("@namespaces", namespaces(schemas));
    let mut object = resource.with_attributes(root);
    for relation in &resource.relations {
        let namesakes = resource.relations.iter().filter(|other| other.name == relation.name);
        let mut kinds: Vec<Schema> =
            namesakes.filter_map(|namesake| nested(namesake, schemas)).collect();
        if !kinds.is_empty() {
            // A key that makes no link is an attribute of the relation's name.
            let keys =
                resource.attributes.iter().filter(|attribute| attribute.name == relation.name);
            kinds.extend(keys.map(|key| key.schema.clone()));
            object = object.optional(&relation.name, Schema::any_of(kinds).described(relation.doc));
        }
    }
    object = object.unless_empty("@controls", controls(resource, schemas));
    if resource.is_open { object.optional("@error", error(schemas)) } else { object }
}

/// `None` for a relation that is only ever a control.
fn nested(relation: &RelationType, schemas: &mut Schemas<'_>) -> Option<Schema> {
    let whole = relation.can_embed.then(|| named(relation.target, schemas));
    if relation.cardinality == Cardinality::One {
        return whole;
    }
    let reference = schemas.define("Reference", |schemas| {
        let controls = Schema::object().required("self", control(schemas));
        Schema::object()
            .optional("id", Schema::any())
            .optional("@controls", controls)
            .with("additionalProperties", false)
    });
    Some(Schema::array(Schema::any_of(whole.into_iter().chain([reference]))))
}

/// Forms are controls too, under their names.
fn controls(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let (context, control) = (schemas.context(), control(schemas));
    let links = resource.links.iter().map(|link| (&link.rel, link.presence));
    let relations = resource.relations.iter().map(|relation| (&relation.rel, Presence::Sometimes));
    let mut object = Schema::map(control.clone());
    for (rel, presence) in [(&Rel::SELF, resource.href)].into_iter().chain(links).chain(relations) {
        let key = context.compact_rel_if(rel, |curie| curie.uri_prefix().is_some()).to_string();
        object = object.property(&key, control.clone(), presence);
    }
    object
}

fn control(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("Control", |schemas| {
        let texts = || Schema::array(Schema::string());
        let file = Schema::object()
            .required("name", Schema::string())
            .optional("title", Schema::string())
            .optional("accept", texts());
        Schema::object()
            .required("href", Schema::string())
            .optional("isHrefTemplate", Schema::of_type("boolean"))
            .optionals(&["title", "method", "encoding", "jsonFile"], Schema::string())
            .optionals(&["output", "accept"], texts())
            .optionals(&["schema", "template"], Schema::object().open_if(true))
            .optional("files", Schema::array(file))
            .optional("alt", Schema::array(control(schemas)))
    })
}

fn namespaces(schemas: &mut Schemas<'_>) -> Schema {
    schemas
        .define("Namespaces", |_| Schema::map(Schema::object().required("name", Schema::string())))
}

fn error(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("ErrorObject", |schemas| {
        Schema::object()
            .required("@message", Schema::string())
            .optionals(&["@id", "@code", "@details", "@time"], Schema::string())
            .optional("@messages", Schema::array(Schema::string()))
            .optional("@httpStatusCode", Schema::of_type("integer"))
            .optional("@controls", Schema::map(control(schemas)))
            .open_if(true)
    })
}
