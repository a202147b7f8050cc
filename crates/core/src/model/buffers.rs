//! A resource's buffers, kept after what it borrowed is gone.

use std::mem::{replace, take};

use super::attribute_list::AttributeList;
use super::{Link, Relation, Resource, Slots};
use crate::value::{SpareBudget, SpareId};

/// What the next resource can be mapped into. It is much less to move than a whole resource.
pub(crate) struct Buffers {
    id: SpareId,
    attributes: AttributeList<'static>,
    links: Vec<Link>,
    relations: Slots<Relation<'static>>,
}

impl Default for Buffers {
    fn default() -> Self {
        Self::NONE
    }
}

impl Buffers {
    pub(crate) const NONE: Self = Self {
        id: SpareId::NONE,
        attributes: AttributeList::new(),
        links: Vec::new(),
        relations: Slots::new(),
    };

    /// Empties `resource`, and takes its buffers as far as the budget goes.
    #[inline(always)]
    pub(crate) fn take(resource: &mut Resource<'_>, budget: &mut SpareBudget) -> Self {
        let links = resource.links.capacity() * size_of::<Link>();
        let size = resource.attributes.buffer_size() + links + resource.relations.buffer_size();
        if !budget.spend(size) {
            return Self::NONE;
        }
        resource.clear();
        let relations = replace(&mut resource.relations, Slots::new());
        Self {
            id: replace(&mut resource.spare_id, SpareId::NONE),
            attributes: replace(&mut resource.attributes, AttributeList::new()).recycle(budget),
            links: take(&mut resource.links),
            relations: match relations.buffer_size() {
                0 => Slots::new(),
                _ => recycle_relations(relations, budget),
            },
        }
    }

    /// An empty resource that has them.
    #[inline(always)]
    pub(crate) fn into_resource<'a>(self) -> Resource<'a> {
        let Self { id, attributes, links, relations } = self;
        Resource { spare_id: id, attributes, links, relations, ..Resource::empty() }
    }
}

fn recycle_relations(
    relations: Slots<Relation<'_>>,
    budget: &mut SpareBudget,
) -> Slots<Relation<'static>> {
    relations.recycle(|relation| {
        relation.map_targets(|targets| {
            if !budget.spend(targets.buffer_size()) {
                return Slots::new();
            }
            targets.recycle(|mut target| Buffers::take(&mut target, budget).into_resource())
        })
    })
}
