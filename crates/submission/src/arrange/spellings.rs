//! The names by which clients know the top-level members.

use std::borrow::Cow;

use relmap_core::__private::runner::{
    public_field_name, public_name, relation_key, relation_stem, renames,
};
use relmap_core::__private::shape::{Member, Shapes};
use relmap_core::{Context, Field};

/// Every spelling of a top-level name leads to its member, so that none gets past its constraints.
pub(crate) struct Spellings<'a> {
    pub(super) shapes: &'a Shapes,
    /// In the order of their [`sort_key`]. Of those with one text, the last counts.
    sorted: Vec<Spelling<'a>>,
}

struct Spelling<'a> {
    text: Cow<'a, str>,
    /// The name that it stands for.
    declared: &'a str,
    field: &'a Field,
}

impl<'a> Spellings<'a> {
    pub(crate) fn new(shapes: &'a Shapes, context: &Context<'_>) -> Self {
        let members = shapes.top.members();
        let mut all = Vec::with_capacity(2 * members.len());
        for member @ Member { field, .. } in members {
            let stem = relation_stem(field).map(Cow::Owned);
            let others = stem.into_iter().chain(relation_key(field).map(Cow::Borrowed));
            all.extend(others.map(|text| Spelling { text, declared: member.name(), field }));
        }
        for member @ Member { field, .. } in members {
            let own = |key| Spelling { text: Cow::Borrowed(key), declared: key, field };
            if member.is_flattened {
                all.extend(shapes.definitions.member_keys(member).into_iter().map(own));
            } else {
                all.push(own(member.name()));
                all.extend(member.aliases.iter().copied().map(own));
            }
        }
        if renames(context) {
            for place in 0..all.len() {
                all.push(all[place].published(context));
            }
        }
        all.sort_by(|one, other| sort_key(&one.text).cmp(&sort_key(&other.text)));
        Self { shapes, sorted: all }
    }

    /// The declared name that a client's stands for.
    pub(super) fn declared(&self, name: &str) -> Option<&'a str> {
        let end = self.sorted.partition_point(|each| sort_key(&each.text) <= sort_key(name));
        self.sorted[..end].last().filter(|last| last.text == name).map(|last| last.declared)
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        self.declared(name).is_some()
    }

    /// The member that a client's name stands for.
    pub(crate) fn member(&self, name: &str) -> Option<&'a Member> {
        let place = self.shapes.top.find(self.declared(name)?)?;
        self.shapes.top.members().get(place)
    }
}

impl Spelling<'_> {
    /// As the naming policy has it.
    fn published(&self, context: &Context<'_>) -> Self {
        let name = match self.field.relation() {
            Some(target) => {
                let field = Field::new(&*self.text, self.field.kind()).with_relation(target);
                public_field_name(&field, context)
            }
            None => public_name(&self.text, context),
        };
        let text =
            if name == *self.text { self.text.clone() } else { name.as_str().to_owned().into() };
        Self { text, ..*self }
    }
}

/// Lengths tell most names apart without reading them.
fn sort_key(text: &str) -> (usize, &str) {
    (text.len(), text)
}
