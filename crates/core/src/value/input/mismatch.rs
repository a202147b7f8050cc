use std::fmt;

use serde::de::{self, Expected, Unexpected};

/// Why serde refused a value, and where. It never holds the value, which may be a password.
#[derive(Debug, Clone, PartialEq)]
pub struct Mismatch(Box<(Reason, Vec<Step>)>);

/// What serde said.
#[derive(Debug, Clone, PartialEq)]
pub enum Reason {
    /// A struct lacks this member.
    Missing(&'static str),
    /// A struct has no such member.
    Unknown,
    /// An enum has only these variants.
    Variant(&'static [&'static str]),
    /// The value is of another type than this one, in serde's words.
    Type(String),
    /// The value is of the right type, but is not this.
    Range(String),
    /// The type's own message.
    Other(String),
}

/// One step into a value.
#[derive(Debug, Clone, PartialEq)]
pub enum Step {
    /// To an object's member.
    Key(String),
    /// To a list's item.
    Index(usize),
}

impl Mismatch {
    fn new(reason: Reason) -> Self {
        Self(Box::new((reason, Vec::new())))
    }

    /// What serde said.
    pub fn reason(&self) -> &Reason {
        &self.0.0
    }

    /// The way to the value, from the outside in. It ends early where serde buffers its input.
    pub fn path(&self) -> impl Iterator<Item = &Step> {
        self.0.1.iter().rev()
    }

    #[cold]
    pub(super) fn inside(mut self, step: Step) -> Self {
        self.0.1.push(step);
        self
    }
}

impl de::Error for Mismatch {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(Reason::Other(message.to_string()))
    }

    fn invalid_type(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::new(Reason::Type(expected.to_string()))
    }

    fn invalid_value(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::new(Reason::Range(expected.to_string()))
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Self {
        Self::new(Reason::Type(expected.to_string()))
    }

    fn unknown_variant(_: &str, variants: &'static [&'static str]) -> Self {
        Self::new(Reason::Variant(variants))
    }

    fn unknown_field(_: &str, _: &'static [&'static str]) -> Self {
        Self::new(Reason::Unknown)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(Reason::Missing(name))
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reason() {
            // serde's own words, which `Patch` looks for.
            Reason::Missing(name) => write!(f, "missing field `{name}`"),
            Reason::Unknown => f.write_str("unknown field"),
            Reason::Variant(_) => f.write_str("unknown variant"),
            Reason::Type(expected) | Reason::Range(expected) => write!(f, "expected {expected}"),
            Reason::Other(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Mismatch {}
