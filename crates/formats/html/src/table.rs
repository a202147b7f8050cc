//! Resources as the rows of a table.
//!
//! Members may differ in their columns, so rows are held in batches. A batch that needs a new
//! column starts a new table. A stream's memory thus stays bounded.

use indexmap::IndexMap;
use relmap_core::{Attribute, Resource};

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
        let type_name = member.type_name().to_string();
        let is_other_type = *self.first_type.get_or_insert_with(|| type_name.clone()) != type_name;
        let mut cells = IndexMap::new();
        let mut add =
            |column: Column, label: &dyn Fn() -> String, is_numeric: bool, content: Vec<u8>| {
                self.columns
                    .entry(column.clone())
                    .or_insert_with(|| Heading { label: label(), is_numeric });
                cells.insert(column, content);
            };
        let word = |words: &str| view.context.translate(words).into_owned();
        let rel = [(self.owner.rel_attribute(), Some(self.rel.as_str()))];
        let title = text::title_of(member);
        let is_title = |attribute: &&Attribute<'_>| attribute.value().as_str() == Some(&title);
        let linked = member.attributes().find(is_title).or_else(|| {
            member.attributes().find(|attribute| attribute.name() == "id" && member.id().is_some())
        });
        if linked.is_none() && (member.href().is_some() || member.attributes().len() == 0) {
            let content = view.capture(|view| match member.href() {
                Some(href) => view.anchor(href, &rel, &title),
                None => _ = view.html.text(&title),
            });
            add(Column::Member, &|| word("Item"), false, content);
        }
        if is_other_type {
            add(Column::Type, &|| word("Type"), false, Vec::new());
        }
        for attribute in member.attributes() {
            let content = view.capture(|view| {
                match member
                    .href()
                    .filter(|_| linked.is_some_and(|linked| linked.name() == attribute.name()))
                {
                    Some(href) => view.anchor(href, &rel, &attribute.value().to_text()),
                    None => view.value(attribute.value()),
                }
            });
            add(
                Column::Attribute(attribute.name().to_string()),
                &|| text::attribute_label(attribute),
                attribute.value().as_number().is_some(),
                content,
            );
        }
        for relation in member.relations() {
            let content = view.capture(|view| view.relation_links(relation, Owner::Nested));
            add(
                Column::Relation(relation.name().to_string()),
                &|| text::relation_label(relation),
                false,
                content,
            );
        }
        // Every row would repeat the way back to the list.
        let links = member.other_links().filter(|link| link.rel().as_str() != "collection");
        let content = view.capture(|view| links.for_each(|link| view.link(link, Owner::Nested)));
        if !content.is_empty() {
            add(Column::Links, &|| word("Links"), false, content);
        }
        let own_columns = cells.len();
        self.rows.push(Row {
            type_name,
            id: member.id().map(|id| id.to_text().into_owned()),
            cells,
        });
        if self.columns.len() > MAX_COLUMNS.max(2 * own_columns) {
            self.flush(view);
            self.close(view);
            self.columns.clear();
        } else if self.rows.len() == BATCH {
            self.flush(view);
        }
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
            self.open_columns = Some(self.columns.len());
            self.columns.sort_by_cached_key(|column, _| column.place());
            // Focusable, so that the keyboard can scroll it.
            view.html.raw(r#"<div class="table card" tabindex="0"><table><thead><tr>"#);
            for heading in self.columns.values() {
                view.html.element(
                    "th",
                    &[("scope", Some("col")), ("class", heading.is_numeric.then_some("number"))],
                    &heading.label,
                );
            }
            view.html.raw("</tr></thead><tbody>\n");
        }
        for row in self.rows.drain(..) {
            view.html.start(
                "tr",
                &[
                    ("class", Some("resource")),
                    ("data-type", Some(&row.type_name)),
                    ("data-id", row.id.as_deref()),
                ],
            );
            for (column, heading) in &self.columns {
                let content = row.cells.get(column);
                let name = match column {
                    Column::Attribute(name) | Column::Relation(name) => {
                        content.map(|_| name.as_str())
                    }
                    _ => None,
                };
                let class = content.and(heading.is_numeric.then_some("number"));
                view.html.start("td", &[("data-name", name), ("class", class)]);
                match column {
                    Column::Type => view.html.text(&text::humanize(&row.type_name)),
                    _ => {
                        view.html.raw(&String::from_utf8_lossy(content.map_or(&[], Vec::as_slice)))
                    }
                };
                view.html.end("td");
            }
            view.html.raw("</tr>\n");
        }
    }
}
