//! Request bodies.

use relmap_core::format::{Body, Entry, Node, pointer_step};
use relmap_core::{Rel, Value};

use super::RESERVED;

pub(super) fn read(root: Node<'_>) -> Body {
    let mut body = Body::from_object(root, |name| !RESERVED.contains(&name));
    // A client may send back what it got, in which an embedded target has no link.
    for section in ["_links", "_embedded"] {
        for (key, targets) in root.members_of(section) {
            let mut urls = targets.all_items().map(target_url);
            let value =
                if targets.is_array() { Value::Array(urls.collect()) } else { urls.next().into() };
            let pointer = format!("/{section}{}", pointer_step(key));
            body.links.push(Entry::new(Rel::from(key).local_name(), value, pointer));
        }
    }
    body
}

/// The URL of a link or an embedded resource, or else its id. Anything else stays as it is, and so
/// fails as a relation's value.
fn target_url(target: Node<'_>) -> Value<'static> {
    let own = target.get("_links").and_then(|links| links.get("self")?.get("href"));
    own.or(target.get("href")).or(target.get("id")).unwrap_or(target).to_value()
}
