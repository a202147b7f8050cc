//! Collection+JSON's documents as JSON Schemas.

use relmap_core::Description;
use relmap_core::format::schema::{
    InputType, Presence, Property, ResourceType, Schema, Schemas, Subject,
};

use crate::{Extension, Extensions};

impl Extensions {
    pub(crate) fn schema(self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        let collection = self.collection(schemas);
        let collection = match subject {
            Subject::Resource(description) => {
                collection.required("items", self.items(description, schemas))
            }
            Subject::Collection { head, member, .. } => {
                let list = collection.required("items", self.items(member, schemas));
                list.property("properties", self.data(head), self.allows(Extension::Properties))
            }
            Subject::Linkage(holder) => {
                collection.required("items", Schema::array(self.item_schema(holder, schemas)))
            }
            Subject::Problem => collection.required("error", error(schemas)),
            Subject::Body(input) => return Some(filled_template(input)),
            _ => return None,
        };
        Some(Schema::object().required("collection", collection))
    }

    fn allows(self, extension: Extension) -> Presence {
        if self.has(extension) { Presence::Sometimes } else { Presence::Never }
    }

    fn collection(self, schemas: &mut Schemas<'_>) -> Schema {
        let fields = Schema::array(self.any_datum(schemas));
        let template = Schema::object()
            .optional("contentType", Schema::string())
            .required("data", fields.clone());
        let control = schemas.define("Query", |_| {
            let texts = ["name", "prompt", "encoding", "contentType"];
            rel_and_href().optionals(&texts, Schema::string()).optional("data", fields)
        });
        Schema::object()
            .required("version", Schema::string())
            .optional("href", Schema::string())
            .optional("links", self.link_schemas(schemas))
            .optional("queries", Schema::array(control.clone()))
            .optional("template", template)
            .optional("error", error(schemas))
            .property("commands", Schema::array(control), self.allows(Extension::Commands))
            .property("inline", Schema::object().open_if(true), self.allows(Extension::Inline))
            .property(
                "errors",
                Schema::map(Schema::array(error(schemas))),
                self.allows(Extension::Errors),
            )
    }

    fn items(self, description: Description, schemas: &mut Schemas<'_>) -> Schema {
        Schema::array(
            schemas.define_resource(description, |schemas, resource| {
                self.item_schema(resource, schemas)
            }),
        )
    }

    fn item_schema(self, resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
        Schema::object()
            .property("href", Schema::string(), resource.href)
            .optional("data", self.data(resource))
            .optional("links", self.link_schemas(schemas))
    }

    fn link_schemas(self, schemas: &mut Schemas<'_>) -> Schema {
        Schema::array(schemas.define("Link", |_| {
            rel_and_href()
                .optionals(&["name", "prompt", "render"], Schema::string())
                .property("length", Schema::of_type("integer"), self.allows(Extension::Inline))
                .property("inline", Schema::of_type("boolean"), self.allows(Extension::Inline))
                .open_if(self.has(Extension::OpenAttributes))
        }))
    }

    /// A value that is no scalar is flattened into entries under its name.
    fn data(self, resource: &ResourceType) -> Schema {
        let (scalars, others): (Vec<&Property>, Vec<&Property>) =
            resource.attributes.iter().partition(|each| each.is_scalar);
        let prompted = |scalar| {
            datum(scalar)
                .optional("prompt", Schema::string())
                .open_if(self.has(Extension::OpenAttributes))
        };
        let mut kinds: Vec<Schema> = scalars.iter().copied().map(prompted).collect();
        if resource.is_open || !others.is_empty() {
            kinds.push(self.loose_datum(name_other_than(&scalars)));
        }
        Schema::array(Schema::any_of(kinds))
    }

    fn any_datum(self, schemas: &mut Schemas<'_>) -> Schema {
        schemas.define("Field", |_| {
            self.loose_datum(Schema::string())
                .optionals(&["attachment", "required", "regexp"], Schema::string())
        })
    }

    fn loose_datum(self, name: Schema) -> Schema {
        let value_types = self.allows(Extension::ValueTypes);
        Schema::object()
            .required("name", name)
            .optional("value", scalar())
            .optional("prompt", Schema::string())
            .property("array", Schema::array(scalar()), value_types)
            .property("object", Schema::map(scalar()), value_types)
            .open_if(self.has(Extension::OpenAttributes))
    }
}

fn scalar() -> Schema {
    Schema::any().with("type", vec!["string", "number", "boolean", "null"])
}

fn datum(scalar: &Property) -> Schema {
    Schema::object()
        .required("name", Schema::constant(&scalar.name))
        .required("value", scalar.schema.clone())
}

fn name_other_than(taken: &[&Property]) -> Schema {
    if taken.is_empty() {
        return Schema::string();
    }
    let names: Vec<String> = taken.iter().map(|property| property.name.clone()).collect();
    Schema::string().with("not", Schema::any().with("enum", names))
}

fn rel_and_href() -> Schema {
    Schema::object().required("rel", Schema::string()).required("href", Schema::string())
}

fn error(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("ErrorObject", |_| {
        Schema::object()
            .required("title", Schema::string())
            .optionals(&["code", "message"], Schema::string())
    })
}

/// Nested fields go by their paths, so only the scalars' constraints can be said.
fn filled_template(input: &InputType) -> Schema {
    let scalars: Vec<&Property> = input.fields.iter().filter(|field| field.is_scalar).collect();
    // A datum with no value is absent, and one of an unknown name is ignored.
    let filled = |field: &&Property| {
        let named = Schema::object().required("name", Schema::constant(&field.name));
        named.property("value", field.schema.clone(), field.presence)
    };
    let other = Schema::object()
        .required("name", name_other_than(&scalars))
        .optional("value", Schema::any());
    let mut data =
        Schema::array(Schema::any_of(scalars.iter().map(filled).chain([other.or_null()])));
    let counted = |field: &&Property| {
        let named = Schema::object().required("name", Schema::constant(&field.name)).open_if(true);
        let least = usize::from(field.presence == Presence::Always);
        Schema::any().with("contains", named).with("minContains", least).with("maxContains", 1)
    };
    if !scalars.is_empty() {
        data = data.with("allOf", Vec::from_iter(scalars.iter().map(counted)));
    }
    Schema::object().required("template", Schema::object().required("data", data))
}
