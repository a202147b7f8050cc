//! The `@context`s of a document, worked out from the values in it.
//!
//! Until the top context is written, a term's first use defines it there. A node whose value needs
//! another definition gets a context of its own.

use std::collections::BTreeMap;

use relmap_core::format::JsonWriter;

use crate::vocabulary::{PREFIXES, encoded};

/// What a term's values are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// What JSON says: text, an integer, a boolean or a node.
    Plain,
    Typed(&'static str),
    /// Nodes, or their URLs.
    Reference,
    /// JSON that a graph would not hold unchanged.
    Json,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Term {
    pub(super) kind: Kind,
    pub(super) is_list: bool,
}

const PLAIN: Term = Term { kind: Kind::Plain, is_list: false };

/// The definitions under which a value keeps its meaning, with the best of them.
#[derive(Clone, Copy)]
pub(super) enum Need {
    Exactly(Term),
    EmptyList(Kind),
    Null(Kind),
}

impl Need {
    fn best(self) -> Term {
        match self {
            Self::Exactly(term) => term,
            Self::EmptyList(kind) => Term { kind, is_list: true },
            Self::Null(kind) => Term { kind, is_list: false },
        }
    }

    fn is_met_by(self, term: Term) -> bool {
        let is_data = matches!(term.kind, Kind::Plain | Kind::Typed(_));
        match self {
            Self::Exactly(needed) => needed == term,
            Self::EmptyList(_) => is_data && term.is_list,
            Self::Null(_) => is_data,
        }
    }
}

/// Only the first can be in a single resource.
const HYDRA_IRIS: [(&str, &str); 5] = [
    ("hydra:property", "@vocab"),
    ("hydra:first", "@id"),
    ("hydra:previous", "@id"),
    ("hydra:next", "@id"),
    ("hydra:last", "@id"),
];

type Definitions = BTreeMap<String, Term>;

pub(super) struct Terms {
    vocabulary: String,
    /// The keys of Hydra's whose strings are IRIs, each with what those are relative to.
    hydra: &'static [(&'static str, &'static str)],
    top: Definitions,
    is_top_written: bool,
    /// Those of the nodes that are being written, the outermost first.
    local: Vec<Definitions>,
}

impl Terms {
    pub(super) fn for_resource(vocabulary: String) -> Self {
        Self { hydra: &HYDRA_IRIS[..1], ..Self::for_collection(vocabulary) }
    }

    pub(super) fn for_collection(vocabulary: String) -> Self {
        let (top, local) = (Definitions::new(), Vec::new());
        Self { vocabulary, hydra: &HYDRA_IRIS, top, is_top_written: false, local }
    }

    pub(super) fn get(&self, name: &str) -> Option<Term> {
        self.local.iter().rev().chain([&self.top]).find_map(|scope| scope.get(name)).copied()
    }

    /// Starts a node, and writes its own context if it needs one. [`leave`](Self::leave) must follow.
    pub(super) fn enter<'n>(
        &mut self,
        json: &mut JsonWriter<'_>,
        needs: impl Iterator<Item = (&'n str, Need)>,
    ) {
        let mut own = Definitions::new();
        for (name, need) in needs {
            match self.get(name) {
                Some(term) if need.is_met_by(term) => {}
                None if !self.is_top_written => _ = self.top.insert(name.to_owned(), need.best()),
                None if need.is_met_by(PLAIN) && encoded(name) == name => {}
                _ => _ = own.insert(name.to_owned(), need.best()),
            }
        }
        json.optional_object("@context", |json| {
            own.iter().for_each(|(name, term)| define(json, name, *term));
        });
        self.local.push(own);
    }

    pub(super) fn leave(&mut self) {
        self.local.pop();
    }

    pub(super) fn write_top(&mut self, json: &mut JsonWriter<'_>) {
        self.is_top_written = true;
        json.key("@context").object(|json| {
            json.member("@version", 1.1);
            json.member("@vocab", self.vocabulary.as_str());
            for (prefix, namespace) in PREFIXES {
                json.member(prefix, namespace);
            }
            for (key, kind) in self.hydra {
                json.key(key).object(|json| json.member("@type", *kind));
            }
            for (name, term) in &self.top {
                if *term != PLAIN || encoded(name) != *name {
                    define(json, name, *term);
                }
            }
        });
    }
}

fn define(json: &mut JsonWriter<'_>, name: &str, term: Term) {
    json.key(name).object(|json| {
        let id = encoded(name);
        if term == PLAIN || id != name {
            json.key("@id").string(&id);
        }
        match term.kind {
            Kind::Plain => {}
            Kind::Typed(datatype) => json.member("@type", datatype),
            Kind::Reference => json.member("@type", "@id"),
            Kind::Json => json.member("@type", "@json"),
        }
        if term.is_list {
            json.member("@container", "@list");
        }
    });
}
