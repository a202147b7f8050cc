//! What the inline contexts around a node say of its keys. A remote context is never fetched.

use std::collections::HashMap;

use relmap_core::format::Node;

use crate::vocabulary::HYDRA;

/// How a term's definition has its values read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coercion {
    None,
    /// A string is a node's URL.
    Reference,
    Json,
}

#[derive(Default)]
pub(super) struct Scope<'s, 'n> {
    terms: HashMap<&'n str, Node<'n>>,
    /// Whether all that is in force is in sight, so that a key without a definition has none.
    is_known: bool,
    has_hydra_vocabulary: bool,
    outer: Option<&'s Scope<'s, 'n>>,
}

impl<'s, 'n> Scope<'s, 'n> {
    /// That of a document's top-level node.
    pub(super) fn of_root(root: Node<'n>) -> Self {
        let mut scope = Self { is_known: root.get("@context").is_some(), ..Self::default() };
        scope.add(root);
        scope
    }

    /// That of a node inside this one.
    pub(super) fn inside(&'s self, node: Node<'n>) -> Self {
        let mut scope = Self { terms: HashMap::new(), outer: Some(self), ..*self };
        scope.add(node);
        scope
    }

    fn add(&mut self, node: Node<'n>) {
        for context in node.items_of("@context") {
            if !context.is_object() {
                self.is_known = false;
                continue;
            }
            self.terms.extend(context.members());
            if let Some(vocabulary) = context.get("@vocab") {
                self.has_hydra_vocabulary = vocabulary.if_str() == Some(HYDRA);
            }
        }
    }

    fn definition(&self, term: &str) -> Option<Node<'n>> {
        let mut scopes = std::iter::successors(Some(self), |scope| scope.outer);
        scopes.find_map(|scope| scope.terms.get(term)).copied()
    }

    /// What `key` is short for: a keyword, a compact IRI, an IRI, or itself.
    pub(super) fn meaning(&self, key: &'n str) -> &'n str {
        let definition = self.definition(key).filter(|_| !key.starts_with('@'));
        definition.and_then(|it| it.get("@id").unwrap_or(it).if_str()).unwrap_or(key)
    }

    /// The namespace that `prefix` stands for.
    pub(super) fn namespace(&self, prefix: &str) -> Option<&'n str> {
        self.definition(prefix)?.if_str()
    }

    /// Whether a context that is out of sight may define `key`.
    pub(super) fn is_unknown(&self, key: &str) -> bool {
        !self.is_known && self.definition(key).is_none()
    }

    pub(super) fn coercion(&self, key: &str) -> Coercion {
        match self.definition(key).and_then(|it| it.get("@type")?.if_str()) {
            Some("@id") => Coercion::Reference,
            Some("@json") => Coercion::Json,
            _ => Coercion::None,
        }
    }

    /// The name in Hydra of a key or class that is certainly Hydra's.
    pub(super) fn hydra(&self, key: &'n str) -> Option<&'n str> {
        let meaning = self.meaning(key);
        let is_in_vocabulary = self.has_hydra_vocabulary && !meaning.contains([':', '@']);
        let qualified = meaning.strip_prefix("hydra:").or_else(|| meaning.strip_prefix(HYDRA));
        qualified.or(is_in_vocabulary.then_some(meaning))
    }

    /// As [`hydra`](Self::hydra), for a place where a bare name is Hydra's unless it is defined.
    pub(super) fn likely_hydra(&self, key: &'n str) -> Option<&'n str> {
        self.hydra(key).or(self.is_unknown(key).then_some(key))
    }

    /// The member of `node` that is Hydra's `name`, in a place where that is likely. One with a
    /// prefix comes first.
    pub(super) fn find(&self, node: Node<'n>, name: &str) -> Option<(&'n str, Node<'n>)> {
        let certain = node.members().find(|(key, _)| self.hydra(key) == Some(name));
        certain.or_else(|| node.members().find(|(key, _)| self.likely_hydra(key) == Some(name)))
    }

    /// The value of a keyword, under its own name or an alias.
    pub(super) fn keyword(&self, node: Node<'n>, keyword: &str) -> Option<Node<'n>> {
        if !node.is_object() {
            return None;
        }
        let aliased = || node.members().find(|(key, _)| self.meaning(key) == keyword);
        node.get(keyword).or_else(|| Some(aliased()?.1))
    }

    /// The classes of `node`.
    pub(super) fn classes(&self, node: Node<'n>) -> impl Iterator<Item = &'n str> + use<'n> {
        self.keyword(node, "@type").into_iter().flat_map(Node::items).filter_map(Node::if_str)
    }
}
