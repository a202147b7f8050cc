//! What a derived type says of itself beyond its attributes, for descriptions of the API.

use super::Form;

/// Whether every resource of a type has something.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    /// None has it.
    Never,
    /// It depends on the value or the request, or nobody knows.
    Sometimes,
    /// Each has it.
    Always,
}

impl Presence {
    /// `Always` or `Sometimes`.
    pub fn always_if(is_certain: bool) -> Self {
        if is_certain { Self::Always } else { Self::Sometimes }
    }

    /// That of something which is declared in one way or the other.
    pub(crate) fn either(self, other: Self) -> Self {
        if self == other { self } else { Self::Sometimes }
    }
}

/// One type's own declarations, without those of its parts.
#[derive(Debug, Clone, Default)]
pub struct Declarations {
    /// Its path in Rust, which tells it from its views.
    pub rust_name: &'static str,
    /// Its doc comment.
    pub doc: &'static str,
    /// `None` when it declares no id.
    pub id: Option<Presence>,
    /// Its own URL.
    pub href: Option<DeclaredUrl>,
    /// Its links.
    pub links: Vec<DeclaredLink>,
    /// The rels that it takes from its parts.
    pub removed_links: Vec<&'static str>,
    /// One for each of its own associations, in their order.
    pub relations: Vec<DeclaredRelation>,
    /// Its forms.
    pub forms: Vec<DeclaredForm>,
    /// Whether a problem can ride on it.
    pub has_problem: bool,
    /// Whether a flattened field has a condition.
    pub has_conditional_part: bool,
}

/// A template, or the result of a function.
#[derive(Debug, Clone, Copy)]
pub struct DeclaredUrl {
    /// `None` for a function.
    pub template: Option<&'static str>,
    /// A variable that is `None` leaves no URL.
    pub presence: Presence,
}

/// A `link(...)`.
#[derive(Debug, Clone, Copy)]
pub struct DeclaredLink {
    /// As it was written.
    pub rel: &'static str,
    /// Its target.
    pub url: DeclaredUrl,
    /// Whether it has an `if`.
    pub is_conditional: bool,
    /// Whether it drops the earlier links of its rel.
    pub replaces: bool,
}

/// What an [`Association`](super::Association) does not say of a relation.
#[derive(Debug, Clone, Copy, Default)]
pub struct DeclaredRelation {
    /// Its doc comment.
    pub doc: &'static str,
    /// Its own URL.
    pub href: Option<DeclaredUrl>,
    /// The URL of its linkage.
    pub linkage_href: Option<DeclaredUrl>,
    /// The attribute that its key is shown as, where that makes no link.
    pub key: Option<&'static str>,
}

/// A `form(...)`.
#[derive(Debug, Clone, Copy)]
pub struct DeclaredForm {
    /// Makes it outside any request. `None` when it takes a value of the type to make it.
    pub make: Option<fn() -> Form>,
    /// Its action, if the resource gives it one.
    pub action: Option<DeclaredUrl>,
}
