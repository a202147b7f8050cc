//! The documents as JSON Schemas.

use indexmap::IndexMap;
use relmap_core::format::schema::{
    Presence, RelationType, ResourceType, Schema, Schemas, Subject, ValueType,
};
use relmap_core::{Cardinality, Description, Rel, Value};

use crate::vocabulary::{self, CLASSES, FORMS, PAGING, PROBLEM, encoded};

pub(crate) fn of(subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
    Some(match subject {
        Subject::Resource(description) => named(description, schemas),
        Subject::Collection { head, member, .. } => collection(head, member, schemas),
        Subject::Linkage(holder) => node(holder, schemas).required("@context", context()),
        Subject::Problem => error(schemas),
        Subject::Body(input) => input.plain.clone(),
        _ => return None,
    })
}

fn named(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    schemas.define_resource(description, |schemas, resource| node(resource, schemas))
}

fn context() -> Schema {
    Schema::object().open_if(true)
}

fn node(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let class = match resource.type_name.get("const").and_then(Value::as_str) {
        Some(name) => Schema::constant([CLASSES, &encoded(name)].concat()),
        None => Schema::string(),
    };
    let node = members(resource, class, schemas);
    if resource.is_open { node.optional(PROBLEM, error(schemas)) } else { node }
}

fn collection(head: &ResourceType, member: Description, schemas: &mut Schemas<'_>) -> Schema {
    let view = schemas.define("View", |_| {
        let view = Schema::object()
            .optional("@id", Schema::string())
            .required("@type", Schema::constant("hydra:PartialCollectionView"));
        PAGING.iter().fold(view, |view, (_, name)| {
            view.optional(&["hydra:", name].concat(), Schema::string())
        })
    });
    let mut head = head.clone();
    head.links.retain(|link| PAGING.iter().all(|(rel, _)| link.rel.as_str() != *rel));
    members(&head, Schema::constant("hydra:Collection"), schemas)
        .required("@context", context())
        .optional("hydra:totalItems", Schema::of_type("integer"))
        .optional("hydra:view", view)
        .required("hydra:member", Schema::array(named(member, schemas)))
}

/// One that rides on a resource has no status.
fn error(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("Error", |schemas| {
        let mut error = schemas.problem_type();
        for status in error.attributes.iter_mut().filter(|each| each.name == "status") {
            status.presence = Presence::Sometimes;
        }
        members(&error, Schema::constant("hydra:Error"), schemas)
            .required("hydra:title", Schema::string())
            .optional("hydra:description", Schema::string())
            .optional("hydra:statusCode", Schema::of_type("integer"))
    })
}

fn members(resource: &ResourceType, class: Schema, schemas: &mut Schemas<'_>) -> Schema {
    let mut node = Schema::object()
        .optional("@context", context())
        .property("@id", Schema::string(), resource.href)
        .required("@type", class)
        .optional("hydra:title", Schema::string());
    for attribute in &resource.attributes {
        let schema = schemas.respell(&attribute.schema, value);
        node = node.property(&attribute.name, schema, attribute.presence);
    }
    for relation in &resource.relations {
        let namesakes = resource.relations.iter().filter(|other| other.name == relation.name);
        let mut kinds: Vec<Schema> = namesakes.flat_map(|each| spellings(each, schemas)).collect();
        // A key that makes no link is an attribute of the relation's name.
        let keys = resource.attributes.iter().filter(|attribute| attribute.name == relation.name);
        kinds.extend(keys.map(|key| schemas.respell(&key.schema, value)));
        node = node.optional(&relation.name, Schema::any_of(kinds).described(relation.doc));
    }
    with_forms(with_links(node, resource, schemas), schemas).open_if(resource.is_open)
}

/// In a JSON literal, a long integer stays a number.
fn value(value: ValueType) -> Schema {
    match value {
        ValueType::LongInteger(plain) => {
            let typed = Schema::object()
                .required("@value", Schema::string().with("pattern", "^-?[0-9]{16,}$"))
                .required("@type", Schema::constant("xsd:integer"));
            Schema::any_of([plain, typed])
        }
        ValueType::Object { .. } => value.into_json(str::to_owned).optional("@context", context()),
        _ => value.into_json(str::to_owned),
    }
}

fn spellings(relation: &RelationType, schemas: &mut Schemas<'_>) -> Vec<Schema> {
    let by_id = schemas.define("Reference", |_| {
        Schema::object()
            .optional("@context", context())
            .required("@type", Schema::string())
            .optional("id", Schema::any())
            .with("additionalProperties", false)
            .described("A target that has no URL.")
    });
    let mut targets = Vec::from_iter(relation.can_embed.then(|| named(relation.target, schemas)));
    targets.push(Schema::string());
    let mut kinds = match relation.cardinality {
        Cardinality::One => [targets, vec![by_id, Schema::of_type("null")]].concat(),
        Cardinality::Many => vec![Schema::array(Schema::any_of([targets, vec![by_id]].concat()))],
    };
    if relation.href != Presence::Never {
        kinds.push(link(schemas));
    }
    kinds
}

/// None is required: a link that writes is a form, and a type does not tell which do.
fn with_links(node: Schema, resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let linked = resource.relations.iter().filter(|relation| relation.href != Presence::Never);
    let own = resource.links.iter().map(|link| &link.rel);
    let mut counts: IndexMap<String, usize> = IndexMap::new();
    for rel in own.chain(linked.map(|relation| &relation.rel)) {
        *counts.entry(key(rel, schemas)).or_default() += 1;
    }
    let one_or_more = |one: Schema| Schema::any_of([one.clone(), Schema::array(one)]);
    let link = link(schemas);
    let node = counts.iter().fold(node, |node, (key, count)| {
        let is_lone = *count == 1 && !resource.is_open;
        node.optional(key, if is_lone { link.clone() } else { one_or_more(link.clone()) })
    });
    node.optional("hydra:search", one_or_more(template(schemas)))
}

fn key(rel: &Rel, schemas: &Schemas<'_>) -> String {
    vocabulary::link_key(&schemas.context().expanded_rel(rel).to_string(), rel.is_registered())
}

fn link(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("Link", |schemas| {
        let plain = Schema::object()
            .required("@id", Schema::string())
            .optional("hydra:title", Schema::string())
            // Or any node would pass for one.
            .optional("@type", Schema::none());
        Schema::any_of([plain, template(schemas)])
    })
}

fn template(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("IriTemplate", |_| {
        let mapping = Schema::object()
            .required("@type", Schema::constant("hydra:IriTemplateMapping"))
            .required("hydra:variable", Schema::string())
            .optional("hydra:property", Schema::string())
            .optional("hydra:required", Schema::of_type("boolean"));
        Schema::object()
            .required("@type", Schema::constant("hydra:IriTemplate"))
            .optional("hydra:title", Schema::string())
            .required("hydra:template", Schema::string())
            .optional("hydra:mapping", Schema::array(mapping))
    })
}

fn with_forms(node: Schema, schemas: &mut Schemas<'_>) -> Schema {
    let operation = schemas.define("Operation", |_| {
        Schema::object()
            .required("@type", Schema::constant("hydra:Operation"))
            .required("hydra:title", Schema::string())
            .required("hydra:method", Schema::string())
    });
    let forms = schemas.define("Forms", |schemas| {
        Schema::object()
            .required("@type", Schema::constant("@json"))
            .required("@value", Schema::array(schemas.plain_form()))
    });
    node.optional("hydra:operation", Schema::array(operation)).optional(FORMS, forms)
}
