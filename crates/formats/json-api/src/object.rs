//! One resource object.

use std::ops::Range;

use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Cardinality, Error, Href, Link, Meta, Name, Relation, Resource, Value};

use crate::{FAMILY, errors, links, meta, names};

/// Whether the resource can be a resource object: it has an id, or a URL to stand for one.
#[inline]
pub(crate) fn has_identity(resource: &Resource<'_>) -> bool {
    resource.id().is_some() || resource.href().is_some()
}

/// Otherwise its targets cannot be identified, and it is an attribute.
#[inline]
pub(crate) fn is_relationship(relation: &Relation<'_>) -> bool {
    relation.targets().all(has_identity)
}

/// Whether it was read from an object that had more than the model, or names that the specification
/// forbids. It is written as it was.
#[inline]
pub(crate) fn is_kept(resource: &Resource<'_>) -> bool {
    resource.is_foreign()
        && [resource.kept(), resource.envelope()]
            .iter()
            .flatten()
            .any(|kept| kept.family() == FAMILY)
}

/// Writes the object, and returns where its `relationships` member lies, or would lie, with the
/// comma before it. The one after it may be taken back. For one that [is kept](is_kept), that is nowhere.
#[inline(always)]
pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<Range<usize>, Error> {
    if is_kept(resource) {
        return write_as_read(json, resource, context);
    }
    write_members(json, resource, context)
}

#[cold]
fn write_as_read(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<Range<usize>, Error> {
    let start = json.position();
    plain::write_kept(json, resource.kept(), FAMILY, context, |json| {
        write_members(json, resource, context).map(|_| ())
    })?;
    Ok(start..start)
}

fn write_members(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<Range<usize>, Error> {
    begin_with_identity(json, resource)?;
    json.optional_object("attributes", |json| attributes(json, resource, context))?;
    let start = json.position();
    relationships(json, resource, context)?;
    let relationships = start - 1..json.position() - 1;
    if let Some(link) = resource.self_link() {
        json.append(br#""links":{"self":"#);
        links::write(json, link);
        json.end_object();
    }
    if resource.other_links().len() > 0
        || resource.forms().len() > 0
        || resource.problem().is_some()
        || resource.meta(Meta::Resource).next().is_some()
    {
        json.key("meta").object(|json| {
            controls(json, resource, resource.other_links(), context)?;
            let fault = |name: &Name| names::meta_fault(name).filter(|_| !is_kept(resource));
            meta::members(json, resource.meta(Meta::Resource), fault)
        })?;
    }
    json.end_object();
    Ok(relationships)
}

/// The members of `meta` that hold what the specification has no place for.
pub(crate) fn controls<'l>(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    links: impl Iterator<Item = &'l Link>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.optional_array("links", |json| {
        for link in links {
            plain::write_link(json, link, context);
        }
    });
    if resource.forms().len() > 0 {
        json.key("forms").array(|json| {
            resource.forms().try_for_each(|form| plain::write_kept_form(json, form, context))
        })?;
    }
    if let Some(problem) = resource.problem() {
        errors::write(json, problem, None, context);
    }
    Ok(())
}

#[inline(always)]
fn begin_with_identity(json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
    let type_name = resource.type_name();
    if !names::is_valid(type_name) && !is_kept(resource) {
        return Err(Error::new(format!(
            "json-api cannot write the type `{type_name}`: it {}",
            names::NOT_A_MEMBER_NAME
        )));
    }
    json.append(br#"{"type":"#);
    json.name(type_name);
    if let Some(id) = resource.id() {
        json.key("id").value_as_string(id);
    } else if let Some(href) = resource.href() {
        json.key("id").href(href);
    }
    Ok(())
}

#[inline]
fn attributes(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    for attribute in resource.attributes() {
        let name = attribute.name();
        let value = attribute.value();
        match names::field_fault(name) {
            None => json.name_key(name).value(value),
            // Already written, as the object's own `id`.
            Some(_) if name == "id" && value == resource.id().unwrap_or(&Value::Null) => {}
            Some(_) if is_kept(resource) => json.name_key(name).value(value),
            Some(why) => return Err(context.bad_attribute_name(resource, name, why)),
        }
    }
    for relation in resource.relations() {
        if relation.is_listed() && !is_relationship(relation) {
            json.name_key(relation.name()).value(&relation.to_data());
        }
    }
    Ok(())
}

#[inline(always)]
pub(crate) fn relationships(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.relations().len() == 0 {
        return Ok(());
    }
    some_relationships(json, resource, context)
}

fn some_relationships(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if !is_kept(resource) {
        check_names(resource, context)?;
    }
    json.optional_object("relationships", |json| {
        for relation in resource.relations() {
            if relation.is_listed() && is_relationship(relation) {
                relationship(json, relation)?;
            }
        }
        Ok(())
    })
}

/// One with no URL, known targets or `meta` has nothing to say, and is left out.
#[inline]
fn relationship(json: &mut JsonWriter<'_>, relation: &Relation<'_>) -> Result<(), Error> {
    let own = relation.linkage_href().and_then(Href::to_url);
    let related = relation.href().and_then(Href::to_url);
    let has_links = own.is_some() || related.is_some();
    if !has_links && !relation.is_loaded() && relation.meta().next().is_none() {
        return Ok(());
    }
    json.name_key(relation.name()).begin_object();
    if has_links {
        json.key("links").object(|json| {
            if let Some(own) = &own {
                json.key("self").href(own);
            }
            if let Some(related) = &related {
                json.key("related").href(related);
            }
        });
    }
    if relation.is_loaded() {
        linkage(json.key("data"), relation)?;
    }
    meta::write(json, relation.meta())?;
    json.end_object();
    Ok(())
}

#[inline]
pub(crate) fn linkage(json: &mut JsonWriter<'_>, relation: &Relation<'_>) -> Result<(), Error> {
    match relation.cardinality() {
        Cardinality::Many => json.array(|json| identifiers(json, relation))?,
        Cardinality::One if relation.targets().len() == 0 => json.value(&Value::Null),
        Cardinality::One => identifiers(json, relation)?,
    }
    Ok(())
}

#[inline]
fn identifiers(json: &mut JsonWriter<'_>, relation: &Relation<'_>) -> Result<(), Error> {
    for target in relation.targets() {
        begin_with_identity(json, target)?;
        meta::write(json, target.meta(Meta::Linkage))?;
        json.end_object();
    }
    Ok(())
}

#[inline]
fn check_names(owner: &Resource<'_>, context: &WriteContext<'_>) -> Result<(), Error> {
    let listed = owner.relations().filter(|relation| relation.is_listed());
    for relation in listed.clone() {
        if let Some(why) = names::field_fault(relation.name()) {
            return Err(context.bad_relation_name(owner, relation.name(), why));
        }
    }
    context.check_relation_names(owner, listed)
}
