mod controls;
mod error;
mod schema;

use relmap_core::format::plain::{self, Draft};
use relmap_core::format::{Body, Entry, Node, ReadContext, Reader, pointer_step};
use relmap_core::{Cardinality, Document, Error, Rel, Relation, Request, Resource};

use self::controls::Read;

pub(crate) struct MasonReader;

impl Reader for MasonReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            let reading = Reading { namespaces: root.get("@namespaces"), context };
            let problem = root
                .get("@error")
                .and_then(Node::object)
                .map(|node| {
                    reading
                        .controls(node)
                        .finish("error")
                        .map(|controls| error::read(node, &controls))
                })
                .transpose()?;
            let has_status =
                root.get("@error").is_some_and(|error| error.get("@httpStatusCode").is_some());
            let is_bare = root.get("@controls").is_none()
                && root.members().all(|(key, _)| key.starts_with('@'));
            if let Some(problem) = problem.clone().filter(|_| has_status || is_bare) {
                return Ok(Document::Problem(problem));
            }
            let items = root.get("items").filter(|items| {
                items.is_array() && items.items().all(Node::is_object) && root.get("id").is_none()
            });
            let mut draft = reading.draft(root, |key| items.is_none() || key != "items", 0)?;
            draft.title = root.get("@meta").and_then(|meta| meta.text("@title")).map(Into::into);
            draft.problem = problem;
            match items {
                Some(items) => {
                    draft.finish_collection(reading.resources(items, "items", 0)?, "items")
                }
                None => draft.finish("resource").map(Document::Resource),
            }
        })
    }

    fn read_body(
        &self,
        text: &str,
        _: &Request,
        context: &ReadContext<'_>,
    ) -> Option<Result<Body, Error>> {
        Some(context.json(text, |root| {
            let mut body = Body::from_object(root, |name| !name.starts_with('@'));
            // A client may send back what it got, in which a relation is a control.
            let is_link = |control: Node<'_>| {
                ["method", "encoding", "isHrefTemplate"]
                    .iter()
                    .all(|key| control.get(key).is_none())
            };
            for (rel, control) in
                root.members_of("@controls").filter(|(_, control)| is_link(*control))
            {
                let href = control.get("href").unwrap_or(control).to_value();
                body.links.push(Entry::new(
                    Rel::from(rel).local_name(),
                    href,
                    format!("/@controls{}", pointer_step(rel)),
                ));
            }
            Ok(body)
        }))
    }
}

struct Reading<'r> {
    namespaces: Option<Node<'r>>,
    context: &'r ReadContext<'r>,
}

impl Reading<'_> {
    fn rel(&self, key: &str) -> Rel {
        let expanded = key.split_once(':').and_then(|(prefix, name)| {
            let namespace = self.namespaces?.get(prefix)?;
            Some(
                [namespace.text("name").filter(|uri| plain::is_short(uri, namespace))?, name]
                    .concat(),
            )
        });
        expanded.map_or_else(|| key.into(), Rel::from)
    }

    fn resources(
        &self,
        list: Node<'_>,
        type_name: &str,
        depth: usize,
    ) -> Result<Vec<Resource<'static>>, Error> {
        list.items().map(|node| self.draft(node, |_| true, depth)?.finish(type_name)).collect()
    }

    /// Only its controls tell a nested resource from an attribute's value.
    fn draft(
        &self,
        node: Node<'_>,
        is_own: impl Fn(&str) -> bool,
        depth: usize,
    ) -> Result<Draft, Error> {
        self.context.admit_resource(depth)?;
        let mut draft = self.controls(node);
        for (key, member) in node.members().filter(|(key, _)| is_own(key)) {
            if key.starts_with('@') {
                if !matches!(
                    (key, depth),
                    ("@controls", _) | ("@meta" | "@namespaces" | "@error", 0)
                ) {
                    member.warn("unknown member");
                }
            } else if member.items().all(Node::is_object)
                && member.items().any(|item| item.get("@controls").is_some())
                && plain::is_short(key, member)
            {
                let cardinality =
                    if member.is_array() { Cardinality::Many } else { Cardinality::One };
                let rel = draft
                    .links
                    .iter()
                    .take(64)
                    .map(|link| link.rel())
                    .find(|rel| rel.local_name() == key)
                    .cloned();
                let relation = Relation::new(key, cardinality).with_targets(self.resources(
                    member,
                    key,
                    depth + 1,
                )?);
                draft.relation(plain::apply(relation, rel, Relation::with_rel), member);
            } else {
                draft.attributes([(key, member)].into_iter());
            }
        }
        Ok(draft)
    }

    fn controls(&self, node: Node<'_>) -> Draft {
        let mut draft = Draft::default();
        for (key, first) in
            node.members_of("@controls").filter(|(key, control)| plain::is_short(key, *control))
        {
            let rel = self.rel(key);
            for control in first.items().chain(first.items_of("alt")) {
                match controls::read(&rel, control) {
                    Some(Read::Link(link)) => draft.links.push(link),
                    Some(Read::Form(form)) => draft.form(form, control),
                    None => {}
                }
            }
        }
        draft
    }
}
