//! The resource objects of a document. Each is built once, and shared by all that link to it.
//!
//! Shared values cannot form a cycle, so a link back to an object that is being built becomes a
//! reference. An object is therefore built again if it is primary, or if a primary one links to it
//! and it has such references: at most three times in all.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};
use relmap_core::format::plain::Draft;
use relmap_core::format::{Kept, Node, ReadContext};
use relmap_core::{Error, Resource};

use super::object::Key;
use crate::FAMILY;

/// A resource that is written out at each use may take 1 MiB plus 32 times the document.
const FREE_COPIES: usize = 1 << 20;
const COPIES_PER_BYTE: usize = 32;

pub(super) struct Graph<'r> {
    pub(super) context: &'r ReadContext<'r>,
    objects: Vec<Object<'r>>,
    places: HashMap<Key<'r>, usize>,
    /// How many of the objects, from the first on, are `data`.
    primary: usize,
    /// Items of `included` that repeat an earlier object.
    repeats: Vec<Node<'r>>,
    /// Whether `data` is linkage to objects of `included`.
    is_linkage: bool,
    max_weight: usize,
    /// What may still be spent on using an object again, other than by a primary one.
    budget: usize,
    repeated_bytes: usize,
}

struct Object<'r> {
    node: Node<'r>,
    key: Key<'r>,
    is_used: bool,
    is_open: bool,
    /// As a primary object's target.
    direct: Option<Built>,
    /// As any other's.
    deep: Option<Built>,
    reference: Option<Arc<Resource<'static>>>,
}

#[derive(Clone)]
struct Built {
    resource: Arc<Resource<'static>>,
    tree: Tree,
}

/// What a resource is like with each target written in its place.
#[derive(Clone, Copy, Default)]
pub(super) struct Tree {
    /// Roughly its bytes.
    weight: usize,
    /// The levels below it.
    height: usize,
    /// Whether it has a reference where the document has the object.
    is_cut: bool,
}

impl Tree {
    fn add(&mut self, target: Self) {
        self.weight = self.weight.saturating_add(target.weight);
        self.height = self.height.max(target.height + 1);
        self.is_cut |= target.is_cut;
    }
}

impl<'r> Graph<'r> {
    pub(super) fn new(
        root: Node<'r>,
        length: usize,
        context: &'r ReadContext<'r>,
    ) -> Result<Self, Error> {
        let count = |key| root.get(key).filter(|list| list.is_array()).map_or(0, Node::count);
        let count = count("data") + count("included");
        context.expect_resources(count)?;
        let max_weight = length.saturating_mul(COPIES_PER_BYTE).saturating_add(FREE_COPIES);
        let mut graph = Self {
            context,
            objects: Vec::with_capacity(count),
            places: HashMap::with_capacity(count),
            primary: 0,
            repeats: Vec::new(),
            is_linkage: false,
            max_weight,
            budget: max_weight,
            repeated_bytes: 0,
        };
        for node in root.items_of("data") {
            let Some(key) = Key::of(node) else { continue };
            if graph.insert(key.clone(), node).is_some() {
                node.warn("an earlier resource has its type and id");
                graph.push(key, node);
            }
            graph.primary += 1;
        }
        for node in root.items_of("included") {
            graph.include(node);
        }
        Ok(graph)
    }

    /// Adds an object, or returns the place of the one that has its key.
    fn insert(&mut self, key: Key<'r>, node: Node<'r>) -> Option<usize> {
        match self.places.entry(key.clone()) {
            Entry::Occupied(earlier) => return Some(*earlier.get()),
            Entry::Vacant(vacant) => vacant.insert(self.objects.len()),
        };
        self.push(key, node);
        None
    }

    fn push(&mut self, key: Key<'r>, node: Node<'r>) {
        let (direct, deep, reference) = (None, None, None);
        self.objects.push(Object {
            node,
            key,
            is_used: false,
            is_open: false,
            direct,
            deep,
            reference,
        });
    }

    fn include(&mut self, node: Node<'r>) {
        let Some(place) = Key::of(node).and_then(|key| self.insert(key, node)) else { return };
        let earlier = &mut self.objects[place].node;
        let is_identifier = earlier.count() == 2;
        if is_identifier && place < self.primary {
            *earlier = node;
            self.is_linkage = true;
        } else if earlier.is_same_as(node) {
            self.repeats.push(node);
        } else {
            node.warn("an earlier resource has its type and id");
        }
    }

    pub(super) fn has_primary(&self) -> bool {
        self.primary > 0
    }

    pub(super) fn repeated_bytes(&self) -> usize {
        self.repeated_bytes
    }

    /// Reads the first primary object into `draft`, and returns it.
    pub(super) fn fill_first(
        &mut self,
        draft: &mut Draft,
        kept: &mut Kept,
    ) -> Result<Node<'r>, Error> {
        self.open(0, draft, kept, 0)?;
        Ok(self.objects[0].node)
    }

    pub(super) fn members(&mut self) -> Result<Vec<Resource<'static>>, Error> {
        let mut members = Vec::with_capacity(self.primary);
        for place in 0..self.primary {
            members.push(self.build(place, 0)?.0);
        }
        Ok(members)
    }

    /// Keeps what `included` has that no resource embeds.
    pub(super) fn keep_unused(&self, envelope: &mut Kept, root: Node<'_>) {
        for object in self.objects.iter().filter(|object| !object.is_used) {
            envelope.unknown_item(&["included"], object.node.to_value());
        }
        for node in &self.repeats {
            envelope.spelled_item(&["included"], node.to_value());
        }
        if self.is_linkage {
            envelope.as_in(&[], root, &["data", "included"]);
        }
    }

    #[inline]
    fn build(&mut self, place: usize, depth: usize) -> Result<(Resource<'static>, Tree), Error> {
        let (mut draft, mut kept) = (Draft::default(), Kept::new(FAMILY));
        let tree = self.open(place, &mut draft, &mut kept, depth)?;
        draft.keep(kept);
        Ok((draft.finish("")?, tree))
    }

    fn open(
        &mut self,
        place: usize,
        draft: &mut Draft,
        kept: &mut Kept,
        depth: usize,
    ) -> Result<Tree, Error> {
        self.context.admit_resource(depth)?;
        let object = &mut self.objects[place];
        (object.is_used, object.is_open) = (true, true);
        let (node, key) = (object.node, object.key.clone());
        let mut tree =
            Tree { weight: if depth > 0 { node.weight() } else { 0 }, ..Tree::default() };
        self.object(draft, kept, (node, key), &mut tree, depth)?;
        self.objects[place].is_open = false;
        Ok(tree)
    }

    #[inline]
    pub(super) fn find(&self, key: &Key<'r>) -> Option<usize> {
        self.places.get(key).copied()
    }

    /// The object at `place` as a target of `owner`, which lies `depth - 1` levels below the top.
    pub(super) fn target(
        &mut self,
        place: usize,
        owner: &mut Tree,
        depth: usize,
    ) -> Result<Arc<Resource<'static>>, Error> {
        let object = &self.objects[place];
        if object.is_open {
            return self.reference(place, owner);
        }
        let earlier = match depth {
            1 => object.direct.as_ref().or(object.deep.as_ref().filter(|deep| !deep.tree.is_cut)),
            _ => object.deep.as_ref().or(object.direct.as_ref()),
        };
        let earlier = earlier.cloned();
        if depth + earlier.as_ref().map_or(0, |built| built.tree.height)
            > self.context.limits().depth()
        {
            object.node.warn("read as a reference where it lies deeper than the `depth` limit");
            return self.reference(place, owner);
        }
        let built = match earlier {
            Some(built) if self.admit_repeat(built.tree.weight, owner, depth) => built,
            Some(_) => {
                self.objects[place]
                    .node
                    .warn("shared so often that later uses are read as references");
                return self.reference(place, owner);
            }
            None => self.build_shared(place, depth)?,
        };
        owner.add(built.tree);
        Ok(built.resource)
    }

    fn build_shared(&mut self, place: usize, depth: usize) -> Result<Built, Error> {
        let (resource, tree) = self.build(place, depth)?;
        let built = Built { resource: Arc::new(resource), tree };
        let object = &mut self.objects[place];
        let slot = if depth == 1 { &mut object.direct } else { &mut object.deep };
        Ok(slot.insert(built).clone())
    }

    /// Sharing costs no memory, but it must leave each resource small enough to be walked.
    fn admit_repeat(&mut self, weight: usize, owner: &Tree, depth: usize) -> bool {
        let is_admitted = if depth == 1 {
            owner.weight.saturating_add(weight) <= self.max_weight
        } else {
            self.spend(weight)
        };
        if is_admitted {
            self.repeated_bytes = self.repeated_bytes.saturating_add(weight);
        }
        is_admitted
    }

    fn spend(&mut self, weight: usize) -> bool {
        let left = self.budget.checked_sub(weight);
        self.budget = left.unwrap_or(self.budget);
        left.is_some()
    }

    /// Whether one use of the object at `place` may have a copy of its own.
    pub(super) fn admit_copy(&mut self, place: usize) -> bool {
        let node = self.objects[place].node;
        let is_admitted = self.budget > 0 && self.spend(node.weight());
        if !is_admitted {
            self.budget = 0;
        }
        is_admitted
    }

    fn reference(
        &mut self,
        place: usize,
        owner: &mut Tree,
    ) -> Result<Arc<Resource<'static>>, Error> {
        let object = &mut self.objects[place];
        let reference = match &object.reference {
            Some(reference) => Arc::clone(reference),
            None => {
                self.context.admit_resource(0)?;
                let own = object.node.get("links").and_then(|links| links.get("self"));
                let url = own.map(|link| link.get("href").unwrap_or(link));
                let href = url.filter(|url| url.if_str().is_some()).and_then(Node::as_href);
                let reference = object.key.reference(href.filter(|href| !href.is_template()))?;
                Arc::clone(object.reference.insert(Arc::new(reference)))
            }
        };
        let url_length = reference.href().map_or(0, |href| href.as_str().len());
        owner.weight = owner.weight.saturating_add(url_length);
        owner.is_cut = true;
        self.repeated_bytes = self.repeated_bytes.saturating_add(url_length);
        Ok(reference)
    }
}
