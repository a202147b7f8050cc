mod body;
mod collection;
mod controls;
mod node;
mod problem;
mod scope;
mod values;

use relmap_core::format::{Body, Kept, Node, ReadContext, Reader};
use relmap_core::{Document, Error, Request};

use self::node::Reading;
use self::scope::Scope;
use crate::FAMILY;

pub(crate) struct JsonLdReader;

impl Reader for JsonLdReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| document(root, context))
    }

    fn read_body(
        &self,
        text: &str,
        _: &Request,
        context: &ReadContext<'_>,
    ) -> Option<Result<Body, Error>> {
        Some(context.json(text, body::read))
    }
}

fn document(root: Node<'_>, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
    let scope = Scope::of_root(root);
    let url = controls::url(root, &scope);
    if let Some(graph) = scope.keyword(root, "@graph").filter(|_| url.is_none()) {
        return Err(graph.error("expected one node in the compact shape, and not a `@graph`"));
    }
    if problem::is_error(root, &scope) {
        let problem = problem::read(root, &scope);
        return Ok(Document::Problem(problem.with_kept(Kept::whole(FAMILY, root))));
    }
    if let Some(members) = collection::members(root, &scope) {
        return collection::read(root, members, &scope, context);
    }
    let mut reading = Reading::begin(root, url, &scope, 0, context)?;
    root.members().try_for_each(|(key, member)| reading.member(key, member))?;
    let Reading { mut draft, mut kept, .. } = reading;
    kept.spelled(&[], Some(root.to_value()));
    draft.keep_envelope(kept);
    draft.finish("resource").map(Document::Resource)
}
