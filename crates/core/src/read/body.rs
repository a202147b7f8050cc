use super::Node;
use crate::text::pointer_step;
use crate::value::Value;

/// A request body as a [`Reader`](super::Reader) found it: named values, not yet checked.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Body {
    /// The values, in order. A name may repeat, to make a list.
    pub entries: Vec<Entry>,
    /// URLs, named after their rels. They set a form's relation fields that `entries` leave out.
    pub links: Vec<Entry>,
    /// Whether an empty string stands for no value, as it does in an HTML form.
    pub is_form: bool,
    /// The status for a relation whose target does not exist.
    pub unknown_target_status: u16,
    /// The type that the body claims to describe. The entry's name is not used.
    pub type_name: Option<Entry>,
    /// The id that the body claims to describe. The entry's name is not used.
    pub id: Option<Entry>,
    /// The pointer to where a missing field would be, given its name.
    pub absent_field: fn(&str) -> String,
    /// The pointer to where a missing relation would be, given its name.
    pub absent_relation: fn(&str) -> String,
}

/// One named value in a [`Body`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Entry {
    /// The name, as the client spelled it.
    pub name: String,
    /// The value. For a relation: an id, a list of them, or `null`.
    pub value: Value<'static>,
    /// The JSON pointer to the value.
    pub pointer: String,
    /// For a relation: the types that the client gave its targets.
    pub target_types: Option<Vec<String>>,
}

impl Entry {
    /// An entry that is no relation.
    pub fn new(name: impl Into<String>, value: Value<'static>, pointer: impl Into<String>) -> Self {
        Self { name: name.into(), value, pointer: pointer.into(), target_types: None }
    }
}

impl Body {
    /// A body whose fields are all at its top level.
    pub fn new(entries: Vec<Entry>) -> Self {
        Self {
            entries,
            links: Vec::new(),
            is_form: false,
            unknown_target_status: 422,
            type_name: None,
            id: None,
            absent_field: pointer_step,
            absent_relation: pointer_step,
        }
    }

    /// The members of a top-level JSON object for which `is_field` holds.
    pub fn from_object(root: Node<'_>, is_field: impl Fn(&str) -> bool) -> Self {
        let fields = root.members().filter(|(name, _)| is_field(name));
        Self::new(
            fields
                .map(|(name, value)| Entry::new(name, value.to_value(), pointer_step(name)))
                .collect(),
        )
    }
}
