//! Rows whose cells are written, and wait until the table's columns are known.

use std::ops::Range;

use relmap_core::{Name, Resource};

use super::columns::{Column, Shown};
use crate::text;
use crate::view::View;

#[derive(Default)]
pub(super) struct Batch {
    /// The rows' start tags and the cells' content, one after another.
    markup: Vec<u8>,
    rows: Vec<Row>,
    cells: Vec<Cell>,
}

struct Row {
    type_name: Name,
    tag: Range<usize>,
    cells: Range<usize>,
}

struct Cell {
    column: usize,
    content: Range<usize>,
}

impl Batch {
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn cells_in_last_row(&self) -> usize {
        self.rows.last().map_or(0, |row| row.cells.len())
    }

    /// Makes room for `times` what it holds, within reason.
    pub(super) fn reserve(&mut self, times: usize) {
        const MAX_BYTES: usize = 4 << 20;
        self.markup.reserve(self.markup.len().saturating_mul(times).min(MAX_BYTES));
        self.rows.reserve(self.rows.len() * times);
        self.cells.reserve((self.cells.len() * times).min(MAX_BYTES / size_of::<Cell>()));
    }

    /// About how many bytes [`drain_into`](Self::drain_into) will write.
    pub(super) fn shown_bytes(&self, columns: &[Shown<'_>]) -> usize {
        let tags: usize = columns.iter().map(|shown| shown.tag.len() + "</td>".len()).sum();
        self.markup.len() + tags * self.rows.len()
    }

    pub(super) fn start_row(&mut self, page: &View<'_>, member: &Resource<'_>) {
        let tag = self.write(page, |view| view.resource_tag("tr", "resource", member));
        let first = self.cells.len();
        self.rows.push(Row { type_name: member.type_name().clone(), tag, cells: first..first });
    }

    /// Adds to the last row.
    #[inline]
    pub(super) fn add_cell(
        &mut self,
        page: &View<'_>,
        column: usize,
        content: impl FnOnce(&mut View<'_>),
    ) {
        let content = self.write(page, content);
        self.cells.push(Cell { column, content });
        if let Some(row) = self.rows.last_mut() {
            row.cells.end += 1;
        }
    }

    #[inline]
    fn write(&mut self, page: &View<'_>, write: impl FnOnce(&mut View<'_>)) -> Range<usize> {
        let start = self.markup.len();
        write(&mut View::new(page.options, page.context, &mut self.markup));
        start..self.markup.len()
    }

    /// Writes the rows to the page, each with a cell for every column, and forgets them.
    pub(super) fn drain_into(&mut self, page: &mut View<'_>, columns: &[Shown<'_>]) {
        // The markup writer writes only whole characters.
        let markup = std::str::from_utf8(&self.markup).unwrap_or_default();
        let piece = |range: &Range<usize>| markup.get(range.clone()).unwrap_or_default();
        let mut contents = vec![None; columns.len()];
        for row in &self.rows {
            for cell in &self.cells[row.cells.clone()] {
                contents[cell.column] = Some(piece(&cell.content));
            }
            page.html.raw(piece(&row.tag));
            for shown in columns {
                match contents[shown.place].take() {
                    Some(content) => page.html.raw(shown.tag).raw(content),
                    None => page.html.raw("<td>"),
                };
                // Every row shows its type, even those from before the column was needed.
                if matches!(shown.column, Column::Type) {
                    page.html.text(&text::humanize(&row.type_name));
                }
                page.html.raw("</td>");
            }
            page.html.raw("</tr>\n");
        }
        self.markup.clear();
        self.rows.clear();
        self.cells.clear();
    }
}
