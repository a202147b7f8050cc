mod actions;
mod error;

use relmap_core::format::plain::{Draft, apply};
use relmap_core::format::{Node, ReadContext, Reader, for_each_group};
use relmap_core::{Cardinality, Document, Error, Link, Resource, Value};

pub(crate) struct SirenReader;

impl Reader for SirenReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            if has(root, "class", "error") && !has(root, "class", "collection") {
                let entity = draft(root, |_| true, 0, context)?.finish("error")?;
                return Ok(Document::Problem(error::read(root, &entity)));
            }
            if !has(root, "class", "collection") {
                return draft(root, |_| true, 0, context)?
                    .finish("resource")
                    .map(Document::Resource);
            }
            // Other servers give members rels of their own.
            let has_items = root.items_of("entities").any(|entity| has(entity, "rel", "item"));
            let is_member = |entity: Node<'_>| {
                if has_items { has(entity, "rel", "item") } else { !has(entity, "class", "error") }
            };
            let members = root
                .items_of("entities")
                .filter(|entity| is_member(*entity))
                .filter_map(Node::object);
            let members = members
                .map(|entity| sub_entity(entity, "items", 0, context))
                .collect::<Result<_, _>>()?;
            draft(root, |entity| !is_member(entity), 0, context)?
                .finish_collection(members, "items")
        })
    }
}

fn has(node: Node<'_>, key: &str, word: &str) -> bool {
    node.items_of(key).any(|item| item.value().as_str() == Some(word))
}

fn class<'n>(node: Node<'n>) -> Option<&'n str> {
    node.items_of("class").filter_map(Node::as_str).find(|class| *class != "collection")
}

fn draft(
    node: Node<'_>,
    is_related: impl Fn(Node<'_>) -> bool,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Draft, Error> {
    context.admit_resource(depth)?;
    node.warn_unknown(&["class", "rel", "title", "properties", "entities", "actions", "links"]);
    let mut draft = Draft::default();
    draft.type_name = class(node).map(Into::into);
    let others = node
        .items_of("class")
        .filter(|class| class.value().as_str() != Some("collection"))
        .skip(1)
        .chain(node.items_of("rel").skip(1));
    others.for_each(|word| word.warn("dropped, because only the first is kept"));
    draft.title = node.text("title").map(Into::into);
    draft.attributes(node.members_of("properties"));
    draft.links = node.items_of("links").flat_map(links).collect();
    for action in node.items_of("actions") {
        actions::read(action).into_iter().for_each(|form| draft.form(form, action));
    }
    let related = node.items_of("entities").filter(|entity| is_related(*entity));
    let related: Vec<(&str, Node<'_>)> = related
        .filter_map(|entity| Some((entity.required("rel")?.items().next()?.as_str()?, entity)))
        .collect();
    for_each_group(
        related.into_iter(),
        |(rel, _)| rel,
        |rel, entities| {
            let rel = relmap_core::Rel::from(*rel);
            let targets = entities
                .iter()
                .map(|(_, entity)| sub_entity(*entity, rel.local_name(), depth + 1, context));
            let targets: Vec<Resource<'static>> = targets.collect::<Result<_, _>>()?;
            match (entities, targets.as_slice()) {
                ([(_, entity)], [target])
                    if rel.local_name() == "error" && has(*entity, "class", "error") =>
                {
                    draft.problem = Some(error::read(*entity, target))
                }
                ([(_, first), ..], _) => {
                    draft.relation_by_rel(rel, Cardinality::One, targets, *first)
                }
                ([], _) => {}
            }
            Ok::<_, Error>(())
        },
    )?;
    Ok(draft)
}

fn sub_entity(
    node: Node<'_>,
    fallback_type: &str,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Resource<'static>, Error> {
    match node.get("href").and_then(Node::as_href) {
        Some(href) => {
            context.admit_resource(0)?;
            node.warn_unknown(&["class", "rel", "href", "title"]);
            let reference =
                Resource::reference(class(node).unwrap_or(fallback_type), Value::Null, Some(href));
            Ok(apply(reference, node.text("title"), Resource::with_title))
        }
        None => draft(node, |_| true, depth, context)?.finish(fallback_type),
    }
}

/// The model's links have one rel each.
fn links(node: Node<'_>) -> Vec<Link> {
    /// Bounds the copies of one href.
    const MAX_RELS: usize = 16;
    let Some((href, rels)) = node.required_href("href").zip(node.required("rel")) else {
        return Vec::new();
    };
    node.warn_unknown(&["rel", "href", "title", "type"]);
    rels.items().skip(MAX_RELS).take(1).for_each(|rel| rel.warn("dropped, with the rels after it"));
    let link = |rel| {
        apply(
            apply(Link::new(rel, &href), node.text("title"), Link::with_title),
            node.text("type"),
            Link::with_media_type,
        )
    };
    rels.items().take(MAX_RELS).filter_map(Node::as_str).map(link).collect()
}
