mod body;
mod data;
mod error;
mod forms;
mod items;
mod links;

use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::format::{Body, Kept, Node, ReadContext, Reader};
use relmap_core::{Document, Error, Form, Href, Link, Method, Problem, Rel, Request};

use self::items::Items;
use crate::FAMILY;

/// The members of `collection` beside `items`. Which of them a writer has, and which form it makes
/// the template, depends on its options, so all are kept as they are.
const AROUND_ITEMS: [&str; 10] = [
    "version",
    "href",
    "links",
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
            Top::read(root, collection).document(context)
        })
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

/// What every kind of document has at its top.
struct Top<'r> {
    root: Node<'r>,
    collection: Node<'r>,
    href: Option<Href>,
    links: Vec<Link>,
    problem: Option<Problem>,
}

impl<'r> Top<'r> {
    fn read(root: Node<'r>, collection: Node<'r>) -> Self {
        let mut links = Vec::new();
        for node in collection.items_of("links") {
            links::read(node, |link| links.push(link));
        }
        let href = collection.get("href").and_then(Node::as_href);
        Self { root, collection, href, links, problem: error::read(collection) }
    }

    fn document(mut self, context: &'r ReadContext<'r>) -> Result<Document<'static>, Error> {
        if let Some(item) = self.lone_subject() {
            return self.single(item, context);
        }
        let mut head = Draft::default();
        let template = apply(Form::new("template"), self.href.clone(), Form::with_templated_action);
        forms::add_all(&mut head, self.collection, template);
        if let Some(problem) = self.problem.take_if(|_| self.collection.get("items").is_none()) {
            let problem = plain::with_error_links(problem, self.links.iter());
            let problem =
                apply(problem, head.finish("error")?.forms().next().cloned(), Problem::with_form);
            return Ok(Document::Problem(problem.with_kept(Kept::whole(FAMILY, self.root))));
        }
        head.keep_envelope(self.envelope());
        if self.own_link().is_none() {
            self.links.extend(self.href.map(|href| Link::new(Rel::SELF, href)));
        }
        head.links.splice(0..0, self.links);
        head.problem = self.problem;
        if let Some(list) = self.collection.get("properties") {
            data::add_attributes(&mut head, list, context.limits().nesting());
        }
        let members = Items::new(self.collection, context).list(self.collection, "items", 0)?;
        head.finish_collection(members, "items")
    }

    fn single(
        self,
        item: Node<'r>,
        context: &'r ReadContext<'r>,
    ) -> Result<Document<'static>, Error> {
        let (mut draft, mut kept) = (Draft::default(), Kept::new(FAMILY));
        Items::new(self.collection, context).fill(&mut draft, &mut kept, item, 0)?;
        draft.keep_envelope(self.envelope());
        let own_links = draft.links.len();
        draft.links.extend(self.links.into_iter().filter(|link| *link.rel() != Rel::SELF));
        forms::add_all(&mut draft, self.collection, Form::new("template").with_method(Method::PUT));
        // The document's links would be written as the item's too.
        if draft.links.len() > own_links {
            kept.as_in(&[], item, &["links"]);
        }
        draft.keep(kept);
        draft.problem = self.problem;
        draft.finish("resource").map(Document::Resource)
    }

    fn own_link(&self) -> Option<&Link> {
        self.links.iter().find(|link| *link.rel() == Rel::SELF)
    }

    /// A single resource is a collection of one, whose URL is the document's.
    fn lone_subject(&self) -> Option<Node<'r>> {
        let mut items = self.collection.items_of("items");
        let item = items.next().filter(|_| items.next().is_none())?;
        let own = self.own_link().map(Link::href).or(self.href.as_ref())?;
        is_view_of(own, &item.get("href")?.as_href()?).then_some(item)
    }

    fn envelope(&self) -> Kept {
        let mut kept = Kept::new(FAMILY);
        kept.unknown_except(&[], self.root, &["collection"]);
        let known = [&AROUND_ITEMS[..], &["items"]].concat();
        kept.unknown_except(&["collection"], self.collection, &known);
        kept.as_in(&["collection"], self.collection, &AROUND_ITEMS);
        if self.collection.get("items").is_none() {
            kept.as_in(&["collection"], self.collection, &["items"]);
        }
        kept
    }
}

/// Whether `document` is the URL `item`, with perhaps more parameters such as `include`.
fn is_view_of(document: &Href, item: &Href) -> bool {
    let (document, item) = (document.as_str(), item.as_str());
    let separator = if item.contains('?') { '&' } else { '?' };
    document.strip_prefix(item).is_some_and(|rest| rest.is_empty() || rest.starts_with(separator))
}
