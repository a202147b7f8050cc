//! Column headings that sort the list, made from its search form.

use std::collections::HashMap;

use relmap_core::{Field, Form, Href, Resource, Value};

/// What a click on one heading does.
pub(super) struct SortLink {
    pub(super) href: Href,
    /// The value of `aria-sort`, if the list is in this column's order now.
    pub(super) current: Option<&'static str>,
}

/// By the columns' names.
#[derive(Default)]
pub(crate) struct Sorting(HashMap<String, SortLink>);

impl Sorting {
    pub(crate) fn of(head: &Resource<'_>) -> Self {
        let mut links = HashMap::new();
        for form in head.forms().filter(|form| form.is_query()) {
            let Some(field) = form.fields().find(|field| field.is_sort_order()) else { continue };
            let search = current_search(form);
            let choices = field.choices().unwrap_or_default().iter();
            for name in choices.filter_map(|choice| choice.value().as_str()) {
                if !name.starts_with('-') && !name.contains(',') {
                    links.insert(name.to_owned(), link(name, field, &search));
                }
            }
        }
        Self(links)
    }

    pub(super) fn link(&self, column: &str) -> Option<&SortLink> {
        self.0.get(column)
    }
}

/// The URL that the form leads to as it stands, without its order.
fn current_search(form: &Form) -> Href {
    let mut href = form.action().clone();
    for field in form.fields().filter(|field| !field.is_sort_order()) {
        for value in field.value().map_or(&[][..], Value::as_list) {
            href = href.with_query(&[(field.name(), &value.to_text())]);
        }
    }
    href
}

/// A click sorts ascending, unless the list is so already.
fn link(column: &str, field: &Field, search: &Href) -> SortLink {
    let order = field.value().and_then(Value::as_str).unwrap_or_default();
    let first = order.split(',').next().unwrap_or_default();
    let (current, next) = if first == column {
        (Some("ascending"), format!("-{column}"))
    } else if first.strip_prefix('-') == Some(column) {
        (Some("descending"), column.to_owned())
    } else {
        (None, column.to_owned())
    };
    SortLink { href: search.clone().with_query(&[(field.name(), &next)]), current }
}
