mod body;
mod collection;
mod templates;
#[cfg(feature = "xml")]
pub(crate) mod xml;

use relmap_core::format::plain::{self, CurieTable, Curies, Draft};
use relmap_core::format::{Body, Kept, Node, ReadContext, Reader};
use relmap_core::{Attribute, Cardinality, Document, Error, Link, Request, Resource};

use self::templates::read_template;
use crate::FAMILY;
use crate::dialects::{Dialect, Forms};

/// Servers add these to plain HAL too, so every dialect reads both.
const RESERVED: [&str; 4] = ["_links", "_embedded", "_templates", "_controls"];

impl Reader for Dialect {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            Reading { forms: self.forms, curies: Curies::default(), context }.document(root)
        })
    }

    fn body_members(&self) -> Option<&'static [&'static str]> {
        Some(&RESERVED)
    }

    fn read_body(
        &self,
        text: &str,
        _: &Request,
        context: &ReadContext<'_>,
    ) -> Option<Result<Body, Error>> {
        Some(context.json(text, |root| Ok(body::read(root))))
    }
}

#[derive(Clone, Copy)]
struct Reading<'r> {
    forms: Forms,
    curies: Curies<'r>,
    context: &'r ReadContext<'r>,
}

/// A resource that is being read.
struct Parts {
    draft: Draft,
    kept: Kept,
}

impl Parts {
    #[inline]
    fn new() -> Self {
        Self { draft: Draft::default(), kept: Kept::new(FAMILY) }
    }

    /// Moves the CURIEs that are `declared` into the draft.
    fn declare(&mut self, declared: Option<Node<'_>>) -> CurieTable {
        let Some(declared) = declared else { return CurieTable::default() };
        let curies: Vec<Link> = declared.items().filter_map(read_curie).collect();
        if !declared.is_array() || curies.is_empty() {
            self.kept.spelled(&["_links", "curies"], Some(declared.to_value()));
        }
        let table = CurieTable::new(&curies);
        for curie in curies {
            self.draft.curie(curie);
        }
        table
    }
}

#[inline]
fn declared_curies(resource: Node<'_>) -> Option<Node<'_>> {
    resource.get("_links")?.get("curies")
}

fn read_curie(node: Node<'_>) -> Option<Link> {
    node.required("name")?.as_str()?;
    let curie = plain::read_kept_link("curies".into(), node, FAMILY)?;
    plain::is_short(curie.href().as_str(), node).then_some(curie)
}

impl Reading<'_> {
    fn document(self, root: Node<'_>) -> Result<Document<'static>, Error> {
        let mut parts = Parts::new();
        let table = parts.declare(declared_curies(root));
        let curies = Curies::new(&table);
        let reading = Reading { curies, ..self };
        let members = collection::members(root, curies);
        reading.fill(&mut parts, root, members.map(|(key, _)| key), 0)?;
        let Some((key, list)) = members else {
            parts.draft.keep(parts.kept);
            return parts.draft.finish("resource").map(Document::Resource);
        };
        let rel = curies.rel(key);
        let members = reading.embeds(&mut parts.kept, (key, list), rel.local_name(), 0)?;
        let mut head = parts.draft;
        head.keep(parts.kept);
        head.type_name = Some(rel.local_name().into());
        if rel.local_name() != key {
            head.member_rel(rel);
        }
        head.finish_collection(members, "")
    }

    fn resource(
        &self,
        node: Node<'_>,
        type_name: &str,
        depth: usize,
    ) -> Result<Resource<'static>, Error> {
        let mut parts = Parts::new();
        if let Some(declared) = declared_curies(node) {
            let table = parts.declare(Some(declared));
            let reading = Reading { curies: self.curies.with(&table), ..*self };
            reading.fill(&mut parts, node, None, depth)?;
        } else {
            self.fill(&mut parts, node, None, depth)?;
        }
        parts.draft.keep(parts.kept);
        parts.draft.finish(type_name)
    }

    fn fill(
        &self,
        parts: &mut Parts,
        node: Node<'_>,
        members_key: Option<&str>,
        depth: usize,
    ) -> Result<(), Error> {
        self.context.admit_resource(depth)?;
        parts.draft.reserve(node.count().saturating_sub(1), 0);
        for (name, member) in node.members() {
            match name {
                "_links" => self.links(parts, member),
                "_embedded" => self.embedded(parts, member, members_key, depth + 1)?,
                "_templates" | "_controls" => self.forms(parts, name, member),
                _ => parts.draft.attribute(Attribute::new(name, member.to_value()), member),
            }
        }
        Ok(())
    }

    fn links(&self, parts: &mut Parts, section: Node<'_>) {
        for (key, group) in members_of_section(section) {
            if key == "curies" || !plain::is_short(key, group) {
                continue;
            }
            if group.is_array() && group.count() > 0 {
                self.link_list(parts, key, group);
            } else if group.is_array() || is_null_link(group) {
                parts.kept.unknown(&["_links", key], group.to_value());
            } else if let Some(link) = plain::read_kept_link(self.curies.rel(key), group, FAMILY) {
                parts.draft.link(link);
            }
        }
    }

    fn link_list(&self, parts: &mut Parts, key: &str, list: Node<'_>) {
        let rel = self.curies.rel(key);
        let is_lone = list.items().filter(|link| !is_null_link(*link)).count() == 1;
        for node in list.items() {
            if is_null_link(node) {
                parts.kept.unknown_item(&["_links", key], node.to_value());
            } else if let Some(link) = plain::read_kept_link(rel.clone(), node, FAMILY) {
                parts.draft.link(if is_lone { link.listed() } else { link });
            }
        }
    }

    fn embedded(
        &self,
        parts: &mut Parts,
        section: Node<'_>,
        members_key: Option<&str>,
        depth: usize,
    ) -> Result<(), Error> {
        parts.draft.reserve(0, section.count());
        for (key, embeds) in members_of_section(section) {
            if Some(key) == members_key || !plain::is_short(key, embeds) {
                continue;
            }
            let rel = self.curies.rel(key);
            let targets = self.embeds(&mut parts.kept, (key, embeds), rel.local_name(), depth)?;
            if collection::is_riding_problem(rel.local_name(), embeds) {
                let members = embeds.members().filter(|(name, _)| !RESERVED.contains(name));
                let links = targets.iter().flat_map(Resource::links);
                parts.draft.problem = Some(plain::read_error_resource(members, links));
                parts.kept.spelled(&["_embedded", "error"], None);
                parts.kept.spelled(&["_embedded", key], Some(embeds.to_value()));
                continue;
            }
            let cardinality = if embeds.is_array() { Cardinality::Many } else { Cardinality::One };
            parts.draft.relation_by_rel(rel, cardinality, targets, embeds);
        }
        Ok(())
    }

    /// The resources under one key of `_embedded`. Some servers group them in arrays of their own.
    fn embeds(
        &self,
        kept: &mut Kept,
        (key, embeds): (&str, Node<'_>),
        type_name: &str,
        depth: usize,
    ) -> Result<Vec<Resource<'static>>, Error> {
        let count = if embeds.is_array() { embeds.count() } else { 1 };
        self.context.expect_resources(count)?;
        if !embeds.has_only_objects() {
            kept.spelled(&["_embedded", key], Some(embeds.to_value()));
        }
        let mut resources = Vec::with_capacity(count);
        for group in embeds.items() {
            for node in group.items().filter_map(Node::object) {
                resources.push(self.resource(node, type_name, depth)?);
            }
        }
        Ok(resources)
    }

    fn forms(&self, parts: &mut Parts, key: &str, section: Node<'_>) {
        let mut is_written_so = self.forms.key() == Some(key);
        for (name, node) in members_of_section(section) {
            let form = if key == "_templates" {
                read_template(name, node)
            } else {
                plain::read_form(node)
            };
            let Some(form) = form else { continue };
            is_written_so &= form.name() == name;
            parts.draft.form(form, node);
        }
        if !is_written_so {
            parts.kept.spelled(&[key], Some(section.to_value()));
        }
    }
}

/// PHP writes an empty object as `[]`.
#[inline]
fn members_of_section<'n>(section: Node<'n>) -> impl Iterator<Item = (&'n str, Node<'n>)> {
    (section.count() > 0 || !section.is_array()).then(|| section.members()).into_iter().flatten()
}

/// Some servers say so that a relation is empty.
#[inline]
fn is_null_link(node: Node<'_>) -> bool {
    node.is_null() || node.member("href").is_some_and(Node::is_null)
}
