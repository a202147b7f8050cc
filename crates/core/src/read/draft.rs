use std::collections::{HashMap, HashSet};

use super::Node;
use crate::base::{Error, apply};
use crate::model::{
    Attribute, Cardinality, CollectionResource, Document, Extent, Form, Href, Kept, Link, Meta,
    Problem, Rel, Relation, Resource,
};
use crate::text::{Name, StaticName};
use crate::value::Value;

const ID: Name = const { &StaticName::new("id") }.to_name();

/// The parts of a resource, gathered by a reader in whatever order a document has them.
///
/// It settles what documents leave open: repeated names, and a missing type or id.
#[derive(Debug)]
#[non_exhaustive]
pub struct Draft {
    /// The type, if the document says.
    pub type_name: Option<Name>,
    /// The id, if the document has it apart from the attribute `id`.
    pub id: Value<'static>,
    /// The title.
    pub title: Option<String>,
    /// The links, except a `self` that was given to [`link`](Self::link).
    pub links: Vec<Link>,
    /// A riding problem.
    pub problem: Option<Problem>,
    /// Where a collection's page lies.
    pub extent: Option<Extent>,
    resource: Resource<'static>,
    /// The names in use, once there are too many to compare one by one.
    index: Option<Box<Index>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Member {
    Attribute,
    Relation,
    Form,
}

#[derive(Debug)]
struct Index(HashSet<(Member, Name)>);

impl Default for Draft {
    #[inline]
    fn default() -> Self {
        Self {
            type_name: None,
            id: Value::Null,
            title: None,
            links: Vec::new(),
            problem: None,
            extent: None,
            resource: Resource::empty(),
            index: None,
        }
    }
}

impl Draft {
    /// Makes room for this many attributes and relations.
    #[inline]
    pub fn reserve(&mut self, attributes: usize, relations: usize) {
        self.resource.attributes.reserve(attributes);
        self.resource.relations.reserve(relations);
    }

    /// Adds each of `members` as an attribute.
    #[inline]
    pub fn attributes<'n>(&mut self, members: impl Iterator<Item = (&'n str, Node<'n>)>) {
        for (name, node) in members {
            self.attribute(Attribute::new(name, node.to_value()), node);
        }
    }

    /// Adds an attribute, or warns at `node` if the name is taken.
    #[inline]
    pub fn attribute(&mut self, attribute: Attribute<'static>, node: Node<'_>) {
        if !self.add_attribute(attribute) {
            warn_taken(node);
        }
    }

    /// Adds an attribute, and returns whether its name was free.
    #[inline]
    pub fn add_attribute(&mut self, attribute: Attribute<'static>) -> bool {
        let is_new = self.resource.attributes.name_bits() & attribute.name.bit() == 0;
        let is_free =
            is_new && self.index.is_none() || self.claim(Member::Attribute, &attribute.name);
        if is_free {
            self.resource.attributes.push(attribute);
        }
        is_free
    }

    /// Whether it has an attribute called `name`.
    #[inline]
    pub fn has_attribute(&self, name: &Name) -> bool {
        self.resource.attributes.name_bits() & name.bit() != 0 && self.has(Member::Attribute, name)
    }

    /// Takes back the attributes.
    pub fn clear_attributes(&mut self) {
        self.resource.attributes.clear();
        self.index = None;
    }

    /// Adds a link.
    #[inline]
    pub fn link(&mut self, link: Link) {
        let is_own_url = link.rel == Rel::SELF && !link.href.is_template();
        if is_own_url && self.resource.identity.self_link.is_none() {
            self.resource.identity.self_link = Some(link);
        } else {
            self.links.push(link);
        }
    }

    /// The URL of the `self` that was given to [`link`](Self::link).
    pub fn href(&self) -> Option<&Href> {
        self.resource.href()
    }

    /// Adds a form, or warns at `node` if the name is taken.
    pub fn form(&mut self, form: Form, node: Node<'_>) {
        if !self.add_form(form) {
            warn_taken(node);
        }
    }

    /// Adds a form, and returns whether its name was free.
    pub fn add_form(&mut self, form: Form) -> bool {
        let is_free = self.claim(Member::Form, &form.name().into());
        if is_free {
            self.resource.extras_mut().forms.push(form);
        }
        is_free
    }

    /// `name`, with a number after it if a form has that name already.
    pub fn free_form_name(&self, name: &str) -> String {
        let mut free = name.to_owned();
        while self.has(Member::Form, &free.as_str().into()) {
            free = format!("{free}-{}", self.resource.forms().len() + 1);
        }
        free
    }

    /// Adds a relation, or warns at `node` if the name is taken.
    #[inline]
    pub fn relation(&mut self, relation: Relation<'static>, node: Node<'_>) {
        if !self.add_relation(relation) {
            warn_taken(node);
        }
    }

    /// Adds a relation, and returns whether its name was free.
    #[inline]
    pub fn add_relation(&mut self, relation: Relation<'static>) -> bool {
        let is_free = self.claim(Member::Relation, &relation.name);
        if is_free {
            self.resource.relations.push(relation);
        }
        is_free
    }

    /// Adds a relation known only by its rel. It is named after the rel's last word or, if that is
    /// taken, the whole rel.
    pub fn relation_by_rel(
        &mut self,
        rel: Rel,
        cardinality: Cardinality,
        targets: Vec<Resource<'static>>,
        node: Node<'_>,
    ) {
        let mut name = rel.short_name();
        if self.has(Member::Relation, &name) {
            name = rel.name().clone();
        }
        while self.has(Member::Relation, &name) {
            name = format!("{name}-{}", self.resource.relations.len() + 1).into();
        }
        self.relation(Relation::named(name, rel, cardinality).with_targets(targets), node);
    }

    /// Sets a member of [`Resource::meta`].
    pub fn meta(&mut self, about: Meta, name: &str, value: Value<'static>) {
        self.resource.set_meta(about, name.into(), value);
    }

    /// Sets [`Resource::classes`].
    pub fn classes(&mut self, classes: Vec<Name>) {
        self.resource.foreign_mut().classes = classes;
    }

    /// Sets [`Resource::rels`].
    pub fn rels(&mut self, rels: Vec<Rel>) {
        self.resource.foreign_mut().rels = rels;
    }

    /// Adds to [`Resource::curies`].
    pub fn curie(&mut self, curie: Link) {
        self.resource.foreign_mut().curies.push(curie);
    }

    /// Sets [`Resource::member_rel`].
    pub fn member_rel(&mut self, rel: Rel) {
        self.resource.foreign_mut().member_rel = Some(rel);
    }

    /// Sets [`Resource::kept`], unless it is empty.
    #[inline]
    pub fn keep(&mut self, kept: Kept) {
        if !kept.is_empty() {
            self.resource.foreign_mut().kept = Some(kept);
        }
    }

    /// Sets [`Resource::envelope`], unless it is empty.
    pub fn keep_envelope(&mut self, kept: Kept) {
        if !kept.is_empty() {
            self.resource.foreign_mut().envelope = Some(kept);
        }
    }

    /// For a document's subject: roughly how many bytes a format would add to the document by
    /// writing each [shared](Relation::shares_targets) resource at each use.
    pub fn repeated_bytes(&mut self, bytes: usize) {
        if bytes > 0 {
            self.resource.foreign_mut().repeated_bytes = bytes;
        }
    }

    /// Makes the resource. Lacking a type, it takes `albums` from a URL such as `/albums/1` that
    /// ends with the id, and otherwise `fallback_type`.
    ///
    /// # Errors
    /// When a form has two fields of one name.
    #[inline]
    pub fn finish(mut self, fallback_type: &str) -> Result<Resource<'static>, Error> {
        self.settle(fallback_type)?;
        Ok(self.resource)
    }

    /// Makes a [reference](Resource::is_reference), by the rules of [`finish`](Self::finish).
    ///
    /// # Errors
    /// As for that.
    pub fn finish_reference(mut self, fallback_type: &str) -> Result<Resource<'static>, Error> {
        self.resource.is_reference = true;
        self.finish(fallback_type)
    }

    /// Makes a collection with this as its head. Lacking a type, it takes its first member's.
    ///
    /// # Errors
    /// As for [`finish`](Self::finish).
    pub fn finish_collection(
        mut self,
        members: Vec<Resource<'static>>,
        fallback_type: &str,
    ) -> Result<Document<'static>, Error> {
        // A head's JSON is the whole document's.
        if self.resource.kept().is_some() {
            let foreign = self.resource.foreign_mut();
            match (&mut foreign.envelope, foreign.kept.take()) {
                (Some(envelope), Some(kept)) => envelope.extend(kept),
                (envelope, kept) => *envelope = kept,
            }
        }
        self.type_name =
            self.type_name.or_else(|| members.first().map(|member| member.type_name().clone()));
        Ok(Document::Collection(CollectionResource::new(self.finish(fallback_type)?, members)))
    }

    #[inline]
    fn has(&self, member: Member, name: &Name) -> bool {
        let resource = &self.resource;
        match (&self.index, member) {
            (Some(index), _) => index.0.contains(&(member, name.clone())),
            (None, Member::Attribute) => resource.attributes().any(|known| known.name == *name),
            (None, Member::Relation) => resource.relations().any(|known| known.name == *name),
            (None, Member::Form) => resource.form(name).is_some(),
        }
    }

    /// Whether `name` is free. If it is, the caller must take it.
    fn claim(&mut self, member: Member, name: &Name) -> bool {
        const FEW: usize = 64;
        if self.has(member, name) {
            return false;
        }
        let resource = &self.resource;
        if self.index.is_none()
            && resource.attributes.len() + resource.relations.len() + resource.forms().len() > FEW
        {
            self.index = Some(Box::new(Index(names(resource).collect())));
        }
        if let Some(index) = &mut self.index {
            index.0.insert((member, name.clone()));
        }
        true
    }

    fn settle(&mut self, fallback_type: &str) -> Result<(), Error> {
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
        let own_url = resource.identity.self_link.as_ref().map(Link::href);
        for form in resource.extras.iter_mut().flat_map(|extras| &mut extras.forms) {
            form.action = form.action.take().or_else(|| own_url.cloned());
            form.check_names()?;
        }
        Ok(())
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

#[cold]
fn warn_taken(node: Node<'_>) {
    node.warn("dropped, because its name is taken");
}

fn names<'r>(resource: &'r Resource<'_>) -> impl Iterator<Item = (Member, Name)> + use<'r> {
    let resource: &'r Resource<'r> = resource;
    let attributes = resource.attributes().map(|each| (Member::Attribute, each.name.clone()));
    let relations = resource.relations().map(|each| (Member::Relation, each.name.clone()));
    let forms = resource.forms().map(|each| (Member::Form, each.name().into()));
    attributes.chain(relations).chain(forms)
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
