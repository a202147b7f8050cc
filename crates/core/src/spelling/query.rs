//! Forms for clients that know only GET and POST, and that replace an action's query.

use std::borrow::Cow;
use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::base::{Error, apply};
use crate::model::{Field, Form, Href, InputKind, Link, Method, Resource};
use crate::text::reserved;
use crate::value::Value;

fn link_form(link: &Link) -> Option<Form> {
    if !link.href().is_query_template() {
        return None;
    }
    let mut form =
        Form::new(link.rel().local_name()).with_method(Method::GET).with_action(link.href());
    let names: IndexSet<_> = link.href().variables().collect();
    for name in names {
        form = form.with_field(Field::new(&*name, InputKind::Text));
    }
    Some(apply(form, link.title(), Form::with_title))
}

/// `form`, with the query of a GET's action moved into hidden fields.
pub fn query_form(form: &Form) -> Cow<'_, Form> {
    if !form.is_query() {
        return Cow::Borrowed(form);
    }
    let (url, fragment) = form.action().split_fragment();
    let Some((path, query)) = url.split_once('?') else { return Cow::Borrowed(form) };
    let mut fixed: IndexMap<Cow<'_, str>, Vec<Value<'_>>> = IndexMap::new();
    let own: HashSet<&str> = form.fields().map(|field| field.name().as_str()).collect();
    for (name, value) in form_urlencoded::parse(query.as_bytes()) {
        if !own.contains(&*name) {
            fixed.entry(name).or_default().push(value.into());
        }
    }
    let mut form = form.clone().with_action([path, fragment].concat());
    for (name, values) in fixed {
        form = form.with_field(hidden_field(&name, values));
    }
    Cow::Owned(form)
}

fn hidden_field(name: &str, mut values: Vec<Value<'_>>) -> Field {
    let field = Field::new(name, InputKind::Hidden);
    if values.len() > 1 {
        field.with_multiple(true).with_value(values)
    } else {
        field.with_value(values.pop())
    }
}

/// Where to POST a write form: its action, with `_method` in the query if it is no POST itself.
pub fn post_action(form: &Form) -> Href {
    let action = form.action().clone();
    if *form.method() == Method::POST {
        action
    } else {
        action.with_query(&[(reserved::METHOD, form.method().as_str())])
    }
}

/// Sets a form's action and method from what [`post_action`] gives.
pub fn read_post_action(form: Form, action: Href) -> Form {
    let split = action.as_str().rsplit_once(&format!("{}=", reserved::METHOD));
    match split.and_then(|(before, method)| Some((before.strip_suffix(['?', '&'])?, method))) {
        Some((url, method)) if method.bytes().all(|byte| byte.is_ascii_uppercase()) => {
            form.with_action(url).with_method(method)
        }
        _ => form.with_action(action),
    }
}

/// A resource's forms, then a GET form for each link [templated on its query](Href::is_query_template).
/// Those are named after their rels, with a number where that name is taken.
pub fn forms_with_link_forms<'r>(resource: &'r Resource<'_>) -> Vec<Cow<'r, Form>> {
    let mut forms: Vec<Cow<'r, Form>> = resource.forms().map(Cow::Borrowed).collect();
    let mut names: IndexSet<String> = resource.forms().map(|form| form.name().to_owned()).collect();
    for form in resource.links().filter_map(link_form) {
        let mut name = form.name().to_owned();
        while !names.insert(name.clone()) {
            name = format!("{name}-{}", names.len() + 1);
        }
        forms.push(Cow::Owned(form.with_name(name)));
    }
    forms
}

/// A GET form as a URI template with a variable for each field.
///
/// # Errors
/// When a field's name is empty.
pub fn query_template(form: &Form) -> Result<Href, Error> {
    let (url, fragment) = form.action().split_fragment();
    if form.fields().len() == 0 {
        return Ok(form.action().clone());
    }
    let operator = if url.contains('?') { '&' } else { '?' };
    let variable =
        |field: &Field| variable_name(field.name()) + if field.is_multiple() { "*" } else { "" };
    let variables = form.fields().map(variable).collect::<Vec<_>>().join(",");
    Href::template(&format!("{url}{{{operator}{variables}}}{fragment}"), &[])
}

/// `text` as the name of a template's variable: `page[size]` is `page%5Bsize%5D`.
pub fn variable_name(text: &str) -> String {
    const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_');
    utf8_percent_encode(text, ENCODED).to_string()
}

/// Undoes [`variable_name`].
pub fn variable_text(name: &str) -> String {
    percent_decode_str(name).decode_utf8_lossy().into_owned()
}
