//! Filling a form from the resource that has it.

use super::{Context, carry_entries};
use crate::model::{
    Cardinality, Definitions, Description, Field, Form, Method, Object, Relation, Resource, Shape,
    ValueRole, is_url,
};
use crate::value::{Map, Value};

/// `None` when the resource lacks rows or targets that the form has, or has entries that it
/// cannot hold. Submitting it would erase those.
pub(super) fn prefill(
    form: &mut Form,
    resource: &Resource<'_>,
    context: &Context<'_>,
) -> Option<()> {
    let source = Source { resource, context, declared: form.resource() };
    for field in &mut form.fields {
        let is_open = match field.value_role {
            ValueRole::Given => field.value().is_none(),
            ValueRole::Initial => true,
            ValueRole::Fixed => false,
        };
        if !is_open {
            continue;
        }
        let value = match &field.declared {
            Some(declared) if declared.member().is_flattened => Some(
                source.flattened(&declared.member().shape, &declared.shapes.definitions).into(),
            ),
            Some(declared) => source.value(
                field,
                field.name(),
                &declared.member().shape,
                &declared.shapes.definitions,
            )?,
            None => source.value(field, field.name(), &Shape::UNKNOWN, &Definitions::default())?,
        };
        if let Some(value) = value {
            field.set_value(value);
        }
    }
    let may_replace = [Method::PUT, Method::POST].contains(form.method());
    if resource.map_keys().is_empty() || !may_replace {
        return Some(());
    }
    carry_entries(form, || source.entries())
}

#[derive(Clone, Copy)]
struct Source<'r> {
    resource: &'r Resource<'r>,
    context: &'r Context<'r>,
    /// The type that the form says it is for.
    declared: Option<Description>,
}

impl<'r> Source<'r> {
    /// The value for a field that clients know as `name`, if the resource has one. The outer `None`
    /// is as for [`prefill`].
    fn value(
        self,
        field: &Field,
        name: &str,
        shape: &Shape,
        definitions: &Definitions,
    ) -> Option<Option<Value<'r>>> {
        let is_linked =
            field.takes_reference && self.relation(field, name).is_some_and(Relation::is_loaded);
        if let Some(attribute) = self.resource.attribute(name).filter(|_| !is_linked) {
            return Some(Some(attribute.into()));
        }
        let relation = self.relation(field, name);
        let is_unknown =
            relation.map_or_else(|| self.declares(field, name), |relation| !relation.is_loaded());
        // Left blank, a required field is refused and any other is cleared.
        if is_unknown && field.relation().is_some() && !field.is_required() {
            return None;
        }
        let Some(relation) = relation else { return Some(None) };
        let row = match definitions.non_null(shape) {
            Shape::List(item) => definitions.non_null(item),
            other => other,
        };
        let values: Vec<Value<'r>> = match row {
            Shape::Object(object) => self.rows(relation, object, definitions)?,
            _ => relation.targets().filter_map(|target| as_sent(target, field)).collect(),
        };
        Some(match relation.cardinality() {
            Cardinality::One => values.into_iter().next(),
            Cardinality::Many => Some(Value::Array(values)),
        })
    }

    fn relation(self, field: &Field, name: &str) -> Option<&'r Relation<'r>> {
        self.resource.relation(name).or_else(|| {
            self.resource.relation(&self.context.relation_name(&field.relation_stem()?))
        })
    }

    fn declares(self, field: &Field, name: &str) -> bool {
        let stem = field.relation_stem();
        let is_named = |known: &str| {
            stem.as_deref() == Some(known) || self.context.relation_name(known) == *name
        };
        self.declared
            .is_some_and(|declared| declared.associations().any(|known| is_named(known.name())))
    }

    /// Each embedded target as the nested input that it would be sent back as.
    fn rows(
        self,
        relation: &'r Relation<'r>,
        object: &Object,
        definitions: &Definitions,
    ) -> Option<Vec<Value<'r>>> {
        if !relation.is_loaded() {
            return None;
        }
        let mut rows = Vec::new();
        for resource in relation.targets() {
            if resource.is_reference()
                || self.context.selection().fieldset(resource.type_name()).is_some()
            {
                return None;
            }
            rows.push(Self { resource, declared: None, ..self }.row(object, definitions)?.into());
        }
        Some(rows)
    }

    fn row(self, object: &Object, definitions: &Definitions) -> Option<Map<'r>> {
        let mut row = Map::new();
        for member in object.members() {
            if member.is_flattened {
                let members = match definitions.non_null(&member.shape) {
                    Shape::Union(_) => self.flattened(&member.shape, definitions),
                    _ => self.entries(),
                };
                for (key, value) in members.into_entries() {
                    row.insert(key, value);
                }
                continue;
            }
            let name = self.context.field_name(&member.field);
            if let Some(value) = self.value(&member.field, &name, &member.shape, definitions)? {
                row.insert(member.name().to_owned(), value);
            }
        }
        Some(row)
    }

    /// The attributes that a flattened enum was written as, by their declared names.
    fn flattened(self, shape: &Shape, definitions: &Definitions) -> Map<'r> {
        self.attributes(definitions.keys(shape))
    }

    /// The attributes that a flattened map was written as, by its own keys.
    fn entries(self) -> Map<'r> {
        self.attributes(self.resource.map_keys().iter().map(|key| key.as_str()))
    }

    fn attributes<'k>(self, declared: impl IntoIterator<Item = &'k str>) -> Map<'r> {
        let attribute = |key: &str| {
            Some((key.to_owned(), self.resource.attribute(&self.context.attribute_name(key))?))
        };
        declared.into_iter().filter_map(attribute).collect()
    }
}

/// A target as a client names it: by its id, unless that would be mistaken or not say enough.
fn as_sent<'r>(target: &'r Resource<'r>, field: &Field) -> Option<Value<'r>> {
    let url = target.href().map(|href| Value::from(href.as_str()));
    let id = target.id().map(Value::from);
    let Some(declared) = field.relation() else { return id };
    if let Some(choices) = field.choices() {
        let is_offered = |value: &&Value<'_>| choices.iter().any(|choice| choice.matches(value));
        if let Some(offered) = id.iter().chain(&url).find(is_offered) {
            return Some(offered.clone());
        }
    }
    let needs_url = field.takes_reference
        && (declared.derived().is_union
            || !declared.address().links_ids()
            || matches!(id, Some(Value::Array(_) | Value::Object(_))));
    if needs_url || id.as_ref().and_then(Value::as_str).is_some_and(is_url) {
        url.or(id)
    } else {
        id
    }
}
