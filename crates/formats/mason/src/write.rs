use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext};
use relmap_core::{Cardinality, Error, Problem, Relation, Resource};

use crate::controls::{self, Control, is_nested};
use crate::error;

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    json.object(|json| root_members(json, resource, context))?;
    json.finish();
    Ok(())
}

pub(crate) fn problem(
    problem: &Problem,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    json.object(|json| {
        namespaces(json, context);
        error::write(json, problem, Some(problem.status()), context)
    })?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    if head.attribute("items").is_some() {
        return Err(context.bad_attribute_name(head, "items", "is that of the members"));
    }
    let json = &mut JsonWriter::new(out, context);
    json.begin_object();
    root_members(json, head, context)?;
    json.key("items").begin_array();
    Ok(Box::new(Members))
}

struct Members;

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        nested(&mut JsonWriter::new(out, context), member, context)
    }

    fn end(
        self: Box<Self>,
        _: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        json.end_object();
        json.finish();
        Ok(())
    }
}

/// `@meta`, `@namespaces` and `@error` may stand only at the root.
fn root_members(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.optional_object("@meta", |json| json.member("@title", resource.title()));
    namespaces(json, context);
    members(json, resource, context)?;
    if let Some(problem) = resource.problem() {
        error::write(json, problem, None, context)?;
    }
    Ok(())
}

fn namespaces(json: &mut JsonWriter<'_>, context: &WriteContext<'_>) {
    json.optional_object("@namespaces", |json| {
        for curie in context.curies() {
            let Some(uri) = curie.uri_prefix() else { continue };
            json.key(curie.name()).object(|json| json.member("name", uri));
        }
    });
}

fn nested(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.problem().is_some() {
        return nested(json, &resource.with_problem_embedded()?, context);
    }
    if resource.is_reference() {
        return reference(json, resource, context);
    }
    json.object(|json| members(json, resource, context))
}

fn reference(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.object(|json| {
        json.member("id", resource.id());
        let own = resource.self_link().map(Control::Link);
        controls::write_all(json, own.into_iter(), context)
    })
}

#[inline]
fn members(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    for attribute in resource.attributes() {
        if !attribute.name().is_plain() && attribute.name().starts_with('@') {
            return Err(context.bad_attribute_name(resource, attribute.name(), "starts with `@`"));
        }
        json.name_key(attribute.name()).value(attribute.value());
    }
    let relations = resource.relations().filter(|relation| is_nested(relation));
    context.check_relation_names(resource, relations.clone())?;
    for relation in relations {
        if relation.name().starts_with('@') {
            return Err(context.bad_relation_name(resource, relation.name(), "starts with `@`"));
        }
        json.name_key(relation.name());
        match relation.cardinality() {
            Cardinality::One => targets(json, relation, context)?,
            Cardinality::Many => json.array(|json| targets(json, relation, context))?,
        }
    }
    controls::write(json, resource, context)
}

#[inline]
fn targets(
    json: &mut JsonWriter<'_>,
    relation: &Relation<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    for target in relation.targets() {
        nested(json, target, context)?;
    }
    Ok(())
}
