//! The documents as JSON Schemas.

use relmap_core::format::schema::{Presence, RelationType, ResourceType, Schema, Schemas, Subject};
use relmap_core::{Cardinality, Description, Rel, Value};

pub(crate) fn of(subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
    Some(match subject {
        Subject::Resource(description) => named(description, schemas),
        Subject::Collection { head, member, .. } => collection(head, member, schemas),
        Subject::Linkage(holder) => resource(holder, schemas).required("_meta", meta(true)),
        Subject::Problem => resource(&schemas.problem_type(), schemas)
            .required("_meta", meta(false).required("message", Schema::string())),
        _ => return None,
    })
}

fn named(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    schemas.define_resource(description, |schemas, own| resource(own, schemas))
}

fn meta(success: bool) -> Schema {
    Schema::object().required("success", Schema::of_type("boolean").with("const", success))
}

fn key(rel: &Rel, schemas: &Schemas<'_>) -> String {
    schemas.context().compact_rel(rel).to_string()
}

fn collection(head: &ResourceType, member: Description, schemas: &mut Schemas<'_>) -> Schema {
    let type_name = head.type_name.get("const").and_then(Value::as_str).unwrap_or_default();
    let members = Schema::array(named(member, schemas));
    let embedded = Schema::object().required(&key(&type_name.into(), schemas), members);
    let count = || Schema::of_type("integer");
    let meta =
        meta(true).required("dataCount", count()).optionals(&["dataLimit", "dataTotal"], count());
    resource(head, schemas)
        .required("_meta", meta)
        .required("_embedded", embedded.open_if(head.is_open))
}

fn resource(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let curie = schemas.define("Curie", |_| {
        Schema::object()
            .required("name", Schema::string())
            .required("href", Schema::string())
            .optional("templated", Schema::of_type("boolean"))
    });
    Schema::object()
        .optional("_meta", meta(true))
        .unless_empty("_links", links(resource, schemas))
        .optional("_curies", Schema::map(curie))
        .unless_empty("_data", resource.with_attributes(Schema::object()))
        .unless_empty("_embedded", embedded(resource, schemas))
        .optional("_forms", Schema::map(schemas.define("Form", |_| form())))
}

fn links(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let link = schemas.plain_link_properties();
    let mut links = Schema::object().property("self", link.clone(), resource.href);
    for own in &resource.links {
        links = links.property(&key(&own.rel, schemas), link.clone(), own.presence);
    }
    for relation in &resource.relations {
        if relation.cardinality == Cardinality::One || relation.href != Presence::Never {
            links =
                links.optional(&key(&relation.rel, schemas), link.clone().described(relation.doc));
        }
    }
    if resource.is_open { links.with("additionalProperties", link) } else { links }
}

fn embedded(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let mut embedded = Schema::object();
    for relation in &resource.relations {
        let rel = key(&relation.rel, schemas);
        let of_rel: Vec<&RelationType> =
            resource.relations.iter().filter(|other| key(&other.rel, schemas) == rel).collect();
        let whole = of_rel.iter().filter(|each| each.can_embed);
        let mut kinds: Vec<Schema> = whole.map(|each| named(each.target, schemas)).collect();
        kinds.push(schemas.define("Reference", reference));
        let target = Schema::any_of(kinds);
        let schema = match of_rel[..] {
            [only] if only.cardinality == Cardinality::One => target,
            [_] => Schema::array(target),
            _ => Schema::any_of([target.clone(), Schema::array(target)]),
        };
        embedded = embedded.optional(&rel, schema.described(relation.doc));
    }
    embedded.open_if(resource.is_open)
}

/// Its `_data` is closed, or any resource would pass for one.
fn reference(schemas: &mut Schemas<'_>) -> Schema {
    let id = Schema::object().required("id", Schema::any()).with("additionalProperties", false);
    Schema::object()
        .optional("_links", Schema::object().required("self", schemas.plain_link_properties()))
        .optional("_data", id)
        .with("maxProperties", 1)
}

fn form() -> Schema {
    let with_name = || Schema::object().required("name", Schema::string());
    let option =
        Schema::object().required("value", Schema::any()).optional("label", Schema::string());
    let rule = with_name()
        .required("description", Schema::string())
        .optional("pattern", Schema::string())
        .optional("value", Schema::any())
        .optional("options", Schema::array(option));
    let field = with_name()
        .required("type", Schema::string())
        .optionals(&["label", "placeholder", "accept"], Schema::string())
        .optional("value", Schema::any())
        .optionals(&["checked", "readonly", "required", "multiple"], Schema::of_type("boolean"))
        .optional("_rules", Schema::map(rule))
        .optional("_errors", Schema::map(with_name().required("message", Schema::string())));
    with_name()
        .optional("title", Schema::string())
        .required("method", Schema::string())
        .required("enctype", Schema::string())
        .required("action", Schema::string())
        .optional("_fields", Schema::map(field))
}
