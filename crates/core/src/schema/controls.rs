//! The schemas of the spellings in `format::plain`, and of what several formats share.

use super::members::Property;
use super::{ResourceType, Schema, Schemas};
use crate::model::{Description, Presence};

impl Schemas<'_> {
    /// What `plain::write_link_properties` writes.
    pub fn plain_link_properties(&mut self) -> Schema {
        self.named("link".into(), "Link", |_| link_properties(Schema::object()))
    }

    /// What `plain::write_link` writes.
    pub fn plain_link(&mut self) -> Schema {
        self.named("link with rel".into(), "RelLink", |_| {
            link_properties(Schema::object().required("rel", Schema::string()))
                .optional("render", Schema::string())
        })
    }

    /// What `plain::write_form` writes.
    pub fn plain_form(&mut self) -> Schema {
        self.named("form".into(), "Form", |_| {
            let option = Schema::object()
                .required("value", Schema::any())
                .optional("label", Schema::string());
            let field = Schema::object()
                .required("name", Schema::string())
                .required("type", Schema::string())
                .optional("value", Schema::any())
                .optionals(
                    &["label", "pattern", "accept", "optionsHref", "fieldset"],
                    Schema::string(),
                )
                .optional("multiple", Schema::of_type("boolean"))
                .optionals(&["minItems", "maxItems"], Schema::of_type("integer"))
                .optional("options", Schema::array(option))
                .optional("errors", Schema::array(Schema::string()))
                .with_plain_constraints();
            let texts = ["name", "method", "action", "media_type"];
            let form = texts
                .iter()
                .fold(Schema::object(), |form, name| form.required(name, Schema::string()));
            form.optional("title", Schema::string()).required("fields", Schema::array(field))
        })
    }

    /// What `plain::violations_value` gives.
    pub fn plain_violations(&mut self) -> Schema {
        Schema::array(self.named("violation".into(), "Violation", |_| {
            let places = ["code", "pointer", "field", "parameter", "header"];
            Schema::object()
                .required("detail", Schema::string())
                .optionals(&places, Schema::string())
        }))
    }

    /// The type of what [`Problem::to_resource`](crate::Problem::to_resource) gives.
    pub fn problem_type(&mut self) -> ResourceType {
        let scalar = |name, schema, presence| Property {
            is_scalar: true,
            ..Property::new(name, schema, presence)
        };
        let text = |name| scalar(name, Schema::string(), Presence::Sometimes);
        let attributes = vec![
            text("id"),
            scalar("status", Schema::of_type("integer"), Presence::Always),
            text("code"),
            scalar("title", Schema::string(), Presence::Always),
            Property::new("messages", Schema::array(Schema::string()), Presence::Sometimes),
            text("developer_message"),
            text("time"),
            Property::new("errors", self.plain_violations(), Presence::Sometimes),
        ];
        ResourceType {
            type_name: Schema::constant("error"),
            id: Presence::Never,
            attributes,
            ..ResourceType::unknown()
        }
    }

    /// The types that can be embedded in a resource of one of `roots`, at any depth.
    pub fn embeddable(&self, roots: impl IntoIterator<Item = Description>) -> Vec<Description> {
        let mut found: Vec<Description> = Vec::new();
        let mut waiting: Vec<Description> = roots.into_iter().collect();
        while let Some(owner) = waiting.pop() {
            let loaded = owner.associations().filter(|association| association.key.is_none());
            for target in loaded.flat_map(|association| association.target().types()) {
                if found.iter().all(|known| known.identity() != target.identity()) {
                    found.push(target);
                    waiting.push(target);
                }
            }
        }
        found
    }
}

impl Schema {
    /// Adds the properties that `plain::write_constraints` writes.
    pub fn with_plain_constraints(self) -> Self {
        self.optionals(&["required", "readOnly"], Self::of_type("boolean"))
            .optional("placeholder", Self::string())
            .optionals(&["min", "max"], Self::of_type("number"))
            .optional("step", Self::any().with("type", vec!["number", "string"]))
            .optionals(&["minLength", "maxLength"], Self::of_type("integer"))
    }
}

fn link_properties(object: Schema) -> Schema {
    let texts = ["type", "deprecation", "name", "profile", "title", "hreflang", "method"];
    object
        .required("href", Schema::string())
        .optional("templated", Schema::of_type("boolean"))
        .optionals(&texts, Schema::string())
}
