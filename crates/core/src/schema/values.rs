//! A shape as a schema. Users' structs and enums get names.

use std::any::TypeId;

use super::members::Property;
use super::registry::{pascal_case, short_name};
use super::{Schema, Schemas, leaves};
use crate::model::{
    Definitions, Enumeration, Field, InputKind, Leaf, Member, Object, Shape, Tagging, Union,
    Unknown, Variant, VariantRole,
};
use crate::value::Value;

/// What the values are for. Constraints hold for input alone: stored data need not meet them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Output,
    Input,
    /// A merge patch, which needs only what its type cannot do without.
    Patch,
    /// A merge patch that is read as another type than the form's.
    PatchByOtherType,
}

/// Whether the naming policy applies to an object's keys.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    Top,
    Nested,
}

pub(super) struct Values<'v, 's> {
    pub(super) schemas: &'v mut Schemas<'s>,
    pub(super) definitions: &'v Definitions,
    pub(super) used: Use,
}

impl Use {
    /// `name` for values of this use.
    pub(super) fn name(self, name: &str) -> String {
        let stem = name.strip_suffix("Input").unwrap_or(name);
        match self {
            Self::Output => name.to_owned(),
            Self::Input => format!("{stem}Input"),
            Self::Patch | Self::PatchByOtherType => {
                format!("{}Patch", stem.trim_end_matches("Patch"))
            }
        }
    }
}

impl Values<'_, '_> {
    pub(super) fn member(&mut self, member: &Member) -> Schema {
        let field = &member.field;
        if self.used == Use::Output {
            return self.value(&member.shape, field).described(member.doc);
        }
        let shape = if field.is_required() {
            self.definitions.without_null(&member.shape)
        } else {
            &member.shape
        };
        let mut schema = self.value(shape, field);
        if field.is_required() {
            schema = leaves::not_empty(schema, field);
        } else if matches!(shape, Shape::List(_)) && field.min_items().is_none() {
            // `null` is read as no items.
            schema = schema.or_null();
        }
        let label = field.label().map(|label| self.schemas.context().translate(label).into_owned());
        let fixed = field.value().filter(|_| field.is_fixed()).cloned();
        schema.with_some("const", fixed).with_some("title", label).described(member.doc)
    }

    /// `field` has the constraints.
    pub(super) fn value(&mut self, shape: &Shape, field: &Field) -> Schema {
        match shape {
            Shape::Leaf(leaf) => self.leaf(leaf, field),
            Shape::Nullable(inner) => self.value(inner, field).or_null(),
            Shape::List(item) => {
                // A patch replaces a list whole.
                let used = if self.used == Use::Output { Use::Output } else { Use::Input };
                let mut rows =
                    Values { schemas: self.schemas, definitions: self.definitions, used };
                let list = Schema::array(rows.value(item, &field.clone().without_item_limits()));
                self.counted(list, ["minItems", "maxItems"], field)
            }
            Shape::Map(item) => {
                let map = Schema::map(self.value(item, &field.clone().without_item_limits()));
                self.counted(map, ["minProperties", "maxProperties"], field)
            }
            Shape::Object(tuple) if tuple.is_positional => {
                Schema::tuple(tuple.members().iter().map(|place| self.member(place)).collect())
            }
            Shape::Object(object) => self.object(Schema::object(), object, Level::Nested),
            Shape::Union(union) => self.union(union, Level::Nested),
            Shape::Named(id) => self.named(*id, field),
        }
    }

    fn counted(&self, schema: Schema, [least, most]: [&'static str; 2], field: &Field) -> Schema {
        if self.used == Use::Output {
            return schema;
        }
        schema.with_some(least, field.min_items()).with_some(most, field.max_items())
    }

    fn leaf(&mut self, leaf: &Leaf, field: &Field) -> Schema {
        let choices = field.choices().filter(|_| self.used != Use::Output);
        let chosen =
            choices.map(|choices| choices.iter().map(|choice| choice.value().clone()).collect());
        match (leaf.enumeration.as_deref(), chosen) {
            (Some(own), None) => self.enumeration(own),
            (Some(own), Some(chosen)) if own.values == chosen => self.enumeration(own),
            (_, Some(chosen)) => leaves::one_of(chosen),
            (None, None) if self.used == Use::Output => leaves::written(leaf),
            (None, None) => leaves::leaf_schema(leaf, field),
        }
    }

    fn enumeration(&mut self, Enumeration { rust_name, doc, values }: &Enumeration) -> Schema {
        let schema = leaves::one_of(values.iter().cloned().map(Value::into_owned).collect());
        self.schemas.registry.share(&short_name(rust_name), schema.described(doc))
    }

    fn named(&mut self, id: TypeId, field: &Field) -> Schema {
        let Some(definition) = self.definitions.get(id) else { return Schema::any() };
        // A newtype's constraints are on the field that holds it.
        if !matches!(definition.shape, Shape::Object(_) | Shape::Union(_))
            && !definition.is_recursive
        {
            return self.value(&definition.shape, field);
        }
        let (definitions, used) = (self.definitions, self.used);
        let name = used.name(&pascal_case(definition.name));
        self.schemas.named(format!("{used:?} {id:?}"), &name, |schemas| {
            let mut values = Values { schemas, definitions, used };
            values
                .value(&definition.shape, &Field::new("", InputKind::Text))
                .described(definition.doc)
        })
    }

    /// Adds the members of `object` to `schema`.
    fn object(&mut self, schema: Schema, object: &Object, level: Level) -> Schema {
        if self.used == Use::Output {
            let members = self.written_members(object);
            return Property::add_all(&members.known, schema).open_if(members.is_open);
        }
        self.read_object(schema, object, level, |_| true)
    }

    /// Adds those members of an input for which `is_wanted` holds.
    pub(super) fn read_object(
        &mut self,
        mut schema: Schema,
        object: &Object,
        level: Level,
        is_wanted: impl Fn(&Member) -> bool,
    ) -> Schema {
        let mut flattened = Vec::new();
        for member in
            object.members().iter().filter(|member| member.is_published && is_wanted(member))
        {
            match self.definitions.resolve(&member.shape) {
                Shape::Union(union) if member.is_flattened => {
                    flattened.push(self.union(union, level))
                }
                _ if member.is_flattened => schema = schema.open_if(true),
                _ => {
                    let name = match level {
                        Level::Top => self.schemas.context().field_name(&member.field),
                        Level::Nested => member.field.name().clone(),
                    };
                    schema = schema.property(&name, self.member(member), self.presence(member));
                }
            }
        }
        if !flattened.is_empty() {
            return schema.with("allOf", flattened);
        }
        if object.unknown == Unknown::Refused {
            schema.with("additionalProperties", false)
        } else {
            schema
        }
    }

    pub(super) fn union(&mut self, union: &Union, level: Level) -> Schema {
        let variants: Vec<Schema> =
            union.variants.iter().map(|variant| self.variant(union, variant, level)).collect();
        // A value may fit two untagged variants.
        if union.has_untagged() || variants.len() < 2 {
            return Schema::any_of(variants);
        }
        Schema::any().with("oneOf", variants)
    }

    fn variant(&mut self, union: &Union, variant: &Variant, level: Level) -> Schema {
        let context = self.schemas.context();
        let key =
            |key: &str| if level == Level::Top { context.attribute_name(key) } else { key.into() };
        let tag = union.tagging.tag().filter(|_| variant.role != VariantRole::Untagged);
        let object = match tag {
            Some(tag) => Schema::object().required(&key(tag), Schema::constant(variant.name)),
            None => Schema::object(),
        };
        let schema = match (&variant.content, union.content_key(variant)) {
            (None, _) if variant.role == VariantRole::Untagged => Schema::of_type("null"),
            (None, _) if union.tagging == Tagging::External => Schema::constant(variant.name),
            (None, _) => object,
            (Some(content), Some(name)) => object.required(&key(name), self.member(content)),
            (Some(content), None) => match self.definitions.resolve(&content.shape) {
                Shape::Object(inner)
                    if !inner.is_positional && (tag.is_some() || level == Level::Top) =>
                {
                    self.object(object, inner, level)
                }
                _ if tag.is_none() => self.member(content),
                _ => object.open_if(true),
            },
        };
        let label = variant.label.map(|label| context.translate(label).into_owned());
        schema.with_some("title", label).described(variant.doc)
    }
}
