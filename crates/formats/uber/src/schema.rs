//! The documents as JSON Schemas. A resource's own schema is that of its `data`.

use relmap_core::format::schema::{
    Presence, RelationType, ResourceType, Schema, Schemas, Subject, ValueType,
};
use relmap_core::{Cardinality, Description};

use crate::vocabulary::{ARRAY, KEY, OBJECT, SHAPE, name_member};

pub(crate) fn of(subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
    let uber = Schema::object().required("version", Schema::constant("1.0"));
    let with_data = |data: Schema, schemas: &mut Schemas<'_>| {
        let uber = uber.clone().optional("error", error(schemas));
        uber.optional(SHAPE, Schema::constant(OBJECT)).required("data", data)
    };
    let uber = match subject {
        Subject::Resource(description) => with_data(named_data(description, schemas), schemas),
        Subject::Collection { head, member, .. } => {
            let members = vec![nested(member, schemas)];
            with_data(data(head, members, schemas), schemas)
                .required(SHAPE, Schema::constant(ARRAY))
        }
        Subject::Linkage(holder) => with_data(resource_data(holder, schemas), schemas),
        Subject::Problem => uber.required("error", error(schemas)),
        _ => return None,
    };
    Some(Schema::object().required("uber", uber))
}

/// One that rides on a resource has no status.
fn error(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("ErrorObject", |schemas| {
        let mut error = schemas.problem_type();
        for status in error.attributes.iter_mut().filter(|each| each.name == "status") {
            status.presence = Presence::Sometimes;
        }
        Schema::object().required("data", data(&error, Vec::new(), schemas))
    })
}

fn named_data(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    schemas.define_resource(description, |schemas, resource| resource_data(resource, schemas))
}

fn resource_data(resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let mut related: Vec<Schema> =
        resource.relations.iter().map(|each| relation(each, schemas)).collect();
    if resource.is_open {
        let names = resource.relations.iter().map(|each| each.name.as_str());
        related.push(named_otherwise(names, with_rel().open_if(true)));
    }
    data(resource, related, schemas)
}

/// `related` are the elements of its relations or members.
fn data(resource: &ResourceType, related: Vec<Schema>, schemas: &mut Schemas<'_>) -> Schema {
    let attributes = resource.attributes.iter().map(|attribute| {
        (attribute.name.clone(), schemas.respell(&attribute.schema, value), attribute.presence)
    });
    let attributes = attributes.collect();
    let controls = [schemas.define("Link", |_| link()), schemas.define("Form", |_| form())];
    let others = resource.is_open.then(|| value(ValueType::Any));
    elements(attributes, others, [related, controls.into()].concat())
}

/// An array with an element for each of `members`. `others` is the value under any other name.
fn elements(
    members: Vec<(String, Schema, Presence)>,
    others: Option<Schema>,
    further_kinds: Vec<Schema>,
) -> Schema {
    let names = members.iter().map(|(name, ..)| name.as_str());
    let others = others.map(|others| named_otherwise(names, others));
    let required = members.iter().filter(|(.., presence)| *presence == Presence::Always);
    let demands: Vec<Schema> = required
        .map(|(name, ..)| Schema::any().with("contains", named(name, Schema::any())))
        .collect();
    let known = members.into_iter().map(|(name, value, _)| named(&name, value));
    let array = Schema::array(Schema::any_of(known.chain(others).chain(further_kinds)));
    if demands.is_empty() { array } else { array.with("allOf", demands) }
}

/// Beside a `$ref` or an `anyOf`, this holds as well as they do.
fn named(name: &str, element: Schema) -> Schema {
    element.required(name_member(name), Schema::constant(name))
}

fn named_otherwise<'n>(taken: impl Iterator<Item = &'n str>, element: Schema) -> Schema {
    let taken: Vec<String> = taken.map(String::from).collect();
    if taken.is_empty() {
        return element;
    }
    element
        .optionals(&["name", KEY], Schema::string().with("not", Schema::any().with("enum", taken)))
}

fn element() -> Schema {
    Schema::object().optionals(&["name", KEY, "label"], Schema::string())
}

fn value(value: ValueType) -> Schema {
    let holding = |shape: &str, data: Schema| {
        element().required(SHAPE, Schema::constant(shape)).required("data", data)
    };
    match value {
        ValueType::Scalar(plain) | ValueType::LongInteger(plain) => {
            element().required("value", plain)
        }
        ValueType::List(items) => holding(ARRAY, Schema::array(items)),
        ValueType::Tuple(places) => holding(ARRAY, Schema::tuple(places)),
        ValueType::Object { members, others, .. } => {
            holding(OBJECT, elements(members, others, Vec::new()))
        }
        // With a rel, any member would pass for one.
        _ => element().optional("rel", Schema::none()).open_if(true),
    }
}

fn relation(relation: &RelationType, schemas: &mut Schemas<'_>) -> Schema {
    let by_id = schemas.define("Reference", |_| {
        let id = Schema::array(named("id", value(ValueType::Any))).with("maxItems", 1);
        with_rel().required("data", id).described("A target that has no URL, and may have no id.")
    });
    let whole = relation.can_embed.then(|| nested(relation.target, schemas));
    let targets = whole.into_iter().chain([by_id]);
    let element = match relation.cardinality {
        Cardinality::One => Schema::any_of(targets),
        Cardinality::Many => {
            let items = Schema::any_of(targets.chain([schemas.define("Link", |_| link())]));
            with_rel()
                .required(SHAPE, Schema::constant(ARRAY))
                .required("data", Schema::array(items))
        }
    };
    named(&relation.name, element).described(relation.doc)
}

fn nested(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    with_url(with_rel(), schemas.resource_type(description).href)
        .optional(SHAPE, Schema::constant(OBJECT))
        .required("data", named_data(description, schemas))
}

fn texts() -> Schema {
    Schema::array(Schema::string())
}

fn with_rel() -> Schema {
    element().required("rel", texts())
}

fn with_url(element: Schema, presence: Presence) -> Schema {
    let element = element.property("url", Schema::string(), presence);
    element.property("templated", Schema::constant("true"), presence.min(Presence::Sometimes))
}

fn link() -> Schema {
    with_url(with_rel(), Presence::Always)
        .optionals(&["action", "transclude"], Schema::string())
        .optional("accepting", texts())
        // Or any resource would pass for one.
        .optional("data", Schema::none())
}

fn form() -> Schema {
    let scalar = || Schema::any().with("type", vec!["string", "number", "boolean", "null"]);
    let item = Schema::object().optional("name", Schema::string()).required("value", scalar());
    let option =
        Schema::object().required("value", Schema::any()).optional("label", Schema::string());
    let field = element()
        .optional("value", scalar())
        .optional("data", Schema::array(item))
        .required("type", Schema::string())
        .optionals(&["pattern", "accept", "optionsHref", "fieldset"], Schema::string())
        .with_plain_constraints()
        .optional("multiple", Schema::of_type("boolean"))
        .optionals(&["minItems", "maxItems"], Schema::of_type("integer"))
        .optional("options", Schema::array(option))
        .optional("errors", texts());
    with_url(element(), Presence::Always)
        .optionals(&["rel", "sending"], texts())
        .required("action", Schema::string())
        .optional("model", Schema::string())
        .required("data", Schema::array(field))
}
