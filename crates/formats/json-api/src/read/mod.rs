//! Responses.

mod body;
mod errors;
mod graph;
mod links;
mod meta;
mod object;
mod relationship;

use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::format::{Body, Kept, Node, ReadContext, Reader};
use relmap_core::{Document, Error, Problem, Rel, Request};

use self::graph::Graph;
use self::meta::Owner;
use crate::FAMILY;

pub(crate) struct JsonApiReader;

impl Reader for JsonApiReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            let has_data = root.get("data").is_some();
            if let Some(list) = root.get("errors")
                && !has_data
                && (list.count() > 0 || root.member("data").or(root.get("meta")).is_none())
            {
                return Ok(Document::Problem(failure(root, list)));
            }
            if root.member("data").is_none() && root.get("meta").is_none() {
                return Err(root.error("a JSON:API document has `data`, `errors` or `meta`"));
            }
            document(root, Graph::new(root, text.len(), context)?)
        })
    }

    fn read_body(
        &self,
        text: &str,
        request: &Request,
        context: &ReadContext<'_>,
    ) -> Option<Result<Body, Error>> {
        Some(context.json(text, |root| body::read(root, request)))
    }
}

fn failure(root: Node<'_>, list: Node<'_>) -> Problem {
    let mut kept = Kept::whole(FAMILY, root);
    errors::note_unknown(&mut kept, list);
    let form = root.get("meta").and_then(|meta| meta.items_of("forms").find_map(plain::read_form));
    apply(errors::read(list), form, Problem::with_form).with_kept(kept)
}

fn document<'r>(root: Node<'r>, mut graph: Graph<'r>) -> Result<Document<'static>, Error> {
    let data = root.get("data");
    let mut subject = Draft::default();
    let mut envelope = Kept::new(FAMILY);
    envelope.unknown_except(&[], root, &["data", "included", "links", "meta", "jsonapi"]);
    envelope.as_in(&[], root, &["jsonapi", "links", "meta"]);
    if data.is_some_and(|data| !data.is_array()) && graph.has_primary() {
        single(&mut subject, root, &mut graph)?;
        finish(&mut subject, envelope, root, &graph);
        return subject.finish("resource").map(Document::Resource);
    }
    subject.links.extend(links::read(root));
    meta::read(&mut subject, root, Owner::Head);
    if !data.is_some_and(Node::is_array) {
        envelope.as_in(&[], root, &["data"]);
        finish(&mut subject, envelope, root, &graph);
        let is_empty = root.member("data").is_some_and(Node::is_null);
        let kind = if is_empty { Document::Empty } else { Document::Resource };
        return subject.finish("resource").map(kind);
    }
    let mut members = graph.members()?;
    for member in meta::anonymous_members(root) {
        graph.context.admit_resource(0)?;
        let mut draft = Draft::default();
        draft.attributes(member.members());
        members.push(draft.finish("items")?);
    }
    finish(&mut subject, envelope, root, &graph);
    subject.finish_collection(members, "items")
}

/// The resource takes on the document's links, and its URL if it has none.
fn single<'r>(draft: &mut Draft, root: Node<'r>, graph: &mut Graph<'r>) -> Result<(), Error> {
    let mut kept = Kept::new(FAMILY);
    let object = graph.fill_first(draft, &mut kept)?;
    let own_links = draft.links.len();
    let has_url = draft.href().is_some();
    draft.links.extend(links::read(root).filter(|link| !has_url || *link.rel() != Rel::SELF));
    let has_controls = meta::read(draft, root, Owner::Document);
    let has_errors = root.get("errors").is_some_and(|list| list.count() > 0);
    if has_controls || has_errors || draft.links.len() > own_links {
        kept.as_in(&[], object, &["links", "meta"]);
    }
    draft.keep(kept);
    Ok(())
}

fn finish(subject: &mut Draft, mut envelope: Kept, root: Node<'_>, graph: &Graph<'_>) {
    // The specification forbids errors beside data, but servers report partial failures so.
    if let Some(list) = root.get("errors").filter(|list| list.count() > 0) {
        subject.problem = Some(errors::read(list));
    }
    graph.keep_unused(&mut envelope, root);
    subject.keep_envelope(envelope);
    subject.repeated_bytes(graph.repeated_bytes());
}
