//! The top level of a document.

use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext, plain};
use relmap_core::{Error, Problem, Resource};

use crate::compound::Compound;
use crate::{errors, links, names, object};

const TOP_LEVEL_RELS: [&str; 7] =
    ["self", "related", "describedby", "first", "last", "prev", "next"];

/// What we write in the top-level `meta` beside the application's attributes.
pub(crate) const META: [&str; 4] = ["links", "forms", "errors", "members"];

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
    let mut json = begin(out, context);
    if !object::has_identity(resource) {
        let others = top_level_links(&mut json, resource);
        json.key("meta").object(|json| meta(json, resource, &others, context))?;
        end(json);
        return Ok(());
    }
    if let Some(href) = context.document_href(resource) {
        json.key("links").object(|json| json.key("self").href(&href));
    }
    json.key("data");
    let mut compound = Compound::default();
    compound.add_primary(resource, context, out)?;
    compound.end_data(out)?;
    compound.write_included(context, out)?;
    end(JsonWriter::new(out, context));
    Ok(())
}

pub(crate) fn failure(problem: &Problem, context: &WriteContext<'_>, out: &mut Vec<u8>) {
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
    begin(out, context).key("data").begin_array();
    Box::<Members>::default()
}

#[derive(Default)]
struct Members {
    compound: Compound,
    /// Members with neither id nor URL, which go in `meta`.
    anonymous: Vec<u8>,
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
        let others = top_level_links(&mut json, head);
        json.optional_object("meta", |json| {
            json.optional_array("members", |json| json.append(&self.anonymous));
            meta(json, head, &others, context)
        })?;
        end(json);
        Ok(())
    }
}

/// Writes the links that the specification names, and returns the others.
fn top_level_links<'r>(
    json: &mut JsonWriter<'_>,
    resource: &'r Resource<'_>,
) -> Vec<&'r relmap_core::Link> {
    let (named, others) = links::split(resource.links(), &TOP_LEVEL_RELS);
    links::write_named(json, &named);
    others
}

/// A collection's head, or a resource without identity, as members of `meta`.
fn meta(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    links: &[&relmap_core::Link],
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let fault = |name: &relmap_core::Name| {
        if META.contains(&name.as_str()) {
            Some("is reserved in `meta`")
        } else {
            (!names::is_valid(name)).then_some(names::NOT_A_MEMBER_NAME)
        }
    };
    for attribute in resource.attributes() {
        if let Some(why) = fault(attribute.name()) {
            return Err(context.bad_attribute_name(resource, attribute.name(), why));
        }
        json.name_key(attribute.name()).value(attribute.value());
    }
    context.check_relation_names(resource, resource.relations())?;
    let mut relation_links = Vec::new();
    for relation in resource.relations() {
        if let Some(why) = fault(relation.name()) {
            return Err(context.bad_relation_name(resource, relation.name(), why));
        }

        relation_links
            .extend(relation.href().map(|href| relmap_core::Link::new(relation.rel(), href)));
        if relation.is_loaded() {
            json.name_key(relation.name()).value(&relation.to_data());
        }
    }
    object::controls(json, resource, links.iter().copied().chain(&relation_links), context);
    Ok(())
}
