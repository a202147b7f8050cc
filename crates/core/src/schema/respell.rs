//! The schema of a value, for a format that writes values otherwise than as plain JSON.

use super::{Schema, Schemas};
use crate::model::Presence;
use crate::value::Value;

/// One kind of value, whose parts [`Schemas::respell`] has respelled already.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum ValueType {
    /// Anything.
    Any,
    /// A string, number, boolean or `null`, as its plain schema says. That may allow `null` too.
    Scalar(Schema),
    /// The same for an integer that may have more than 53 bits.
    LongInteger(Schema),
    /// An array, with its items' schema.
    List(Schema),
    /// An array, with a schema for each place.
    Tuple(Vec<Schema>),
    /// An object.
    #[non_exhaustive]
    Object {
        /// Those that are known by name.
        members: Vec<(String, Schema, Presence)>,
        /// The schema of any others, if there can be some.
        others: Option<Schema>,
    },
}

impl ValueType {
    /// Its schema as JSON has it, with each member under the key that `key` gives for its name.
    pub fn into_json(self, key: impl Fn(&str) -> String) -> Schema {
        match self {
            Self::Any => Schema::any(),
            Self::Scalar(plain) | Self::LongInteger(plain) => plain,
            Self::List(items) => Schema::array(items),
            Self::Tuple(places) => Schema::tuple(places),
            Self::Object { members, others } => members
                .into_iter()
                .fold(Schema::object(), |object, (name, schema, presence)| {
                    object.property(&key(&name), schema, presence)
                })
                .with_some("additionalProperties", others),
        }
    }
}

type Spell = fn(ValueType) -> Schema;

impl Schemas<'_> {
    /// Turns the `plain` schema of a value that is written into the format's, from the inside out.
    /// A named schema is respelled once for each format, and gets a name of the format's.
    pub fn respell(&mut self, plain: &Schema, spell: fn(ValueType) -> Schema) -> Schema {
        let bare = plain.clone().without("description");
        let choices = bare.get("anyOf").or(bare.get("oneOf"));
        let spelled = if let Some(target) = bare.get("$ref").and_then(Value::as_str) {
            self.respell_named(target, spell)
        } else if let Some(choices) = choices {
            Schema::any_of(self.respell_each(choices, spell))
        } else {
            let types = by_type(bare).into_iter();
            Schema::any_of(types.map(|each| spell(self.value_type(each, spell))))
        };
        spelled.described(plain.get("description").and_then(Value::as_str).unwrap_or_default())
    }

    fn respell_named(&mut self, target: &str, spell: Spell) -> Schema {
        let Some((name, plain)) = self.registry.resolve(target) else {
            return spell(ValueType::Any);
        };
        let (name, plain) = (self.prefixed(name), plain.clone());
        let key = format!("{} {target}", self.context().format_name());
        let own = self.named(key, &name, |schemas| schemas.respell(&plain, spell));
        let spelled = own.get("$ref").and_then(|own| self.registry.resolve(own.as_str()?));
        if spelled.is_some_and(|(_, spelled)| *spelled == plain) {
            return Schema::any().with("$ref", target.to_owned());
        }
        own
    }

    fn respell_each(&mut self, list: &Value<'static>, spell: Spell) -> Vec<Schema> {
        list.as_list().iter().map(|each| self.respell(&schema_of(Some(each)), spell)).collect()
    }

    /// `plain` has one type, or is a scalar that may be `null`.
    fn value_type(&mut self, plain: Schema, spell: Spell) -> ValueType {
        match types(&plain).first().copied() {
            None => ValueType::Any,
            Some("array") => match plain.get("prefixItems") {
                Some(places) => ValueType::Tuple(self.respell_each(places, spell)),
                None => ValueType::List(self.respell(&schema_of(plain.get("items")), spell)),
            },
            Some("object") => self.object_type(&plain, spell),
            Some("integer") if !is_short(&plain) => ValueType::LongInteger(plain),
            Some(_) => ValueType::Scalar(plain),
        }
    }

    fn object_type(&mut self, plain: &Schema, spell: Spell) -> ValueType {
        let required = plain.get("required").map_or(&[][..], Value::as_list);
        let mut members = Vec::new();
        if let Some(Value::Object(properties)) = plain.get("properties") {
            for (name, schema) in properties.iter() {
                let is_required = required.iter().any(|each| each.as_str() == Some(name));
                let schema = self.respell(&schema_of(Some(schema)), spell);
                members.push((name.to_owned(), schema, Presence::always_if(is_required)));
            }
        }
        let others = match plain.get("additionalProperties") {
            Some(Value::Bool(false)) => None,
            None if !members.is_empty() => None,
            others => Some(self.respell(&schema_of(others), spell)),
        };
        ValueType::Object { members, others }
    }
}

fn schema_of(value: Option<&Value<'static>>) -> Schema {
    match value {
        Some(Value::Object(keywords)) => Schema::from_keywords(keywords.clone()),
        _ => Schema::any(),
    }
}

fn types(schema: &Schema) -> Vec<&str> {
    schema.get("type").into_iter().flat_map(Value::as_list).filter_map(Value::as_str).collect()
}

/// One schema for each type. A scalar keeps its `null`.
fn by_type(schema: Schema) -> Vec<Schema> {
    match types(&schema)[..] {
        [] | [_] | ["string" | "integer" | "number" | "boolean", "null"] => vec![schema],
        ref several => {
            let only = |name: &str| match name {
                "null" => Schema::of_type("null"),
                _ => schema.clone().with("type", name.to_owned()),
            };
            several.iter().copied().map(only).collect()
        }
    }
}

fn is_short(integer: &Schema) -> bool {
    let is_near = |keyword: &str| {
        let bound = integer.get(keyword).and_then(|bound| bound.as_number()?.as_i128());
        bound.is_some_and(|bound| bound.unsigned_abs() < 1 << f64::MANTISSA_DIGITS)
    };
    integer.get("format") == Some(&"int32".into()) || is_near("minimum") && is_near("maximum")
}
