//! What is wrong with a value, in words for a client.

use relmap_core::__private::shape::{Input, Leaf, LeafKind, Mismatch, Reason, TextFormat};
use relmap_core::Context;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Fault {
    pub(crate) code: &'static str,
    /// `{}` in it stands for the detail.
    message: &'static str,
    detail: String,
}

impl Fault {
    pub(crate) const REQUIRED: Self = Self::plain("required", "This field is required.");
    pub(super) const UNKNOWN: Self = Self::plain("unknown_field", "There is no such field.");
    pub(super) const TWICE: Self = Self::plain("invalid", "This field is given twice.");
    pub(super) const NO_VARIANT: Self =
        Self::plain("type", "This is none of the kinds of value allowed.");
    pub(super) const STRAY_URL: Self = Self::plain(
        "type",
        "This URL does not give the id of a resource of the type that is wanted.",
    );
    const BAD_JSON: Self = Self::plain("type", "Enter well-formed JSON.");

    pub(super) const fn plain(code: &'static str, message: &'static str) -> Self {
        Self { code, message, detail: String::new() }
    }

    #[cold]
    pub(super) fn new(code: &'static str, message: &'static str, detail: impl ToString) -> Self {
        Self { code, message, detail: detail.to_string() }
    }

    #[cold]
    pub(super) fn choice<T: AsRef<str>>(values: impl ExactSizeIterator<Item = T>) -> Self {
        const MOST_LISTED: usize = 12;
        if !(1..=MOST_LISTED).contains(&values.len()) {
            return Self::plain("choice", "Choose one of the values offered.");
        }
        let values: Vec<String> = values.map(|value| value.as_ref().to_owned()).collect();
        Self::new("choice", "Choose one of: {}.", values.join(", "))
    }

    /// For `value` where an object belongs.
    pub(super) fn no_object(value: Input<'_>) -> Self {
        if is_bad_json(value) {
            Self::BAD_JSON
        } else {
            Self::new("type", "Expected {}.", "an object")
        }
    }

    /// Why `value` does not fit the type of `leaf`.
    pub(super) fn of_leaf(leaf: &Leaf, value: Input<'_>, mismatch: &Mismatch) -> Self {
        match (leaf.format, value) {
            (_, Input::Blank) => Self::REQUIRED,
            (Some(format), _) => Self::of_format(format),
            _ if matches!(leaf.kind, LeafKind::Composite | LeafKind::Any) && is_bad_json(value) => {
                Self::BAD_JSON
            }
            _ => Self::of_mismatch(mismatch),
        }
    }

    fn of_format(format: TextFormat) -> Self {
        let message = match format {
            TextFormat::Uuid => "Enter a UUID such as {}.",
            TextFormat::Url => "Enter a full URL such as {}.",
            TextFormat::Decimal => "Enter a number such as {}.",
            TextFormat::Date => "Enter a date such as {}.",
            TextFormat::Time => "Enter a time such as {}.",
            TextFormat::LocalDateTime => "Enter a date and time such as {}.",
            TextFormat::DateTime => "Enter a date and time with its zone, such as {}.",
            _ => "Enter a value such as {}.",
        };
        Self::new("invalid", message, format.example())
    }

    /// It never repeats the value, which may be a password.
    pub(crate) fn of_mismatch(mismatch: &Mismatch) -> Self {
        match mismatch.reason() {
            Reason::Missing(name) => Self::new("required", "The member `{}` is required.", name),
            Reason::Unknown => Self::UNKNOWN,
            Reason::Variant(variants) => Self::choice(variants.iter()),
            Reason::Type(expected) => {
                Self::new("type", "Expected {}.", in_plain_words(expected, "a whole number"))
            }
            Reason::Range(expected) => Self::new(
                "type",
                "Expected {}.",
                in_plain_words(expected, "a whole number within range"),
            ),
            Reason::Other(message) if message.starts_with("data did not match any variant") => {
                Self::NO_VARIANT
            }
            Reason::Other(message) => Self::new("invalid", "This value is not valid: {}.", message),
        }
    }

    /// The detail goes in after translation, so that one translation serves every limit.
    pub(crate) fn message(&self, context: &Context<'_>) -> String {
        if self.message.contains("{}") {
            context.translate(self.message).replacen("{}", &self.detail, 1)
        } else {
            self.message.to_owned()
        }
    }
}

fn is_bad_json(value: Input<'_>) -> bool {
    matches!(value, Input::Text(text) if text.trim_start().starts_with(['{', '[']))
}

/// Rust's names for types, in a client's words.
fn in_plain_words<'w>(expected: &'w str, integer: &'w str) -> &'w str {
    let starts_with_any = |words: &[&str]| words.iter().any(|word| expected.starts_with(word));
    match expected.split_at_checked(1) {
        Some(("u" | "i", bits)) if bits == "size" || bits.parse::<u8>().is_ok() => integer,
        Some(("f", "32" | "64")) => "a number",
        _ if starts_with_any(&["struct ", "internally tagged ", "adjacently tagged ", "a map"]) => {
            "an object"
        }
        _ if starts_with_any(&["enum ", "variant "]) => "one of the values offered",
        _ if starts_with_any(&["tuple struct ", "tuple variant ", "a sequence"]) => "a list",
        _ => expected,
    }
}
