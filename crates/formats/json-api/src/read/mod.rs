//! Responses. Included resources are embedded wherever linkage points at them.

mod body;
mod errors;
mod links;

use std::borrow::Cow;
use std::collections::HashSet;

use indexmap::IndexMap;
use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::format::{Body, Node, ReadContext, Reader};
use relmap_core::{
    Cardinality, Document, Error, Href, Link, Problem, Rel, Relation, Request, Resource, Value,
};

pub(crate) struct JsonApiReader;

impl Reader for JsonApiReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            if let Some(list) = root.get("errors") {
                let form = root
                    .get("meta")
                    .and_then(|meta| meta.items_of("forms").find_map(plain::read_form));
                return Ok(Document::Problem(apply(errors::read(list), form, Problem::with_form)));
            }
            if root.member("data").is_none() && root.get("meta").is_none() {
                return Err(root.error("a JSON:API document has `data`, `errors` or `meta`"));
            }
            root.warn_unknown(&["data", "included", "links", "meta", "jsonapi"]);
            let mut graph = Graph::new(root, context);
            let document = graph.document(root)?;
            let unused = graph.objects.iter().filter(|(key, _)| !graph.used.contains(*key));
            unused.for_each(|(_, object)| object.warn("dropped, because nothing links to it"));
            Ok(document)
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

type Key<'r> = (&'r str, Cow<'r, str>);

struct Graph<'r> {
    objects: IndexMap<Key<'r>, Node<'r>>,
    used: HashSet<Key<'r>>,
    ancestors: Vec<Key<'r>>,
    context: &'r ReadContext<'r>,
}

fn key(node: Node<'_>) -> Option<Key<'_>> {
    let id = node.get("id").or(node.get("lid")).or_else(|| node.required("id"))?;
    Some((node.required("type")?.as_str()?, id.value().to_text()))
}

impl<'r> Graph<'r> {
    fn new(root: Node<'r>, context: &'r ReadContext<'r>) -> Self {
        let mut objects = IndexMap::new();
        for node in root.items_of("data").chain(root.items_of("included")) {
            match key(node) {
                Some(key) if objects.contains_key(&key) => {
                    node.warn("an earlier resource has its type and id")
                }
                Some(key) => drop(objects.insert(key, node)),
                None => {}
            }
        }
        let used = root.items_of("data").filter_map(key).collect();
        Self { objects, used, ancestors: Vec::new(), context }
    }

    fn document(&mut self, root: Node<'r>) -> Result<Document<'static>, Error> {
        let data = root.get("data");
        if let Some((object, key)) =
            data.filter(|data| !data.is_array()).and_then(|object| Some((object, key(object)?)))
        {
            let mut draft = self.object(object, key, 0)?;
            let has_url = draft.links.iter().any(|link| *link.rel() == Rel::SELF);
            draft
                .links
                .extend(links::read(root).filter(|link| !has_url || *link.rel() != Rel::SELF));
            read_meta(&mut draft, root);
            return draft.finish("resource").map(Document::Resource);
        }
        let mut head = Draft::default();
        head.links.extend(links::read(root));
        read_meta(&mut head, root);
        let Some(list) = data.filter(|data| data.is_array()) else {
            return head.finish("resource").map(Document::Resource);
        };
        let objects = list.items().filter_map(|object| Some((object, key(object)?)));
        let mut members: Vec<_> = objects
            .map(|(object, key)| self.object(object, key, 0)?.finish("items"))
            .collect::<Result<_, _>>()?;
        for member in root.get("meta").into_iter().flat_map(|meta| meta.items_of("members")) {
            self.context.admit_resource(0)?;
            let mut draft = Draft::default();
            draft.attributes(member.members());
            members.push(draft.finish("items")?);
        }
        head.finish_collection(members, "items")
    }

    fn object(&mut self, node: Node<'r>, key: Key<'r>, depth: usize) -> Result<Draft, Error> {
        self.context.admit_resource(depth)?;
        node.warn_unknown(&["type", "id", "lid", "attributes", "relationships", "links", "meta"]);
        let mut draft = Draft::default();
        draft.type_name = Some(key.0.into());
        draft.links.extend(links::read(node));
        // An id that is the resource's URL only stood in for one.
        if !draft.links.iter().any(|link| *link.rel() == Rel::SELF && link.href().as_str() == key.1)
        {
            draft.attribute(relmap_core::Attribute::new("id", key.1.to_string()), node);
        }
        draft.attributes(node.members_of("attributes").filter(|(name, _)| !name.starts_with('@')));
        self.ancestors.push(key);
        for (name, relationship) in
            node.members_of("relationships").filter(|(name, _)| !name.starts_with('@'))
        {
            if let Some(relation) = self.relation(name, relationship, depth + 1)? {
                draft.relation(relation, relationship);
            }
        }
        self.ancestors.pop();
        read_meta(&mut draft, node);
        Ok(draft)
    }

    fn relation(
        &mut self,
        name: &str,
        node: Node<'r>,
        depth: usize,
    ) -> Result<Option<Relation<'static>>, Error> {
        let Some(node) = node.object() else { return Ok(None) };
        node.warn_unknown(&["links", "data"]);
        let links: Vec<Link> = links::read(node).collect();
        let href: Option<Href> = [Rel::RELATED, Rel::SELF]
            .iter()
            .find_map(|rel| links.iter().find(|link| link.rel() == rel))
            .map(|link| link.href().clone());
        let unkept = node
            .members_of("links")
            .filter(|(rel, link)| !link.value().is_null() && *rel != "related" && links.len() > 1);
        unkept.for_each(|(_, link)| link.warn("dropped, because a relation has only one URL"));
        node.items_of("data")
            .for_each(|identifier| identifier.warn_unknown(&["type", "id", "lid"]));
        let Some(data) = node.member("data") else {
            return Ok(href.map(|href| Relation::new(name, Cardinality::Many).with_href(href)));
        };
        let targets = data
            .items()
            .filter_map(key)
            .map(|key| self.target(key, depth))
            .collect::<Result<_, _>>()?;
        let relation =
            Relation::new(name, if data.is_array() { Cardinality::Many } else { Cardinality::One });
        Ok(Some(apply(relation.with_targets(targets), href, Relation::with_href)))
    }

    fn target(&mut self, key: Key<'r>, depth: usize) -> Result<Resource<'static>, Error> {
        let object = self.objects.get(&key).copied();
        if let Some(object) = object.filter(|_| !self.ancestors.contains(&key))
            && self.context.admit_shared(object, !self.used.contains(&key), depth)
        {
            self.used.insert(key.clone());
            return self.object(object, key, depth)?.finish("resource");
        }
        self.context.admit_resource(0)?;
        let own = object
            .and_then(|object| object.get("links")?.get("self"))
            .map(|link| link.get("href").unwrap_or(link));
        let href =
            own.filter(|url| self.context.admit_shared(*url, false, 0)).and_then(Node::as_href);
        Ok(Resource::reference(key.0, Value::from(key.1.into_owned()), href))
    }
}

/// Our own members of `meta` go back where they came from, and others become attributes.
fn read_meta(draft: &mut Draft, owner: Node<'_>) {
    for (name, node) in owner.members_of("meta") {
        match name {
            "links" if node.is_array() => {
                draft.links.extend(node.items().filter_map(plain::read_link))
            }
            "forms" if node.is_array() => node.items().for_each(|item| {
                plain::read_form(item).into_iter().for_each(|form| draft.form(form, item))
            }),
            "errors" if node.is_array() => draft.problem = Some(errors::read(node)),
            "members" if owner.get("data").is_some_and(Node::is_array) => {}
            _ => draft.attributes([(name, node)].into_iter()),
        }
    }
}
