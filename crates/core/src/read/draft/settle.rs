//! What a document leaves open: a resource's id, type and URL, and where its forms go.

use std::collections::HashMap;

use super::Draft;
use crate::base::{Error, apply};
use crate::model::{Link, Rel, Relation, Resource};
use crate::text::{Name, StaticName};
use crate::value::Value;

const ID: Name = const { &StaticName::new("id") }.to_name();

impl Draft {
    pub(super) fn settle(&mut self, fallback_type: &str) -> Result<(), Error> {
        if !self.links.is_empty() {
            self.settle_links();
        }
        let resource = &mut self.resource;
        resource.identity.id = match std::mem::take(&mut self.id) {
            Value::Null => id_attribute(resource).cloned().unwrap_or_default(),
            id => id,
        };
        resource.identity.type_name = match self.type_name.take() {
            Some(name) => name,
            None => type_from_url(resource).unwrap_or_else(|| fallback_type.into()),
        };
        if self.title.is_some() || self.problem.is_some() || self.extent.is_some() {
            let extras = resource.extras_mut();
            extras.title = self.title.take().map(Into::into);
            extras.problem = self.problem.take();
            extras.extent = self.extent;
        }
        if resource.forms().len() > 0 { settle_forms(resource) } else { Ok(()) }
    }

    fn settle_links(&mut self) {
        let resource = &mut self.resource;
        resource.links = std::mem::take(&mut self.links);
        if resource.identity.self_link.is_none() {
            resource.identity.self_link = take_own_url(&mut resource.links);
        }
        if resource.relations.iter().any(lacks_href) {
            move_links_to_relations(resource);
        }
    }
}

/// A form without an action is sent to the resource's own URL.
fn settle_forms(resource: &mut Resource<'static>) -> Result<(), Error> {
    const MAX_COPIED_BYTES: usize = 1 << 20;
    let own_url = resource.href().cloned();
    let copies = resource.forms().filter(|form| form.action.is_none()).count();
    if own_url
        .as_ref()
        .is_some_and(|url| url.as_str().len().saturating_mul(copies) > MAX_COPIED_BYTES)
    {
        return Err(Error::new("a resource's forms repeat more than 1 MiB of its URL"));
    }
    for form in &mut resource.extras_mut().forms {
        if form.action.is_none() {
            form.action = own_url.clone();
        }
        form.check_names()?;
    }
    Ok(())
}

fn id_attribute<'r>(resource: &'r Resource<'static>) -> Option<&'r Value<'static>> {
    let id = resource.attributes().find(|attribute| attribute.name == ID)?.value();
    matches!(id, Value::String(_) | Value::Number(_)).then_some(id)
}

/// The first `self` that gives a URL. `/users/{id}` gives none, and stays an ordinary link.
fn take_own_url(links: &mut Vec<Link>) -> Option<Link> {
    let place =
        links.iter().position(|link| link.rel == Rel::SELF && link.href.to_url().is_some())?;
    let mut link = links.remove(place);
    link.href = link.href.closed();
    Some(link)
}

fn lacks_href(relation: &Relation<'_>) -> bool {
    relation.href.is_none() && relation.is_embedded()
}

/// A lone plain link with an embedded relation's rel is that relation's own URL.
fn move_links_to_relations(resource: &mut Resource<'static>) {
    const FEW: usize = 16;
    let links = &resource.links;
    let mut index: HashMap<&str, Option<usize>> = HashMap::new();
    if links.len() > FEW {
        for (place, link) in links.iter().enumerate() {
            index.entry(link.rel.as_str()).and_modify(|lone| *lone = None).or_insert(Some(place));
        }
    }
    let lone_place = |rel: &Rel| {
        if links.len() > FEW {
            return *index.get(rel.as_str())?;
        }
        let mut places = (0..links.len()).filter(|place| links[*place].rel == *rel);
        places.next().filter(|_| places.next().is_none())
    };
    let mut moved = Vec::new();
    for relation in resource.relations.iter_mut().filter(|relation| lacks_href(relation)) {
        if let Some(place) = lone_place(&relation.rel)
            && is_plain(&links[place])
        {
            relation.href = Some(links[place].href.clone());
            relation.title = links[place].title().map(Into::into).or(relation.title.take());
            moved.push(place);
        }
    }
    moved.sort_unstable();
    let mut places = 0..;
    resource.links.retain(|_| places.next().is_some_and(|at| moved.binary_search(&at).is_err()));
}

/// Whether a relation can hold all of it.
fn is_plain(link: &Link) -> bool {
    let rebuilt = || apply(Link::new(&link.rel, &link.href), link.title(), Link::with_title);
    link.rel != Rel::SELF && (link.is_bare() || link.kept().is_none() && *link == rebuilt())
}

fn type_from_url(resource: &Resource<'_>) -> Option<Name> {
    let url = resource.href()?.as_str().as_bytes();
    let end = url.iter().position(|byte| matches!(byte, b'?' | b'#')).unwrap_or(url.len());
    let mut segments = url[..end].rsplit(|byte| *byte == b'/');
    let last = segments.next()?;
    let is_id = match resource.id()? {
        Value::Number(id) => id.with_text(|id| id.as_bytes() == last),
        id => id.as_str()?.as_bytes() == last,
    };
    let before_id = segments.next().filter(|_| is_id)?;
    let name = Name::from(str::from_utf8(before_id).ok()?);
    name.is_plain().then_some(name)
}
