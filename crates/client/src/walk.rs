//! The way through a list's pages.

use std::collections::HashSet;

use relmap_core::{Link, Rel, Resource, Value};
use url::Url;

use crate::error::listed;
use crate::formats::HTML;
use crate::{Error, ErrorKind, Representation, template};

#[derive(Default)]
pub(crate) struct Walk {
    /// The page that `members` are from, unless it is known to be the last.
    page: Option<Representation>,
    members: std::vec::IntoIter<Representation>,
    /// Where pages that are not marked as lists keep their members.
    relation: Option<String>,
    visited: HashSet<Url>,
    pages: usize,
}

impl Walk {
    pub(crate) fn of_nothing() -> Self {
        Self::default()
    }

    pub(crate) fn of_list(page: Representation) -> Result<Self, Error> {
        Self::of_pages(&page).ok_or_else(|| not_a_list(&page))
    }

    /// What is no list stands for itself.
    pub(crate) fn of_target(target: Representation) -> Self {
        Self::of_pages(&target).unwrap_or_else(|| {
            let members = if target.is_nothing() { Vec::new() } else { vec![target] };
            Self { members: members.into_iter(), ..Self::default() }
        })
    }

    pub(crate) fn of_relation(page: Representation, name: &str) -> Self {
        let members = targets_of(&page, name).unwrap_or_default();
        Self { relation: Some(name.into()), ..Self::starting(page, members) }
    }

    fn of_pages(page: &Representation) -> Option<Self> {
        match page.members().or_else(|| linked_members(page)) {
            Some(members) => Some(Self::starting(page.clone(), members)),
            None => Some(Self::of_relation(page.clone(), relation_of_members(page)?)),
        }
    }

    fn starting(page: Representation, members: Vec<Representation>) -> Self {
        let visited = page.url().cloned().into_iter().collect();
        Self { page: Some(page), members: members.into_iter(), relation: None, visited, pages: 1 }
    }

    pub(crate) async fn next(&mut self) -> Result<Option<Representation>, Error> {
        loop {
            if let Some(member) = self.members.next() {
                let is_link = member.is_embedded() && member.resource().is_reference();
                return Ok(Some(if is_link { member.refresh().await? } else { member }));
            }
            let Some(page) = self.page.take() else { return Ok(None) };
            if let Some(url) = next_url(&page)? {
                self.turn(&page, url).await?;
            }
        }
    }

    async fn turn(&mut self, from: &Representation, url: Url) -> Result<(), Error> {
        self.visit(from, &url)?;
        let limit = from.client.shared.max_pages;
        if self.pages >= limit {
            let message = format!("the list has more than {limit} pages; the next is {url}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        self.pages += 1;
        let page = from.client.fetch(url.clone()).await?;
        if let Some(redirected) = page.url().filter(|last| **last != url) {
            self.visit(from, redirected)?;
        }
        self.members = self.members_of(&page).ok_or_else(|| not_a_list(&page))?.into_iter();
        self.page = Some(page);
        Ok(())
    }

    /// Of a page after the first.
    fn members_of(&self, page: &Representation) -> Option<Vec<Representation>> {
        let name = self.relation.as_deref().or_else(|| relation_of_members(page));
        let related = name.and_then(|name| targets_of(page, name));
        // A page with no members may leave out the place for them. A message or a login page in
        // its stead must not pass for the end of the list.
        let is_bare = is_unmarked(page)
            && page.format() != Some(HTML)
            && page.links().next().is_some()
            && page.relations().next().is_none();
        related
            .or_else(|| page.members())
            .or_else(|| linked_members(page))
            .or(is_bare.then(Vec::new))
    }

    fn visit(&mut self, from: &Representation, url: &Url) -> Result<(), Error> {
        if self.visited.insert(url.clone()) {
            return Ok(());
        }
        let message = format!("the pages are a loop: `next` of {} is {url} again", from.label());
        Err(Error::new(ErrorKind::Limit, message))
    }
}

pub(crate) fn next_url(page: &Representation) -> Result<Option<Url>, Error> {
    let Some(link) = page.links().find(|link| *link.rel() == Rel::NEXT) else { return Ok(None) };
    let mut url = page.resolve(template::expand(link.href(), |_| None)?.as_str())?;
    url.set_fragment(None);
    Ok(Some(url))
}

/// Not every format marks a list, so a document with no id may be one.
fn is_unmarked(page: &Representation) -> bool {
    page.format().is_some() && page.resource().id().is_none()
}

fn linked_members(page: &Representation) -> Option<Vec<Representation>> {
    let is_member = |link: &&Link| *link.rel() == Rel::ITEM && !link.href().is_template();
    let reference =
        |link: &Link| Resource::reference("items", Value::Null, Some(link.href().clone()));
    let members: Vec<_> =
        page.links().filter(is_member).map(|link| page.embed(&reference(link))).collect();
    let has_embedded = page.relations().any(|relation| *relation.rel() == Rel::ITEM);
    (is_unmarked(page) && !has_embedded && !members.is_empty()).then_some(members)
}

/// `item`, or the only loaded relation of a document that has pages.
fn relation_of_members(page: &Representation) -> Option<&str> {
    if !is_unmarked(page) {
        return None;
    }
    if let Some(items) = page.relations().find(|relation| *relation.rel() == Rel::ITEM) {
        return Some(items.name());
    }
    let paging = [Rel::FIRST, Rel::PREV, Rel::NEXT, Rel::LAST];
    let has_pages = page.links().any(|link| paging.contains(link.rel()));
    let mut loaded = page.relations().filter(|relation| relation.is_loaded());
    match (loaded.next(), loaded.next()) {
        (Some(only), None) if has_pages => Some(only.name()),
        _ => None,
    }
}

fn targets_of(page: &Representation, relation: &str) -> Option<Vec<Representation>> {
    Some(page.resource().relation(relation)?.targets().map(|target| page.embed(target)).collect())
}

fn not_a_list(page: &Representation) -> Error {
    let message = format!("{} is not a list; its rels are: {}", page.label(), listed(page.rels()));
    Error::new(ErrorKind::Missing, message)
}
