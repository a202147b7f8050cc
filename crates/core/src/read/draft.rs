use indexmap::IndexMap;
use indexmap::map::Entry;

use super::Node;
use crate::base::{Error, apply};
use crate::model::{
    Attribute, Cardinality, CollectionResource, Document, Extent, Form, Link, Problem, Rel,
    Relation, Resource,
};
use crate::text::Name;
use crate::value::Value;

/// The parts of a resource, gathered by a reader in whatever order a document has them.
///
/// It settles what documents leave open: repeated names, and a missing type or id.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Draft {
    /// The type, if the document says.
    pub type_name: Option<Name>,
    /// The id, if the document has it apart from the attribute `id`.
    pub id: Value<'static>,
    /// The title.
    pub title: Option<String>,
    /// The links.
    pub links: Vec<Link>,
    /// A riding problem.
    pub problem: Option<Problem>,
    /// Where a collection's page lies.
    pub extent: Option<Extent>,
    attributes: IndexMap<String, Attribute<'static>>,
    relations: IndexMap<String, Relation<'static>>,
    forms: IndexMap<String, Form>,
}

impl Draft {
    /// Adds each of `members` as an attribute.
    pub fn attributes<'n>(&mut self, members: impl Iterator<Item = (&'n str, Node<'n>)>) {
        for (name, node) in members {
            self.attribute(Attribute::new(name, node.to_value()), node);
        }
    }

    /// Adds an attribute, or warns at `node` if the name is taken.
    pub fn attribute(&mut self, attribute: Attribute<'static>, node: Node<'_>) {
        insert(&mut self.attributes, attribute.name().to_string(), attribute, node);
    }

    /// Adds a form, or warns at `node` if the name is taken.
    pub fn form(&mut self, form: Form, node: Node<'_>) {
        insert(&mut self.forms, form.name().to_owned(), form, node);
    }

    /// Adds a relation, or warns at `node` if the name is taken.
    pub fn relation(&mut self, relation: Relation<'static>, node: Node<'_>) {
        insert(&mut self.relations, relation.name().to_string(), relation, node);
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
        let name = if self.relations.contains_key(rel.local_name()) {
            rel.as_str()
        } else {
            rel.local_name()
        };
        self.relation(Relation::new(name, cardinality).with_targets(targets).with_rel(&rel), node);
    }

    /// Makes the resource. Lacking a type, it takes `albums` from a URL such as `/albums/1` that
    /// ends with the id, and otherwise `fallback_type`.
    ///
    /// # Errors
    /// When a form has two fields of one name.
    pub fn finish(mut self, fallback_type: &str) -> Result<Resource<'static>, Error> {
        if self.id.is_null()
            && let Some(id) = self.attributes.get("id").map(Attribute::value)
            && matches!(id, Value::String(_) | Value::Number(_))
        {
            self.id = id.clone();
        }
        self.move_links_to_relations();
        let type_name = self
            .type_name
            .take()
            .or_else(|| self.type_from_url())
            .unwrap_or_else(|| fallback_type.into());
        Resource::build(type_name, |resource| {
            resource.identity(self.id);
            if let Some(title) = self.title {
                resource.title(title);
            }
            for attribute in self.attributes.into_values() {
                resource.add_attribute(attribute);
            }
            for link in self.links {
                resource.link(link);
            }
            for relation in self.relations.into_values() {
                resource.add_relation(relation);
            }
            for form in self.forms.into_values() {
                resource.form(form);
            }
            if let Some(problem) = self.problem {
                resource.problem(problem);
            }
            if let Some(extent) = self.extent {
                resource.extent(extent);
            }
            Ok(())
        })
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
        self.type_name =
            self.type_name.or_else(|| members.first().map(|member| member.type_name().clone()));
        Ok(Document::Collection(CollectionResource::new(self.finish(fallback_type)?, members)))
    }

    /// A lone plain link with an embedded relation's rel is that relation's own URL.
    fn move_links_to_relations(&mut self) {
        if self.relations.is_empty() {
            return;
        }
        let mut by_rel: IndexMap<&str, Vec<usize>> = IndexMap::new();
        for (index, link) in self.links.iter().enumerate() {
            by_rel.entry(link.rel().as_str()).or_default().push(index);
        }
        let mut is_moved = vec![false; self.links.len()];
        for relation in self.relations.values_mut().filter(|relation| relation.href.is_none()) {
            if let Some(&[index]) = by_rel.get(relation.rel.as_str()).map(Vec::as_slice)
                && let link = &self.links[index]
                && link.rel != Rel::SELF
                && *link == apply(Link::new(&link.rel, &link.href), link.title(), Link::with_title)
            {
                relation.href = Some(link.href.clone());
                relation.title = link.title().map(Into::into).or(relation.title.take());
                is_moved[index] = true;
            }
        }
        let mut is_moved = is_moved.into_iter();
        self.links.retain(|_| is_moved.next() != Some(true));
    }

    fn type_from_url(&self) -> Option<Name> {
        let url = self.links.iter().find(|link| link.rel == Rel::SELF)?.href.as_str();
        let mut segments = url.split(['?', '#']).next()?.rsplit('/');
        let (last, name) = (segments.next()?, Name::from(segments.next()?));
        (!self.id.is_null() && last == self.id.to_text() && name.is_plain()).then_some(name)
    }
}

fn insert<T>(known: &mut IndexMap<String, T>, name: String, item: T, node: Node<'_>) {
    match known.entry(name) {
        Entry::Vacant(entry) => {
            entry.insert(item);
        }
        Entry::Occupied(entry) => node.warn(format!("dropped, because `{}` is taken", entry.key())),
    }
}
