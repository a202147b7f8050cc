//! Request bodies: a map of fields, or a resource that is sent back.

use relmap_core::format::{Body, Entry, Node, pointer_step};
use relmap_core::{Error, Rel, Value};

use super::values::{Decoder, decode, tagged};

pub(super) fn read(root: Node<'_>) -> Result<Body, Error> {
    if tagged(root).is_some() {
        return Err(root.error("expected a Transit map"));
    }
    let attributes = root.get("~:attributes").filter(|it| it.is_object() && has_own_url(root));
    let prefix = attributes.map(|_| pointer_step("~:attributes")).unwrap_or_default();
    let mut decoder = Decoder::default();
    let mut body = Body::new(Vec::new());
    for (key, member) in attributes.unwrap_or(root).members() {
        let pointer = [prefix.as_str(), &pointer_step(key)].concat();
        body.entries.push(Entry::new(decoder.key(key, member), decoder.value(member), pointer));
    }
    if let Some(place) = decoder.doubt {
        return Err(place.error("this has no exact counterpart in JSON"));
    }
    body.absent_field = |name| pointer_step(&["~:", name].concat());
    if attributes.is_some() {
        body.absent_field =
            |name| format!("/~0:attributes{}", pointer_step(&["~:", name].concat()));
        for (key, relation) in root.members_of("~:relations") {
            let pointer = format!("/~0:relations{}", pointer_step(key));
            let link =
                targets(relation).map(|urls| Entry::new(decoder.key(key, relation), urls, pointer));
            body.links.extend(link);
        }
    }
    body.absent_relation = body.absent_field;
    Ok(body)
}

fn has_own_url(resource: Node<'_>) -> bool {
    own_url(resource).is_some()
}

fn own_url(resource: Node<'_>) -> Option<Node<'_>> {
    let mut links = resource.items_of("~:links").map(|link| link.get("~#link").unwrap_or(link));
    let own = links.find(|link| {
        link.get("rel").or(link.get("~:rel")).and_then(Node::if_str) == Some(Rel::SELF.as_str())
    })?;
    own.get("href").or(own.get("~:href"))
}

/// The URL or else the id of each target; of a relation that is not loaded, its own URL.
fn targets(relation: Node<'_>) -> Option<Value<'static>> {
    let Some(targets) = relation.get("~:targets") else {
        return relation.get("~:href").map(decode);
    };
    let mut keys = targets
        .all_items()
        .map(|target| decode(own_url(target).or(target.get("~:id")).unwrap_or(target)));
    let is_one = relation.text("~:cardinality") == Some("~:one") && targets.count() <= 1;
    Some(if is_one { keys.next().into() } else { Value::Array(keys.collect()) })
}
