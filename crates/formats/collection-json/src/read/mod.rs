mod data;
mod error;
mod forms;

use std::collections::HashSet;

use indexmap::IndexMap;
use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::format::{Body, Entry, Node, ReadContext, Reader};
use relmap_core::{
    Cardinality, Document, Error, Form, Href, Link, Method, Problem, Rel, Render, Request, Resource,
};

const MEMBERS: [&str; 11] = [
    "version",
    "href",
    "links",
    "items",
    "queries",
    "template",
    "error",
    "commands",
    "errors",
    "properties",
    "inline",
];

pub(crate) struct CollectionReader;

impl Reader for CollectionReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            let collection = root
                .get("collection")
                .filter(|node| node.is_object())
                .ok_or_else(|| root.error("expected an object `collection`"))?;
            collection.warn_unknown(&MEMBERS);
            Reading {
                inline: collection.get("inline"),
                ancestors: Vec::new(),
                used: HashSet::new(),
                context,
            }
            .document(collection)
        })
    }

    fn read_body(
        &self,
        text: &str,
        _: &Request,
        context: &ReadContext<'_>,
    ) -> Option<Result<Body, Error>> {
        Some(context.json(text, |root| {
            let template =
                root.get("template").ok_or_else(|| root.error("expected a `template`"))?;
            let list = template
                .get("data")
                .filter(|list| list.is_array())
                .ok_or_else(|| template.error("expected an array `data`"))?;
            let mut entries = Vec::new();
            for (index, item) in list
                .value()
                .as_list()
                .iter()
                .enumerate()
                .filter(|(_, item)| !item.is_null())
                .map(|(index, _)| index)
                .zip(list.items())
            {
                let name =
                    item.text("name").ok_or_else(|| item.error("expected a string `name`"))?;
                let key =
                    ["array", "object", "value"].into_iter().find(|key| item.member(key).is_some());
                if let Some((key, value)) = key.zip(data::value_of(item)) {
                    entries.push(Entry::new(
                        name,
                        value.to_value(),
                        format!("/template/data/{index}/{key}"),
                    ));
                }
            }
            let mut body = Body::new(entries);
            // A template's empty fields are published as empty strings.
            body.is_form = true;
            body.absent_field = |_| "/template/data".into();
            body.absent_relation = body.absent_field;
            Ok(body)
        }))
    }
}

struct Reading<'r> {
    inline: Option<Node<'r>>,
    ancestors: Vec<&'r str>,
    used: HashSet<&'r str>,
    context: &'r ReadContext<'r>,
}

impl<'r> Reading<'r> {
    fn document(mut self, collection: Node<'r>) -> Result<Document<'static>, Error> {
        let href = collection.get("href").and_then(Node::as_href);
        let mut links: Vec<Link> = collection.items_of("links").filter_map(read_link).collect();
        let own =
            links.iter().find(|link| *link.rel() == Rel::SELF).map(|link| link.href().clone());
        let items: Vec<Node<'r>> = collection.items_of("items").filter_map(Node::object).collect();
        let problem = error::read(collection);

        // A single resource is a collection of one, whose URL is the document's.
        let path = |href: &Href| href.as_str().split('?').next().map(str::to_owned);
        let is_document = |item: &Node<'_>| {
            item.get("href")
                .and_then(Node::as_href)
                .is_some_and(|url| own.as_ref().or(href.as_ref()).and_then(path) == path(&url))
        };
        if let [item] = items.as_slice()
            && is_document(item)
        {
            let mut draft = self.item(*item, 0)?;
            draft.links.extend(links.into_iter().filter(|link| *link.rel() != Rel::SELF));
            read_forms(&mut draft, collection, Form::new("template").with_method(Method::PUT));
            draft.problem = problem;
            return draft.finish("resource").map(Document::Resource);
        }

        let mut head = Draft::default();
        read_forms(
            &mut head,
            collection,
            apply(Form::new("template"), href.clone(), Form::with_action),
        );
        if let Some(problem) = problem.clone().filter(|_| collection.get("items").is_none()) {
            let problem = plain::with_error_links(problem, links.iter());
            return Ok(Document::Problem(apply(
                problem,
                head.finish("error")?.forms().next().cloned(),
                Problem::with_form,
            )));
        }
        links.extend(href.filter(|_| own.is_none()).map(|href| Link::new(Rel::SELF, href)));
        head.links.splice(0..0, links);
        head.problem = problem;
        self.attributes(&mut head, collection.items_of("properties"));
        let members = items
            .into_iter()
            .map(|item| self.item(item, 0)?.finish("items"))
            .collect::<Result<_, _>>()?;
        head.finish_collection(members, "items")
    }

    fn attributes(&self, draft: &mut Draft, entries: impl Iterator<Item = Node<'r>>) {
        data::read_attributes(entries, self.context.limits().nesting())
            .for_each(|(attribute, entry)| draft.attribute(attribute, entry));
    }

    fn item(&mut self, item: Node<'r>, depth: usize) -> Result<Draft, Error> {
        self.context.admit_resource(depth)?;
        item.warn_unknown(&["href", "data", "links"]);
        let mut draft = Draft::default();
        draft.links.extend(
            item.get("href").and_then(Node::as_href).map(|href| Link::new(Rel::SELF, href)),
        );
        self.attributes(&mut draft, item.items_of("data"));
        let mut embedded: IndexMap<String, (Node<'r>, Vec<Resource<'static>>)> = IndexMap::new();
        for node in item.items_of("links") {
            let Some(link) = read_link(node) else { continue };
            let targets = self.inlined(node, link.rel(), depth + 1)?;
            let is_target_url =
                matches!(targets.as_deref(), Some([only]) if only.href() == Some(link.href()));
            if let Some(targets) = targets {
                embedded
                    .entry(link.rel().as_str().to_owned())
                    .or_insert((node, Vec::new()))
                    .1
                    .extend(targets);
            }
            draft.links.extend((!is_target_url).then_some(link));
        }
        for (rel, (node, targets)) in embedded {
            let cardinality =
                if node.get("length").is_some() { Cardinality::Many } else { Cardinality::One };
            draft.relation_by_rel(rel.into(), cardinality, targets, node);
        }
        Ok(draft)
    }

    /// The items of the inline collection that `link` points at, unless it must stay a link.
    fn inlined(
        &mut self,
        link: Node<'r>,
        rel: &Rel,
        depth: usize,
    ) -> Result<Option<Vec<Resource<'static>>>, Error> {
        let Some(url) = link.text("href").filter(|url| {
            link.flag("inline")
                && plain::is_short(rel.as_str(), link)
                && !self.ancestors.contains(url)
        }) else {
            return Ok(None);
        };
        let Some(document) = self.inline.and_then(|inline| inline.get(url)) else {
            return Ok(None);
        };
        if !self.context.admit_shared(document, self.used.insert(url), depth) {
            return Ok(None);
        }
        self.ancestors.push(url);
        let items = document
            .get("collection")
            .unwrap_or(document)
            .items_of("items")
            .filter_map(Node::object);
        let targets = items
            .map(|item| self.item(item, depth)?.finish(rel.local_name()))
            .collect::<Result<_, _>>()?;
        self.ancestors.pop();
        Ok(Some(targets))
    }
}

fn read_forms(draft: &mut Draft, collection: Node<'_>, template: Form) {
    for query in collection.items_of("queries") {
        if query.text("encoding") == Some("uri-template") {
            let link = query
                .required("rel")
                .and_then(Node::as_str)
                .zip(query.required_href("href"))
                .map(|(rel, href)| Link::new(rel, href));
            draft
                .links
                .extend(link.map(|link| apply(link, query.text("prompt"), Link::with_title)));
        } else if let Some(form) = forms::read_control(query, Method::GET) {
            draft.form(form, query);
        }
    }
    if let Some(node) = collection.get("template").and_then(Node::object) {
        draft.form(forms::read_fields(template, node), node);
    }
    for command in collection.items_of("commands") {
        forms::read_control(command, Method::POST)
            .into_iter()
            .for_each(|form| draft.form(form, command));
    }
}

fn read_link(node: Node<'_>) -> Option<Link> {
    let mut link = Link::new(node.required("rel")?.as_str()?, node.required_href("href")?);
    link = apply(link, node.text("name"), Link::with_name);
    link = apply(link, node.text("prompt"), Link::with_title);
    link = data::open_members_of(node)
        .fold(link, |link, (key, value)| link.with_extension(key, value));
    Some(link.with_render(Render::from_name(node.text("render"))))
}
