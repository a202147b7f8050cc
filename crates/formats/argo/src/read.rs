use relmap_core::format::plain::{self, Draft};
use relmap_core::format::{Node, ReadContext, Reader};
use relmap_core::{Cardinality, Document, Error, Extent, Link, Rel, Relation, Resource, Value};

const ENVELOPE: [&str; 6] = ["uri", "data", "links", "offset", "length", "total"];

pub(crate) struct ArgoReader;

impl Reader for ArgoReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            let data =
                root.member("data").ok_or_else(|| root.error("an argo response has `data`"))?;
            root.warn_unknown(&ENVELOPE);
            if !data.is_array() {
                return with_data(envelope(root), data, 0, context)?
                    .finish("resource")
                    .map(Document::Resource);
            }
            let mut head = envelope(root);
            head.extent = Some(Extent::new(root.integer("offset"), root.integer("total")));
            head.finish_collection(targets(data, "items", 0, context)?, "items")
        })
    }
}

fn is_entity(node: Node<'_>) -> bool {
    node.get("uri").is_some_and(|uri| uri.value().as_str().is_some())
        && node.members().all(|(key, _)| ENVELOPE.contains(&key))
}

fn envelope(entity: Node<'_>) -> Draft {
    let mut draft = Draft::default();
    draft
        .links
        .extend(entity.get("uri").and_then(Node::as_href).map(|uri| Link::new(Rel::SELF, uri)));
    draft.links.extend(entity.items_of("links").filter_map(plain::read_link));
    draft
}

fn targets(
    list: Node<'_>,
    type_name: &str,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Vec<Resource<'static>>, Error> {
    let read = |node: Node<'_>| match (is_entity(node), node.get("data")) {
        (false, _) => with_data(Draft::default(), node, depth, context)?.finish(type_name),
        (true, Some(data)) => with_data(envelope(node), data, depth, context)?.finish(type_name),
        (true, None) => context
            .admit_resource(0)
            .map(|()| Resource::reference(type_name, Value::Null, node.required_href("uri"))),
    };
    list.items().map(read).collect()
}

/// Data that is no object becomes the attribute `value`.
fn with_data(
    mut draft: Draft,
    data: Node<'_>,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Draft, Error> {
    context.admit_resource(depth)?;
    if !data.is_object() {
        draft.attributes([("value", data)].into_iter().filter(|_| !data.value().is_null()));
        return Ok(draft);
    }
    for (name, member) in data.members() {
        if !(member.items().any(is_entity) && plain::is_short(name, member)) {
            draft.attributes([(name, member)].into_iter());
            continue;
        }
        let (cardinality, list, href) = match member.get("data").filter(|list| list.is_array()) {
            Some(list) => (Cardinality::Many, list, member.required_href("uri")),
            None if member.is_array() => (Cardinality::Many, member, None),
            None => (Cardinality::One, member, None),
        };
        let relation =
            Relation::new(name, cardinality).with_targets(targets(list, name, depth + 1, context)?);
        draft.relation(plain::apply(relation, href, Relation::with_href), member);
    }
    Ok(draft)
}
