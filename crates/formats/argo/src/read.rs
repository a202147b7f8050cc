use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::format::{Kept, Node, ReadContext, Reader};
use relmap_core::{Attribute, Cardinality, Document, Error, Extent, Link, Rel, Relation, Resource};

use crate::FAMILY;

const ENVELOPE: [&str; 6] = ["uri", "data", "links", "offset", "length", "total"];
const EXTENT: [&str; 3] = ["offset", "length", "total"];

pub(crate) struct ArgoReader;

impl Reader for ArgoReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            let data =
                root.member("data").ok_or_else(|| root.error("an argo response has `data`"))?;
            let mut entity = Entity::new(root);
            entity.kept.unknown_except(&[], root, &ENVELOPE);
            if !data.is_array() {
                entity.data(data, &["data"], 0, context)?;
                return entity.finish("resource").map(Document::Resource);
            }
            let Entity { draft: mut head, mut kept } = entity;
            kept.as_in(&[], root, &EXTENT);
            if !data.has_only_objects() {
                kept.as_in(&[], root, &["data"]);
            }
            head.keep(kept);
            head.extent = Some(extent(root));
            head.finish_collection(targets(data, "items", 0, context)?, "items")
        })
    }
}

#[inline]
fn is_entity(node: Node<'_>) -> bool {
    node.get("uri").and_then(Node::if_str).is_some()
        && node.members().all(|(key, _)| ENVELOPE.contains(&key))
}

fn extent(entity: Node<'_>) -> Extent {
    Extent::new(entity.integer("offset"), entity.integer("total"))
}

/// argo's own links have only a rel and an href.
fn read_link(node: Node<'_>) -> Option<Link> {
    let (rel, href) = (node.required("rel")?.as_str()?, node.required("href")?);
    if node.count() == 2 {
        return Some(Kept::new(FAMILY).onto_link(Link::new(rel, href.as_href()?), &["href"], href));
    }
    Some(plain::read_kept_link(rel.into(), node, FAMILY)?.with_kept(Kept::whole(FAMILY, node)))
}

struct Entity {
    draft: Draft,
    kept: Kept,
}

impl Entity {
    fn plain() -> Self {
        Self { draft: Draft::default(), kept: Kept::new(FAMILY) }
    }

    /// Reads all of an envelope but its `data`.
    #[inline]
    fn new(node: Node<'_>) -> Self {
        let Self { mut draft, mut kept } = Self::plain();
        let uri = node.get("uri");
        if let Some((uri, href)) = uri.zip(uri.and_then(Node::as_href)) {
            kept.href(&["uri"], uri, &href);
            draft.link(Link::new(Rel::SELF, href));
        }
        let has_url = draft.href().is_some();
        for link in node.items_of("links").filter_map(read_link) {
            draft.link(link);
        }
        if !has_url && (uri.is_some() || node.get("links").is_some()) {
            kept.as_in(&[], node, &["uri", "links"]);
        }
        for (key, figure) in node.members().filter(|(key, _)| EXTENT.contains(key)) {
            kept.spelled(&[key], Some(figure.to_value()));
        }
        Self { draft, kept }
    }

    /// Data that is no object becomes the attribute `value`. `path` leads to it in what is written.
    fn data(
        &mut self,
        data: Node<'_>,
        path: &[&str],
        depth: usize,
        context: &ReadContext<'_>,
    ) -> Result<(), Error> {
        context.admit_resource(depth)?;
        if !data.is_object() {
            self.kept.spelled(path, Some(data.to_value()));
            self.draft.attributes([("value", data)].into_iter().filter(|_| !data.is_null()));
            return Ok(());
        }
        self.draft.reserve(data.count(), 0);
        for (name, member) in data.members() {
            if !(member.items().any(is_entity) && plain::is_short(name, member)) {
                self.draft.attribute(Attribute::new(name, member.to_value()), member);
                continue;
            }
            let page = member.get("data").filter(|list| list.is_array());
            let list = page.unwrap_or(member);
            let cardinality = if list.is_array() { Cardinality::Many } else { Cardinality::One };
            let mut relation = Relation::new(name, cardinality).with_targets(targets(
                list,
                name,
                depth + 1,
                context,
            )?);
            if page.is_some() {
                relation = read_page(relation, member);
            }
            let is_written_so =
                list.has_only_objects() && (page.is_none() || is_plain_page(member, &relation));
            if !is_written_so {
                self.kept.spelled(&[path, &[name]].concat(), Some(member.to_value()));
            }
            self.draft.relation(relation, member);
        }
        Ok(())
    }

    #[inline]
    fn finish(mut self, type_name: &str) -> Result<Resource<'static>, Error> {
        self.draft.keep(self.kept);
        self.draft.finish(type_name)
    }
}

/// An entity whose `data` is an array may hold only a part of the list.
fn read_page(mut relation: Relation<'static>, page: Node<'_>) -> Relation<'static> {
    relation = apply(relation, page.required_href("uri"), Relation::with_href);
    if EXTENT.iter().any(|key| page.get(key).is_some()) {
        relation = relation.with_extent(extent(page));
    }
    page.items_of("links").filter_map(read_link).fold(relation, Relation::with_link)
}

fn is_plain_page(page: Node<'_>, relation: &Relation<'_>) -> bool {
    let href = relation.href().filter(|href| !href.is_template());
    page.count() == 2
        && relation.is_embedded()
        && href.map(|href| href.as_str()) == page.text("uri")
}

fn targets(
    list: Node<'_>,
    type_name: &str,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Vec<Resource<'static>>, Error> {
    let count = if list.is_array() { list.count() } else { 1 };
    context.expect_resources(count)?;
    let mut targets = Vec::with_capacity(count);
    for node in list.items() {
        targets.push(target(node, type_name, depth, context)?);
    }
    Ok(targets)
}

fn target(
    node: Node<'_>,
    type_name: &str,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Resource<'static>, Error> {
    if !is_entity(node) {
        let mut plain = Entity::plain();
        plain.data(node, &[], depth, context)?;
        return plain.finish(type_name);
    }
    let mut entity = Entity::new(node);
    if entity.draft.href().is_none() {
        // With a template for a URL, it would be written as a plain object.
        entity.kept = Kept::whole(FAMILY, node);
    }
    if let Some(data) = node.get("data") {
        entity.data(data, &["data"], depth, context)?;
        return entity.finish(type_name);
    }
    context.admit_resource(0)?;
    if node.count() > 1 {
        entity.kept = Kept::whole(FAMILY, node);
    }
    entity.draft.keep(entity.kept);
    entity.draft.finish_reference(type_name)
}
