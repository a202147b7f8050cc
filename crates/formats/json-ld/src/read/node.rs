//! A node as a resource.

use std::collections::HashSet;

use relmap_core::format::plain::{self, Draft};
use relmap_core::format::{Kept, Node, ReadContext};
use relmap_core::{Attribute, Cardinality, Error, Href, Link, Rel, Relation, Resource, Value};

use super::scope::{Coercion, Scope};
use super::{controls, problem, values};
use crate::FAMILY;
use crate::vocabulary::{FORMS, PROBLEM, is_term};

/// One node that is being read.
pub(super) struct Reading<'r, 'n> {
    pub(super) draft: Draft,
    pub(super) kept: Kept,
    node: Node<'n>,
    scope: &'r Scope<'r, 'n>,
    depth: usize,
    context: &'r ReadContext<'r>,
    /// The IRI templates that only repeat one of its forms.
    queries: HashSet<Href>,
}

impl<'r, 'n> Reading<'r, 'n> {
    /// Reads its URL, its forms and its type, on which the other members depend.
    pub(super) fn begin(
        node: Node<'n>,
        url: Option<Href>,
        scope: &'r Scope<'r, 'n>,
        depth: usize,
        context: &'r ReadContext<'r>,
    ) -> Result<Self, Error> {
        context.admit_resource(depth)?;
        let (mut draft, mut queries) = (Draft::default(), HashSet::new());
        if let Some(url) = url {
            draft.link(Link::new(Rel::SELF, url));
        }
        for (form, place) in controls::forms(node) {
            if form.is_query() {
                queries.extend(plain::query_template(&form).ok());
            }
            draft.form(form, place);
        }
        let mut names =
            scope.classes(node).map(|class| plain::variable_text(last_word(class)).into());
        draft.type_name = names.next();
        let others: Vec<_> = names.collect();
        if !others.is_empty() {
            draft.classes(draft.type_name.iter().cloned().chain(others).collect());
        }
        Ok(Self { draft, kept: Kept::new(FAMILY), node, scope, depth, context, queries })
    }

    pub(super) fn member(&mut self, key: &'n str, member: Node<'n>) -> Result<(), Error> {
        let scope = self.scope;
        match (scope.meaning(key), scope.hydra(key)) {
            ("@context" | "@id" | "@type" | FORMS, _) => {}
            (keyword, _) if keyword.starts_with('@') => {
                self.kept.unknown(&[key], member.to_value())
            }
            (PROBLEM, _) if member.is_object() => {
                self.draft.problem = Some(problem::read(member, &scope.inside(member)));
            }
            (_, Some("title")) if member.if_str().is_some() || member.is_null() => {
                self.draft.title = member.if_str().map(Into::into);
            }
            _ if scope.likely_hydra(key) == Some("operation")
                && controls::holds_operations(member, scope) =>
            {
                // With the forms in full, they say nothing more.
                if self.node.get(FORMS).is_none() {
                    controls::add_operations(&mut self.draft, member, scope);
                }
            }
            _ => return self.property(key, member),
        }
        Ok(())
    }

    fn property(&mut self, key: &'n str, member: Node<'n>) -> Result<(), Error> {
        let content = values::unwrapped(member);
        let meaning = self.meaning(key, content);
        if meaning == Meaning::Links && plain::is_short(key, member) {
            self.add_links(key, content);
            return Ok(());
        }
        let name = if is_term(key) { key } else { last_word(key) };
        if !is_term(name) || name != key && self.node.member(name).is_some() {
            self.kept.unknown(&[key], member.to_value());
        } else if meaning == Meaning::Targets && plain::is_short(key, member) {
            let cardinality = if content.is_array() { Cardinality::Many } else { Cardinality::One };
            let read =
                |node| read(node, name, self.scope, self.depth + 1, self.context, Keep::Unknown);
            self.context.expect_resources(content.items().count())?;
            let targets = content.items().map(read).collect::<Result<_, _>>()?;
            self.draft.relation(Relation::new(name, cardinality).with_targets(targets), member);
        } else {
            let value = values::read(key, member, self.scope);
            if self.scope.is_unknown(key) && are_paths(&value) && plain::is_short(key, member) {
                self.add_links(key, content);
            }
            self.draft.attribute(Attribute::new(name, value), member);
        }
        Ok(())
    }

    fn meaning(&self, key: &str, content: Node<'n>) -> Meaning {
        let (scope, coercion) = (self.scope, self.scope.coercion(key));
        let has_items = content.items().next().is_some();
        let is_link = |item: Node<'n>| item.is_object() && controls::is_link(item, scope);
        let is_target = |item: Node<'n>| {
            is_node(item, scope) || coercion == Coercion::Reference && item.if_str().is_some()
        };
        let may_be_links = controls::is_rel(key) || !content.is_array();
        match coercion {
            Coercion::Json => Meaning::Data,
            _ if has_items && may_be_links && content.items().all(is_link) => Meaning::Links,
            Coercion::None if !has_items => Meaning::Data,
            _ if content.items().all(is_target) => Meaning::Targets,
            _ => Meaning::Data,
        }
    }

    fn add_links(&mut self, key: &'n str, content: Node<'n>) {
        let rel = controls::rel(key, self.scope);
        for link in content.items().filter_map(|it| controls::link(rel.clone(), it, self.scope)) {
            if self.scope.hydra(key) != Some("search") || !self.queries.contains(link.href()) {
                self.draft.links.push(link);
            }
        }
    }
}

/// What a member's value is.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Links,
    Targets,
    Data,
}

/// How much of a nested node is kept. A target's spelling is a part of its owner's.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keep {
    Unknown,
    Whole,
}

/// Reads a node inside another, or a URL that stands for one.
pub(super) fn read<'n>(
    node: Node<'n>,
    type_name: &str,
    outer: &Scope<'_, 'n>,
    depth: usize,
    context: &ReadContext<'_>,
    keep: Keep,
) -> Result<Resource<'static>, Error> {
    let scope = outer.inside(node);
    let url = controls::url(node, &scope);
    let is_reference = !node.is_object() || url.is_some() && node.count() == 1;
    let mut reading = Reading::begin(node, url, &scope, depth, context)?;
    if node.is_object() {
        node.members().try_for_each(|(key, member)| reading.member(key, member))?;
    }
    let Reading { mut draft, mut kept, .. } = reading;
    if keep == Keep::Whole {
        kept.spelled(&[], Some(node.to_value()));
    }
    draft.keep(kept);
    if is_reference { draft.finish_reference(type_name) } else { draft.finish(type_name) }
}

/// An object with neither a name nor a class is an attribute's value.
fn is_node<'n>(node: Node<'n>, scope: &Scope<'_, 'n>) -> bool {
    node.member("@value").is_none()
        && ["@id", "@type"].into_iter().any(|keyword| scope.keyword(node, keyword).is_some())
}

/// Whether it looks like API Platform's relations, whose context is remote.
fn are_paths(value: &Value<'_>) -> bool {
    let is_path = |text: &str| text.starts_with('/') && Href::url(text).as_str() == text;
    value.as_list().iter().all(|item| item.as_str().is_some_and(is_path))
}

fn last_word(iri: &str) -> &str {
    iri.rsplit(['/', '#', ':']).next().unwrap_or(iri)
}
