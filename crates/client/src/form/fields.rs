//! A form's fields, found by the name of any row.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use relmap_core::format::reserved::JSON_TEXT;
use relmap_core::{Field, Form, InputKind, Value};

use super::path;

#[derive(Clone)]
pub(super) struct Fields(Arc<Index>);

struct Index {
    form: Form,
    /// By exact name and, for rows that were not published, by general name.
    by_name: HashMap<String, Field>,
    groups: HashSet<String>,
    takes_any_name: bool,
}

impl Fields {
    pub(super) fn published(form: Form) -> Self {
        Self(Arc::new(Index::new(form)))
    }

    /// For a request whose fields the server does not list.
    pub(super) fn open(form: Form) -> Self {
        Self(Arc::new(Index { takes_any_name: true, ..Index::new(form) }))
    }

    pub(super) fn form(&self) -> &Form {
        &self.0.form
    }

    pub(super) fn takes_any_name(&self) -> bool {
        self.0.takes_any_name
    }

    pub(super) fn get(&self, name: &str) -> Option<&Field> {
        self.0.by_name.get(name).or_else(|| self.0.by_name.get(&path::general_name(name)))
    }

    /// Whether there are fields inside `name`.
    pub(super) fn is_group(&self, name: &str) -> bool {
        self.0.groups.contains(&path::general_name(name))
    }

    /// Whether `name` lies inside a field that may hold a whole list or object.
    pub(super) fn is_inside_field(&self, name: &str) -> bool {
        let may_be_nested = |field: &Field| match field.value() {
            Some(value) => matches!(value, Value::Array(_) | Value::Object(_)),
            None => field.kind() == InputKind::Text,
        };
        let holders = path::general_names(name);
        holders.iter().filter_map(|holder| self.0.by_name.get(holder)).any(may_be_nested)
    }

    /// The name of the field that takes the value of `name` as JSON text, if there is one.
    pub(super) fn json_text_name(&self, name: &str) -> Option<String> {
        let spelled = format!("{name}.{JSON_TEXT}");
        self.get(&spelled).map(|_| spelled)
    }
}

impl Index {
    /// The variables of a templated action become fields, unless they are already.
    fn new(mut form: Form) -> Self {
        let mut names: HashSet<String> = form.fields().map(|own| own.name().to_string()).collect();
        let variables: Vec<String> = form.action().variables().map(Into::into).collect();
        for variable in variables.into_iter().filter(|name| names.insert(name.clone())) {
            form = form.with_field(Field::new(variable, InputKind::Text));
        }
        let (mut by_name, mut groups) = (HashMap::new(), HashSet::new());
        for field in form.fields() {
            let mut general = path::general_names(field.name());
            if let Some(shared) = general.pop() {
                by_name.entry(shared).or_insert_with(|| field.clone().with_read_only(false));
            }
            by_name.insert(field.name().to_string(), field.clone());
            groups.extend(general);
        }
        Self { form, by_name, groups, takes_any_name: false }
    }
}
