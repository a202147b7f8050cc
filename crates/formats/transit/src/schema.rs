//! The documents, in the verbose mode, as JSON Schemas.

use relmap_core::format::schema::{
    Presence, RelationType, ResourceType, Schema, Schemas, Subject, ValueType,
};
use relmap_core::{Cardinality, Description, Value};

use crate::values::SPECIAL;

pub(crate) fn of(subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
    Some(match subject {
        Subject::Resource(description) => named(description, schemas),
        Subject::Collection { head, member, .. } => resource(head, schemas)
            .optionals(&["~:offset", "~:total"], or_long(Schema::of_type("integer")))
            .required("~:members", Schema::array(named(member, schemas))),
        Subject::Linkage(holder) => resource(holder, schemas),
        Subject::Problem => Schema::object().required("~:problem", problem(schemas)),
        // A map with strings for its keys is Transit too.
        Subject::Body(input) => input.plain.clone(),
        _ => return None,
    })
}

fn named(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    schemas.define_resource(description, |schemas, own| resource(own, schemas))
}

fn resource(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let mut attributes = Schema::object().open_if(resource.is_open);
    for attribute in &resource.attributes {
        let schema = schemas.respell(&attribute.schema, value);
        attributes = attributes.property(&keyword(&attribute.name), schema, attribute.presence);
    }
    let mut relations = Schema::object().open_if(resource.is_open);
    for each in &resource.relations {
        let namesakes = resource.relations.iter().filter(|other| other.name == each.name);
        let kinds = Schema::any_of(namesakes.map(|namesake| relation(namesake, schemas)));
        relations = relations.optional(&keyword(&each.name), kinds.described(each.doc));
    }
    let map = Schema::object()
        .required("~:type", schemas.respell(&resource.type_name, value))
        .property("~:id", Schema::any(), resource.id)
        .optional("~:title", Schema::string())
        .required("~:attributes", attributes)
        .property("~:links", links(schemas), resource.href.max(Presence::Sometimes))
        .unless_empty("~:relations", relations)
        .optional("~:forms", Schema::array(form(schemas)));
    if resource.is_open { map.optional("~:problem", problem(schemas)) } else { map }
}

fn relation(relation: &RelationType, schemas: &mut Schemas<'_>) -> Schema {
    let reference = schemas.define("Reference", |schemas| {
        Schema::object()
            .required("~:type", Schema::string())
            .optional("~:id", Schema::any())
            .optional("~:title", Schema::string())
            .optional("~:attributes", Schema::none())
            .optional("~:links", links(schemas))
            // One that ends a cycle keeps what `include` asks of it.
            .optional("~:relations", Schema::object().open_if(true))
    });
    let whole = relation.can_embed.then(|| named(relation.target, schemas));
    let targets = Schema::array(Schema::any_of(whole.into_iter().chain([reference])));
    let (cardinality, targets) = match relation.cardinality {
        Cardinality::One => ("~:one", targets.with("maxItems", 1)),
        Cardinality::Many => ("~:many", targets),
    };
    Schema::object()
        .required("~:rel", Schema::string())
        .required("~:cardinality", Schema::constant(cardinality))
        .optionals(&["~:href", "~:title"], Schema::string())
        .optional("~:targets", targets)
}

fn links(schemas: &mut Schemas<'_>) -> Schema {
    Schema::array(schemas.define("Link", |schemas| {
        let own = Schema::object()
            .required("href", Schema::string().with("pattern", "^~r"))
            .required("rel", Schema::string())
            .optionals(&["name", "prompt", "render"], Schema::string());
        let plain = schemas.plain_link();
        let any_other = schemas.respell(&plain, with_keywords);
        Schema::any_of([Schema::object().required("~#link", own), any_other])
    }))
}

fn form(schemas: &mut Schemas<'_>) -> Schema {
    let plain = schemas.plain_form();
    schemas.respell(&plain, with_keywords)
}

/// One that rides on a resource has no status.
fn problem(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("Problem", |schemas| {
        let mut problem = Schema::object().open_if(true);
        for each in schemas.problem_type().attributes {
            let presence = if each.name == "status" { Presence::Sometimes } else { each.presence };
            let schema = schemas.respell(&each.schema, with_keywords);
            problem = problem.property(&keyword(&each.name), schema, presence);
        }
        problem.optional("~:links", links(schemas)).optional("~:form", form(schemas))
    })
}

fn keyword(name: &str) -> String {
    ["~:", name].concat()
}

fn escaped(text: &str) -> String {
    if text.starts_with(SPECIAL) { ["~", text].concat() } else { text.to_owned() }
}

/// One of relmap's plain spellings, where the bound of a field may be a long integer.
fn with_keywords(value: ValueType) -> Schema {
    match value {
        ValueType::Scalar(plain) if plain == Schema::of_type("number") => or_long(plain),
        _ => value.into_json(keyword),
    }
}

fn value(value: ValueType) -> Schema {
    match value {
        ValueType::Scalar(plain) => scalar(plain),
        ValueType::LongInteger(plain) => or_long(plain),
        _ => value.into_json(escaped),
    }
}

fn or_long(number: Schema) -> Schema {
    Schema::any_of([number, Schema::string().with("pattern", "^~[in]-?[0-9]{16,}$")])
}

/// A tag is optional, since the writer knows no type inside an untagged enum.
fn scalar(plain: Schema) -> Schema {
    let pattern = match plain.get("format").and_then(Value::as_str) {
        Some("uuid") => "^(~u)?[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$",
        Some("uri") => "^(~r)?[A-Za-z][A-Za-z0-9+.-]*:",
        Some("decimal") => r"^(~f)?-?[0-9]+(\.[0-9]+)?$",
        Some("date-time") => "^(~t)?[0-9]{4}-[0-9]{2}-[0-9]{2}T",
        _ => return with_escapes(plain),
    };
    plain.without("format").with("pattern", pattern)
}

fn with_escapes(mut plain: Schema) -> Schema {
    let escape =
        |value: &Value<'static>| value.as_str().map_or(value.clone(), |it| escaped(it).into());
    if let Some(only) = plain.get("const").map(escape) {
        plain = plain.with("const", only);
    }
    if let Some(values) = plain.get("enum") {
        let values: Vec<Value<'static>> = values.as_list().iter().map(escape).collect();
        plain = plain.with("enum", values);
    }
    // An escape would break these.
    plain.without("pattern").without("maxLength")
}
