//! The parts of a listing, in the application's own types.

/// One key of `sort`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sort<C> {
    /// What to order by.
    pub column: C,
    /// Which way.
    pub direction: Direction,
}

/// Which way a list is ordered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// `sort=name`
    Ascending,
    /// `sort=-name`
    Descending,
}

/// One `filter` parameter.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition<C, V> {
    /// What is tested.
    pub column: C,
    /// What must be true of it.
    pub test: Test<V>,
}

/// An operator with its value. The enum is complete, so that a `match` cannot leave a filter unapplied.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Test<V> {
    /// `eq`
    Eq(V),
    /// `ne`
    Ne(V),
    /// `lt`
    Lt(V),
    /// `lte`
    Lte(V),
    /// `gt`
    Gt(V),
    /// `gte`
    Gte(V),
    /// `in`, with at least one value.
    In(Vec<V>),
    /// `contains`. The text is no pattern: escape it for `LIKE`.
    Contains(String),
    /// `null=true`
    IsNull,
    /// `null=false`
    IsNotNull,
}
