//! The top level of a document.

use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext, plain};
use relmap_core::{Error, Link, Meta, Problem, Resource};

use crate::compound::Compound;
use crate::{FAMILY, errors, links, meta, names, object};

pub(crate) const TOP_LEVEL_RELS: [&str; 7] =
    ["self", "related", "describedby", "first", "last", "prev", "next"];

fn begin<'w>(out: &'w mut Vec<u8>, context: &'w WriteContext<'_>) -> JsonWriter<'w> {
    let mut json = JsonWriter::new(out, context);
    json.append(br#"{"jsonapi":{"version":"1.1"},"#);
    json
}

fn end(mut json: JsonWriter<'_>) {
    json.end_object();
    json.finish();
}

pub(crate) fn single(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let start = out.len();
    write_single(resource, context, out)?;
    plain::restore_envelope(resource, FAMILY, out, start)
}

fn write_single(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = begin(out, context);
    if !object::has_identity(resource) {
        let others = links::write_named(&mut json, resource.links(), &TOP_LEVEL_RELS);
        json.key("meta").object(|json| as_meta(json, resource, &others, context))?;
        end(json);
        return Ok(());
    }
    if let Some(href) = context.document_href(resource) {
        json.key("links").object(|json| json.key("self").href(&href));
    }
    json.key("data");
    if resource.relations().len() > 0 || context.selection().has_include() {
        let mut compound = Compound::default();
        compound.add_primary(resource, context, out)?;
        compound.end_data(out)?;
        compound.write_included(context, out)?;
    } else {
        object::write(&mut JsonWriter::new(out, context), resource, context)?;
    }
    let mut json = JsonWriter::new(out, context);
    if !has_kept_meta(resource) {
        json.optional_object("meta", |json| {
            meta::members(json, resource.meta(Meta::Document), names::meta_fault)
        })?;
    }
    end(json);
    Ok(())
}

/// Whether the top-level `meta` will be put back as it was read.
fn has_kept_meta(subject: &Resource<'_>) -> bool {
    subject.envelope().and_then(|kept| kept.of(FAMILY)?.member(&["meta"])).is_some()
}

/// The primary data is the linkage of `holder`'s one relation.
pub(crate) fn linkage(
    holder: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let relation = holder.relations().find(|relation| object::is_relationship(relation));
    let relation = relation.ok_or_else(|| {
        Error::new("json-api cannot write linkage to resources that have neither id nor URL")
    })?;
    let mut json = begin(out, context);
    let others = links::write_named(&mut json, holder.links(), &TOP_LEVEL_RELS);
    object::linkage(json.key("data"), relation)?;
    let mut compound = Compound::default();
    compound.add_related(holder, context, out)?;
    compound.write_included(context, out)?;
    let mut json = JsonWriter::new(out, context);
    json.optional_object("meta", |json| {
        own_meta(json, holder, context)?;
        object::controls(json, holder, others.into_iter(), context)
    })?;
    end(json);
    Ok(())
}

pub(crate) fn none(context: &WriteContext<'_>, out: &mut Vec<u8>) {
    let mut json = begin(out, context);
    json.key("data").value(&relmap_core::Value::Null);
    end(json);
}

pub(crate) fn failure(problem: &Problem, context: &WriteContext<'_>, out: &mut Vec<u8>) {
    if plain::write_kept_problem(problem, FAMILY, out) {
        return;
    }
    let mut json = begin(out, context);
    errors::write(&mut json, problem, Some(problem.status()), context);
    if let Some(form) = problem.form() {
        json.key("meta")
            .object(|json| json.key("forms").array(|json| plain::write_form(json, form)));
    }
    end(json);
}

pub(crate) fn begin_collection(
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Box<dyn CollectionWriter> {
    let start = out.len();
    begin(out, context).key("data").begin_array();
    Box::new(Members { start, ..Members::default() })
}

#[derive(Default)]
struct Members {
    compound: Compound,
    /// Members with neither id nor URL, which go in `meta`.
    anonymous: Vec<u8>,
    /// Where the document starts in the output.
    start: usize,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if object::has_identity(member) {
            return self.compound.add_primary(member, context, out);
        }
        JsonWriter::new(&mut self.anonymous, context).value(&member.to_data());
        Ok(())
    }

    fn reserve(&mut self, times: usize) -> usize {
        self.compound.reserve(times)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.compound.end_data(out)?;
        JsonWriter::new(out, context).end_array();
        self.compound.write_included(context, out)?;
        let mut json = JsonWriter::new(out, context);
        let others = links::write_named(&mut json, head.links(), &TOP_LEVEL_RELS);
        json.optional_object("meta", |json| {
            json.optional_array("members", |json| json.append(&self.anonymous));
            as_meta(json, head, &others, context)
        })?;
        end(json);
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}

/// A collection's head, or a resource without identity, as members of `meta`.
fn as_meta(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    links: &[&Link],
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if has_kept_meta(resource) {
        return Ok(());
    }
    own_meta(json, resource, context)?;
    context.check_relation_names(resource, resource.relations())?;
    let mut relation_links = Vec::new();
    for relation in resource.relations() {
        if let Some(why) = names::meta_fault(relation.name()) {
            return Err(context.bad_relation_name(resource, relation.name(), why));
        }
        if let Some(href) = relation.href() {
            relation_links.push(Link::new(relation.rel(), href));
        }
        if relation.is_loaded() {
            json.name_key(relation.name()).value(&relation.to_data());
        }
    }
    object::controls(json, resource, links.iter().copied().chain(&relation_links), context)
}

/// The attributes and the `meta` of a resource that is no resource object.
fn own_meta(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    for attribute in resource.attributes() {
        if let Some(why) = names::meta_fault(attribute.name()) {
            return Err(context.bad_attribute_name(resource, attribute.name(), why));
        }
        json.name_key(attribute.name()).value(attribute.value());
    }
    // A reader makes attributes of this `meta` too.
    let members = || {
        let all = resource.meta(Meta::Document).chain(resource.meta(Meta::Resource));
        all.filter(|(name, value)| resource.attribute(name) != Some(*value))
    };
    meta::members(json, members(), |name| {
        let is_taken = resource.attribute(name).is_some()
            || members().filter(|(other, _)| *other == name).count() > 1;
        if is_taken { Some("is taken in the top-level `meta`") } else { names::meta_fault(name) }
    })
}
