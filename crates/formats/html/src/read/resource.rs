//! Our own page of a resource or a collection.

use relmap_core::format::plain::{Draft, apply};
use relmap_core::format::{Element, ReadContext};
use relmap_core::{
    Attribute, Cardinality, Document, Error, Extent, Link, Rel, Relation, Resource, Value,
};

use super::links::{self, href_of, rel_of};
use super::value::{self, Member};
use super::{classed, forms, named, problem, table};
use crate::text;

pub(super) fn read_page(
    article: Element<'_>,
    context: &ReadContext<'_>,
) -> Result<Document<'static>, Error> {
    let mut draft = identified(article, context)?;
    for part in article.children() {
        match part.name() {
            "header" => {
                draft.title = named(part, "h1").next().map(Element::text);
                draft.links.extend(
                    named(part, "a").find_map(href_of).map(|url| Link::new(Rel::SELF, url)),
                );
            }
            "aside" => draft.problem = Some(problem::read_riding(part)),
            "ul" => draft.links.extend(links::read_all(part)),
            "nav" => read_paging(&mut draft, part),
            "dl" => add_members(&mut draft, part, context)?,
            "section" => add_relation(&mut draft, read_section(part, context)?, part),
            "div" if part.has_class("forms") => {
                for (element, form) in forms::read_own(part) {
                    forms::add(&mut draft, element, form);
                }
            }
            _ => {}
        }
    }
    if !article.has_class("collection") {
        return draft.finish("resource").map(Document::Resource);
    }
    draft.finish_collection(table::read(article, Some("item"), context)?, "items")
}

/// A draft with the type and id of an article or a row.
pub(super) fn identified(element: Element<'_>, context: &ReadContext<'_>) -> Result<Draft, Error> {
    context.admit_resource(0)?;
    let mut draft = Draft::default();
    draft.type_name = element.attribute("data-type").map(Into::into);
    draft.id = element.attribute("data-id").map(str::to_owned).into();
    Ok(draft)
}

fn read_paging(draft: &mut Draft, nav: Element<'_>) {
    let anchors =
        named(nav, "a").filter_map(|anchor| Some(Link::new(rel_of(anchor)?, href_of(anchor)?)));
    draft.links.extend(anchors);
    let Some(position) = named(nav, "p").next() else { return };
    let first =
        position.own_text().split_once('–').and_then(|(first, _)| first.parse::<u64>().ok());
    let total = named(position, "span").next().and_then(|total| total.text().parse::<u64>().ok());
    draft.extent = Some(Extent::new(first.and_then(|first| first.checked_sub(1)), total));
    if let Some(total) = total {
        draft.add_attribute(Attribute::new("total", total));
    }
}

fn add_members(
    draft: &mut Draft,
    list: Element<'_>,
    context: &ReadContext<'_>,
) -> Result<(), Error> {
    value::definitions(list).try_for_each(|member| add_member(draft, member, context))
}

pub(super) fn add_member(
    draft: &mut Draft,
    member: Member<'_>,
    context: &ReadContext<'_>,
) -> Result<(), Error> {
    let Member { name, holder, .. } = member;
    let relation = match holder.children().next() {
        Some(anchor) if anchor.name() == "a" => apply(
            relation_of(name, Some(anchor), Cardinality::Many),
            href_of(anchor),
            Relation::with_href,
        ),
        Some(list) if list.has_class("targets") => read_targets(name, list, context)?,
        Some(inert) if inert.has_class("inert") => {
            links::warn_if_inert(inert);
            return Ok(());
        }
        _ => {
            add_attribute(draft, member, value::read(holder));
            return Ok(());
        }
    };
    add_relation(draft, apply(relation, own_label(member), Relation::with_title), holder);
    Ok(())
}

pub(super) fn add_attribute(draft: &mut Draft, member: Member<'_>, value: Value<'static>) {
    let (attribute, holder) = (Attribute::new(member.name, value), member.holder);
    if !draft.add_attribute(apply(attribute, own_label(member), Attribute::with_label)) {
        holder.warn("dropped, because its name is taken");
    }
}

fn add_relation(draft: &mut Draft, relation: Relation<'static>, element: Element<'_>) {
    if !draft.add_relation(relation) {
        element.warn("dropped, because its name is taken");
    }
}

/// The label, unless the writer would make it from the name.
fn own_label(member: Member<'_>) -> Option<String> {
    member.label.filter(|label| *label != text::humanize(member.name))
}

fn relation_of(
    name: &str,
    anchor: Option<Element<'_>>,
    cardinality: Cardinality,
) -> Relation<'static> {
    apply(Relation::new(name, cardinality), anchor.and_then(rel_of), Relation::with_rel)
}

fn read_targets(
    name: &str,
    list: Element<'_>,
    context: &ReadContext<'_>,
) -> Result<Relation<'static>, Error> {
    let mut targets = Vec::new();
    for item in named(list, "li") {
        context.admit_resource(0)?;
        targets.push(read_target(name, item)?);
    }
    let anchor = list.descendants().find(|element| element.name() == "a");
    Ok(relation_of(name, anchor, Cardinality::One).with_targets(targets))
}

/// A link to the target or, if it has no URL, its data.
fn read_target(name: &str, item: Element<'_>) -> Result<Resource<'static>, Error> {
    let type_name = fallback_type(name);
    if let Some(anchor) = named(item, "a").next() {
        let label = anchor.text();
        return Ok(match label.strip_prefix('#') {
            Some(id) => Resource::reference(type_name, id.to_owned(), href_of(anchor)),
            None => Resource::reference(type_name, Value::Null, href_of(anchor)).with_title(label),
        });
    }
    item.children().for_each(links::warn_if_inert);
    let mut draft = Draft::default();
    if let Value::Object(members) = value::read(item) {
        if let (1, Some(id)) = (members.iter().len(), members.get("id")) {
            return Ok(Resource::reference(type_name, id.clone(), None));
        }
        for (name, value) in members.iter() {
            draft.add_attribute(Attribute::new(name, value.clone()));
        }
    }
    draft.finish(type_name)
}

/// Each target gets a copy, so a long name will not do.
fn fallback_type(name: &str) -> &str {
    if name.len() <= 256 { name } else { "resource" }
}

fn read_section(
    section: Element<'_>,
    context: &ReadContext<'_>,
) -> Result<Relation<'static>, Error> {
    let name = section.attribute("data-name").unwrap_or_default();
    let header = named(section, "header").next();
    let anchor = header.and_then(|header| named(header, "a").next());
    let label = header.and_then(|header| named(header, "h2").next()).map(Element::text);
    let relation = if classed(section, "table").chain(classed(section, "empty")).next().is_some() {
        let any_anchor =
            anchor.or_else(|| section.descendants().find(|it| it.attribute("rel").is_some()));
        let targets = table::read(section, any_anchor.and_then(rel_of), context)?;
        let relation = relation_of(name, any_anchor, Cardinality::Many).with_targets(targets);
        apply(relation, anchor.and_then(href_of), Relation::with_href)
    } else {
        // The page has one URL for the relation and its target, and either leads to the target.
        let mut target = identified(section, context)?;
        target.links.extend(anchor.and_then(href_of).map(|url| Link::new(Rel::SELF, url)));
        named(section, "dl").try_for_each(|list| add_members(&mut target, list, context))?;
        relation_of(name, anchor, Cardinality::One)
            .with_targets(vec![target.finish(fallback_type(name))?])
    };
    Ok(apply(relation, own_label(Member { name, label, holder: section }), Relation::with_title))
}
