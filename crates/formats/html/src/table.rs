//! Resources as the rows of a table.
//!
//! Members may differ in their columns, so rows are held in batches. A batch that needs a new
//! column starts a new table. A stream's memory thus stays bounded.

use indexmap::IndexMap;
use relmap_core::{Attribute, Href, Resource};

use crate::text;
use crate::view::{Owner, View};

const BATCH: usize = 500;
/// Every row has a cell for each column, so past this many the table ends and its columns are forgotten.
const MAX_COLUMNS: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Column {
    /// The link to a member, where no attribute can be it.
    Member,
    Type,
    Attribute(String),
    Relation(String),
    Links,
}

struct Heading {
    label: String,
    is_numeric: bool,
}

struct Row {
    type_name: String,
    id: Option<String>,
    cells: IndexMap<Column, Vec<u8>>,
}

pub(crate) struct Table {
    owner: Owner,
    rel: String,
    columns: IndexMap<Column, Heading>,
    /// How many columns the open table has.
    open_columns: Option<usize>,
    first_type: Option<String>,
    rows: Vec<Row>,
}

impl Column {
    fn name(&self) -> Option<&str> {
        match self {
            Self::Attribute(name) | Self::Relation(name) => Some(name),
            Self::Member | Self::Type | Self::Links => None,
        }
    }

    fn place(&self) -> u8 {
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
    fn text(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_numeric: false }
    }

    fn of_attribute(attribute: &Attribute<'_>) -> Self {
        Self {
            label: text::attribute_label(attribute),
            is_numeric: attribute.value().as_number().is_some(),
        }
    }

    fn class(&self) -> Option<&'static str> {
        self.is_numeric.then_some("number")
    }
}

impl Row {
    fn new(member: &Resource<'_>) -> Self {
        Self {
            type_name: member.type_name().to_string(),
            id: member.id().map(|id| id.to_text().into_owned()),
            cells: IndexMap::new(),
        }
    }

    fn write(&self, view: &mut View<'_>, columns: &IndexMap<Column, Heading>) {
        view.html.start(
            "tr",
            &[
                ("class", Some("resource")),
                ("data-type", Some(&self.type_name)),
                ("data-id", self.id.as_deref()),
            ],
        );
        for (column, heading) in columns {
            match self.cells.get(column) {
                Some(content) => {
                    view.html
                        .start("td", &[("data-name", column.name()), ("class", heading.class())]);
                    view.html.raw(&String::from_utf8_lossy(content));
                }
                None => {
                    view.html.start("td", &[]);
                }
            }
            // Every row shows its type, even those from before the column was needed.
            if *column == Column::Type {
                view.html.text(&text::humanize(&self.type_name));
            }
            view.html.end("td");
        }
        view.html.raw("</tr>\n");
    }
}

impl Table {
    /// Each member's link gets `rel`.
    pub(crate) fn new(owner: Owner, rel: String) -> Self {
        Self {
            owner,
            rel,
            columns: IndexMap::new(),
            open_columns: None,
            first_type: None,
            rows: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, view: &mut View<'_>, member: &Resource<'_>) {
        let mut row = Row::new(member);
        self.add_own_cells(&mut row, view, member);
        self.add_type_cell(&mut row, view);
        self.add_link_cells(&mut row, view, member);
        let own_columns = row.cells.len();
        self.rows.push(row);
        if self.columns.len() > MAX_COLUMNS.max(2 * own_columns) {
            self.flush(view);
            self.close(view);
            self.columns.clear();
        } else if self.rows.len() == BATCH {
            self.flush(view);
        }
    }

    /// The attributes, one of which links to the member. If none can, a cell before them does.
    fn add_own_cells(&mut self, row: &mut Row, view: &View<'_>, member: &Resource<'_>) {
        let title = text::title_of(member);
        let naming = naming_attribute(member, &title);
        if naming.is_none() && (member.href().is_some() || member.attributes().len() == 0) {
            let content = view.capture(|view| self.member_link(view, member.href(), &title));
            self.add_cell(row, Column::Member, content, || {
                Heading::text(view.context.translate("Item"))
            });
        }
        for attribute in member.attributes() {
            let is_naming = naming.is_some_and(|naming| naming.name() == attribute.name());
            let content = view.capture(|view| {
                if is_naming && member.href().is_some() {
                    self.member_link(view, member.href(), &attribute.value().to_text());
                } else {
                    view.value(attribute.value());
                }
            });
            let column = Column::Attribute(attribute.name().to_string());
            self.add_cell(row, column, content, || Heading::of_attribute(attribute));
        }
    }

    fn member_link(&self, view: &mut View<'_>, href: Option<&Href>, label: &str) {
        if let Some(href) = href {
            view.anchor(href, &[(self.owner.rel_attribute(), Some(&self.rel))], label);
        } else {
            view.html.text(label);
        }
    }

    /// Types are shown only once they differ.
    fn add_type_cell(&mut self, row: &mut Row, view: &View<'_>) {
        let first_type = self.first_type.get_or_insert_with(|| row.type_name.clone());
        if *first_type != row.type_name {
            self.add_cell(row, Column::Type, Vec::new(), || {
                Heading::text(view.context.translate("Type"))
            });
        }
    }

    fn add_link_cells(&mut self, row: &mut Row, view: &View<'_>, member: &Resource<'_>) {
        for relation in member.relations() {
            let content = view.capture(|view| view.relation_links(relation, Owner::Nested));
            let column = Column::Relation(relation.name().to_string());
            self.add_cell(row, column, content, || Heading::text(text::relation_label(relation)));
        }
        // Every row would repeat the way back to the list.
        let links = member.other_links().filter(|link| link.rel().as_str() != "collection");
        let content = view.capture(|view| {
            for link in links {
                view.link(link, Owner::Nested);
            }
        });
        if !content.is_empty() {
            self.add_cell(row, Column::Links, content, || {
                Heading::text(view.context.translate("Links"))
            });
        }
    }

    /// The first cell in a column gives it its heading.
    fn add_cell(
        &mut self,
        row: &mut Row,
        column: Column,
        content: Vec<u8>,
        heading: impl FnOnce() -> Heading,
    ) {
        self.columns.entry(column.clone()).or_insert_with(heading);
        row.cells.insert(column, content);
    }

    pub(crate) fn end(mut self, view: &mut View<'_>) {
        if self.first_type.is_none() {
            return view.phrase("p", &[("class", Some("empty card"))], "Nothing here.");
        }
        self.flush(view);
        self.close(view);
    }

    fn close(&mut self, view: &mut View<'_>) {
        if self.open_columns.take().is_some() {
            view.html.raw("</tbody></table></div>\n");
        }
    }

    fn flush(&mut self, view: &mut View<'_>) {
        if !self.rows.is_empty() && self.open_columns != Some(self.columns.len()) {
            self.close(view);
            self.open(view);
        }
        for row in self.rows.drain(..) {
            row.write(view, &self.columns);
        }
    }

    fn open(&mut self, view: &mut View<'_>) {
        self.open_columns = Some(self.columns.len());
        self.columns.sort_by_cached_key(|column, _| column.place());
        // Focusable, so that the keyboard can scroll it.
        view.html.raw(r#"<div class="table card" tabindex="0"><table><thead><tr>"#);
        for heading in self.columns.values() {
            let attributes = [("scope", Some("col")), ("class", heading.class())];
            view.html.element("th", &attributes, &heading.label);
        }
        view.html.raw("</tr></thead><tbody>\n");
    }
}

/// The attribute that holds the member's `title`, or else its id.
fn naming_attribute<'m>(member: &'m Resource<'m>, title: &str) -> Option<&'m Attribute<'m>> {
    let titled = member.attributes().find(|attribute| attribute.value().as_str() == Some(title));
    if titled.is_some() || member.id().is_none() {
        return titled;
    }
    member.attributes().find(|attribute| attribute.name() == "id")
}
