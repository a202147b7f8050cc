//! One resource object.

use std::borrow::Cow;

use relmap_core::format::plain::Draft;
use relmap_core::format::{Kept, Node};
use relmap_core::{Attribute, Error, Href, Link, Name, Rel, Resource};

use super::graph::{Graph, Tree};
use super::links;
use super::meta::{self, Owner};
use crate::{FAMILY, names};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key<'r> {
    type_name: &'r str,
    id: Cow<'r, str>,
}

impl<'r> Key<'r> {
    #[inline]
    pub(super) fn of(node: Node<'r>) -> Option<Self> {
        let id = node.get("id").or_else(|| node.get("lid")).or_else(|| node.required("id"))?;
        Some(Self { type_name: node.required("type")?.as_str()?, id: id.to_text() })
    }

    pub(super) fn reference(&self, href: Option<Href>) -> Result<Resource<'static>, Error> {
        let type_name = Name::from(self.type_name);
        if names::is_valid(&type_name) {
            return Ok(Resource::reference(type_name, self.id.to_string(), href));
        }
        let (mut draft, mut kept) = (Draft::default(), Kept::new(FAMILY));
        self.allow_any_name(&mut kept);
        draft.keep(kept);
        draft.id = self.id.to_string().into();
        draft.links.extend(href.map(|href| Link::new(Rel::SELF, href)));
        draft.finish_reference(self.type_name)
    }

    /// The writer refuses a name that the specification forbids, unless the object was read so.
    pub(super) fn allow_any_name(&self, kept: &mut Kept) {
        if kept.is_empty() {
            kept.spelled(&["type"], Some(self.type_name.to_owned().into()));
        }
    }
}

impl<'r> Graph<'r> {
    pub(super) fn object(
        &mut self,
        draft: &mut Draft,
        kept: &mut Kept,
        (node, key): (Node<'r>, Key<'r>),
        tree: &mut Tree,
        depth: usize,
    ) -> Result<(), Error> {
        let (mut attributes, mut relationships, mut own_links, mut has_meta) =
            (None, None, None, false);
        for (name, member) in node.members() {
            match name {
                "type" => {}
                "id" if member.if_str().is_some() => {}
                "id" | "lid" => kept.as_in(&[], node, &["id", "lid"]),
                "attributes" if member.is_object() => attributes = Some(member),
                "relationships" if member.is_object() => relationships = Some(member),
                "links" if member.is_object() => own_links = Some(member),
                "meta" if member.is_object() => has_meta = true,
                _ => kept.unknown(&[name], member.to_value()),
            }
        }
        let type_name = Name::from(key.type_name);
        let mut has_valid_names = names::is_valid(&type_name);
        draft.type_name = Some(type_name);
        let has_plain_links = own_links.is_none_or(|links| add_links(draft, links));
        draft.reserve(attributes.map_or(0, Node::count) + 1, relationships.map_or(0, Node::count));
        // An id that is the resource's URL only stood in for one.
        if draft.href().is_none_or(|href| href.as_str() != key.id) {
            draft.attribute(Attribute::new("id", key.id.to_string()), node);
        }
        if let Some(attributes) = attributes {
            has_valid_names &= add_attributes(draft, kept, attributes, &key);
        }
        for (name, relationship) in relationships.into_iter().flat_map(Node::members) {
            if name.starts_with('@') || !relationship.is_object() {
                kept.unknown(&["relationships", name], relationship.to_value());
                continue;
            }
            let relation = self.relationship((name, relationship), kept, tree, depth + 1)?;
            has_valid_names &= names::field_fault(relation.name()).is_none()
                && attributes.and_then(|attributes| attributes.member(name)).is_none();
            draft.relation(relation, relationship);
        }
        let has_unusual_meta = has_meta && meta::read(draft, node, Owner::Object);
        if has_unusual_meta || !has_plain_links {
            kept.as_in(&[], node, &["links", "meta"]);
        }
        if !has_valid_names {
            key.allow_any_name(kept);
        }
        Ok(())
    }
}

/// Returns whether the writer spells them so. It has only `self` in `links`.
#[inline]
fn add_links(draft: &mut Draft, list: Node<'_>) -> bool {
    let mut is_written_so = true;
    for (rel, node) in list.members() {
        let link = links::read_one(rel, node);
        is_written_so &= rel == "self"
            && link.as_ref().is_some_and(|link| links::is_written_so(node, link.href()));
        if let Some(link) = link {
            draft.link(link);
        }
    }
    is_written_so
}

/// Returns whether all of their names are valid.
#[inline]
fn add_attributes(draft: &mut Draft, kept: &mut Kept, attributes: Node<'_>, key: &Key<'_>) -> bool {
    let mut are_valid = true;
    for (text, value) in attributes.members() {
        let name = Name::from(text);
        if names::field_fault(&name).is_some() {
            if text == "id" && value.to_text() == key.id {
                kept.spelled(&["attributes", text], Some(value.to_value()));
                continue;
            }
            if text == "id" || text.starts_with('@') {
                kept.unknown(&["attributes", text], value.to_value());
                continue;
            }
            are_valid = false;
        }
        draft.attribute(Attribute::new(name, value.to_value()), value);
    }
    are_valid
}
