//! Which form a name stands for.

use relmap_core::{Form, Href, Link, Method, Rel, Value};

use super::FilledForm;
use super::body::Style;
use super::fields::Fields;
use crate::error::listed;
use crate::formats::{COLLECTION_JSON, JSON_API};
use crate::targets::closeness;
use crate::{Error, ErrorKind, Representation};

/// The name that the reader gives to Collection+JSON's one write form.
const TEMPLATE: &str = "template";

pub(crate) fn find(owner: &Representation, name: &str) -> Result<FilledForm, Error> {
    if let Some(form) = owner.resource().form(name) {
        return Ok(FilledForm::published(owner, form));
    }
    let rel_of = |form: &Form| form.rel().cloned().unwrap_or_else(|| form.name().into());
    if let Some(form) = closest(owner, name, owner.forms().map(|form| (rel_of(form), form)))? {
        return Ok(FilledForm::published(owner, form));
    }
    if let Some(link) = closest(owner, name, links(owner).map(|link| (link.rel().clone(), link)))? {
        return Ok(of_link(owner, link));
    }
    let implied = implied(owner);
    match implied.iter().find(|(known, _)| closeness(&Rel::from(*known), name).is_some()) {
        Some((_, Implied::Form(form))) => Ok(FilledForm::published(owner, form)),
        Some((_, Implied::Request(method))) => unpublished(owner, method.clone()),
        None => {
            let names = owner.forms().map(Form::name).filter(|name| *name != TEMPLATE);
            let names = names.chain(links(owner).map(|link| link.rel().local_name()));
            let names = names.chain(implied.iter().map(|(name, _)| *name));
            Err(owner.lacks(&format!("form `{name}`"), &listed(names)))
        }
    }
}

fn closest<T>(
    owner: &Representation,
    name: &str,
    candidates: impl Iterator<Item = (Rel, T)>,
) -> Result<Option<T>, Error> {
    let mut found: Vec<_> =
        candidates.filter_map(|(rel, item)| Some((closeness(&rel, name)?, rel, item))).collect();
    let best = found.iter().map(|(rank, ..)| *rank).min();
    found.retain(|(rank, ..)| Some(*rank) == best);
    if found.len() > 1 {
        let rels = listed(found.iter().map(|(_, rel, _)| rel.as_str()));
        let message = format!("{} has several forms called `{name}`: {rels}", owner.label());
        return Err(Error::new(ErrorKind::Missing, message));
    }
    Ok(found.pop().map(|(.., item)| item))
}

/// The links that can stand for a form.
fn links(owner: &Representation) -> impl Iterator<Item = &Link> {
    owner.links().filter(|link| link.href().is_template() || link.is_write())
}

fn of_link(owner: &Representation, link: &Link) -> FilledForm {
    let method = link.method().cloned().unwrap_or(Method::GET);
    let form = Form::new(link.rel().local_name())
        .with_method(method)
        .with_templated_action(link.href().clone());
    if link.is_write() {
        FilledForm::new(owner, Fields::open(form), own_style(owner))
    } else {
        FilledForm::new(owner, Fields::published(form), Style::Flat)
    }
}

enum Implied {
    Form(Box<Form>),
    Request(Method),
}

/// The writes that the format's specification defines. A JSON:API server that publishes any form
/// is taken to publish all that it has.
fn implied(owner: &Representation) -> Vec<(&'static str, Implied)> {
    let is_list = owner.list().is_some();
    let delete = ("delete", Implied::Request(Method::DELETE));
    match owner.format() {
        Some(JSON_API) if owner.forms().next().is_some() => Vec::new(),
        Some(JSON_API) if is_list => vec![("create", Implied::Request(Method::POST))],
        Some(JSON_API) if owner.resource().id().is_some() => {
            vec![("edit", Implied::Request(Method::PATCH)), delete]
        }
        Some(COLLECTION_JSON) => {
            let template = owner.resource().form(TEMPLATE);
            if is_list {
                return Vec::from_iter(
                    template.map(|form| ("create", Implied::Form(form.clone().into()))),
                );
            }
            let edit = template.map(|form| ("edit", Implied::Form(form.clone().into())));
            let create = template.and_then(|form| {
                let list = list_of_template(owner, form)?;
                Some((
                    "create",
                    Implied::Form(form.clone().with_method(Method::POST).with_action(list).into()),
                ))
            });
            edit.into_iter().chain(create).chain([delete]).collect()
        }
        _ => Vec::new(),
    }
}

/// Beside a single item, Collection+JSON's template is both for a PUT to that and for a POST to its
/// list, and the document does not say which the server takes.
pub(crate) fn list_of_template<'r>(owner: &'r Representation, form: &Form) -> Option<&'r Href> {
    let is_template = owner.format() == Some(COLLECTION_JSON) && form.name() == TEMPLATE;
    let list = owner.resource().link(Rel::COLLECTION)?;
    (is_template && owner.list().is_none()).then_some(list.href())
}

pub(crate) fn unpublished(owner: &Representation, method: Method) -> Result<FilledForm, Error> {
    let mut url = owner.own_url()?;
    if owner.list().is_some() && method == Method::POST {
        // The query picks a page of the list, and a new member goes to the list itself.
        url.set_query(None);
    }
    let form = Form::new(method.as_str()).with_method(method.clone()).with_action(url.as_str());
    if method != Method::PUT {
        return Ok(FilledForm::new(owner, Fields::open(form), own_style(owner)));
    }
    let attributes = || owner.resource().attributes().map(|own| (own.name().as_str(), own.value()));
    let form = form.with_json_template(Value::Object(attributes().collect()));
    let mut filled = FilledForm::new(owner, Fields::open(form), own_style(owner));
    filled.values.publish(attributes());
    Ok(filled)
}

fn own_style(owner: &Representation) -> Style {
    match owner.format() {
        Some(JSON_API) => Style::JsonApi,
        Some(COLLECTION_JSON) => Style::Template,
        _ => Style::Nested,
    }
}
