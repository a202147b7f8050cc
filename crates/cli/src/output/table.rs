//! Rows in columns that fit the terminal.

use unicode_width::UnicodeWidthStr;

use super::text::fit;

const GAP: &str = "  ";
const NARROWEST: usize = 8;

/// A line for each row. The widest columns are cut first, and then the last ones are left out.
pub(super) fn lines(rows: &[Vec<String>], room: usize) -> Vec<String> {
    let mut widths = vec![0; rows.first().map_or(0, Vec::len)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().min(room).max(*width);
        }
    }
    let total = |widths: &[usize], most: usize| -> usize {
        widths.iter().map(|width| most.min(*width) + GAP.len()).sum()
    };
    let columns = widths.len();
    while widths.len() > 1 && total(&widths, NARROWEST) > room {
        widths.pop();
    }
    let mark = if widths.len() < columns { " …" } else { "" };
    let most = (NARROWEST..=room).rfind(|most| total(&widths, *most) <= room).unwrap_or(NARROWEST);
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| fit(cell, most.min(*width)));
        (cells.collect::<Vec<_>>().join(GAP) + mark).trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
