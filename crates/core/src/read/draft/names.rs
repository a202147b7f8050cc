//! Keeping the names of a draft's members apart, in linear time.

use std::collections::HashSet;

use super::Draft;
use crate::model::Resource;
use crate::read::Node;
use crate::text::Name;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Member {
    Attribute,
    Relation,
    Form,
}

#[derive(Debug)]
pub(super) struct Index(HashSet<(Member, Name)>);

impl Draft {
    #[inline]
    pub(super) fn has(&self, member: Member, name: &Name) -> bool {
        let resource = &self.resource;
        match (&self.index, member) {
            (Some(index), _) => index.0.contains(&(member, name.clone())),
            (None, Member::Attribute) => resource.attributes().any(|known| known.name == *name),
            (None, Member::Relation) => resource.relations().any(|known| known.name == *name),
            (None, Member::Form) => resource.form(name).is_some(),
        }
    }

    /// Whether `name` is free. If it is, the caller must take it.
    pub(super) fn claim(&mut self, member: Member, name: &Name) -> bool {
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
}

#[cold]
pub(super) fn warn_taken(node: Node<'_>) {
    node.warn("dropped, because its name is taken");
}

fn names<'r>(resource: &'r Resource<'_>) -> impl Iterator<Item = (Member, Name)> + use<'r> {
    let resource: &'r Resource<'r> = resource;
    let attributes = resource.attributes().map(|each| (Member::Attribute, each.name.clone()));
    let relations = resource.relations().map(|each| (Member::Relation, each.name.clone()));
    let forms = resource.forms().map(|each| (Member::Form, each.name().into()));
    attributes.chain(relations).chain(forms)
}
