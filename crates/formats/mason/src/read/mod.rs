mod controls;
mod error;
mod property;
mod schema;

use relmap_core::format::plain::{self, CurieTable, Curies, Draft};
use relmap_core::format::{Body, Entry, Kept, Node, ReadContext, Reader, pointer_step};
use relmap_core::{
    Attribute, Cardinality, Document, Error, Href, Link, Meta, Problem, Rel, Relation, Request,
    Resource,
};

use self::controls::Place;
use crate::FAMILY;

pub(crate) struct MasonReader;

impl Reader for MasonReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            let namespaces: Vec<Link> =
                root.members_of("@namespaces").filter_map(read_namespace).collect();
            let table = CurieTable::new(&namespaces);
            Reading { curies: Curies::new(&table), context }.document(root, namespaces)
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
            for (key, control) in root.members_of("@controls") {
                let rel = Rel::from(key);
                if !controls::is_form(&rel, control) && !control.flag("isHrefTemplate") {
                    let href = control.get("href").unwrap_or(control).to_value();
                    let pointer = format!("/@controls{}", pointer_step(key));
                    body.links.push(Entry::new(rel.local_name(), href, pointer));
                }
            }
            Ok(body)
        }))
    }
}

fn read_namespace((prefix, node): (&str, Node<'_>)) -> Option<Link> {
    let uri = node.required("name")?.as_str().filter(|uri| plain::is_short(uri, node))?;
    let template = Href::template(&format!("{}{{rel}}", Href::url(uri)), &[]).ok()?;
    Some(Link::new("curies", template).with_name(prefix))
}

struct Reading<'r> {
    curies: Curies<'r>,
    context: &'r ReadContext<'r>,
}

impl Reading<'_> {
    fn document(&self, root: Node<'_>, namespaces: Vec<Link>) -> Result<Document<'static>, Error> {
        let error = root.get("@error").and_then(Node::object);
        let problem = error.map(|node| self.problem(node)).transpose()?;
        let has_status = error.is_some_and(|error| error.get("@httpStatusCode").is_some());
        let is_bare =
            root.get("@controls").is_none() && root.members().all(|(key, _)| key.starts_with('@'));
        if let Some(problem) = problem.clone().filter(|_| has_status || is_bare) {
            return Ok(Document::Problem(problem.with_kept(Kept::whole(FAMILY, root))));
        }
        let items = root.get("items").filter(|items| {
            items.is_array() && items.has_only_objects() && !plain::has_own_id(root, "@controls")
        });
        let mut draft = Draft::default();
        self.context.admit_resource(0)?;
        let mut kept = Kept::new(FAMILY);
        controls::add_all(&mut draft, &mut kept, root, self.curies, Place::Own);
        let mut envelope = Kept::new(FAMILY);
        for (key, member) in root.members() {
            match key {
                "@meta" | "@namespaces" | "@error" => envelope.as_in(&[], root, &[key]),
                "items" if items.is_some() => {}
                // A head holds no resources but its members.
                _ if items.is_some() && !key.starts_with('@') => {
                    draft.attribute(Attribute::new(key, member.to_value()), member);
                }
                _ => self.member(&mut draft, &mut kept, (key, member), 1)?,
            }
        }
        if let Some(meta) = root.get("@meta") {
            self.meta(&mut draft, meta);
        }
        for namespace in namespaces {
            draft.curie(namespace);
        }
        draft.problem = problem;
        draft.keep(kept);
        draft.keep_envelope(envelope);
        match items {
            Some(items) => draft.finish_collection(self.resources(items, "items", 0)?, "items"),
            None => draft.finish("resource").map(Document::Resource),
        }
    }

    fn problem(&self, node: Node<'_>) -> Result<Problem, Error> {
        let mut draft = Draft::default();
        controls::add_all(&mut draft, &mut Kept::new(FAMILY), node, self.curies, Place::Own);
        Ok(error::read(node, &draft.finish("error")?))
    }

    fn meta(&self, draft: &mut Draft, meta: Node<'_>) {
        controls::add_all(draft, &mut Kept::new(FAMILY), meta, self.curies, Place::Meta);
        for (key, member) in meta.members() {
            match key {
                "@title" => draft.title = member.as_str().map(Into::into),
                "@controls" => {}
                _ => draft.meta(Meta::Document, key.trim_start_matches('@'), member.to_value()),
            }
        }
    }

    fn resources(
        &self,
        list: Node<'_>,
        type_name: &str,
        depth: usize,
    ) -> Result<Vec<Resource<'static>>, Error> {
        let count = if list.is_array() { list.count() } else { 1 };
        self.context.expect_resources(count)?;
        let mut resources = Vec::with_capacity(count);
        for node in list.items() {
            self.context.admit_resource(depth)?;
            let mut draft = Draft::default();
            let mut kept = Kept::new(FAMILY);
            draft.reserve(node.count().saturating_sub(1), 0);
            controls::add_all(&mut draft, &mut kept, node, self.curies, Place::Own);
            for member in node.members() {
                self.member(&mut draft, &mut kept, member, depth + 1)?;
            }
            draft.keep(kept);
            resources.push(draft.finish(type_name)?);
        }
        Ok(resources)
    }

    #[inline]
    fn member(
        &self,
        draft: &mut Draft,
        kept: &mut Kept,
        (key, member): (&str, Node<'_>),
        depth: usize,
    ) -> Result<(), Error> {
        if key == "@controls" {
            return Ok(());
        }
        if key.starts_with('@') {
            kept.unknown(&[key], member.to_value());
        } else if holds_resources(member) && plain::is_short(key, member) {
            let cardinality = if member.is_array() { Cardinality::Many } else { Cardinality::One };
            let mut rels = draft.links.iter().take(64).map(Link::rel);
            let rel = rels.find(|rel| rel.local_name() == key).cloned();
            let relation =
                Relation::new(key, cardinality).with_targets(self.resources(member, key, depth)?);
            draft.relation(plain::apply(relation, rel, Relation::with_rel), member);
        } else {
            draft.attribute(Attribute::new(key, member.to_value()), member);
        }
        Ok(())
    }
}

/// Only its controls tell a nested resource from an attribute's value.
#[inline]
fn holds_resources(member: Node<'_>) -> bool {
    member.has_only_objects() && member.items().any(|item| item.get("@controls").is_some())
}
