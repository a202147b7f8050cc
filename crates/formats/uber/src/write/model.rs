//! A form's body as a URI template, whose variables are the names of the form's elements.

use std::borrow::Cow;
use std::collections::HashSet;

use relmap_core::format::plain;
use relmap_core::{Field, Form, InputKind, Value};

use crate::vocabulary::name_member;

pub(super) struct Model<'f> {
    /// Empty for a GET, whose URL is the template.
    pub(super) template: String,
    pub(super) inputs: Vec<Input<'f>>,
    taken: HashSet<String>,
}

pub(super) struct Input<'f> {
    pub(super) field: Cow<'f, Field>,
    pub(super) variable: Option<String>,
    /// For a list that the template cannot explode: a variable for each value that it has.
    pub(super) item_variables: Vec<String>,
}

impl<'f> Model<'f> {
    pub(super) fn of(form: &'f Form) -> Self {
        let fields: Vec<Cow<'f, Field>> = form.fields().map(plain::as_text_field).collect();
        let taken = fields.iter().map(|field| field.name().to_string()).collect();
        let in_url: HashSet<Cow<'_, str>> = form.action().variables().collect();
        let mut model = Self { template: String::new(), inputs: Vec::new(), taken };
        for field in fields {
            let name = field.name().as_str();
            let input =
                if form.is_query() || field.kind() == InputKind::File || in_url.contains(name) {
                    let variable = (name_member(name) == "name").then(|| name.to_owned());
                    Input { field, variable, item_variables: Vec::new() }
                } else {
                    model.add_to_body(field, form)
                };
            model.inputs.push(input);
        }
        model
    }

    fn add_to_body(&mut self, field: Cow<'f, Field>, form: &Form) -> Input<'f> {
        let name = field.name().as_str();
        let key = plain::variable_name(name).replace("%2E", ".").replace("%2D", "-");
        let variable = if is_variable(name) { name.to_owned() } else { self.new_variable(name) };
        let items = match field.value() {
            Some(Value::Array(items)) => items.as_slice(),
            _ => &[],
        };
        let mut item_variables = Vec::new();
        if variable == name && (field.is_multiple() || !items.is_empty()) {
            // An empty list expands to nothing.
            if form.needs_empty_value(&field) {
                self.add_pair(&key, "");
            }
            self.template.push_str(&format!("{{&{variable}*}}"));
        } else if items.is_empty() {
            self.add_pair(&key, &format!("{{{variable}}}"));
        } else {
            // Exploding would send the values under the variable's name, which is not the field's.
            for index in 0..items.len() {
                let item = self.new_variable(&format!("{variable}.{index}"));
                self.add_pair(&key, &format!("{{{item}}}"));
                item_variables.push(item);
            }
        }
        Input { field, variable: Some(variable), item_variables }
    }

    fn add_pair(&mut self, key: &str, value: &str) {
        if !self.template.is_empty() {
            self.template.push('&');
        }
        self.template.extend([key, "=", value]);
    }

    /// `lines.0.quantity` for `lines[0].quantity`.
    fn new_variable(&mut self, name: &str) -> String {
        let words = name.split(|character: char| !character.is_ascii_alphanumeric());
        let mut variable = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(".");
        if !is_variable(&variable) {
            variable.insert(0, 'x');
        }
        while !self.taken.insert(variable.clone()) {
            variable = format!("{variable}_{}", self.taken.len());
        }
        variable
    }
}

/// Whether both UBER and RFC 6570 allow it.
fn is_variable(name: &str) -> bool {
    name_member(name) == "name" && !name.contains(['-', ':']) && !name.split('.').any(str::is_empty)
}
