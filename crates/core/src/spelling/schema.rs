//! A form as a JSON Schema, in the words that every draft since the fourth has.

use std::any::TypeId;

use super::leaf_schema::{Null, write_leaf, write_type};
use crate::model::{
    Definitions, Field, Form, InputKind, Member, Method, Object, Shape, Tagging, Union, Unknown,
    Variant, VariantRole,
};
use crate::value::{Map, Value};
use crate::write::{JsonWriter, WriteContext};

/// Writes the schema of a form's JSON body, nested as that is, without its files. `key` names each
/// top-level field in it.
pub fn write_schema(
    json: &mut JsonWriter<'_>,
    form: &Form,
    key: impl Fn(&Field) -> String,
    context: &WriteContext<'_>,
) {
    let none = Definitions::default();
    let mut recursive = Vec::new();
    let members: Vec<(Member, &Definitions)> = body_fields(form)
        .map(|field| match &field.declared {
            Some(declared) => (
                Member { field: field.clone(), ..declared.member().clone() },
                &declared.shapes.definitions,
            ),
            None => (Member::of_field(field), &none),
        })
        .collect();
    let is_partial = *form.method() == Method::PATCH;
    json.object(|json| {
        json.member("type", "object");
        json.key("properties").object(|json| {
            for (member, definitions) in members.iter().filter(|(member, _)| !member.is_flattened) {
                let mut writer =
                    Schema { definitions, context, recursive: &mut recursive, is_partial };
                // A client leaves out what is empty, so only inside a value is `null` met.
                let shape = match &member.shape {
                    Shape::Nullable(inner) => inner,
                    other => other,
                };
                json.key(&key(&member.field))
                    .object(|json| writer.property(json, &member.field, shape));
            }
        });
        json.optional_array("required", |json| {
            for field in body_fields(form).filter(|field| !is_partial && field.is_needed()) {
                json.string(&key(field));
            }
        });
        json.optional_array("allOf", |json| {
            let flattened = members.iter().filter(|(it, _)| it.is_flattened && it.is_published);
            for (member, definitions) in flattened {
                let mut writer =
                    Schema { definitions, context, recursive: &mut recursive, is_partial };
                json.object(|json| writer.top_level(json, &member.shape));
            }
        });
        json.optional_object("definitions", |json| {
            write_definitions(json, &mut recursive, context)
        });
    });
}

/// A form's values as the JSON body that [`write_schema`] describes.
pub fn body_values<'f>(
    form: &'f Form,
    key: impl Fn(&Field) -> String,
    context: &WriteContext<'_>,
) -> Map<'f> {
    let mut values = Map::new();
    for field in body_fields(form) {
        match field.value() {
            Some(Value::Object(members))
                if let Some(declared) = &field.declared
                    && declared.member().is_flattened =>
            {
                // An enum's members are names, and a map's keys are data.
                let is_map = declared.member().is_open();
                for (key, value) in members.iter() {
                    let key = if is_map { key.into() } else { context.attribute_name(key) };
                    values.insert(key.to_string(), value);
                }
            }
            Some(value) => {
                values.insert(key(field), value);
            }
            None => {}
        }
    }
    values
}

/// A query has only flat names.
fn body_fields(form: &Form) -> impl Iterator<Item = &Field> {
    let fields = match &form.nesting {
        Some(nesting) if !form.is_query() => &nesting.declared,
        _ => &form.fields,
    };
    fields.iter().filter(|field| field.kind() != InputKind::File)
}

/// The types that contain themselves, in order of first use.
type Recursive<'d> = Vec<(TypeId, &'d Definitions)>;

fn write_definitions(
    json: &mut JsonWriter<'_>,
    recursive: &mut Recursive<'_>,
    context: &WriteContext<'_>,
) {
    let mut place = 0;
    while let Some(&(id, definitions)) = recursive.get(place) {
        let mut writer = Schema { definitions, context, recursive, is_partial: false };
        let name = writer.definition_name(place);
        let (field, shape) = (Field::new("", InputKind::Text), Shape::Named(id));
        json.key(&name)
            .object(|json| writer.value(json, &field, definitions.resolve(&shape), Null::Refused));
        place += 1;
    }
}

struct Schema<'s, 'd> {
    definitions: &'d Definitions,
    context: &'s WriteContext<'s>,
    recursive: &'s mut Recursive<'d>,
    /// In a merge patch, an object may leave out any member.
    is_partial: bool,
}

/// Whether the naming policy applies to an object's keys.
#[derive(Clone, Copy)]
enum Level {
    Top,
    Nested,
}

impl Schema<'_, '_> {
    fn property(&mut self, json: &mut JsonWriter<'_>, field: &Field, shape: &Shape) {
        json.member("title", field.label());
        json.flag("readOnly", field.is_read_only());
        self.value(json, field, shape, Null::Refused);
        json.optional_array("errors", |json| field.errors().for_each(|error| json.string(error)));
    }

    fn top_level(&mut self, json: &mut JsonWriter<'_>, shape: &Shape) {
        match self.definitions.resolve(shape) {
            Shape::Union(union) => self.union(json, union, Null::Refused, Level::Top),
            Shape::Object(object) => self.object(json, object, None, Level::Top),
            _ => {}
        }
    }

    fn value(&mut self, json: &mut JsonWriter<'_>, field: &Field, shape: &Shape, null: Null) {
        match shape {
            Shape::Leaf(leaf) => write_leaf(json, field, leaf, null),
            Shape::Nullable(inner) => self.value(json, field, inner, Null::Allowed),
            Shape::List(item) => {
                write_type(json, &["array"], null);
                json.member("minItems", field.min_items());
                json.member("maxItems", field.max_items());
                let was_partial = std::mem::take(&mut self.is_partial);
                json.key("items").object(|json| {
                    self.value(json, &field.clone().without_item_limits(), item, Null::Refused)
                });
                self.is_partial = was_partial;
            }
            Shape::Map(item) => {
                write_type(json, &["object"], null);
                json.member("minProperties", field.min_items());
                json.member("maxProperties", field.max_items());
                json.key("additionalProperties").object(|json| {
                    self.value(json, &field.clone().without_item_limits(), item, Null::Refused)
                });
            }
            // The drafts disagree on how to describe each place of a tuple.
            Shape::Object(tuple) if tuple.is_positional => {
                write_type(json, &["array"], null);
                json.member("minItems", tuple.members().len());
                json.member("maxItems", tuple.members().len());
            }
            Shape::Object(object) => {
                write_type(json, &["object"], null);
                self.object(json, object, None, Level::Nested);
            }
            Shape::Union(union) => self.union(json, union, null, Level::Nested),
            Shape::Named(id) => self.named(json, field, *id, null),
        }
    }

    fn named(&mut self, json: &mut JsonWriter<'_>, field: &Field, id: TypeId, null: Null) {
        let Some(definition) = self.definitions.get(id) else { return };
        if !definition.is_recursive {
            return self.value(json, field, &definition.shape, null);
        }
        let place = self
            .recursive
            .iter()
            .position(|(known, _)| *known == id)
            .unwrap_or(self.recursive.len());
        if place == self.recursive.len() {
            self.recursive.push((id, self.definitions));
        }
        let reference = format!("#/definitions/{}", self.definition_name(place));
        // Early drafts ignore whatever stands beside a reference.
        json.key("anyOf").array(|json| {
            json.object(|json| json.member("$ref", reference));
            write_null_branch(json, null);
        });
    }

    /// The type's own name, with a number if an earlier one has that too.
    fn definition_name(&self, place: usize) -> String {
        let name = |(id, definitions): &(TypeId, &Definitions)| {
            definitions.get(*id).map_or("", |definition| definition.name)
        };
        let own = name(&self.recursive[place]);
        if self.recursive[..place].iter().any(|earlier| name(earlier) == own) {
            format!("{own}{place}")
        } else {
            own.to_owned()
        }
    }

    fn key(&self, key: &str, level: Level) -> String {
        match level {
            Level::Top => self.context.attribute_name(key).to_string(),
            Level::Nested => key.to_owned(),
        }
    }

    /// `tag` is the key and value that name the variant which the object is.
    fn object(
        &mut self,
        json: &mut JsonWriter<'_>,
        object: &Object,
        tag: Option<(&str, &str)>,
        level: Level,
    ) {
        let published = object
            .members()
            .iter()
            .filter(|member| member.is_published && member.field.kind() != InputKind::File);
        let named = published.clone().filter(|member| !member.is_flattened);
        json.key("properties").object(|json| {
            if let Some((key, name)) = tag {
                json.key(&self.key(key, level)).object(|json| json.member("enum", vec![name]));
            }
            for member in named.clone() {
                let mut field = member.field.clone();
                self.context.translate_field(&mut field);
                json.key(&self.key(member.name(), level))
                    .object(|json| self.property(json, &field, &member.shape));
            }
        });
        json.optional_array("required", |json| {
            let required = named
                .filter(|member| !self.is_partial && member.field.is_needed())
                .map(Member::name);
            for key in tag.map(|(key, _)| key).into_iter().chain(required) {
                json.string(&self.key(key, level));
            }
        });
        json.optional_array("allOf", |json| {
            for member in published.filter(|member| member.is_flattened) {
                json.object(|json| self.value(json, &member.field, &member.shape, Null::Refused));
            }
        });
    }

    fn union(&mut self, json: &mut JsonWriter<'_>, union: &Union, null: Null, level: Level) {
        // A value may fit two untagged variants.
        json.key(if union.has_untagged() { "anyOf" } else { "oneOf" }).array(|json| {
            for variant in &union.variants {
                json.object(|json| {
                    json.member("title", variant.label.map(|label| self.context.translate(label)));
                    self.variant(json, union, variant, level);
                });
            }
            write_null_branch(json, null);
        });
    }

    fn variant(
        &mut self,
        json: &mut JsonWriter<'_>,
        union: &Union,
        variant: &Variant,
        level: Level,
    ) {
        let tag = union
            .tagging
            .tag()
            .filter(|_| variant.role != VariantRole::Untagged)
            .map(|tag| (tag, variant.name));
        let content = variant.content.as_ref();
        let mut members = Vec::new();
        match (content, union.content_key(variant)) {
            (None, _) if variant.role == VariantRole::Untagged => {
                return json.member("type", "null");
            }
            (None, _) if union.tagging == Tagging::External => {
                return json.member("enum", vec![variant.name]);
            }
            (None, _) => {}
            (Some(content), Some(key)) => {
                let mut member = content.clone();
                member.field.name = key.into();
                member.field.is_required |= tag.is_none();
                members.push(member);
            }
            (Some(content), None) => match self.definitions.resolve(&content.shape) {
                Shape::Object(object)
                    if !object.is_positional && self.is_inline(&content.shape) =>
                {
                    members = object.members().to_vec()
                }
                _ if tag.is_none() => {
                    return self.value(json, &content.field, &content.shape, Null::Refused);
                }
                _ => members.push(Member { is_flattened: true, ..content.clone() }),
            },
        }
        json.member("type", "object");
        self.object(json, &Object::new(members, Unknown::Kept), tag, level);
    }

    fn is_inline(&self, shape: &Shape) -> bool {
        !matches!(shape, Shape::Named(id) if self.definitions.get(*id).is_some_and(|definition| definition.is_recursive))
    }
}

fn write_null_branch(json: &mut JsonWriter<'_>, null: Null) {
    if null == Null::Allowed {
        json.object(|json| json.member("type", "null"));
    }
}
