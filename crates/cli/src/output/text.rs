//! Text that cannot command a terminal.

use std::fmt::Write;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Control codes, and the marks that reorder or break a line.
pub(crate) fn is_harmful(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Spells each harmful character as JSON would.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => escaped.push_str("\\n"),
            '\t' => escaped.push_str("\\t"),
            harmful if is_harmful(harmful) => {
                let _ = write!(escaped, "\\u{:04x}", u32::from(harmful));
            }
            plain => escaped.push(plain),
        }
    }
    escaped
}

/// Cut or padded to exactly `width` columns.
pub(super) fn fit(text: &str, width: usize) -> String {
    let mut fitted = String::new();
    if text.width() <= width {
        fitted.push_str(text);
    } else {
        let mut room = width.saturating_sub(1);
        for character in text.chars() {
            let Some(left) = room.checked_sub(character.width().unwrap_or(0)) else { break };
            room = left;
            fitted.push(character);
        }
        fitted.push('…');
    }
    let padding = width.saturating_sub(fitted.width());
    fitted + &" ".repeat(padding)
}
