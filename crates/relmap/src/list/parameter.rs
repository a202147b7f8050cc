//! The names of a list's query parameters.

use relmap_core::format::reserved;

use super::Declaration;

pub(super) const SORT: &str = "sort";

/// What a query parameter is for.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Parameter<'n> {
    Sort,
    Filter {
        column: &'n str,
        operator: Option<&'n str>,
    },
    Paging,
    /// The runner or the application reads it.
    Other,
    Unknown,
}

impl<'n> Parameter<'n> {
    pub(super) fn of<C, V>(name: &'n str, declaration: &Declaration<C, V>) -> Self {
        let is_selection = name == "include" || name.starts_with("fields[") && name.ends_with(']');
        if is_selection || name == reserved::FORMAT || is_own(declaration.own_parameters, name) {
            Self::Other
        } else if declaration.paging.parameters().contains(&name) {
            Self::Paging
        } else if name == SORT {
            Self::Sort
        } else {
            Self::filter(name).unwrap_or(Self::Unknown)
        }
    }

    fn filter(name: &'n str) -> Option<Self> {
        let inside = name.strip_prefix("filter[")?.strip_suffix(']')?;
        Some(match inside.split_once("][") {
            Some((column, operator)) => Self::Filter { column, operator: Some(operator) },
            None => Self::Filter { column: inside, operator: None },
        })
    }
}

/// Whether the application lets `name` through. A `*` at the end of a pattern stands for any text.
pub(super) fn is_own(patterns: &[&str], name: &str) -> bool {
    patterns.iter().any(|pattern| match pattern.strip_suffix('*') {
        Some(start) => name.starts_with(start),
        None => *pattern == name,
    })
}
