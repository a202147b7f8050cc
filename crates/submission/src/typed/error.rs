use std::fmt;

use serde::de::{self, Expected, Unexpected};

use crate::constraints::Fault;

/// Why serde refused a value. It never repeats the value, which may be a password.
#[derive(Debug)]
pub(super) enum Mismatch {
    Missing(&'static str),
    Unknown,
    Choice,
    Expected(String),
    Other(String),
    /// No fault: the answer to a probe for a struct's fields.
    Fields(&'static [&'static str]),
}

impl Mismatch {
    pub(super) fn fault(&self) -> Fault {
        match self {
            Self::Missing(name) => {
                Fault("required", "The member `{}` is required.", (*name).into())
            }
            Self::Unknown | Self::Fields(_) => {
                Fault("unknown_field", "There is no such field.", String::new())
            }
            Self::Choice => Fault("choice", "Choose one of the values offered.", String::new()),
            Self::Expected(expected) => Fault("type", "Expected {}.", expected.clone()),
            Self::Other(message) => {
                Fault("invalid", "This value is not valid: {}.", message.clone())
            }
        }
    }
}

/// Rust's names for types, in a client's words.
fn plain(expected: &dyn Expected, integer: &str) -> String {
    let expected = expected.to_string();
    match expected.split_at_checked(1) {
        Some(("u" | "i", bits)) if bits == "size" || bits.parse::<u8>().is_ok() => integer.into(),
        Some(("f", "32" | "64")) => "a number".into(),
        _ if expected.starts_with("struct ") => "an object".into(),
        _ if expected.starts_with("enum ") => "one of the values offered".into(),
        _ => expected,
    }
}

impl de::Error for Mismatch {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Other(message.to_string())
    }

    fn invalid_type(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::Expected(plain(expected, "a whole number"))
    }

    fn invalid_value(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::Expected(plain(expected, "a whole number within range"))
    }

    fn unknown_variant(_: &str, _: &'static [&'static str]) -> Self {
        Self::Choice
    }

    fn unknown_field(_: &str, _: &'static [&'static str]) -> Self {
        Self::Unknown
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault(_, message, detail) = self.fault();
        f.write_str(&message.replace("{}", &detail))
    }
}

impl std::error::Error for Mismatch {}
