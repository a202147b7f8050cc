//! Links. A `rel` of several words is several rels, and the model has a link for each.

use relmap_core::format::plain::apply;
use relmap_core::format::{Kept, Node};
use relmap_core::{Link, Render};

use super::data;
use crate::FAMILY;

/// Bounds the copies of one href.
const MAX_RELS: usize = 16;

/// Gives `add` a link for each rel of `node`.
#[inline]
pub(super) fn read(node: Node<'_>, mut add: impl FnMut(Link)) -> Option<()> {
    let (rel, href) = (node.required("rel")?, node.required("href")?);
    let words = rel.as_str()?;
    let has_spaces = words.bytes().any(|byte| byte <= b' ');
    let first =
        if has_spaces { words.split_ascii_whitespace().next().unwrap_or_default() } else { words };
    let mut link = Link::new(first, href.as_href()?);
    let mut kept = Kept::new(FAMILY);
    if node.count() > 2 {
        link = read_details(link, node, &mut kept);
    }
    // The format has no templates, so the writer would close one or leave it out.
    if link.href().is_template() {
        kept.as_in(&[], node, &["href"]);
    }
    if !has_spaces {
        add(kept.onto_link(link, &["href"], href));
        return Some(());
    }
    kept.as_in(&[], node, &["rel"]);
    add(kept.onto_link(link.clone(), &["href"], href));
    let mut others = words.split_ascii_whitespace().skip(1);
    for word in others.by_ref().take(MAX_RELS - 1) {
        add(link.clone().with_rel(word).with_kept(Kept::repeat(FAMILY)));
    }
    if others.next().is_some() {
        rel.warn(format!("only the first {MAX_RELS} rels are read as links"));
    }
    Some(())
}

fn read_details(mut link: Link, node: Node<'_>, kept: &mut Kept) -> Link {
    link = apply(link, node.text("name"), Link::with_name);
    link = apply(link, node.text("prompt"), Link::with_title);
    link = link.with_render(Render::from_name(node.text("render")));
    for (key, member) in data::open_members_of(node) {
        link = link.with_extension(key, member.to_value());
    }
    kept.unknown_except(
        &[],
        node,
        &["rel", "href", "name", "prompt", "render", "inline", "length"],
    );
    for key in ["render", "inline", "length"] {
        let is_written_so = key == "render" && link.render() == Render::Image;
        if node.get(key).is_some() && !is_written_so {
            kept.as_in(&[], node, &[key]);
        }
    }
    link
}
