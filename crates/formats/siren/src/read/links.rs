//! Links. The model's have one rel each, so one with several is repeated.

use relmap_core::Link;
use relmap_core::format::plain::{Draft, apply};
use relmap_core::format::{Kept, Node};

use crate::FAMILY;

/// Bounds the copies of one href.
const MAX_RELS: usize = 16;

pub(super) fn add(draft: &mut Draft, node: Node<'_>) -> Option<()> {
    let (href, rels) = (node.required("href")?, node.required("rel")?);
    let Some(first) = rels.items().next() else {
        node.warn("dropped, because it has no `rel`");
        return None;
    };
    let mut link = Link::new(first.as_str()?, href.as_href()?);
    let mut kept = Kept::new(FAMILY);
    if node.count() > 2 {
        link = apply(link, node.text("title"), Link::with_title);
        link = apply(link, node.text("type"), Link::with_media_type);
        link = apply(link, node.get("method").and_then(Node::if_str), Link::with_method);
        kept.unknown_except(&[], node, &["rel", "href", "title", "type"]);
    }
    // Siren has no templates, so the writer would make another thing of one.
    if link.href().is_template() {
        kept.spelled(&["href"], Some(href.to_value()));
    }
    if rels.count() == 1 {
        draft.link(kept.onto_link(link, &["href"], href));
        return Some(());
    }
    kept.spelled(&["rel"], Some(rels.to_value()));
    draft.link(kept.onto_link(link.clone(), &["href"], href));
    add_repeats(draft, node, &link, 1);
    Some(())
}

/// Adds a link like `model` for each rel of `node` after the first `skipped`.
pub(super) fn add_repeats(draft: &mut Draft, node: Node<'_>, model: &Link, skipped: usize) {
    for (index, rel) in node.items_of("rel").enumerate().skip(skipped) {
        if index == MAX_RELS {
            return rel.warn("not read as a link, nor are the rels after it");
        }
        if let Some(rel) = rel.as_str() {
            draft.link(model.clone().with_rel(rel).with_kept(Kept::repeat(FAMILY)));
        }
    }
}
