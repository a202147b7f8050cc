use super::{Definitions, LeafKind, Member, Shape};
use crate::value::Input;

/// An enum with data.
#[derive(Debug, Clone)]
pub struct Union {
    /// How JSON names the variant.
    pub tagging: Tagging,
    /// The variants, in order.
    pub variants: Vec<Variant>,
    /// The place of the variant that serde makes of an input, if any.
    pub identify: Option<fn(Input<'_>) -> Option<usize>>,
}

/// serde's ways to name a variant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tagging {
    /// `{"Card": {..}}`, or `"Invoice"`.
    External,
    /// `{"kind": "Card", ..}`
    Internal {
        /// The member that names the variant.
        tag: &'static str,
    },
    /// `{"kind": "Card", "data": {..}}`
    Adjacent {
        /// The member that names the variant.
        tag: &'static str,
        /// The member with its data.
        content: &'static str,
    },
}

/// One variant of a [`Union`].
#[derive(Debug, Clone)]
pub struct Variant {
    /// Its name, as serde spells it.
    pub name: &'static str,
    /// serde's aliases.
    pub aliases: &'static [&'static str],
    /// A name for people.
    pub label: Option<&'static str>,
    /// Its doc comment.
    pub doc: &'static str,
    /// How it is recognised.
    pub role: VariantRole,
    /// What it holds.
    pub content: Option<Member>,
}

/// How a [`Variant`] is recognised.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum VariantRole {
    /// By its name.
    Tagged,
    /// By any name that no other has.
    Other,
    /// By what it holds.
    Untagged,
}

impl Tagging {
    /// The member that names the variant, if one does.
    pub fn tag(self) -> Option<&'static str> {
        match self {
            Self::External => None,
            Self::Internal { tag } | Self::Adjacent { tag, .. } => Some(tag),
        }
    }
}

impl Union {
    /// Whether any variant is recognised by what it holds.
    pub fn has_untagged(&self) -> bool {
        self.variants.iter().any(|variant| variant.role == VariantRole::Untagged)
    }

    /// The variant with this name or alias.
    pub fn named(&self, name: &str) -> Option<&Variant> {
        self.variants.iter().find(|variant| variant.name == name || variant.aliases.contains(&name))
    }

    /// The variant that `input` is or, if it is none, the untagged one that it comes closest to.
    pub fn pick(&self, input: Input<'_>, definitions: &Definitions) -> Option<&Variant> {
        self.identified(input)
            .or_else(|| self.tagged(input))
            .or_else(|| self.closest(input, definitions))
    }

    /// The variant that serde makes of `input`, where only trying can tell.
    pub fn identified(&self, input: Input<'_>) -> Option<&Variant> {
        if !self.has_untagged() {
            return None;
        }
        self.variants.get((self.identify?)(input)?)
    }

    /// The variant that the tag of `input` names.
    pub fn tagged(&self, input: Input<'_>) -> Option<&Variant> {
        let tag = match (self.tagging.tag(), input) {
            (Some(tag), _) => input.get(tag)?,
            (None, Input::Object([(key, _)])) => Input::Text(key),
            (None, other) => other,
        };
        let Input::Text(name) = tag else { return None };
        let named = self.named(name).filter(|variant| variant.role != VariantRole::Untagged);
        named.or_else(|| self.variants.iter().find(|variant| variant.role == VariantRole::Other))
    }

    fn closest(&self, input: Input<'_>, definitions: &Definitions) -> Option<&Variant> {
        let untagged = self.variants.iter().filter(|variant| variant.role == VariantRole::Untagged);
        let scored = untagged.map(|variant| (variant.likeness(input, definitions), variant));
        // Of equals, the last is the greatest, and serde takes the first.
        let (likeness, variant) = scored.rev().max_by_key(|(likeness, _)| *likeness)?;
        (likeness > 0).then_some(variant)
    }

    /// The key that a variant's content lies under. `None` when it is the value itself.
    pub fn content_key(&self, variant: &Variant) -> Option<&'static str> {
        match self.tagging {
            _ if variant.role == VariantRole::Untagged => None,
            Tagging::External => Some(variant.name),
            Tagging::Internal { .. } => None,
            Tagging::Adjacent { content, .. } => Some(content),
        }
    }

    /// The names that may stand directly in it.
    pub fn keys<'u>(&'u self, definitions: &'u Definitions) -> Vec<&'u str> {
        let mut keys = Vec::from_iter(self.tagging.tag());
        for variant in &self.variants {
            match self.content_key(variant) {
                Some(key) if self.tagging == Tagging::External => {
                    keys.extend([key].iter().chain(variant.aliases))
                }
                Some(key) => keys.push(key),
                None => keys.extend(
                    variant.content.iter().flat_map(|content| definitions.keys(&content.shape)),
                ),
            }
        }
        keys
    }
}

impl Definitions {
    /// The names that may stand directly in `shape`, with those of what is flattened into it.
    pub fn keys<'s>(&'s self, shape: &'s Shape) -> Vec<&'s str> {
        match self.non_null(shape) {
            Shape::Object(object) => {
                object.members().iter().flat_map(|member| self.member_keys(member)).collect()
            }
            Shape::Union(union) => union.keys(self),
            _ => Vec::new(),
        }
    }

    /// As [`keys`](Self::keys), for one member of an object.
    pub fn member_keys<'s>(&'s self, member: &'s Member) -> Vec<&'s str> {
        if member.is_flattened {
            return self.keys(&member.shape);
        }
        [member.name()].into_iter().chain(member.aliases.iter().copied()).collect()
    }
}

impl Variant {
    /// 0 when `input` is nothing like it.
    fn likeness(&self, input: Input<'_>, definitions: &Definitions) -> usize {
        let Some(content) = &self.content else { return usize::from(input == Input::Null) };
        match (definitions.non_null(&content.shape), input) {
            (Shape::Object(object), Input::Object(entries)) => {
                1 + entries.iter().filter(|(key, _)| object.find(key).is_some()).count()
            }
            (Shape::Object(object), Input::List(_)) => usize::from(object.is_positional),
            (Shape::Map(_), Input::Object(_))
            | (Shape::List(_), Input::List(_))
            | (Shape::Union(_), _) => 1,
            (Shape::Leaf(leaf), _) => match (leaf.kind, input) {
                (LeafKind::Text, Input::Text(_)) | (LeafKind::Bool, Input::Bool(_)) => 2,
                (LeafKind::Integer | LeafKind::Number, Input::Unsigned(_) | Input::Negative(_)) => {
                    2
                }
                (LeafKind::Number, Input::Float(_) | Input::Digits(_)) => 2,
                (
                    LeafKind::Text | LeafKind::Bool | LeafKind::Integer | LeafKind::Number,
                    Input::Object(_) | Input::List(_),
                ) => 0,
                _ => 1,
            },
            _ => 0,
        }
    }
}
