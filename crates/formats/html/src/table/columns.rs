//! A table's columns, in the order that they were met.

use indexmap::IndexMap;
use relmap_core::{Attribute, Name};

use crate::text;
use crate::view::View;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Column {
    /// The link to a member, where no attribute can be it.
    Member,
    Type,
    Attribute(Name),
    Relation(Name),
    Links,
}

pub(super) struct Heading {
    pub(super) label: String,
    is_numeric: bool,
}

#[derive(Default)]
pub(super) struct Columns {
    headings: IndexMap<Column, Heading>,
    /// The start tag of each column's cells.
    tags: Vec<String>,
    /// The place after the one last found. Members usually have the same columns in one order.
    likely: usize,
}

impl Column {
    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Self::Attribute(name) | Self::Relation(name) => Some(name),
            Self::Member | Self::Type | Self::Links => None,
        }
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Member => 0,
            Self::Type => 1,
            Self::Attribute(_) => 2,
            Self::Relation(_) => 3,
            Self::Links => 4,
        }
    }
}

impl Heading {
    pub(super) fn text(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_numeric: false }
    }

    pub(super) fn of_attribute(attribute: &Attribute<'_>) -> Self {
        Self {
            label: text::attribute_label(attribute),
            is_numeric: attribute.value().as_number().is_some(),
        }
    }

    pub(super) fn class(&self) -> Option<&'static str> {
        self.is_numeric.then_some("number")
    }
}

impl Columns {
    pub(super) fn len(&self) -> usize {
        self.headings.len()
    }

    pub(super) fn start_row(&mut self) {
        self.likely = 0;
    }

    /// The column's place. The first cell in it gives it its heading.
    #[inline]
    pub(super) fn place(
        &mut self,
        column: Column,
        view: &View<'_>,
        heading: impl FnOnce() -> Heading,
    ) -> usize {
        let is_likely =
            self.headings.get_index(self.likely).is_some_and(|(known, _)| *known == column);
        let place = if is_likely { Some(self.likely) } else { self.headings.get_index_of(&column) };
        let place = place.unwrap_or_else(|| self.add(column, heading(), view));
        self.likely = place + 1;
        place
    }

    fn add(&mut self, column: Column, heading: Heading, view: &View<'_>) -> usize {
        let attributes = [("data-name", column.name()), ("class", heading.class())];
        self.tags.push(view.capture(|view| _ = view.html.start("td", &attributes)));
        self.headings.insert_full(column, heading).0
    }

    /// Each column as it is shown, from the left.
    pub(super) fn shown(&self) -> Vec<Shown<'_>> {
        let columns = self.headings.iter().zip(&self.tags).enumerate();
        let mut shown: Vec<_> = columns
            .map(|(place, ((column, heading), tag))| Shown { place, column, heading, tag })
            .collect();
        shown.sort_by_key(|shown| shown.column.rank());
        shown
    }
}

pub(super) struct Shown<'c> {
    pub(super) place: usize,
    pub(super) column: &'c Column,
    pub(super) heading: &'c Heading,
    pub(super) tag: &'c str,
}
