//! A resource's links, attributes and relations, each as an element of `data`.

use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Cardinality, Error, Href, Link, Rel, Relation, Render, Resource, Value};

use super::form;
use crate::FAMILY;
use crate::vocabulary::{ARRAY, OBJECT, SHAPE, action_of, name_member};

pub(super) fn contents<'l>(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    links: impl Iterator<Item = &'l Link>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    for each in links {
        plain::write_kept(json, each.kept(), FAMILY, context, |json| {
            link(json, each, context);
            Ok(())
        })?;
    }
    for attribute in resource.attributes() {
        json.object(|json| {
            json.key(name_member(attribute.name())).name(attribute.name());
            json.member("label", attribute.label());
            value(json, attribute.value());
        });
    }
    for each in resource.relations() {
        relation(json, each, context)?;
    }
    for each in resource.forms() {
        plain::write_kept(json, each.kept(), FAMILY, context, |json| {
            form::write(json, each, context)
        })?;
    }
    Ok(())
}

/// A `value` must be a scalar.
fn value(json: &mut JsonWriter<'_>, content: &Value<'_>) {
    match content {
        Value::Array(items) => {
            json.member(SHAPE, ARRAY);
            json.key("data").array(|json| {
                for item in items {
                    json.object(|json| value(json, item));
                }
            });
        }
        Value::Object(members) => {
            json.member(SHAPE, OBJECT);
            json.key("data").array(|json| {
                for (key, member) in members.iter() {
                    json.object(|json| {
                        json.member(name_member(key), key);
                        value(json, member);
                    });
                }
            });
        }
        scalar => json.key("value").value(scalar),
    }
}

fn link(json: &mut JsonWriter<'_>, link: &Link, context: &WriteContext<'_>) {
    let action = link.method().and_then(action_of).filter(|_| link.is_write());
    // With no action, it would be taken for a GET.
    if link.is_write() && action.is_none() {
        return;
    }
    json.object(|json| {
        rel(json, link.rel(), context);
        url(json, link.href());
        if link.is_bare() {
            return;
        }
        json.member("action", action);
        // A write that has a name is a form.
        if let Some(name) = link.name().filter(|_| action.is_none()) {
            json.member(name_member(name), name);
        }
        json.member("label", link.title());
        if let Some(media_type) = link.media_type() {
            json.key("accepting").array(|json| json.string(media_type));
        }
        if link.render() == Render::Image {
            json.member("transclude", "image");
        }
    });
}

#[inline]
pub(super) fn rel(json: &mut JsonWriter<'_>, rel: &Rel, context: &WriteContext<'_>) {
    json.key("rel").array(|json| json.rel(&context.expanded_rel(rel)));
}

#[inline]
pub(super) fn url(json: &mut JsonWriter<'_>, href: &Href) {
    json.key("url").href(href);
    if href.is_template() {
        json.member("templated", "true");
    }
}

fn relation(
    json: &mut JsonWriter<'_>,
    relation: &Relation<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let link_to = |json: &mut JsonWriter<'_>, href: &Href| {
        json.object(|json| {
            rel(json, relation.rel(), context);
            url(json, href);
            json.member("label", relation.title());
        });
    };
    let introduce = |json: &mut JsonWriter<'_>| {
        json.key(name_member(relation.name())).name(relation.name());
        rel(json, relation.rel(), context);
    };
    if let Some(href) = relation.href() {
        link_to(json, href);
        if !relation.is_embedded() {
            return Ok(());
        }
    }
    if relation.cardinality() == Cardinality::Many && relation.is_loaded() {
        return json.object(|json| {
            introduce(json);
            json.member(SHAPE, ARRAY);
            json.key("data")
                .array(|json| relation.targets().try_for_each(|target| item(json, target, context)))
        });
    }
    for target in relation.targets() {
        match target.href().filter(|_| target.is_reference()) {
            Some(href) if relation.href().is_none() => link_to(json, href),
            Some(_) => {}
            None => nested(json, target, introduce, context)?,
        }
    }
    Ok(())
}

/// One target of a to-many. A reference has no `data`.
fn item(
    json: &mut JsonWriter<'_>,
    target: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let Some(href) = target.href().filter(|_| target.is_reference()) else {
        return member(json, target, context);
    };
    plain::write_kept(json, target.kept(), FAMILY, context, |json| {
        json.object(|json| {
            introduce_member(json, target, context);
            url(json, href);
            json.member("label", target.title());
        });
        Ok(())
    })
}

#[inline]
pub(super) fn member(
    json: &mut JsonWriter<'_>,
    member: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    nested(json, member, |json| introduce_member(json, member, context), context)
}

#[inline]
fn introduce_member(json: &mut JsonWriter<'_>, member: &Resource<'_>, context: &WriteContext<'_>) {
    json.key(name_member(member.type_name())).name(member.type_name());
    rel(json, &Rel::ITEM, context);
}

/// `introduce` writes the element's name and rel.
fn nested(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    introduce: impl FnOnce(&mut JsonWriter<'_>),
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.problem().is_some() {
        return nested(json, &resource.with_problem_embedded()?, introduce, context);
    }
    plain::write_kept(json, resource.kept(), FAMILY, context, |json| {
        json.object(|json| {
            introduce(json);
            if let Some(href) = resource.href() {
                url(json, href);
            }
            json.member("label", resource.title());
            mark_unless_evident(json, resource);
            json.key("data").array(|json| {
                if let Some(id) = resource.id().filter(|_| resource.is_reference()) {
                    json.object(|json| {
                        json.member("name", "id");
                        value(json, id);
                    });
                    return Ok(());
                }
                contents(json, resource, resource.other_links(), context)
            })
        })
    })
}

/// A resource that embeds an `item` would pass for a list.
#[inline]
pub(super) fn mark_unless_evident(json: &mut JsonWriter<'_>, resource: &Resource<'_>) {
    if resource.relations().any(|relation| *relation.rel() == Rel::ITEM) {
        json.member(SHAPE, OBJECT);
    }
}
