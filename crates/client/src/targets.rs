//! What a rel leads to, however the format spells it.

use std::collections::{HashMap, HashSet};

use relmap_core::{Cardinality, Form, Href, Link, Rel, Relation, Resource};

use crate::error::listed;
use crate::{Error, ErrorKind, Representation};

/// Everything that a representation has under one rel.
#[derive(Default)]
pub(crate) struct Targets<'r> {
    /// The embedded resources, references and links, in that order.
    pub(crate) each: Vec<Target<'r>>,
    /// The relation's own URL, which stands for all of them.
    pub(crate) whole: Option<&'r Href>,
    /// Whether it is a list, even with one target or none.
    pub(crate) is_list: bool,
    /// Whether there may be targets that the document does not name.
    pub(crate) is_partial: bool,
    /// Whether they are the members of the list that has them.
    pub(crate) are_members: bool,
    /// The name of the relation that holds them.
    pub(crate) relation: Option<&'r str>,
}

#[derive(Clone, Copy)]
pub(crate) enum Target<'r> {
    Resource(&'r Resource<'static>),
    Link(&'r Link),
    /// Siren, for one, writes a templated link as a GET form.
    Query(&'r Form),
}

impl<'r> Target<'r> {
    pub(crate) fn href(self) -> Option<&'r Href> {
        match self {
            Self::Resource(resource) => resource.href(),
            Self::Link(link) => Some(link.href()),
            Self::Query(form) => Some(form.action()),
        }
    }

    pub(crate) fn is_embedded(self) -> bool {
        matches!(self, Self::Resource(resource) if !resource.is_reference())
    }

    /// What it can be picked by.
    pub(crate) fn names(self) -> Vec<String> {
        let (name, title) = match self {
            Self::Resource(own) => (own.id().map(|id| id.to_text().into_owned()), own.title()),
            Self::Link(link) => (link.name().map(Into::into), link.title()),
            Self::Query(form) => (Some(form.name().into()), form.title()),
        };
        name.into_iter().chain(title.map(Into::into)).collect()
    }
}

/// One way on from a representation.
enum Way<'r> {
    Relation(&'r Relation<'static>),
    One(Target<'r>),
    Members,
}

fn ways(from: &Representation) -> Vec<(Rel, Way<'_>)> {
    let mut ways = Vec::new();
    if from.list().is_some() {
        ways.push((Rel::ITEM, Way::Members));
    }
    for relation in from.relations() {
        ways.push((relation.rel().clone(), Way::Relation(relation)));
        for target in relation.targets() {
            let further = target.rels().iter().filter(|rel| *rel != relation.rel());
            ways.extend(further.map(|rel| (rel.clone(), Way::One(Target::Resource(target)))));
        }
    }
    let links = from.links().filter(|link| !link.is_write());
    ways.extend(links.map(|link| (link.rel().clone(), Way::One(Target::Link(link)))));
    let taken: HashSet<String> = ways.iter().map(|(rel, _)| rel.local_name().into()).collect();
    for form in from.forms().filter(|form| form.is_query() && !taken.contains(form.name())) {
        let rel = form.rel().filter(|rel| rel.local_name() == form.name());
        ways.push((rel.cloned().unwrap_or(form.name().into()), Way::One(Target::Query(form))));
    }
    ways
}

/// Each rel's last word or, where several share that, its CURIE or URI.
pub(crate) fn names(from: &Representation) -> Vec<String> {
    let ways = ways(from);
    let mut seen = HashSet::new();
    let rels: Vec<&Rel> =
        ways.iter().map(|(rel, _)| rel).filter(|rel| seen.insert(rel.as_str())).collect();
    let mut uses: HashMap<&str, usize> = HashMap::new();
    rels.iter().for_each(|rel| *uses.entry(rel.local_name()).or_default() += 1);
    let name = |rel: &Rel| match uses.get(rel.local_name()) {
        Some(1) => rel.local_name().to_owned(),
        _ => rel.curie().unwrap_or(rel.as_str()).to_owned(),
    };
    rels.into_iter().map(name).collect()
}

/// How well `wanted` names `rel`. The lower, the better.
pub(crate) fn closeness(rel: &Rel, wanted: &str) -> Option<u8> {
    if rel.as_str() == wanted || rel.curie() == Some(wanted) {
        return Some(0);
    }
    if rel.local_name() == wanted || rel.as_str().eq_ignore_ascii_case(wanted) {
        return Some(1);
    }
    // Some formats write only the last word, and others declare no CURIEs. Two URIs, or two
    // CURIEs, that differ are never the same rel.
    let is_uri = |text: &str| text.contains("://") || text.starts_with("urn:");
    let is_bare = rel.as_str() == rel.local_name();
    let lacks_curie = rel.curie().is_none() && is_uri(rel.as_str()) && !is_uri(wanted);
    let has_last_word = wanted.contains(':') && Rel::from(wanted).local_name() == rel.local_name();
    (has_last_word && (is_bare || lacks_curie)).then_some(2)
}

pub(crate) fn find<'r>(from: &'r Representation, wanted: &str) -> Result<Targets<'r>, Error> {
    let mut ways = ways(from);
    let rank = |(rel, way): &(Rel, Way<'_>)| match way {
        Way::Relation(relation) if relation.name() == wanted => closeness(rel, wanted).or(Some(1)),
        _ => closeness(rel, wanted),
    };
    let Some(best) = ways.iter().filter_map(rank).min() else {
        // HAL embeds a list's members under a rel of their own, which is read as their type.
        if from.list().is_some() && from.resource().type_name() == Rel::from(wanted).local_name() {
            return Ok(gather(from, [Way::Members].into_iter()));
        }
        return Err(unknown(from, wanted));
    };
    ways.retain(|way| rank(way) == Some(best));
    if ways.windows(2).any(|pair| pair[0].0.as_str() != pair[1].0.as_str()) {
        let rels = listed(ways.iter().map(|(rel, _)| rel.as_str()));
        let message = format!("{} has several rels called `{wanted}`: {rels}", from.label());
        return Err(Error::new(ErrorKind::Missing, message));
    }
    Ok(gather(from, ways.into_iter().map(|(_, way)| way)))
}

fn gather<'r>(from: &'r Representation, ways: impl Iterator<Item = Way<'r>>) -> Targets<'r> {
    let mut targets = Targets::default();
    let mut links = Vec::new();
    for way in ways {
        match way {
            Way::Members => {
                (targets.is_list, targets.are_members) = (true, true);
                let members = from.list().into_iter().flat_map(|list| list.members());
                targets.each.extend(members.map(Target::Resource));
            }
            Way::Relation(relation) => {
                targets.is_list |=
                    relation.is_loaded() && relation.cardinality() == Cardinality::Many;
                targets.is_partial = !relation.is_loaded() || relation.is_partial();
                targets.whole = relation.href();
                targets.relation = Some(relation.name());
                targets.each.extend(relation.targets().map(Target::Resource));
            }
            Way::One(link @ Target::Link(_)) => links.push(link),
            Way::One(target) => targets.each.push(target),
        }
    }
    // A server may link to what it also embeds, or repeat a link in the header.
    let url = |href: &Href| from.resolve(href.as_str()).ok();
    let known = targets.each.iter().filter_map(|target| target.href()).chain(targets.whole);
    let mut seen: HashSet<_> = known.filter_map(url).collect();
    let is_new = |link: &Target<'_>| link.href().and_then(url).is_none_or(|url| seen.insert(url));
    targets.each.extend(links.into_iter().filter(is_new));
    targets
}

fn unknown(from: &Representation, wanted: &str) -> Error {
    let write = from.links().find(|link| closeness(link.rel(), wanted).is_some());
    if let Some(method) = write.and_then(Link::method) {
        let message = format!("`{wanted}` of {} is a {method}: use it as a form", from.label());
        return Error::new(ErrorKind::Missing, message);
    }
    from.lacks(&format!("rel `{wanted}`"), &listed(names(from)))
}
