mod names;
mod settle;

use self::names::{Index, Member, warn_taken};
use super::Node;
use crate::base::Error;
use crate::model::{
    Attribute, Cardinality, CollectionResource, Document, Extent, Form, Href, Kept, Link, Meta,
    Problem, Rel, Relation, Resource,
};
use crate::text::Name;
use crate::value::Value;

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
    /// When a form has two fields of one name, or forms with no action repeat over 1 MiB of URL.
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
}
