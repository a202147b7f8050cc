use relmap::Selection;

/// The relations to load, seen from one place in the tree of `include` paths.
pub(crate) struct Wanted<'a> {
    selection: Option<&'a Selection>,
    prefix: String,
}

impl<'a> Wanted<'a> {
    pub(crate) const NOTHING: Self = Self { selection: None, prefix: String::new() };

    /// What `include` names or, without it, every relation that is not optional.
    pub(crate) fn for_one(selection: &'a Selection) -> Self {
        Self { selection: Some(selection), prefix: String::new() }
    }

    /// Only what `include` names. The other relations stay links.
    pub(crate) fn for_list(selection: &'a Selection) -> Self {
        Self { selection: selection.has_include().then_some(selection), prefix: String::new() }
    }

    /// `None` if the relation is not wanted, and otherwise what is wanted of its targets.
    pub(crate) fn relation(&self, name: &str) -> Option<Self> {
        let path = format!("{}{name}", self.prefix);
        let is_wanted = self.selection?.includes(&path);
        is_wanted.then(|| Self { selection: self.selection, prefix: format!("{path}.") })
    }
}
