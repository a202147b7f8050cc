//! Anchors as links.

use relmap_core::format::Element;
use relmap_core::format::plain::{Draft, apply};
use relmap_core::{Href, Link, Rel, Render};

use super::words;
use crate::text;

/// Bounds the copies of one href.
const MAX_RELS: usize = 16;

/// That of the page's resource, or of a nested one.
pub(super) fn rel_of<'e>(anchor: Element<'e>) -> Option<&'e str> {
    anchor.attribute("rel").or(anchor.attribute("data-rel"))
}

pub(super) fn href_of(anchor: Element<'_>) -> Option<Href> {
    anchor.attribute("href").map(Href::url)
}

/// Adds a link to `href` for each word of the element's `rel`.
pub(super) fn add(draft: &mut Draft, element: Element<'_>, href: &Href) {
    let mut rels = element.attribute("rel").unwrap_or_default().split_ascii_whitespace();
    for rel in rels.by_ref().take(MAX_RELS) {
        // Only a URI has a letter case.
        let rel = if rel.contains(':') { rel.to_owned() } else { rel.to_ascii_lowercase() };
        draft.link(read(element, rel.into(), href));
    }
    if rels.next().is_some() {
        element.warn(format!("only the first {MAX_RELS} rels are read as links"));
    }
}

/// The links in `parent`, on a page of our own.
pub(super) fn read_all(parent: Element<'_>) -> Vec<Link> {
    let mut links = Vec::new();
    for element in parent.descendants() {
        if let Some((rel, href)) = rel_of(element).zip(href_of(element)) {
            links.push(read(element, rel.into(), &href));
        }
        warn_if_inert(element);
    }
    links
}

pub(super) fn warn_if_inert(element: Element<'_>) {
    if element.has_class("inert") {
        element.warn("dropped, because the page shows this link as text");
    }
}

fn read(element: Element<'_>, rel: Rel, href: &Href) -> Link {
    let image =
        element.children().find(|child| child.name() == "img" && element.has_class("image"));
    let given = element.attribute("title").or(image.and_then(|image| image.attribute("alt")));
    let title = given.map_or_else(|| words(element), str::to_owned);
    let is_own_title = !title.is_empty() && title != text::humanize(rel.local_name());
    let mut link = apply(Link::new(rel, href), is_own_title.then_some(title), Link::with_title);
    link = apply(link, element.attribute("type"), Link::with_media_type);
    link = apply(link, element.attribute("hreflang"), Link::with_hreflang);
    if element.attribute("download").is_some() {
        return link.with_render(Render::Attachment);
    }
    if image.is_some() { link.with_render(Render::Image) } else { link }
}
