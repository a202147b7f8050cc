//! Links and forms.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::{Form, Href, Link, Rel};

use super::scope::Scope;
use crate::vocabulary::{FORMS, IANA, PAGING, RELS};

/// Whether `key` is spelled as a rel, and not as a term.
pub(super) fn is_rel(key: &str) -> bool {
    key.contains(':') || key.starts_with(RELS)
}

/// Whether it says no more of a node than where that is and what it is called, or is an IRI template.
pub(super) fn is_link<'n>(node: Node<'n>, scope: &Scope<'_, 'n>) -> bool {
    let is_of_link = |key| scope.meaning(key) == "@id" || scope.hydra(key) == Some("title");
    is_template(node, scope)
        || url(node, scope).is_some() && node.members().all(|(key, _)| is_of_link(key))
}

fn is_template<'n>(node: Node<'n>, scope: &Scope<'_, 'n>) -> bool {
    scope.classes(node).any(|class| scope.likely_hydra(class) == Some("IriTemplate"))
}

/// The `@id` of a node, unless that is blank.
pub(super) fn url<'n>(node: Node<'n>, scope: &Scope<'_, 'n>) -> Option<Href> {
    let id = node.if_str().or_else(|| scope.keyword(node, "@id")?.if_str())?;
    (!id.starts_with("_:")).then(|| Href::url(id))
}

pub(super) fn rel<'n>(key: &'n str, scope: &Scope<'_, 'n>) -> Rel {
    if let Some(name) = key.strip_prefix(RELS) {
        return plain::variable_text(name).into();
    }
    if let Some(name) = key.strip_prefix("iana:").or_else(|| key.strip_prefix(IANA)) {
        return name.into();
    }
    if scope.hydra(key) == Some("search") {
        return "search".into();
    }
    let expanded = key.split_once(':').and_then(|(prefix, name)| {
        let namespace = scope.namespace(prefix).filter(|it| it.len() <= MAX_NAMESPACE)?;
        (!name.starts_with("//")).then(|| [namespace, name].concat())
    });
    expanded.map_or_else(|| key.into(), |uri| Rel::from_curie(key, uri))
}

/// A namespace is copied to each rel in it.
const MAX_NAMESPACE: usize = 256;

pub(super) fn link<'n>(rel: Rel, node: Node<'n>, scope: &Scope<'_, 'n>) -> Option<Link> {
    let href = if is_template(node, scope) {
        let template = scope.find(node, "template").map(|(_, it)| it.get("@value").unwrap_or(it));
        template.and_then(Node::as_href)
    } else {
        url(node, scope)
    };
    let Some(href) = href else {
        node.warn("not read as a link, because it has no URL");
        return None;
    };
    let title = node.is_object().then(|| scope.find(node, "title")?.1.if_str()).flatten();
    Some(apply(Link::new(rel, href), title, Link::with_title))
}

/// The links to other pages, under their names in Hydra or in its early drafts.
pub(super) fn paging_links<'n>(view: Node<'n>, scope: &Scope<'_, 'n>) -> Vec<Link> {
    let read = |(rel, name): (&str, &str)| {
        let (_, node) =
            scope.find(view, name).or_else(|| scope.find(view, &format!("{name}Page")))?;
        Some(Link::new(rel, url(node, scope)?))
    };
    PAGING.into_iter().filter_map(read).collect()
}

/// The forms that relmap writes in full.
pub(super) fn forms(node: Node<'_>) -> impl Iterator<Item = (Form, Node<'_>)> {
    let forms = node.get(FORMS).into_iter().flat_map(|literal| literal.items_of("@value"));
    forms.filter_map(|form| Some((plain::read_form(form)?, form)))
}

/// Whether all of a member's items are operations.
pub(super) fn holds_operations<'n>(member: Node<'n>, scope: &Scope<'_, 'n>) -> bool {
    member.has_only_objects()
        && member.items().next().is_some()
        && member.items().all(|item| method(item, scope).is_some())
}

fn method<'n>(operation: Node<'n>, scope: &Scope<'_, 'n>) -> Option<&'n str> {
    scope.find(operation, "method")?.1.if_str()
}

/// An operation's fields are in the API's documentation, so it is a link with a method.
pub(super) fn add_operations<'n>(draft: &mut Draft, list: Node<'n>, scope: &Scope<'_, 'n>) {
    let Some(own) = draft.href().filter(|own| plain::is_short(own.as_str(), list)).cloned() else {
        return list.warn("not read as links, because its node has no URL for them");
    };
    for operation in list.items() {
        let method = method(operation, scope).unwrap_or_default().to_ascii_uppercase();
        let rel = match method.as_str() {
            "POST" => "create".to_owned(),
            "PUT" => "replace".to_owned(),
            "PATCH" => "edit".to_owned(),
            other => other.to_ascii_lowercase(),
        };
        let title = scope.find(operation, "title").and_then(|(_, title)| title.if_str());
        draft.link(apply(
            Link::new(rel, &own).with_method(method.as_str()),
            title,
            Link::with_title,
        ));
    }
}
