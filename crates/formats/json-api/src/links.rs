//! The members of a `links` object.

use relmap_core::Link;
use relmap_core::format::JsonWriter;

/// A URL, or a link object if there is more to say.
#[inline]
pub(crate) fn write(json: &mut JsonWriter<'_>, link: &Link) {
    if link.is_bare() || link.title().or(link.media_type()).or(link.hreflang()).is_none() {
        return json.href(link.href());
    }
    json.object(|json| {
        json.key("href").href(link.href());
        json.member("title", link.title());
        json.member("type", link.media_type());
        json.member("hreflang", link.hreflang());
    });
}

/// Writes `links` with the first URL for each of the `rels` that may be a member here, and returns
/// the other links.
pub(crate) fn write_named<'l>(
    json: &mut JsonWriter<'_>,
    links: impl Iterator<Item = &'l Link>,
    rels: &[&str],
) -> Vec<&'l Link> {
    let mut named: Vec<&Link> = Vec::new();
    let mut others = Vec::new();
    for link in links {
        let is_named = rels.contains(&link.rel().as_str())
            && !link.href().is_template()
            && !link.is_write()
            && named.iter().all(|known| known.rel() != link.rel());
        if is_named {
            named.push(link);
        } else {
            others.push(link);
        }
    }
    json.optional_object("links", |json| {
        for link in named {
            write(json.key(link.rel().as_str()), link);
        }
    });
    others
}
