//! One relationship.

use std::sync::Arc;

use relmap_core::format::{Kept, Node};
use relmap_core::{Cardinality, Error, Meta, Relation, Resource};

use super::graph::{Graph, Tree};
use super::links;
use super::object::Key;
use crate::names;

/// A relation that is being read.
struct Reading {
    relation: Relation<'static>,
    /// Whether the writer spells it as the document does.
    is_written_so: bool,
}

impl<'r> Graph<'r> {
    pub(super) fn relationship(
        &mut self,
        (name, node): (&str, Node<'r>),
        kept: &mut Kept,
        owner: &mut Tree,
        depth: usize,
    ) -> Result<Relation<'static>, Error> {
        let is_one = node.member("data").is_some_and(|data| !data.is_array());
        let relation =
            Relation::new(name, if is_one { Cardinality::One } else { Cardinality::Many });
        let mut reading = Reading { relation, is_written_so: node.count() > 0 };
        for (key, member) in node.members() {
            match key {
                "data" => reading = self.linkage(reading, member, owner, depth)?,
                "links" if member.is_object() => reading = reading.links(member),
                "meta" if member.is_object() => reading = reading.meta(member),
                _ => kept.unknown(&["relationships", name, key], member.to_value()),
            }
        }
        if !reading.is_written_so {
            kept.spelled(&["relationships", name], Some(node.to_value()));
        }
        Ok(reading.relation)
    }

    fn linkage(
        &mut self,
        mut reading: Reading,
        data: Node<'r>,
        owner: &mut Tree,
        depth: usize,
    ) -> Result<Reading, Error> {
        let count = if data.is_array() { data.count() } else { 1 };
        // Until one is in the document, there is nothing to share.
        let mut references = Vec::new();
        let mut shared: Vec<Arc<Resource<'static>>> = Vec::new();
        for identifier in data.items() {
            let Some(key) = Key::of(identifier) else { continue };
            let is_plain =
                identifier.count() == 2 && identifier.get("id").and_then(Node::if_str).is_some();
            reading.is_written_so &= is_plain;
            let meta = if is_plain { None } else { identifier.get("meta") };
            let Some(place) = self.find(&key) else {
                self.context.admit_resource(0)?;
                let reference = with_linkage_meta(key.reference(None)?, meta);
                if shared.is_empty() {
                    references.reserve_exact(count - references.len());
                    references.push(reference);
                } else {
                    shared.push(Arc::new(reference));
                }
                continue;
            };
            let mut target = self.target(place, owner, depth)?;
            match meta {
                Some(_) if self.admit_copy(place) => {
                    target = Arc::new(with_linkage_meta(Resource::clone(&target), meta));
                }
                Some(meta) => meta.warn("not read, because its resource is shared so often"),
                None => {}
            }
            if shared.is_empty() {
                shared.reserve_exact(count);
                shared.extend(references.drain(..).map(Arc::new));
            }
            shared.push(target);
        }
        reading.relation = if shared.is_empty() {
            reading.relation.with_targets(references)
        } else {
            reading.relation.with_shared_targets(shared)
        };
        Ok(reading)
    }
}

#[inline]
fn with_linkage_meta(mut target: Resource<'static>, meta: Option<Node<'_>>) -> Resource<'static> {
    for (name, value) in meta.into_iter().flat_map(Node::members) {
        if names::is_member_name(name) {
            target = target.with_meta(Meta::Linkage, name, value.to_value());
        }
    }
    target
}

impl Reading {
    fn links(mut self, list: Node<'_>) -> Self {
        self.is_written_so &= list.count() > 0;
        for (rel, node) in list.members() {
            let Some(link) = links::read_one(rel, node) else {
                self.is_written_so = false;
                continue;
            };
            self.is_written_so &= links::is_written_so(node, link.href());
            self.relation = match rel {
                "related" => self.relation.with_href(link.href()),
                "self" => self.relation.with_linkage_href(link.href()),
                _ => {
                    self.is_written_so = false;
                    self.relation.with_link(link)
                }
            };
        }
        self
    }

    fn meta(mut self, meta: Node<'_>) -> Self {
        self.is_written_so &= meta.count() > 0;
        for (name, value) in meta.members() {
            if names::is_member_name(name) {
                self.relation = self.relation.with_meta(name, value.to_value());
            } else {
                self.is_written_so = false;
            }
        }
        self
    }
}
