//! A resource's sections.

use std::collections::HashSet;

use relmap_core::format::plain::{self, CurieTable, Curies, Draft};
use relmap_core::format::{Kept, Node, ReadContext};
use relmap_core::{Cardinality, Error, Link, Resource};

use super::{FIGURES, error, form};
use crate::{FAMILY, RIDING_PROBLEM};

pub(super) const SECTIONS: [&str; 6] =
    ["_meta", "_links", "_curies", "_data", "_embedded", "_forms"];

/// A resource that is being read.
pub(super) struct Parts {
    pub(super) draft: Draft,
    pub(super) kept: Kept,
}

impl Parts {
    pub(super) fn new(node: Node<'_>) -> Self {
        let mut kept = Kept::new(FAMILY);
        kept.unknown_except(&[], node, &SECTIONS);
        if let Some(meta) = node.get("_meta") {
            for (key, member) in section(node, "_meta")
                .filter(|(key, _)| *key != "success" && !FIGURES.contains(key))
            {
                kept.unknown(&["_meta", key], member.to_value());
            }
            kept.spelled(&["_meta"], Some(meta.to_value()));
        }
        Self { draft: Draft::default(), kept }
    }

    pub(super) fn declare_curies(&mut self, node: Node<'_>) -> CurieTable {
        let Some(declared) = node.get("_curies") else { return CurieTable::default() };
        self.kept.spelled(&["_curies"], Some(declared.to_value()));
        let read = |(name, curie): (&str, Node<'_>)| {
            let href =
                curie.required_href("href").filter(|href| plain::is_short(href.as_str(), curie))?;
            Some(Link::new("curies", href).with_name(name))
        };
        let curies: Vec<Link> = section(node, "_curies").filter_map(read).collect();
        let table = CurieTable::new(&curies);
        for curie in curies {
            self.draft.curie(curie);
        }
        table
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reading<'r> {
    pub(super) curies: Curies<'r>,
    pub(super) context: &'r ReadContext<'r>,
}

impl Reading<'_> {
    fn resource(
        &self,
        node: Node<'_>,
        type_name: &str,
        depth: usize,
    ) -> Result<Resource<'static>, Error> {
        let mut parts = Parts::new(node);
        let table = parts.declare_curies(node);
        Reading { curies: self.curies.with(&table), ..*self }.finish(parts, node, type_name, depth)
    }

    /// Reads the rest of a resource whose CURIEs are in force.
    pub(super) fn finish(
        &self,
        mut parts: Parts,
        node: Node<'_>,
        type_name: &str,
        depth: usize,
    ) -> Result<Resource<'static>, Error> {
        self.own_members(&mut parts, node, depth)?;
        parts.draft.attributes(section(node, "_data"));
        if node.get("_data").is_some_and(|data| !data.is_object()) {
            parts.kept.as_in(&[], node, &["_data"]);
        }
        for (key, embeds) in section(node, "_embedded") {
            if error::is_riding(key, embeds) {
                self.riding_problem(&mut parts, embeds, depth + 1)?;
            } else if !embeds.is_null() && plain::is_short(key, embeds) {
                let rel = self.curies.rel(key);
                let targets =
                    self.targets(&mut parts.kept, (key, embeds), rel.local_name(), depth + 1)?;
                let cardinality =
                    if embeds.is_array() { Cardinality::Many } else { Cardinality::One };
                parts.draft.relation_by_rel(rel, cardinality, targets, embeds);
            }
        }
        self.keep_if_a_rel_repeats(&mut parts.kept, node, "_embedded");
        parts.draft.keep(parts.kept);
        parts.draft.finish(type_name)
    }

    /// Reads the links and forms.
    pub(super) fn own_members(
        &self,
        parts: &mut Parts,
        node: Node<'_>,
        depth: usize,
    ) -> Result<(), Error> {
        self.context.admit_resource(depth)?;
        for (key, links) in
            section(node, "_links").filter(|(key, links)| plain::is_short(key, *links))
        {
            // The draft has no arrays of links, but a server that comes from HAL may.
            if links.is_array() {
                parts.kept.spelled(&["_links", key], Some(links.to_value()));
            }
            for link in links
                .items()
                .filter_map(|link| plain::read_kept_link(self.curies.rel(key), link, FAMILY))
            {
                parts.draft.link(link);
            }
        }
        self.keep_if_a_rel_repeats(&mut parts.kept, node, "_links");
        for (name, form) in section(node, "_forms").filter(|(_, form)| form.object().is_some()) {
            parts.draft.form(form::read(name, form), form);
        }
        Ok(())
    }

    /// A CURIE and its URI are one rel, which the writer would give one key.
    fn keep_if_a_rel_repeats(&self, kept: &mut Kept, node: Node<'_>, key: &str) {
        let mut rels = HashSet::new();
        let mut qualified = section(node, key).map(|(rel, _)| rel).filter(|rel| rel.contains(':'));
        if qualified.any(|rel| !rels.insert(self.curies.rel(rel).as_str().to_owned())) {
            kept.as_in(&[], node, &[key]);
        }
    }

    pub(super) fn riding_problem(
        &self,
        parts: &mut Parts,
        embed: Node<'_>,
        depth: usize,
    ) -> Result<(), Error> {
        parts.draft.problem = Some(error::read(embed, &self.resource(embed, "error", depth)?));
        parts.kept.spelled(&["_embedded", RIDING_PROBLEM], Some(embed.to_value()));
        Ok(())
    }

    /// The resources under one key of `_embedded`.
    pub(super) fn targets(
        &self,
        kept: &mut Kept,
        (key, embeds): (&str, Node<'_>),
        type_name: &str,
        depth: usize,
    ) -> Result<Vec<Resource<'static>>, Error> {
        self.context.expect_resources(if embeds.is_array() { embeds.count() } else { 1 })?;
        if !embeds.has_only_objects() {
            kept.spelled(&["_embedded", key], Some(embeds.to_value()));
        }
        if !plain::is_short(key, embeds) {
            return Ok(Vec::new());
        }
        let read = |node: Node<'_>| match lone_self_link(node).filter(|_| embeds.is_array()) {
            Some(link) => {
                self.context.admit_resource(0)?;
                let mut draft = Draft::default();
                draft.link(link);
                draft.finish_reference(type_name)
            }
            None => self.resource(node, type_name, depth),
        };
        embeds.items().filter_map(Node::object).map(read).collect()
    }

    /// Resources that are nothing but their attributes.
    pub(super) fn plain_objects(&self, list: Node<'_>) -> Result<Vec<Resource<'static>>, Error> {
        self.context.expect_resources(list.count())?;
        let read = |object: Node<'_>| {
            self.context.admit_resource(0)?;
            let mut draft = Draft::default();
            draft.attributes(object.members());
            draft.finish("items")
        };
        list.items().filter_map(Node::object).map(read).collect()
    }
}

/// All that a reference has.
fn lone_self_link(node: Node<'_>) -> Option<Link> {
    let links = node.get("_links").filter(|links| node.count() == 1 && links.count() == 1)?;
    let link = links.get("self").filter(|link| link.is_object())?;
    plain::read_kept_link("self".into(), link, FAMILY).filter(|link| !link.href().is_template())
}

/// The members of a section. PHP writes an empty object as `[]`.
pub(super) fn section<'n>(
    node: Node<'n>,
    key: &str,
) -> impl Iterator<Item = (&'n str, Node<'n>)> + use<'n> {
    node.get(key)
        .filter(|own| !own.is_array() || own.count() > 0)
        .into_iter()
        .flat_map(Node::members)
}
