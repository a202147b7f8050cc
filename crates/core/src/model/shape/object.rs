use std::collections::HashMap;

use super::Member;

/// Up to this many members, comparing names is quicker than hashing them.
const FEW: usize = 12;

/// A struct, or a tuple.
#[derive(Debug, Clone)]
pub struct Object {
    members: Vec<Member>,
    /// By name and alias, when there are many.
    index: HashMap<String, usize>,
    /// The places of the members whose names have dots or brackets.
    compound: Vec<usize>,
    /// The other names of the members that set relations, each with its member's place.
    relation_names: Vec<(usize, String)>,
    has_flattened: bool,
    /// What its type does with a member that it does not have.
    pub unknown: Unknown,
    /// Whether it is a tuple, whose members are called `0`, `1` and so on, and is a list in JSON.
    pub is_positional: bool,
}

/// What a type does with a member that it does not have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unknown {
    /// Nothing, so it need not see it.
    Ignored,
    /// It has `deny_unknown_fields`.
    Refused,
    /// All its members are known, but not whether it refuses another.
    Asked,
    /// It may read one, so that is passed on.
    Kept,
}

impl Object {
    /// A struct.
    pub fn new(members: Vec<Member>, unknown: Unknown) -> Self {
        let mut index = HashMap::new();
        if members.len() > FEW {
            for (place, member) in
                members.iter().enumerate().filter(|(_, member)| !member.is_flattened)
            {
                for name in member.aliases.iter().copied().chain([member.name()]) {
                    index.entry(name.to_owned()).or_insert(place);
                }
            }
        }
        let compound = (0..members.len())
            .filter(|place| members[*place].name().contains(['.', '[']))
            .collect();
        let has_flattened = members.iter().any(|member| member.is_flattened);
        let mut object = Self {
            members,
            index,
            compound,
            relation_names: Vec::new(),
            has_flattened,
            unknown,
            is_positional: false,
        };
        // What is flattened may have a member of any name.
        if !has_flattened {
            object.relation_names = object.free_relation_names();
        }
        object
    }

    fn free_relation_names(&self) -> Vec<(usize, String)> {
        let mut names = Vec::new();
        for (place, Member { field, .. }) in self.members.iter().enumerate() {
            let others =
                field.relation_stem().into_iter().chain(field.relation_key.map(Into::into));
            names.extend(others.filter(|name| self.find(name).is_none()).map(|name| (place, name)));
        }
        names
    }

    /// A tuple.
    pub fn tuple(members: Vec<Member>) -> Self {
        Self { is_positional: true, ..Self::new(members, Unknown::Refused) }
    }

    /// The members, in order.
    #[inline]
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// The members, to make another object of.
    pub fn into_members(self) -> Vec<Member> {
        self.members
    }

    /// Whether any member is flattened.
    #[inline]
    pub fn has_flattened(&self) -> bool {
        self.has_flattened
    }

    /// The names that have dots or brackets, each with its member's place.
    pub fn compound_names(&self) -> impl Iterator<Item = (usize, &str)> {
        self.compound.iter().map(|place| (*place, self.members[*place].name()))
    }

    /// `artist` for a relation's member `artist_id`, and the other way round, each with its member's
    /// place. serde does not know these names, and no other member has them.
    #[inline]
    pub fn relation_names(&self) -> impl Iterator<Item = (usize, &str)> {
        self.relation_names.iter().map(|(place, name)| (*place, name.as_str()))
    }

    /// The place of the member with this name or alias.
    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        if self.members.len() > FEW {
            return self.index.get(name).copied();
        }
        self.members.iter().position(|member| {
            !member.is_flattened && (member.name() == name || member.aliases.contains(&name))
        })
    }

    /// As [`find`](Self::find), trying the place `likely` first: members usually come in order.
    #[inline]
    pub fn find_from(&self, name: &str, likely: usize) -> Option<usize> {
        match self.members.get(likely) {
            Some(member)
                if !member.is_flattened
                    && (std::ptr::eq(member.name(), name) || member.name() == name) =>
            {
                Some(likely)
            }
            _ => self.find(name),
        }
    }
}
