//! Items, and the `inline` collections that their links embed.

use std::collections::HashSet;

use indexmap::IndexMap;
use relmap_core::format::plain::{self, Draft};
use relmap_core::format::{Kept, Node, ReadContext};
use relmap_core::{Cardinality, Error, Link, Rel, Resource};

use super::{data, links};
use crate::FAMILY;

pub(super) struct Items<'r> {
    inline: Option<Node<'r>>,
    ancestors: Vec<&'r str>,
    used: HashSet<&'r str>,
    context: &'r ReadContext<'r>,
}

/// By rel: the first link that embeds, and all that they embed.
type Embedded<'r> = IndexMap<&'r str, (Node<'r>, Vec<Resource<'static>>)>;

impl<'r> Items<'r> {
    pub(super) fn new(collection: Node<'r>, context: &'r ReadContext<'r>) -> Self {
        Self {
            inline: collection.get("inline"),
            ancestors: Vec::new(),
            used: HashSet::new(),
            context,
        }
    }

    pub(super) fn list(
        &mut self,
        collection: Node<'r>,
        type_name: &str,
        depth: usize,
    ) -> Result<Vec<Resource<'static>>, Error> {
        let count = collection.get("items").map_or(0, Node::count);
        self.context.expect_resources(count)?;
        let mut resources = Vec::with_capacity(count);
        for item in collection.items_of("items").filter_map(Node::object) {
            let (mut draft, mut kept) = (Draft::default(), Kept::new(FAMILY));
            self.fill(&mut draft, &mut kept, item, depth)?;
            draft.keep(kept);
            resources.push(draft.finish(type_name)?);
        }
        Ok(resources)
    }

    pub(super) fn fill(
        &mut self,
        draft: &mut Draft,
        kept: &mut Kept,
        item: Node<'r>,
        depth: usize,
    ) -> Result<(), Error> {
        self.context.admit_resource(depth)?;
        kept.unknown_except(&[], item, &["href", "data", "links"]);
        let spelled = item.get("href");
        if let Some((spelled, href)) = spelled.zip(spelled.and_then(Node::as_href)) {
            kept.href(&["href"], spelled, &href);
            draft.link(Link::new(Rel::SELF, href));
        }
        if let Some(list) = item.get("data")
            && !data::add_attributes(draft, list, self.context.limits().nesting())
        {
            kept.as_in(&[], item, &["data"]);
        }
        // A link would be written as the item's URL, or a template as a link.
        if draft.href().is_none() && (spelled.is_some() || item.get("links").is_some()) {
            kept.as_in(&[], item, &["href", "links"]);
        }
        if self.inline.is_some() {
            kept.as_in(&[], item, &["links"]);
            return self.add_links_and_relations(draft, item, depth + 1);
        }
        for node in item.items_of("links") {
            links::read(node, |link| draft.link(link));
        }
        Ok(())
    }

    fn add_links_and_relations(
        &mut self,
        draft: &mut Draft,
        item: Node<'r>,
        depth: usize,
    ) -> Result<(), Error> {
        let mut embedded = Embedded::new();
        for node in item.items_of("links") {
            let Some((rel, targets)) = self.inlined(node, depth)? else {
                links::read(node, |link| draft.link(link));
                continue;
            };
            let href = node.required_href("href");
            if !matches!(targets.as_slice(), [only] if only.href() == href.as_ref()) {
                let link = href.map(|href| Link::new(rel, href));
                let prompt = node.text("prompt");
                draft.links.extend(link.map(|link| plain::apply(link, prompt, Link::with_title)));
            }
            embedded.entry(rel).or_insert((node, Vec::new())).1.extend(targets);
        }
        for (rel, (node, targets)) in embedded {
            let cardinality =
                if node.get("length").is_some() { Cardinality::Many } else { Cardinality::One };
            draft.relation_by_rel(rel.into(), cardinality, targets, node);
        }
        Ok(())
    }

    /// The rel of `link` and the items of the inline collection that it points at, unless it must
    /// stay a link.
    fn inlined(
        &mut self,
        link: Node<'r>,
        depth: usize,
    ) -> Result<Option<(&'r str, Vec<Resource<'static>>)>, Error> {
        let (Some(rel), Some(url)) = (link.text("rel"), link.text("href")) else { return Ok(None) };
        if !link.flag("inline") || !plain::is_short(rel, link) || self.ancestors.contains(&url) {
            return Ok(None);
        }
        let Some(document) = self.inline.and_then(|inline| inline.get(url)) else {
            return Ok(None);
        };
        if !self.context.admit_shared(document, self.used.insert(url), depth) {
            return Ok(None);
        }
        self.ancestors.push(url);
        let collection = document.get("collection").unwrap_or(document);
        let targets = self.list(collection, Rel::from(rel).local_name(), depth)?;
        self.ancestors.pop();
        Ok(Some((rel, targets)))
    }
}
