mod actions;
mod error;
mod links;

use std::collections::HashMap;

use relmap_core::format::plain::Draft;
use relmap_core::format::{Kept, Node, ReadContext, Reader, for_each_group};
use relmap_core::{Cardinality, Document, Error, Href, Link, Rel, Resource};

use crate::FAMILY;

pub(crate) struct SirenReader;

/// What holds an entity.
#[derive(Clone, Copy)]
enum Holder<'h> {
    Document,
    /// A collection, with the rel of its members.
    Members(Option<&'h str>),
    Relation(&'h Rel),
}

impl Reader for SirenReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            if has(root, "class", "collection") {
                return collection(root, context);
            }
            let entity = entity(root, Holder::Document, 0, context)?;
            if !is_error(root) {
                return Ok(Document::Resource(entity));
            }
            Ok(Document::Problem(error::read(root, &entity).with_kept(Kept::whole(FAMILY, root))))
        })
    }
}

#[inline]
fn has(node: Node<'_>, key: &str, word: &str) -> bool {
    node.items_of(key).any(|item| item.if_str() == Some(word))
}

/// Among other classes, `error` may describe any resource.
fn is_error(entity: Node<'_>) -> bool {
    has(entity, "class", "error") && entity.items_of("class").count() == 1
}

#[inline]
fn first_rel<'n>(entity: Node<'n>) -> Option<&'n str> {
    entity.items_of("rel").next()?.if_str()
}

fn is_riding_problem(entity: Node<'_>) -> bool {
    is_error(entity)
        && entity.get("href").is_none()
        && first_rel(entity).is_some_and(|rel| Rel::from(rel).local_name() == "error")
}

#[inline]
fn template_of(entity: Node<'_>) -> Option<Href> {
    let href =
        entity.get("href").filter(|href| href.if_str().is_some_and(|text| text.contains('{')));
    href?.as_href().filter(Href::is_template)
}

fn collection(root: Node<'_>, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
    let rel = member_rel(root);
    let count = root.get("entities").map_or(0, Node::count);
    context.expect_resources(count)?;
    let mut head = Draft::default();
    let mut kept = Kept::new(FAMILY);
    context.admit_resource(0)?;
    fill(&mut head, &mut kept, root, Holder::Document);
    let mut members = Vec::with_capacity(count);
    for node in root.items_of("entities").filter_map(Node::object) {
        if rel.map_or(first_rel(node).is_none(), |rel| has(node, "rel", rel)) {
            members.push(entity(node, Holder::Members(rel), 0, context)?);
            continue;
        }
        // A head holds nothing but members, so another entity is a link of it at most.
        let other = entity(node, Holder::Document, 1, context)?;
        if is_riding_problem(node) {
            head.problem = Some(error::read(node, &other).with_kept(Kept::repeat(FAMILY)));
            kept.spelled_item(&["entities"], node.to_value());
            continue;
        }
        kept.unknown_item(&["entities"], node.to_value());
        if let Some(href) = other.href() {
            links::add_repeats(&mut head, node, &Link::new(Rel::RELATED, href), 0);
        }
    }
    if let Some(rel) = rel.filter(|rel| *rel != "item") {
        head.member_rel(rel.into());
    }
    head.keep(kept);
    head.finish_collection(members, "items")
}

/// `item`, or the rel that most of the entities have.
fn member_rel<'n>(root: Node<'n>) -> Option<&'n str> {
    let entities = root.items_of("entities");
    if entities.clone().any(|entity| has(entity, "rel", "item")) {
        return Some("item");
    }
    let rels: Vec<_> =
        entities.filter(|entity| !is_riding_problem(*entity)).map(first_rel).collect();
    let mut counts: HashMap<Option<&str>, usize> = HashMap::new();
    for rel in &rels {
        *counts.entry(*rel).or_default() += 1;
    }
    rels.into_iter().rev().max_by_key(|rel| counts.get(rel).copied())?
}

fn entity(
    node: Node<'_>,
    holder: Holder<'_>,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Resource<'static>, Error> {
    let mut draft = Draft::default();
    let mut kept = Kept::new(FAMILY);
    let fallback_type = match holder {
        Holder::Document => "resource",
        Holder::Members(_) => "items",
        Holder::Relation(rel) => rel.local_name(),
    };
    let is_root = depth == 0 && matches!(holder, Holder::Document);
    if let Some(href) = node.get("href").filter(|_| !is_root)
        && let Some(url) = href.as_href()
    {
        context.admit_resource(0)?;
        describe(&mut draft, &mut kept, node, holder);
        kept.unknown_except(&[], node, &["class", "rel", "href", "title"]);
        match url.to_url() {
            Some(closed) => {
                kept.href(&["href"], href, &closed);
                draft.link(Link::new(Rel::SELF, &*closed));
            }
            None => href.warn("dropped, because an embedded link cannot be a template"),
        }
        draft.keep(kept);
        return draft.finish_reference(fallback_type);
    }
    context.admit_resource(depth)?;
    fill(&mut draft, &mut kept, node, holder);
    if let Some(entities) = node.get("entities") {
        relations(&mut draft, &mut kept, entities, depth + 1, context)?;
    }
    draft.keep(kept);
    draft.finish(fallback_type)
}

/// Reads all but the sub-entities.
fn fill(draft: &mut Draft, kept: &mut Kept, node: Node<'_>, holder: Holder<'_>) {
    describe(draft, kept, node, holder);
    for (key, member) in node.members() {
        match key {
            "properties" if member.is_object() => {
                draft.reserve(member.count(), 0);
                draft.attributes(member.members());
            }
            "links" => {
                for link in member.items() {
                    links::add(draft, link);
                }
            }
            "actions" => {
                for action in member.items() {
                    if let Some(form) = actions::read(action) {
                        draft.form(form, action);
                    }
                }
            }
            "class" | "rel" | "title" | "entities" => {}
            _ => kept.unknown(&[key], member.to_value()),
        }
    }
}

/// Reads the classes, rels and title.
fn describe(draft: &mut Draft, kept: &mut Kept, node: Node<'_>, holder: Holder<'_>) {
    let classes = node.items_of("class").filter_map(Node::as_str);
    draft.type_name = classes.clone().find(|class| *class != "collection").map(Into::into);
    match node.get("class") {
        Some(list) if list.count() == 1 && draft.type_name.is_some() => {}
        Some(list) if list.is_array() && list.count() > 0 => {
            draft.classes(classes.map(Into::into).collect());
        }
        _ => kept.as_in(&[], node, &["class"]),
    }
    let implied = match holder {
        Holder::Document => None,
        Holder::Members(rel) => rel,
        Holder::Relation(rel) => Some(rel.as_str()),
    };
    match node.get("rel") {
        Some(list) if list.count() == 1 && implied.is_some() && first_rel(node) == implied => {}
        Some(list) => {
            draft.rels(list.items().filter_map(Node::as_str).map(Rel::from).collect());
            if !list.is_array() {
                kept.as_in(&[], node, &["rel"]);
            }
        }
        None if matches!(holder, Holder::Document) => {}
        None => kept.spelled(&["rel"], None),
    }
    draft.title = node.text("title").map(Into::into);
}

fn relations(
    draft: &mut Draft,
    kept: &mut Kept,
    entities: Node<'_>,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<(), Error> {
    context.expect_resources(entities.count())?;
    let mut related = Vec::with_capacity(entities.count());
    for node in entities.items() {
        if draft.problem.is_none() && is_riding_problem(node) {
            let read = entity(node, Holder::Document, depth, context)?;
            draft.problem = Some(error::read(node, &read).with_kept(Kept::repeat(FAMILY)));
            kept.spelled_item(&["entities"], node.to_value());
        } else if let Some(template) = template_of(node).filter(|_| first_rel(node).is_some()) {
            // A reference needs a URL, so this is only a link.
            links::add_repeats(draft, node, &Link::new(Rel::RELATED, template), 0);
            kept.unknown_item(&["entities"], node.to_value());
        } else if let Some(rel) = first_rel(node) {
            related.push((rel, node));
        } else {
            node.warn("not read as a related resource, because it has no `rel`");
            kept.unknown_item(&["entities"], node.to_value());
        }
    }
    for_each_group(
        related.iter().copied(),
        |(rel, _)| rel,
        |rel, group| {
            let rel = Rel::from(*rel);
            let mut targets = Vec::with_capacity(group.len());
            for (_, node) in group {
                targets.push(entity(*node, Holder::Relation(&rel), depth, context)?);
            }
            draft.relation_by_rel(rel, Cardinality::One, targets, entities);
            Ok(())
        },
    )
}
