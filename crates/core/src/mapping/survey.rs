//! The mistakes in declarations that only a look at several types together can find.

use std::collections::HashMap;

use super::Context;
use crate::model::{Association, Description, Field, Form, Method};

/// Every type that can be reached from `roots`, through relations and inputs.
pub fn reachable(roots: &[Description]) -> Vec<Description> {
    let mut found: Vec<Description> = Vec::new();
    let mut waiting: Vec<Description> = roots.iter().rev().flat_map(Description::types).collect();
    while let Some(next) = waiting.pop() {
        if found.iter().any(|known| signature(known) == signature(&next)) {
            continue;
        }
        found.push(next);
        let of_inputs = inputs(&next)
            .into_iter()
            .flat_map(|form| form.fields)
            .filter_map(|field| field.relation());
        waiting.extend(
            next.associations()
                .map(Association::target)
                .chain(of_inputs)
                .flat_map(|target| target.types()),
        );
    }
    found
}

/// Tells a type from its views and namesakes.
fn signature(description: &Description) -> impl PartialEq + use<> {
    let names: Vec<&str> =
        description.attributes().chain(description.associations().map(Association::name)).collect();
    (
        description.type_name(),
        (description.derived().origin)(),
        description.address().template,
        names,
        inputs(description).len(),
    )
}

fn inputs(description: &Description) -> Vec<Form> {
    let parts = description.and_parts(0);
    let declared = parts.iter().filter_map(Description::declarations).flat_map(|part| part.forms);
    let forms = declared.filter_map(|form| form.make).map(|make| make());
    forms.filter(|form| form.fields().len() > 0).collect()
}

/// What is wrong with `types` in any format.
///
/// No document shows the type name of one of `heads`, which may therefore be its members'.
pub fn mistakes(
    types: &[Description],
    heads: &[Description],
    context: &Context<'_>,
) -> Vec<String> {
    let origin = |description: &Description| (description.derived().origin)();
    let is_head =
        |description: &Description| heads.iter().any(|head| origin(head) == origin(description));
    let named: Vec<Description> =
        types.iter().copied().filter(|description| !is_head(description)).collect();
    let mut mistakes = namesakes(&named, context);
    for description in types {
        mistakes.extend(unlinkable_keys(description));
        for form in inputs(description) {
            mistakes.extend(unmatched_relations(&form, description));
            mistakes.extend(untyped_ids(&form));
        }
    }
    mistakes
}

/// Types that declare the same URL are the same resources, as are a row and its views.
fn namesakes(types: &[Description], context: &Context<'_>) -> Vec<String> {
    let mut firsts: HashMap<String, Description> = HashMap::new();
    let mut mistakes = Vec::new();
    for description in types {
        let mut name = description.type_name.copy_to_name();
        context.rename_type(&mut name);
        let first = firsts.entry(name.to_string()).or_insert(*description);
        let [(one, one_url), (other, other_url)] =
            [&*first, description].map(|each| ((each.derived().origin)(), each.address().template));
        let is_same = one == other && !one.is_empty()
            || one_url == other_url && (one_url.is_some() || one == other);
        if !is_same {
            let [one, other] = [one, other].map(|path| {
                if path.is_empty() { "a mapper".to_owned() } else { format!("`{path}`") }
            });
            mistakes.push(format!("{one} and {other} both have the type `{name}`; give one another `type`, or make it a `view` of the other"));
        }
    }
    mistakes
}

fn unlinkable_keys(description: &Description) -> impl Iterator<Item = String> {
    description.associations().filter_map(|association| {
        let (key, target) = (association.key?, association.target());
        let is_loaded = description.associations().any(|other| other.key.is_none() && other.name() == association.name());
        (!target.address().links_ids() && !association.has_href && !is_loaded).then(|| {
            format!(
                "the key `{key}` of `{}` cannot become a link, since the id of `{}` does not make its URL; give the relation an `href`, or load it",
                description.type_name(),
                target.type_name()
            )
        })
    })
}

/// An edit whose relation matches nothing is not prefilled, and a GET sent back would clear it.
fn unmatched_relations(form: &Form, owner: &Description) -> Vec<String> {
    let is_edit = form.is_prefilled || [Method::PUT, Method::PATCH].contains(form.method());
    let Some(resource) = form.resource().or(is_edit.then_some(*owner)) else { return Vec::new() };
    // A published form is of the owner, which may be a view with more relations than its row.
    let is_view = resource == *owner && resource.address().template == owner.address().template;
    let resource = if is_view { *owner } else { resource };
    let is_matched = |field: &Field| {
        let stem = field.relation_stem();
        let is_named = |name: &str| field.name() == name || stem.as_deref() == Some(name);
        resource.attributes().any(|name| field.name() == name)
            || resource.associations().map(Association::name).any(is_named)
    };
    let unmatched = form.fields().filter(|field| field.relation().is_some() && !is_matched(field));
    let describe = |field: &Field| {
        format!(
            "the input `{}` of the form `{}` matches no relation of `{}`; name it after one, or after its key and set `#[form(resource = ...)]`",
            field.name(),
            form.name(),
            resource.type_name()
        )
    };
    unmatched.map(describe).collect()
}

fn untyped_ids(form: &Form) -> impl Iterator<Item = String> {
    let loses_type = |field: &&Field| {
        !field.takes_reference && field.relation().is_some_and(|target| target.types().len() > 1)
    };
    form.fields().filter(loses_type).map(|field| format!("the input `{}` of the form `{}` takes ids of several types, and cannot tell them apart; make it a `Reference`", field.name(), form.name()))
}
