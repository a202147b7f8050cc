use compact_str::CompactString;

use super::attribute_list::AttributeList;
use super::foreign_resource::ForeignResource;
use super::meta::Metas;
use super::slots::Slots;
use super::{Attribute, Description, Extent, Form, Href, Link, Problem, Rel, Relation};
use crate::base::{Error, apply, first_repeat};
use crate::text::{Name, StaticName};
use crate::value::{SpareId, Value};

/// A resource, in no particular format.
///
/// Mappers fill one through a [`ResourceBuilder`](crate::ResourceBuilder). No two of its
/// attributes share a name; nor do two relations, two forms, or two fields of a form.
#[derive(Debug, Clone)]
pub struct Resource<'a> {
    pub(crate) identity: Identity<'a>,
    pub(crate) spare_id: SpareId,
    pub(crate) is_reference: bool,
    pub(crate) described: Described,
    pub(crate) attributes: AttributeList<'a>,
    pub(crate) links: Vec<Link>,
    pub(crate) relations: Slots<Relation<'a>>,
    pub(crate) extras: Option<Box<Extras>>,
}

/// Of what a client can see.
impl PartialEq for Resource<'_> {
    fn eq(&self, other: &Self) -> bool {
        let none = Extras::default();
        self.identity == other.identity
            && self.is_reference == other.is_reference
            && self.attributes == other.attributes
            && self.links == other.links
            && self.relations == other.relations
            && self.extras.as_deref().unwrap_or(&none) == other.extras.as_deref().unwrap_or(&none)
    }
}

/// The part that descendants compare themselves with while the rest is being filled.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Identity<'a> {
    pub(crate) type_name: Name,
    pub(crate) id: Value<'a>,
    pub(crate) self_link: Option<Link>,
}

/// The type that it was mapped from, if any.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Described(pub(crate) Option<fn() -> Description>);

/// The keys of a flattened map, before the naming policy. They are no part of a resource's equality.
#[derive(Debug, Clone, Default)]
pub(crate) struct MapKeys(pub(crate) Vec<CompactString>);

impl PartialEq for MapKeys {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// What most resources lack.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Extras {
    pub(crate) title: Option<CompactString>,
    pub(crate) version: Option<CompactString>,
    pub(crate) forms: Vec<Form>,
    pub(crate) problem: Option<Problem>,
    pub(crate) extent: Option<Extent>,
    pub(crate) meta: Metas,
    pub(crate) map_keys: MapKeys,
    pub(crate) foreign: Option<Box<ForeignResource>>,
}

impl Identity<'_> {
    #[inline(always)]
    pub(crate) fn is_same(&self, other: &Identity<'_>) -> bool {
        self.type_name == other.type_name && self.has_same_key(other)
    }

    /// The key is the id or, without one, the URL.
    fn has_same_key(&self, other: &Identity<'_>) -> bool {
        match (&self.id, &self.self_link, &other.self_link) {
            (Value::Null, Some(own), Some(other)) => own.href == other.href,
            (Value::Null, ..) => false,
            (id, ..) => *id == other.id,
        }
    }
}

impl<'a> Resource<'a> {
    #[inline]
    pub(crate) const fn empty() -> Self {
        Self {
            identity: Identity {
                type_name: const { &StaticName::new("") }.to_name(),
                id: Value::Null,
                self_link: None,
            },
            spare_id: SpareId::NONE,
            is_reference: false,
            described: Described(None),
            attributes: AttributeList::new(),
            links: Vec::new(),
            relations: Slots::new(),
            extras: None,
        }
    }

    /// A [reference](Self::is_reference). Pass `Value::Null` for an unknown id.
    pub fn reference(
        type_name: impl Into<Name>,
        id: impl Into<Value<'a>>,
        href: Option<Href>,
    ) -> Self {
        let self_link = href.map(|href| Link::new(Rel::SELF, href.closed()));
        let identity = Identity { type_name: type_name.into(), id: id.into(), self_link };
        Self { identity, is_reference: true, ..Self::empty() }
    }

    /// The type, such as `albums`. In a collection's head, the type of its members.
    #[inline]
    pub fn type_name(&self) -> &Name {
        &self.identity.type_name
    }

    /// The id, which with the type identifies the resource.
    #[inline]
    pub fn id(&self) -> Option<&Value<'a>> {
        self.identity.id.non_null()
    }

    /// The resource's own URL: that of its `self` link. Never a template.
    #[inline]
    pub fn href(&self) -> Option<&Href> {
        self.identity.self_link.as_ref().map(Link::href)
    }

    /// A name for people.
    #[inline]
    pub fn title(&self) -> Option<&str> {
        self.extras.as_ref()?.title.as_deref()
    }

    /// Sets [`title`](Self::title).
    #[must_use]
    pub fn with_title(mut self, title: impl AsRef<str>) -> Self {
        self.extras_mut().title = Some(title.as_ref().into());
        self
    }

    /// Text that changes whenever the resource does, if its mapper declares any.
    pub fn version(&self) -> Option<&str> {
        self.extras.as_ref()?.version.as_deref()
    }

    /// Whether this only points at a resource, by type, id, URL and title.
    ///
    /// A reference to an ancestor also has the relations that `include` asked for beyond it.
    #[inline]
    pub fn is_reference(&self) -> bool {
        self.is_reference
    }

    /// The attributes, in order of declaration.
    #[inline]
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = &Attribute<'a>> + Clone {
        self.attributes.iter()
    }

    /// The value of the attribute called `name`.
    pub fn attribute(&self, name: &str) -> Option<&Value<'a>> {
        self.attributes().find(|attribute| attribute.name() == name).map(Attribute::value)
    }

    /// The links: `self` first, then in order of declaration.
    #[inline]
    pub fn links(&self) -> impl Iterator<Item = &Link> + Clone {
        self.identity.self_link.iter().chain(&self.links)
    }

    /// The `self` link.
    #[inline]
    pub fn self_link(&self) -> Option<&Link> {
        self.identity.self_link.as_ref()
    }

    /// The links after [`self_link`](Self::self_link).
    #[inline]
    pub fn other_links(&self) -> impl ExactSizeIterator<Item = &Link> + Clone {
        self.links.iter()
    }

    /// The first link with `rel`.
    pub fn link(&self, rel: impl Into<Rel>) -> Option<&Link> {
        let rel = rel.into();
        self.links().find(|link| link.rel == rel)
    }

    /// The relations, in order of declaration.
    #[inline]
    pub fn relations(&self) -> impl ExactSizeIterator<Item = &Relation<'a>> + Clone {
        self.relations.iter()
    }

    /// The relation called `name`.
    pub fn relation(&self, name: &str) -> Option<&Relation<'a>> {
        self.relations().find(|relation| relation.name() == name)
    }

    /// The forms, in order of declaration.
    #[inline]
    pub fn forms(&self) -> impl ExactSizeIterator<Item = &Form> + Clone {
        self.extras.as_ref().map_or(&[][..], |extras| &extras.forms).iter()
    }

    /// The form called `name`.
    pub fn form(&self, name: &str) -> Option<&Form> {
        self.forms().find(|form| form.name() == name)
    }

    /// A problem that rides on this resource although the request succeeded.
    #[inline]
    pub fn problem(&self) -> Option<&Problem> {
        self.extras.as_ref()?.problem.as_ref()
    }

    /// In a collection's head: where its members lie in the whole list.
    pub fn extent(&self) -> Option<Extent> {
        self.extras.as_ref()?.extent
    }

    /// Copies whatever is borrowed from the domain object.
    pub fn into_owned(self) -> Resource<'static> {
        let Identity { type_name, id, self_link } = self.identity;
        Resource {
            identity: Identity { type_name, id: id.into_owned(), self_link },
            spare_id: SpareId::NONE,
            is_reference: self.is_reference,
            described: self.described,
            attributes: self.attributes.into_owned(),
            links: self.links,
            relations: self
                .relations
                .map(|relation| relation.map_targets(|targets| targets.map(Self::into_owned))),
            extras: self.extras,
        }
    }

    /// Empties the resource and keeps its buffers.
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.spare_id.take_from(&mut self.identity.id);
        // Looking before taking spares a copy of each link, and a call to drop it.
        if self.identity.self_link.as_ref().is_none_or(Link::owns_nothing) {
            std::mem::forget(self.identity.self_link.take());
        } else {
            self.identity.self_link = None;
        }
        self.attributes.clear();
        while self.links.last().is_some_and(Link::owns_nothing) {
            std::mem::forget(self.links.pop());
        }
        if !self.links.is_empty() {
            self.links.clear();
        }
        self.relations.clear();
        if self.extras.is_some() {
            self.extras = None;
        }
    }

    /// A collection's head embeds only its members.
    pub(crate) fn turn_relations_into_links(&mut self) {
        for relation in self.relations.iter() {
            let hrefs: Vec<&Href> = match relation.href() {
                Some(own) => vec![own],
                None => relation.targets().filter_map(Self::href).collect(),
            };
            for href in hrefs {
                let link = Link::new(relation.rel(), href);
                self.links.push(apply(link, relation.title(), Link::with_title));
            }
        }
        self.relations.clear();
    }

    pub(crate) fn map_keys(&self) -> &[CompactString] {
        self.extras.as_ref().map_or(&[], |extras| &extras.map_keys.0)
    }

    pub(crate) fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    /// Refuses repeated names, so that no format writes a key twice.
    #[inline(always)]
    pub(crate) fn check_names(&self) -> Result<(), Error> {
        let mut may_repeat = self.attributes.may_repeat() || self.forms().len() > 0;
        let mut seen = 0;
        for relation in self.relations() {
            may_repeat |= seen & relation.name.bit() != 0;
            seen |= relation.name.bit();
        }
        if may_repeat { self.compare_names() } else { Ok(()) }
    }

    fn compare_names(&self) -> Result<(), Error> {
        let twice = |kind: &str, name: &str| {
            Err(Error::new(format!("`{}` has two {kind} called `{name}`", self.type_name())))
        };
        if self.attributes.may_repeat()
            && let Some(name) =
                first_repeat(self.attributes().map(|attribute| attribute.name.as_str()))
        {
            return twice("attributes", name);
        }
        if let Some(name) = first_repeat(self.relations().map(|relation| relation.name.as_str())) {
            return twice("relations", name);
        }
        if let Some(name) = first_repeat(self.forms().map(Form::name)) {
            return twice("forms", name);
        }
        self.forms().try_for_each(Form::check_names)
    }
}
