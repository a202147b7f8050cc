use crate::base::apply;
use crate::model::{Link, Rel, Render};
use crate::read::Node;
use crate::write::{JsonWriter, WriteContext};

/// Writes a link as an object with its `rel` in full.
#[inline]
pub fn write_link(json: &mut JsonWriter<'_>, link: &Link, context: &WriteContext<'_>) {
    json.object(|json| {
        json.key("rel").rel(&context.expanded_rel(link.rel()));
        write_link_properties(json, link);
        match link.render() {
            Render::Link => {}
            Render::Image => json.member("render", "image"),
            Render::Attachment => json.member("render", "attachment"),
        }
    });
}

/// Writes a link's `href`, `templated`, and the target attributes that HAL took from Web Linking.
#[inline(always)]
pub fn write_link_properties(json: &mut JsonWriter<'_>, link: &Link) {
    json.key("href").href(link.href());
    json.flag("templated", link.href().is_template());
    if !link.is_bare() {
        write_target_attributes(json, link);
    }
}

fn write_target_attributes(json: &mut JsonWriter<'_>, link: &Link) {
    json.member("type", link.media_type());
    json.member("deprecation", link.deprecation());
    json.member("name", link.name());
    json.member("profile", link.profile());
    json.member("title", link.title());
    json.member("hreflang", link.hreflang());
}

/// Whether a rel or name is short enough to be copied to each of the items under it, which a
/// document may have any number of. If not, it warns at `items`.
pub fn is_short(name: &str, items: Node<'_>) -> bool {
    const MAX_BYTES: usize = 256;
    if name.len() > MAX_BYTES {
        items.warn(format!(
            "not read as links or resources, because its name has more than {MAX_BYTES} bytes"
        ));
    }
    name.len() <= MAX_BYTES
}

/// Reads what [`write_link`] writes.
pub fn read_link(node: Node<'_>) -> Option<Link> {
    read_link_properties(node.required("rel")?.as_str()?.into(), node)
}

/// Reads what [`write_link_properties`] writes, or a bare URL.
pub fn read_link_properties(rel: Rel, node: Node<'_>) -> Option<Link> {
    if !node.is_object() {
        return Some(Link::new(rel, node.as_href()?));
    }
    let mut link = Link::new(rel, node.required_href("href")?);
    node.warn_unknown(&[
        "rel",
        "href",
        "templated",
        "type",
        "deprecation",
        "name",
        "profile",
        "title",
        "hreflang",
        "render",
    ]);
    link = apply(link, node.text("type"), Link::with_media_type);
    link = apply(link, node.text("deprecation"), Link::with_deprecation);
    link = apply(link, node.text("name"), Link::with_name);
    link = apply(link, node.text("profile"), Link::with_profile);
    link = apply(link, node.text("title"), Link::with_title);
    link = apply(link, node.text("hreflang"), Link::with_hreflang);
    Some(link.with_render(Render::from_name(node.text("render"))))
}
