//! One input that is typed into, with those constraints that HTML allows on its kind.

use relmap_core::InputKind::{self, *};
use relmap_core::format::reserved;
use relmap_core::{Field, Number, Value};

use crate::fields::Control;
use crate::view::{Attributes, View, flag};

impl View<'_> {
    pub(crate) fn input(
        &mut self,
        control: Control<'_>,
        value: &Value<'_>,
        shared: &Attributes<'_>,
    ) {
        let (field, exact) = (control.field, value.to_text());
        let kind = kind_that_holds(field, &exact);
        let value = if has_clock(kind) { to_milliseconds(&exact) } else { &exact };
        let is_typed = is_text(kind) || kind == Textarea;
        let bound = |bound: Option<&Value<'_>>| {
            if kind.is_numeric() || is_time(kind) {
                bound.map(|bound| bound.to_text().into_owned())
            } else {
                None
            }
        };
        let length = |length: Option<usize>| {
            if is_typed { length.map(|length| length.to_string()) } else { None }
        };
        let (min, max, step) = (bound(field.min()), bound(field.max()), bound(field.step()));
        let (min_length, max_length) = (length(field.min_length()), length(field.max_length()));
        let constraints = [
            ("required", flag(control.is_demanded && !matches!(kind, Range | Color))),
            ("readonly", flag(field.is_read_only() && !matches!(kind, Range | Color | File))),
            (
                "placeholder",
                if is_typed || kind == InputKind::Number { field.placeholder() } else { None },
            ),
            ("pattern", if is_text(kind) { field.pattern() } else { None }),
            ("minlength", min_length.as_deref()),
            ("maxlength", max_length.as_deref()),
            ("min", min.as_deref()),
            ("max", max.as_deref()),
            ("step", step.as_deref().or_else(|| step_that_allows(kind, value))),
            ("accept", if kind == File { field.accept() } else { None }),
            ("multiple", flag(kind == File && field.is_multiple())),
        ];
        if kind == Textarea {
            // HTML drops the first line break after the start tag.
            let padding = if value.starts_with(['\n', '\r']) { "\n" } else { "" };
            self.html
                .start("textarea", &[shared, &constraints].concat())
                .raw(padding)
                .text(value)
                .end("textarea");
            return;
        }
        let own = [("type", Some(kind.as_str())), ("value", (!value.is_empty()).then_some(value))];
        self.html.empty("input", &[&own, shared, &constraints].concat());
        if value != exact {
            self.hidden(reserved::EXACT, &exact);
        }
    }
}

/// A browser empties an input whose value does not suit it, and the person could not mend that.
fn kind_that_holds(field: &Field, value: &str) -> InputKind {
    match field.kind() {
        InputKind::Number | Range if !value.is_empty() && Number::parse(value).is_none() => Text,
        kind if is_text(kind) && value.contains('\n') => Textarea,
        Select | Radio => Text,
        kind => kind,
    }
}

/// A time with no more digits than an input can hold.
fn to_milliseconds(time: &str) -> &str {
    time.rfind('.').and_then(|point| time.get(..point + ".000".len())).unwrap_or(time)
}

/// Unless told otherwise, a browser allows only whole numbers and whole minutes.
fn step_that_allows(kind: InputKind, value: &str) -> Option<&'static str> {
    if kind.is_numeric() {
        return Some("any");
    }
    let seconds = value.splitn(3, ':').nth(2).filter(|_| has_clock(kind))?;
    let is_zero = |digits: &str| digits.bytes().all(|digit| digit == b'0');
    match seconds.split_once('.').unwrap_or((seconds, "")) {
        (_, fraction) if !is_zero(fraction) => Some("0.001"),
        (whole, _) if !is_zero(whole) => Some("1"),
        _ => None,
    }
}

fn is_text(kind: InputKind) -> bool {
    matches!(kind, Text | Search | Url | Tel | Email | Password)
}

fn is_time(kind: InputKind) -> bool {
    matches!(kind, Date | DatetimeLocal | Month | Week | Time)
}

fn has_clock(kind: InputKind) -> bool {
    matches!(kind, DatetimeLocal | Time)
}
