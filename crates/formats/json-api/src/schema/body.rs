//! Request documents.

use relmap_core::format::schema::{InputRelation, InputType, Presence, Schema, Schemas};
use relmap_core::{Cardinality, Map, Method};

use super::object::identifier;

pub(super) fn of(input: &InputType, schemas: &mut Schemas<'_>) -> Schema {
    let name = input.path.rsplit_once("/relationships/").map(|(_, name)| name);
    let data = match input.relations.iter().find(|relation| Some(relation.name.as_str()) == name) {
        Some(relation) => linkage(relation, schemas),
        None => resource_object(input, schemas),
    };
    Schema::object().required("data", data)
}

fn resource_object(input: &InputType, schemas: &mut Schemas<'_>) -> Schema {
    let type_name =
        input.resource.map_or_else(Schema::string, |own| schemas.resource_type(own).type_name);
    let own_id = input.fields.iter().find(|field| field.name == "id");
    let id = if [Method::PUT, Method::PATCH].contains(&input.method) {
        Presence::Always
    } else {
        own_id.map_or(Presence::Never, |field| field.presence)
    };
    let mut relationships = Schema::object();
    for relation in &input.relations {
        let relationship = Schema::object().required("data", linkage(relation, schemas));
        relationships = relationships.property(&relation.name, relationship, relation.presence);
    }
    let attributes = input.attributes.clone();
    let is_composed =
        ["oneOf", "anyOf", "allOf"].iter().any(|keyword| attributes.get(keyword).is_some());
    let object = Schema::object().required("type", type_name).property("id", Schema::string(), id);
    let needs_attributes = is_composed || attributes.get("required").is_some();
    let attributes = attributes.with("propertyNames", field_name(schemas));
    let object = object.property("attributes", attributes, Presence::always_if(needs_attributes));
    let presence = Presence::always_if(relationships.get("required").is_some());
    let other = schemas.define("UnknownRelationship", |_| unknown_relationship());
    let relationships = relationships
        .with("additionalProperties", other)
        .with("patternProperties", Map::from_iter([("^@", Schema::any())]))
        .with("propertyNames", field_name(schemas));
    object.property("relationships", relationships, presence)
}

/// What `names::field_fault` lets through, and the @-members that are ignored.
fn field_name(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("FieldName", |_| {
        let free = r"[A-Za-z0-9]|[^\x00-\x7F]";
        Schema::string()
            .with("pattern", format!("^@|^({free})(({free}|[-_ ])*({free}))?$"))
            .with("not", Schema::any().with("enum", vec!["type", "id"]))
    })
}

/// One that the input lacks is ignored, but must be well-formed.
fn unknown_relationship() -> Schema {
    let target = identifier(Schema::string()).required("id", Schema::string().with("minLength", 1));
    let targets = Schema::any_of([target.clone(), Schema::array(target), Schema::of_type("null")]);
    Schema::object().required("data", targets)
}

fn linkage(relation: &InputRelation, schemas: &mut Schemas<'_>) -> Schema {
    let id = Schema::string().with("minLength", 1);
    let target = identifier(schemas.resource_type(relation.target).type_name).required("id", id);
    let mut data = match relation.cardinality {
        Cardinality::One => target,
        Cardinality::Many => Schema::array(target),
    };
    let field = &relation.field;
    let least = field.min_items().or((field.is_required() && field.is_multiple()).then_some(1));
    for (keyword, count) in [("minItems", least), ("maxItems", field.max_items())] {
        if let Some(count) = count {
            data = data.with(keyword, count);
        }
    }
    let is_nullable = relation.is_nullable && relation.cardinality == Cardinality::One;
    if is_nullable { data.or_null() } else { data }
}
