//! Everything that a document points at, at any depth.

use std::collections::HashSet;

use relmap_core::{Form, Href, Link, Method, Resource};
use url::Url;

use crate::Representation;
use crate::form::list_of_template;

pub(super) struct Lead<'r> {
    pub(super) href: &'r Href,
    /// `None` for what is simply fetched.
    pub(super) write: Option<Write<'r>>,
}

/// A request that a crawl must not make, or lacks the values for.
pub(super) struct Write<'r> {
    pub(super) name: &'r str,
    pub(super) method: &'r Method,
    /// Where it may be meant to be POSTed instead.
    pub(super) alternative: Option<Url>,
}

pub(super) fn of(page: &Representation) -> Vec<Lead<'_>> {
    let mut leads: Vec<Lead<'_>> = page.links().map(of_link).collect();
    let mut waiting: Vec<&Resource<'static>> = vec![page.resource()];
    waiting.extend(page.list().into_iter().flat_map(|list| list.members()));
    // A resource that the document shares is in memory once, however often it is reached.
    let mut visited: HashSet<*const Resource<'static>> = HashSet::new();
    let mut next = 0;
    while let Some(&resource) = waiting.get(next) {
        next += 1;
        leads.extend(resource.links().map(of_link));
        for form in resource.forms() {
            leads.push(of_form(form, page));
            leads.extend(form.fields().filter_map(|field| field.choices_href()).map(fetched));
        }
        for relation in resource.relations() {
            leads.extend(relation.href().into_iter().chain(relation.linkage_href()).map(fetched));
            leads.extend(relation.links().map(of_link));
            waiting.extend(relation.targets().filter(|target| visited.insert(*target)));
        }
    }
    leads
}

fn fetched(href: &Href) -> Lead<'_> {
    Lead { href, write: None }
}

fn of_link(link: &Link) -> Lead<'_> {
    let method = link.method().filter(|_| link.is_write());
    let write =
        method.map(|method| Write { name: link.rel().local_name(), method, alternative: None });
    Lead { href: link.href(), write }
}

fn of_form<'r>(form: &'r Form, page: &Representation) -> Lead<'r> {
    let needs_values = form.fields().any(|field| field.is_required() || field.value().is_some());
    if form.is_query() && !needs_values {
        return fetched(form.action());
    }
    let alternative =
        list_of_template(page, form).and_then(|list| page.resolve(list.as_str()).ok());
    let write = Write { name: form.name(), method: form.method(), alternative };
    Lead { href: form.action(), write: Some(write) }
}
