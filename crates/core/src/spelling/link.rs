use crate::base::apply;
use crate::model::{Href, Kept, Link, Method, Rel, Render};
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
    json.member("method", link.method().map(Method::as_str));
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

/// Reads what [`write_link_properties`] writes, or a bare URL. It warns of other members.
pub fn read_link_properties(rel: Rel, node: Node<'_>) -> Option<Link> {
    if !node.is_object() {
        return Some(Link::new(rel, node.as_href()?));
    }
    let mut link = Link::new(rel, node.required_href("href")?);
    for (key, member) in node.members() {
        match (key, setter(key)) {
            ("rel" | "href" | "templated", _) => {}
            ("render", _) => link = link.with_render(Render::from_name(member.as_str())),
            (_, Some(set)) => link = apply(link, member.as_str(), set),
            (_, None) if member.is_null() => {}
            (_, None) => member.warn("unknown member"),
        }
    }
    Some(link)
}

/// As [`read_link_properties`], but `family` keeps whatever [`write_link_properties`] would not
/// write again.
#[inline]
pub fn read_kept_link(rel: Rel, node: Node<'_>, family: &'static str) -> Option<Link> {
    if !node.is_object() {
        return Some(Link::new(rel, node.as_href()?).with_kept(Kept::whole(family, node)));
    }
    let href = node.required("href")?;
    let link = Link::new(rel, href.as_href()?);
    let mut kept = Kept::new(family);
    let link = if node.count() > 1 { read_details(link, node, &mut kept) } else { link };
    Some(kept.onto_link(link, &["href"], href))
}

fn read_details(mut link: Link, node: Node<'_>, kept: &mut Kept) -> Link {
    for (key, member) in node.members().filter(|(key, _)| *key != "href") {
        let is_written_so = match (setter(key), member.if_str()) {
            (Some(set), Some(text)) => {
                link = set(link, text);
                key != "method" || link.method().map(Method::as_str) == Some(text)
            }
            _ if key == "templated" => {
                let is_templated = member.to_text() == "true";
                if is_templated && !link.href().is_template() {
                    link.href = with_decoded_braces(link.href());
                }
                // A resource's own URL will lose its variables.
                let stays_template = link.href().is_template() && *link.rel() != Rel::SELF;
                is_templated && stays_template && member.if_str().is_none()
            }
            _ => {
                kept.unknown(&[key], member.to_value());
                continue;
            }
        };
        if !is_written_so {
            kept.spelled(&[key], Some(member.to_value()));
        }
    }
    link
}

/// Some servers percent-encode a template's own braces.
fn with_decoded_braces(href: &Href) -> Href {
    Href::read(&href.as_str().replace("%7B", "{").replace("%7D", "}"))
}

fn setter(key: &str) -> Option<fn(Link, &str) -> Link> {
    Some(match key {
        "type" => |link, text| link.with_media_type(text),
        "deprecation" => |link, text| link.with_deprecation(text),
        "name" => |link, text| link.with_name(text),
        "profile" => |link, text| link.with_profile(text),
        "title" => |link, text| link.with_title(text),
        "hreflang" => |link, text| link.with_hreflang(text),
        "method" => |link, text| link.with_method(text),
        _ => return None,
    })
}
