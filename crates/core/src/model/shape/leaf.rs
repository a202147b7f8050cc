use std::any::type_name;

use crate::model::InputKind;
use crate::value::{Input, Trial, Value, Wants};

/// A value whose inside is not described.
#[derive(Debug, Clone)]
pub struct Leaf {
    /// What it is in JSON.
    pub kind: LeafKind,
    /// What its text means.
    pub format: Option<TextFormat>,
    /// Its type's `Deserialize` impl, if it has one.
    pub trial: Option<Trial>,
    /// Its type's own JSON Schema.
    pub schema: Option<Box<Value<'static>>>,
    /// The values of its type, if that is an enum without data.
    pub enumeration: Option<Box<Enumeration>>,
}

/// An enum without data.
#[derive(Debug, Clone)]
pub struct Enumeration {
    /// Its path in Rust.
    pub rust_name: &'static str,
    /// Its doc comment.
    pub doc: &'static str,
    /// Its values, in the direction that is described.
    pub values: Vec<Value<'static>>,
}

/// What a [`Leaf`] is in JSON.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LeafKind {
    /// Its type is out of sight, and converts what it is given as it is deserialized.
    Unknown,
    /// Its type decides by what it is given.
    Any,
    /// Any JSON at all.
    Json,
    /// An object or a list, which a form holds as JSON text.
    Composite,
    /// A string.
    Text,
    /// A number without a fraction.
    Integer,
    /// Any number.
    Number,
    /// `true` or `false`.
    Bool,
    /// An upload.
    File,
}

/// The meanings of text that relmap knows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextFormat {
    /// A UUID.
    Uuid,
    /// An absolute URL.
    Url,
    /// A number whose every digit counts.
    Decimal,
    /// A day.
    Date,
    /// A time of day.
    Time,
    /// A day and a time without a zone.
    LocalDateTime,
    /// An instant, as in RFC 3339.
    DateTime,
}

/// By crate and type. Names need no feature or dependency, fit every version of those crates, and
/// see through aliases such as SeaORM's.
const KNOWN_TYPES: [(&str, &str, TextFormat); 16] = [
    ("uuid", "Uuid", TextFormat::Uuid),
    ("url", "Url", TextFormat::Url),
    ("rust_decimal", "Decimal", TextFormat::Decimal),
    ("chrono", "NaiveDate", TextFormat::Date),
    ("chrono", "NaiveTime", TextFormat::Time),
    ("chrono", "NaiveDateTime", TextFormat::LocalDateTime),
    ("chrono", "DateTime", TextFormat::DateTime),
    ("time", "Date", TextFormat::Date),
    ("time", "Time", TextFormat::Time),
    ("time", "PrimitiveDateTime", TextFormat::LocalDateTime),
    ("time", "OffsetDateTime", TextFormat::DateTime),
    ("time", "UtcDateTime", TextFormat::DateTime),
    ("jiff", "Date", TextFormat::Date),
    ("jiff", "Time", TextFormat::Time),
    ("jiff", "DateTime", TextFormat::LocalDateTime),
    ("jiff", "Timestamp", TextFormat::DateTime),
];

impl TextFormat {
    /// A value in this format.
    pub fn example(self) -> &'static str {
        match self {
            Self::Uuid => "67e55044-10b1-426f-9247-bb680e5fe0c8",
            Self::Url => "https://example.com/",
            Self::Decimal => "19.99",
            Self::Date => "2030-12-31",
            Self::Time => "23:59:00",
            Self::LocalDateTime => "2030-12-31T23:59:00",
            Self::DateTime => "2030-12-31T23:59:00Z",
        }
    }

    pub(super) fn input_kind(self) -> Option<InputKind> {
        match self {
            Self::Url => Some(InputKind::Url),
            Self::Date => Some(InputKind::Date),
            Self::Time => Some(InputKind::Time),
            Self::LocalDateTime => Some(InputKind::DatetimeLocal),
            Self::Uuid | Self::Decimal | Self::DateTime => None,
        }
    }
}

impl Leaf {
    /// One of which only the kind is known.
    pub const fn new(kind: LeafKind) -> Self {
        Self { kind, format: None, trial: None, schema: None, enumeration: None }
    }

    /// One of a type that declares nothing, read as `trial` reads it.
    pub fn of<T: ?Sized>(trial: Option<Trial>) -> Self {
        let path = type_name::<T>().split('<').next().unwrap_or_default();
        let (krate, name) = (path.split("::").next(), path.rsplit("::").next());
        let known =
            KNOWN_TYPES.iter().find(|known| (Some(known.0), Some(known.1)) == (krate, name));
        let mut leaf = Self {
            trial,
            ..Self::new(trial.map_or(LeafKind::Unknown, |trial| kind(trial.wants())))
        };
        // Features and `with` modules change how these types are spelled.
        if let Some(&(_, _, format)) = known
            && trial.is_none_or(|trial| trial.takes_sample(Input::Text(format.example())))
        {
            leaf.kind = LeafKind::Text;
            leaf.format = Some(format);
        }
        if (krate, name) == (Some("serde_json"), Some("Value")) && leaf.kind == LeafKind::Any {
            leaf.kind = LeafKind::Json;
        }
        leaf
    }

    /// The names of its variants, if its type is an enum that serde reads from those alone.
    pub fn unit_variants(&self) -> Option<&'static [&'static str]> {
        let trial = self.trial.filter(|trial| trial.wants() == Wants::Enum)?;
        let names = trial.variants()?;
        names.iter().all(|name| trial.takes_sample(Input::Text(name))).then_some(names)
    }

    /// Whether a form holds `value` as JSON text.
    pub fn is_json_text(&self, value: &Value<'_>) -> bool {
        matches!(self.kind, LeafKind::Json | LeafKind::Composite)
            || self.kind == LeafKind::Any && matches!(value, Value::Array(_) | Value::Object(_))
    }
}

fn kind(wants: Wants) -> LeafKind {
    match wants {
        Wants::Anything | Wants::Enum => LeafKind::Any,
        Wants::Bool => LeafKind::Bool,
        Wants::Integer => LeafKind::Integer,
        Wants::Float => LeafKind::Number,
        Wants::Text => LeafKind::Text,
        Wants::List | Wants::Tuple | Wants::Map | Wants::Struct(_) => LeafKind::Composite,
    }
}
