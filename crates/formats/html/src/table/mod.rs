//! Resources as the rows of a table.
//!
//! Members may differ in their columns, so rows are held in batches. A batch that needs a new
//! column starts a new table. A stream's memory thus stays bounded.

mod batch;
mod columns;
mod sorting;

use relmap_core::{Attribute, Href, Name, Resource};

use self::batch::Batch;
use self::columns::{Column, Columns, Heading, Shown};
pub(crate) use self::sorting::Sorting;
use crate::text;
use crate::view::{Owner, View};

const BATCH: usize = 500;
/// Every row has a cell for each column, so past this many the table ends and its columns are forgotten.
const MAX_COLUMNS: usize = 64;

pub(crate) struct Table {
    member_link: MemberLink,
    sorting: Sorting,
    columns: Columns,
    /// How many columns the open table has.
    open_columns: Option<usize>,
    first_type: Option<Name>,
    batch: Batch,
}

struct MemberLink {
    owner: Owner,
    rel: String,
}

impl MemberLink {
    fn write(&self, view: &mut View<'_>, href: Option<&Href>, label: &str) {
        if let Some(href) = href {
            view.anchor(href, &[(self.owner.rel_attribute(), Some(&self.rel))], label);
        } else {
            view.html.text(label);
        }
    }
}

impl Table {
    /// Each member's link gets `rel`.
    pub(crate) fn new(owner: Owner, rel: String, sorting: Sorting) -> Self {
        Self {
            member_link: MemberLink { owner, rel },
            sorting,
            columns: Columns::default(),
            open_columns: None,
            first_type: None,
            batch: Batch::default(),
        }
    }

    pub(crate) fn add(&mut self, page: &mut View<'_>, member: &Resource<'_>) {
        self.columns.start_row();
        self.batch.start_row(page, member);
        self.add_own_cells(page, member);
        self.add_type_cell(page, member);
        self.add_link_cells(page, member);
        if self.columns.len() > MAX_COLUMNS.max(2 * self.batch.cells_in_last_row()) {
            self.flush(page);
            self.close(page);
            self.columns = Columns::default();
        } else if self.batch.len() == BATCH {
            self.flush(page);
        }
    }

    /// Makes room for `times` the rows so far, and returns about how many bytes they will take.
    pub(crate) fn reserve(&mut self, times: usize) -> usize {
        self.batch.reserve(times.min(BATCH / self.batch.len().max(1)));
        self.batch.shown_bytes(&self.columns.shown()).saturating_mul(times)
    }

    /// The attributes, one of which links to the member. If none can, a cell before them does.
    fn add_own_cells(&mut self, page: &View<'_>, member: &Resource<'_>) {
        let Self { member_link, columns, batch, .. } = self;
        let naming = naming_attribute(member);
        if naming.is_none() && (member.href().is_some() || member.attributes().len() == 0) {
            let column = columns
                .place(Column::Member, page, || Heading::text(page.context.translate("Item")));
            let title = text::title_of(member);
            batch.add_cell(page, column, |view| member_link.write(view, member.href(), &title));
        }
        for attribute in member.attributes() {
            let is_naming = naming.is_some_and(|naming| std::ptr::eq(naming, attribute));
            let column = Column::Attribute(attribute.name().clone());
            let column = columns.place(column, page, || Heading::of_attribute(attribute));
            batch.add_cell(page, column, |view| {
                if is_naming && member.href().is_some() {
                    member_link.write(view, member.href(), &attribute.value().to_text());
                } else {
                    view.value(attribute.value());
                }
            });
        }
    }

    /// Types are shown only once they differ.
    fn add_type_cell(&mut self, page: &View<'_>, member: &Resource<'_>) {
        if self.first_type.get_or_insert_with(|| member.type_name().clone()) != member.type_name() {
            let column = self
                .columns
                .place(Column::Type, page, || Heading::text(page.context.translate("Type")));
            self.batch.add_cell(page, column, |_| {});
        }
    }

    fn add_link_cells(&mut self, page: &View<'_>, member: &Resource<'_>) {
        for relation in member.relations() {
            let column = Column::Relation(relation.name().clone());
            let column =
                self.columns.place(column, page, || Heading::text(text::relation_label(relation)));
            self.batch.add_cell(page, column, |view| view.relation_links(relation, Owner::Nested));
        }
        // Every row would repeat the way back to the list.
        let mut links = member
            .other_links()
            .filter(|link| link.rel().as_str() != "collection" && !link.is_write())
            .peekable();
        if links.peek().is_some() {
            let column = self
                .columns
                .place(Column::Links, page, || Heading::text(page.context.translate("Links")));
            self.batch.add_cell(page, column, |view| {
                links.for_each(|link| view.link(link, Owner::Nested))
            });
        }
    }

    pub(crate) fn end(mut self, page: &mut View<'_>) {
        if self.first_type.is_none() {
            return page.phrase("p", &[("class", Some("empty card"))], "Nothing here.");
        }
        self.flush(page);
        self.close(page);
    }

    fn close(&mut self, page: &mut View<'_>) {
        if self.open_columns.take().is_some() {
            page.html.raw("</tbody></table></div>\n");
        }
    }

    fn flush(&mut self, page: &mut View<'_>) {
        if self.batch.len() > 0 && self.open_columns != Some(self.columns.len()) {
            self.close(page);
            self.open(page);
        }
        self.batch.drain_into(page, &self.columns.shown());
    }

    fn open(&mut self, page: &mut View<'_>) {
        self.open_columns = Some(self.columns.len());
        // Focusable, so that the keyboard can scroll it.
        page.html.raw(r#"<div class="table card" tabindex="0"><table><thead><tr>"#);
        for Shown { column, heading, .. } in self.columns.shown() {
            let link = column.name().and_then(|name| self.sorting.link(name));
            let order = link.and_then(|link| link.current);
            page.html.start(
                "th",
                &[("scope", Some("col")), ("class", heading.class()), ("aria-sort", order)],
            );
            match link {
                Some(link) => page.anchor(&link.href, &[], &heading.label),
                None => _ = page.html.text(&heading.label),
            }
            page.html.end("th");
        }
        page.html.raw("</tr></thead><tbody>\n");
    }
}

/// The attribute that holds the member's title, or else its id.
fn naming_attribute<'m>(member: &'m Resource<'m>) -> Option<&'m Attribute<'m>> {
    let titled = text::attribute_with_title(member);
    if titled.is_some() || member.id().is_none() {
        return titled;
    }
    member.attributes().find(|attribute| attribute.name() == "id")
}
