//! A JSON Schema as a form's fields.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Choice, Field, Form, InputKind};

use super::property::{item_schema, read_property};

/// A nested field repeats its owner's name. Under a longer one, the whole object is one field.
const MAX_REPEATED_NAME: usize = 256;

/// The rows of a list each repeat their schema, up to this many times the control's own size in all.
const COPIES_PER_BYTE: usize = 32;

/// Adds a field for each property of `schema`, and a hidden one for each other value in `template`.
pub(super) fn read(form: Form, schema: Option<Node<'_>>, template: Option<Node<'_>>) -> Form {
    let budget =
        schema.into_iter().chain(template).map(Node::weight).sum::<usize>() * COPIES_PER_BYTE;
    let mut fields =
        Fields { is_query: form.is_query(), places: HashMap::new(), list: Vec::new(), budget };
    fields.object("", schema, template, Presence::Certain);
    fields.list.into_iter().map(Input::into_field).fold(form, Form::with_field)
}

struct Fields {
    is_query: bool,
    places: HashMap<String, usize>,
    list: Vec<Input>,
    budget: usize,
}

/// A field, and its choices, which the variants that share it each add to.
struct Input {
    field: Field,
    choices: Option<IndexMap<String, Choice>>,
}

impl Input {
    fn into_field(self) -> Field {
        apply(self.field, self.choices.map(IndexMap::into_values), Field::with_choices)
    }
}

/// Whether a value is in every valid body.
#[derive(Clone, Copy, PartialEq)]
enum Presence {
    Certain,
    /// It is in a variant, a spare row or an optional object, so its defaults and demands may not apply.
    Conditional,
}

impl Fields {
    /// Adds the fields of the body, or of an object in it whose names start with `prefix`.
    fn object(
        &mut self,
        prefix: &str,
        schema: Option<Node<'_>>,
        values: Option<Node<'_>>,
        presence: Presence,
    ) {
        let mut described = HashSet::new();
        if let Some(schema) = schema {
            self.properties(prefix, (schema, values), presence, &mut described);
        }
        for (key, value) in
            values.filter(|values| values.is_object()).into_iter().flat_map(Node::members)
        {
            if !described.contains(key) {
                let field = Field::new(self.name(prefix, key), InputKind::Hidden);
                self.push(field.with_multiple(value.is_array()).with_value(value.to_value()), None);
            }
        }
    }

    fn properties<'n>(
        &mut self,
        prefix: &str,
        (schema, values): (Node<'n>, Option<Node<'_>>),
        presence: Presence,
        described: &mut HashSet<&'n str>,
    ) {
        let required: HashSet<&str> =
            schema.items_of("required").filter_map(Node::if_str).collect();
        for (key, property) in schema.members_of("properties") {
            // Variants may share a name, and its value is copied only once.
            let value =
                values.and_then(|values| values.get(key)).filter(|_| !described.contains(key));
            described.insert(key);
            let is_required = presence == Presence::Certain && required.contains(key);
            self.property(&self.name(prefix, key), property, value, is_required, presence);
        }
        for part in schema.items_of("allOf") {
            self.properties(prefix, (part, values), presence, described);
        }
        for variant in variants(schema) {
            self.properties(prefix, (variant, values), Presence::Conditional, described);
        }
    }

    fn property(
        &mut self,
        name: &str,
        schema: Node<'_>,
        value: Option<Node<'_>>,
        is_required: bool,
        presence: Presence,
    ) {
        let can_nest = !self.is_query && name.len() <= MAX_REPEATED_NAME;
        if can_nest && is_object(schema) {
            let presence = if is_required { Presence::Certain } else { Presence::Conditional };
            return self.object(&format!("{name}."), Some(schema), value, presence);
        }
        if let Some(row) = schema.get("items").filter(|row| can_nest && is_object(*row))
            && let cost = row.weight().saturating_mul(value.map_or(0, Node::count))
            && let Some(left) = self.budget.checked_sub(cost)
        {
            self.budget = left;
            return self.rows(name, row, value);
        }
        let default = schema.get("default").filter(|_| presence == Presence::Certain);
        let field = read_property(name, schema).with_required(is_required);
        let choices = item_schema(schema).get("enum");
        self.push(field.with_value(value.or(default).map(Node::to_value)), choices);
    }

    /// Adds the fields of each row that the list has, or else of one spare row.
    fn rows(&mut self, name: &str, schema: Node<'_>, list: Option<Node<'_>>) {
        let mut rows = list
            .filter(|list| list.is_array())
            .into_iter()
            .flat_map(Node::indexed_items)
            .peekable();
        if rows.peek().is_none() {
            self.object(&format!("{name}[0]."), Some(schema), None, Presence::Conditional);
        }
        for (index, row) in rows {
            self.object(
                &format!("{name}[{index}]."),
                Some(schema),
                Some(row),
                Presence::Conditional,
            );
        }
    }

    /// A GET's values go by the names of its template's variables.
    fn name(&self, prefix: &str, key: &str) -> String {
        if self.is_query { plain::variable_text(key) } else { [prefix, key].concat() }
    }

    fn push(&mut self, field: Field, choices: Option<Node<'_>>) {
        // No variable of a URI template has an empty name.
        if self.is_query && field.name().is_empty() {
            return;
        }
        let place = *self.places.entry(field.name().to_string()).or_insert(self.list.len());
        if place == self.list.len() {
            self.list.push(Input { field, choices: Some(IndexMap::new()) });
        }
        match (&mut self.list[place].choices, choices) {
            (Some(known), Some(more)) => {
                known.extend(
                    more.items().map(|it| (it.to_text().into_owned(), Choice::new(it.to_value()))),
                );
            }
            (known, _) => *known = None,
        }
    }
}

/// The alternatives of a union, apart from `null`.
fn variants<'n>(schema: Node<'n>) -> impl Iterator<Item = Node<'n>> + Clone {
    let all = schema.items_of("oneOf").chain(schema.items_of("anyOf"));
    all.filter(|variant| variant.get("type").and_then(Node::if_str) != Some("null"))
}

/// Whether it, or each of its variants, describes the members of an object.
fn is_object(schema: Node<'_>) -> bool {
    has_properties(schema)
        || variants(schema).next().is_some() && variants(schema).all(has_properties)
}

fn has_properties(schema: Node<'_>) -> bool {
    schema
        .get("properties")
        .is_some_and(|properties| properties.is_object() && properties.count() > 0)
}
