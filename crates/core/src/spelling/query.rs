//! Forms for clients that know only GET and POST, and that replace an action's query.

use std::borrow::Cow;
use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::base::{Error, apply};
use crate::model::{Field, Form, Href, InputKind, Link, Method, Resource};
use crate::text::reserved;
use crate::value::Value;

impl Link {
    /// Whether a format whose links are plain GETs should write it as a form: it is templated on its
    /// query, or its method is not safe.
    #[inline]
    pub fn needs_form(&self) -> bool {
        self.href().is_query_template() || self.is_write()
    }
}

fn link_form(link: &Link) -> Option<Form> {
    if !link.needs_form() {
        return None;
    }
    if let Some(method) = link.method().filter(|method| !method.is_safe()) {
        let form = Form::new(link.rel().local_name()).with_method(method.clone());
        let form = form.with_templated_action(link.href().clone());
        return Some(apply(form, link.title(), Form::with_title));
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
    if form.action().is_query_template() {
        return Cow::Owned(query_form(&with_variables_as_fields(form)).into_owned());
    }
    if form.action().is_template() {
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

fn with_variables_as_fields(form: &Form) -> Form {
    let mut names: HashSet<String> = form.fields().map(|field| field.name().to_string()).collect();
    let lacking = form.action().variables().filter(|name| names.insert(name.to_string()));
    let closed = form.clone().with_action(form.action());
    lacking.map(|name| Field::new(&*name, InputKind::Text)).fold(closed, Form::with_field)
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
        return action;
    }
    if !action.is_template() {
        return action.with_query(&[(reserved::METHOD, form.method().as_str())]);
    }
    // The variables must stay open, or it would be another resource's URL.
    let (template, method) = (action.as_str(), variable_name(form.method().as_str()));
    let parameter = format!("?{}={method}", reserved::METHOD);
    Href::read(&match (template.split_once("{?"), template.split_once('?')) {
        (Some((path, query)), _) if !path.contains('?') => format!("{path}{parameter}{{&{query}"),
        (_, Some((path, query))) => format!("{path}{parameter}&{query}"),
        _ => format!("{template}{parameter}"),
    })
}

/// Sets a form's action and method from what [`post_action`] gives.
pub fn read_post_action(form: Form, action: Href) -> Form {
    let split = action.as_str().rsplit_once(&format!("{}=", reserved::METHOD));
    match split.and_then(|(before, method)| Some((before.strip_suffix(['?', '&'])?, method))) {
        Some((url, method)) if method.bytes().all(|byte| byte.is_ascii_uppercase()) => {
            form.with_templated_action(Href::read(url)).with_method(method)
        }
        _ => form.with_templated_action(action),
    }
}

/// A resource's forms, then one for each link that [needs it](Link::needs_form).
/// Those are named after their rels, with a number where that name is taken.
pub fn forms_with_link_forms<'r>(resource: &'r Resource<'_>) -> Vec<Cow<'r, Form>> {
    forms_with(resource, resource.links())
}

/// As [`forms_with_link_forms`], for some of the links.
pub fn forms_with<'r, 'l>(
    resource: &'r Resource<'_>,
    links: impl Iterator<Item = &'l Link>,
) -> Vec<Cow<'r, Form>> {
    let mut forms: Vec<Cow<'r, Form>> = resource.forms().map(Cow::Borrowed).collect();
    let mut names: IndexSet<String> = resource.forms().map(|form| form.name().to_owned()).collect();
    for form in links.filter_map(link_form) {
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
    if form.fields().len() == 0 || form.action().is_template() {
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
