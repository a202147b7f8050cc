//! What a collection, or the linkage of a relation, has of its own.

use super::members::Property;
use super::{LinkType, ResourceType, Schema, Schemas, Subject};
use crate::model::{Cardinality, Description, Presence, Rel};

/// What a response's type says of a collection's head.
#[derive(Debug, Clone, Copy)]
pub enum Head {
    /// A plain list has only its URL.
    Bare,
    /// A `Collection` hides the type of its head.
    Unknown,
    /// The application has named that type.
    Of(Description),
}

impl<'s> Subject<'s> {
    pub(crate) fn collection(head: &'s ResourceType, member: Description) -> Self {
        Self::Collection { head, member }
    }
}

impl Schemas<'_> {
    pub(crate) fn head(&mut self, head: Head, member: Description, is_paged: bool) -> ResourceType {
        let mut own = match head {
            Head::Bare => ResourceType {
                is_open: !self.context().settings.hooks.is_empty(),
                ..ResourceType::unknown()
            },
            Head::Unknown => ResourceType::unknown(),
            Head::Of(description) => self.surveyed(description, Presence::Always),
        };
        let mut name = member.type_name.copy_to_name();
        self.context().rename_type(&mut name);
        own.type_name = Schema::constant(name.as_str());
        own.href = Presence::Always;
        for relation in std::mem::take(&mut own.relations) {
            let is_list =
                relation.cardinality == Cardinality::Many && relation.href != Presence::Always;
            own.add_links(vec![relation.rel; if is_list { 2 } else { 1 }]);
        }
        match head {
            Head::Bare => {}
            _ if is_paged => self.add_paging(&mut own),
            _ => own.is_open = true,
        }
        own
    }

    /// The holder of the relation whose linkage is at `path`, or of any if the path does not tell.
    pub(crate) fn linkage_holder(&mut self, owner: Description, path: &str) -> ResourceType {
        let mut holder = self.head(Head::Unknown, owner, false);
        holder.relations = self.resource_type(owner).relations;
        let last_segment = path.rsplit('/').next().unwrap_or_default();
        let name = self.context().relation_name(last_segment);
        if holder.relations.iter().any(|relation| relation.name == name.as_str()) {
            holder.relations.retain(|relation| relation.name == name.as_str());
        }
        holder.relations.iter_mut().for_each(|relation| relation.href = Presence::Never);
        holder.id = Presence::Never;
        holder
    }

    fn add_paging(&self, head: &mut ResourceType) {
        head.add_links([Rel::FIRST, Rel::PREV, Rel::NEXT, Rel::LAST]);
        let name = self.context().attribute_name("total");
        if head.attributes.iter().all(|own| own.name != name.as_str()) {
            let count = Schema::of_type("integer").described("How many members all pages have.");
            head.attributes.push(Property {
                is_scalar: true,
                ..Property::new(&name, count, Presence::Sometimes)
            });
        }
    }
}

impl ResourceType {
    fn add_links(&mut self, rels: impl IntoIterator<Item = Rel>) {
        self.links
            .extend(rels.into_iter().map(|rel| LinkType { rel, presence: Presence::Sometimes }));
    }
}
