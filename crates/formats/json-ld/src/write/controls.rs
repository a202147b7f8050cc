//! Links as properties, and forms as operations and IRI templates.

use std::borrow::Cow;

use indexmap::IndexMap;
use relmap_core::format::{JsonWriter, WriteContext, plain, reserved};
use relmap_core::{Error, Form, Href, Link, Name, Rel, Resource};

use super::node::Content;
use crate::vocabulary::{self, RELS, encoded, is_term};

const SEARCH: &str = "hydra:search";

enum Control<'r> {
    Link(&'r Href, Option<&'r str>),
    Query(&'r Form, Href),
}

pub(super) fn of_resource(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let own_url = resource.href().map(Href::as_str);
    write(json, resource, resource.other_links(), own_url, context)
}

/// `own_url` is the node's `@id`, without the base.
pub(super) fn write<'r>(
    json: &mut JsonWriter<'_>,
    resource: &'r Resource<'r>,
    links: impl Iterator<Item = &'r Link>,
    own_url: Option<&str>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let links = links.filter(|link| !link.is_write());
    let own_urls = resource.relations().filter_map(|relation| match Content::of(relation)? {
        Content::Targets => Some((relation.rel(), relation.href()?, relation.title())),
        Content::OwnUrl(_) => None,
    });
    let links = links.map(|link| (link.rel(), link.href(), link.title())).chain(own_urls);
    if context.has_distinct_rels(resource) && !resource.forms().any(Form::is_query) {
        for (rel, href, title) in links {
            write_key(json, rel, href, context);
            target(json, href, title);
        }
    } else {
        write_grouped(json, links, resource, context)?;
    }
    if resource.forms().len() > 0 || resource.links().any(Link::is_write) {
        forms(
            json,
            &plain::forms_with(resource, resource.links().filter(|it| it.is_write())),
            own_url,
        );
    }
    Ok(())
}

fn key(rel: &Rel, href: &Href, context: &WriteContext<'_>) -> String {
    if href.is_template() && rel.as_str() == "search" {
        return SEARCH.into();
    }
    vocabulary::link_key(&context.expanded_rel(rel).to_string(), rel.is_registered())
}

/// Writes the [`key`], and for the usual rels allocates nothing.
fn write_key(json: &mut JsonWriter<'_>, rel: &Rel, href: &Href, context: &WriteContext<'_>) {
    let (name, expanded) = (rel.as_str(), context.expanded_rel(rel));
    if href.is_template() || !Name::from(name).is_plain() {
        json.key(&key(rel, href, context));
    } else if expanded.is_as_declared() {
        let prefix = if rel.is_registered() { "iana:" } else { RELS };
        ["\"", prefix, name, "\":"].iter().for_each(|piece| json.append(piece.as_bytes()));
    } else {
        json.rel_key(&expanded);
    }
}

fn write_grouped<'r>(
    json: &mut JsonWriter<'_>,
    links: impl Iterator<Item = (&'r Rel, &'r Href, Option<&'r str>)>,
    resource: &'r Resource<'r>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let mut groups: IndexMap<String, Vec<Control<'r>>> = IndexMap::new();
    for (rel, href, title) in links {
        groups.entry(key(rel, href, context)).or_default().push(Control::Link(href, title));
    }
    for form in resource.forms().filter(|form| form.is_query()) {
        let query = Control::Query(form, plain::query_template(form)?);
        groups.entry(SEARCH.into()).or_default().push(query);
    }
    for (key, group) in &groups {
        match &group[..] {
            [lone] => control(json.key(key), lone),
            _ => json.key(key).array(|json| group.iter().for_each(|each| control(json, each))),
        }
    }
    Ok(())
}

fn control(json: &mut JsonWriter<'_>, control: &Control<'_>) {
    match control {
        Control::Link(href, title) => target(json, href, *title),
        Control::Query(form, href) => template(json, href, form.title(), Some(form)),
    }
}

/// Writes a reference to the node at `href`, or an IRI template.
pub(super) fn target(json: &mut JsonWriter<'_>, href: &Href, title: Option<&str>) {
    if href.is_template() {
        return template(json, href, title, None);
    }
    json.object(|json| {
        json.key("@id").href(href);
        json.member("hydra:title", title);
    });
}

fn template(json: &mut JsonWriter<'_>, href: &Href, title: Option<&str>, form: Option<&Form>) {
    let required: Vec<&str> = form
        .into_iter()
        .flat_map(Form::fields)
        .filter(|field| field.is_required())
        .map(|field| field.name().as_str())
        .collect();
    json.object(|json| {
        json.member("@type", "hydra:IriTemplate");
        json.member("hydra:title", title);
        json.key("hydra:template").href(href);
        json.optional_array("hydra:mapping", |json| {
            for variable in variables(href) {
                let name = plain::variable_text(variable);
                json.object(|json| {
                    json.member("@type", "hydra:IriTemplateMapping");
                    json.member("hydra:variable", variable);
                    if let Some(property) = filtered_property(&name) {
                        json.key("hydra:property").string(property);
                    }
                    json.flag("hydra:required", required.contains(&name.as_str()));
                });
            }
        });
    });
}

/// As the template spells them.
fn variables(href: &Href) -> impl Iterator<Item = &str> {
    let expressions = href.as_str().split('{').skip(1).filter_map(|rest| rest.split('}').next());
    expressions
        .flat_map(|expression| {
            expression.trim_start_matches(['+', '#', '.', '/', ';', '?', '&']).split(',')
        })
        .filter_map(|variable| variable.split(['*', ':']).next())
}

/// `name` in `filter[name]` and `filter[name][lt]`.
fn filtered_property(parameter: &str) -> Option<&str> {
    let (name, _) = parameter.strip_prefix("filter[")?.split_once(']')?;
    (is_term(name) && encoded(name) == name).then_some(name)
}

/// An operation has no fields, and no target but its node. So the forms are there in full too.
fn forms(json: &mut JsonWriter<'_>, forms: &[Cow<'_, Form>], own_url: Option<&str>) {
    json.optional_array("hydra:operation", |json| {
        for form in forms.iter().filter(|form| !form.is_query() && Some(url_of(form)) == own_url) {
            json.object(|json| {
                json.member("@type", "hydra:Operation");
                json.member("hydra:title", form.title().unwrap_or(form.name()));
                json.member("hydra:method", form.method().as_str());
            });
        }
    });
    json.key(vocabulary::FORMS).object(|json| {
        json.member("@type", "@json");
        json.key("@value")
            .array(|json| forms.iter().for_each(|form| plain::write_form(json, form)));
    });
}

/// The action, without the version that it may carry.
fn url_of(form: &Form) -> &str {
    let action = form.action().as_str();
    match action.split_once('?') {
        Some((url, query)) if query.starts_with(reserved::VERSION) && !query.contains('&') => url,
        _ => action,
    }
}
