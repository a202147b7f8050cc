//! Links and forms as `@controls`.

use relmap_core::format::{JsonWriter, RelText, WriteContext, for_each_group};
use relmap_core::{Cardinality, Error, Form, Href, Link, Rel, Relation, Resource};

use crate::forms;

/// Whether its targets are written as a member. A relation that is neither nested nor empty is a
/// control.
#[inline]
pub(crate) fn is_nested(relation: &Relation<'_>) -> bool {
    match relation.cardinality() {
        Cardinality::One => relation.is_embedded() && relation.targets().len() > 0,
        Cardinality::Many => {
            relation.is_embedded() || (relation.is_loaded() && relation.href().is_none())
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Control<'r> {
    Link(&'r Link),
    Relation(&'r Relation<'r>, &'r Href),
    Form(&'r Rel, &'r Form),
}

impl<'r> Control<'r> {
    #[inline(always)]
    fn of_relation(relation: &'r Relation<'r>) -> Option<Self> {
        let href = if is_nested(relation) { relation.href() } else { relation.hrefs().next() };
        Some(Self::Relation(relation, href?))
    }

    #[inline(always)]
    fn key(self, context: &'r WriteContext<'_>) -> RelText<'r> {
        let rel = match self {
            Self::Link(link) => link.rel(),
            Self::Relation(relation, _) => relation.rel(),
            Self::Form(rel, _) => rel,
        };
        context.compact_rel_if(rel, |curie| curie.uri_prefix().is_some())
    }
}

#[inline]
pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.forms().len() > 0 || !context.has_distinct_rels(resource) {
        return write_grouped(json, resource, context);
    }
    json.optional_object("@controls", |json| {
        if let Some(link) = resource.self_link() {
            json.key("self").object(|json| link_properties(json, link));
        }
        for link in resource.other_links() {
            json.rel_key(&Control::Link(link).key(context))
                .object(|json| link_properties(json, link));
        }
        for relation in resource.relations() {
            if let Some(control) = Control::of_relation(relation) {
                json.rel_key(&control.key(context))
                    .object(|json| properties(json, control, context))?;
            }
        }
        Ok(())
    })
}

fn write_grouped(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let rels: Vec<Rel> = resource.forms().map(|form| form.name().into()).collect();
    let links = resource.links().map(Control::Link);
    let relations = resource.relations().filter_map(Control::of_relation);
    let forms = rels.iter().zip(resource.forms()).map(|(rel, form)| Control::Form(rel, form));
    write_all(json, links.chain(relations).chain(forms), context)
}

pub(crate) fn write_all<'r>(
    json: &mut JsonWriter<'_>,
    controls: impl Iterator<Item = Control<'r>> + Clone,
    context: &'r WriteContext<'_>,
) -> Result<(), Error> {
    json.optional_object("@controls", |json| {
        for_each_group(
            controls,
            |control| control.key(context),
            |rel, group| write_group(json, rel, group, context),
        )
    })
}

/// A rel can be a key only once, so its later controls are alternatives to the first.
fn write_group(
    json: &mut JsonWriter<'_>,
    rel: &RelText<'_>,
    group: &[Control<'_>],
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let Some((first, others)) = group.split_first() else { return Ok(()) };
    json.rel_key(rel).begin_object();
    properties(json, *first, context)?;
    if !others.is_empty() {
        json.key("alt").begin_array();
        for other in others {
            json.object(|json| properties(json, *other, context))?;
        }
        json.end_array();
    }
    json.end_object();
    Ok(())
}

#[inline]
fn properties(
    json: &mut JsonWriter<'_>,
    control: Control<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    match control {
        Control::Link(link) => link_properties(json, link),
        Control::Relation(relation, href) => {
            target(json, href);
            json.member("title", relation.title());
        }
        Control::Form(_, form) => {
            target(json, &forms::href(form)?);
            forms::write_properties(json, form, context);
        }
    }
    Ok(())
}

#[inline(always)]
fn link_properties(json: &mut JsonWriter<'_>, link: &Link) {
    target(json, link.href());
    if !link.is_bare() {
        json.member("title", link.title());
        json.member("output", link.media_type().map(|media_type| vec![media_type]));
    }
}

#[inline(always)]
fn target(json: &mut JsonWriter<'_>, href: &Href) {
    json.key("href").href(href);
    json.flag("isHrefTemplate", href.is_template());
}
