//! What a `Deserialize` type takes, as in `Path<T>` and `Query<T>`, found by feeding it samples.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use relmap::format::schema::{Presence, Schema};
use relmap::{Field, InputKind};
use relmap_core::__private::describe::leaf_schema;
use relmap_core::__private::shape::{Leaf, Mismatch, Reason, Trial};
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};
use serde::forward_to_deserialize_any;

#[derive(Debug, Clone)]
pub(crate) enum Probed {
    /// A tuple, or one value.
    Positional(Vec<Schema>),
    Named(Vec<ProbedField>),
    /// A map, or a struct with a flattened field.
    Unknown,
}

#[derive(Debug, Clone)]
pub(crate) struct ProbedField {
    pub(crate) name: &'static str,
    pub(crate) schema: Schema,
    pub(crate) presence: Presence,
}

impl Probed {
    pub(crate) fn of<T: DeserializeOwned>() -> Self {
        let first = attempt::<T>(&[]);
        match first.layout {
            Layout::Unknown => Self::Unknown,
            Layout::Places(count) => {
                // A sample that is refused hides the places after it.
                let mut schemas = first.schemas;
                schemas.resize(count, Schema::string());
                Self::Positional(schemas)
            }
            Layout::Fields(names) => {
                let required = required::<T>();
                let field = |name: &&'static str| ProbedField {
                    name,
                    schema: attempt::<T>(&[name]).schemas.pop().unwrap_or_default(),
                    presence: Presence::always_if(required.contains(name)),
                };
                Self::Named(names.iter().filter(|name| !is_alias::<T>(name)).map(field).collect())
            }
        }
    }

    pub(crate) fn fields(&self) -> &[ProbedField] {
        if let Self::Named(fields) = self { fields } else { &[] }
    }

    /// That of the path's variable `name`, which stands at `place`.
    pub(crate) fn variable(&self, name: &str, place: usize) -> Option<&Schema> {
        match self {
            Self::Positional(schemas) => schemas.get(place),
            _ => self.fields().iter().find(|field| field.name == name).map(|field| &field.schema),
        }
    }

    pub(crate) fn object(&self) -> Schema {
        let add = |object: Schema, field: &ProbedField| {
            object.property(field.name, field.schema.clone(), field.presence)
        };
        match self {
            Self::Named(fields) => fields.iter().fold(Schema::object(), add),
            _ => Schema::any(),
        }
    }
}

/// serde names one missing field at a time.
fn required<T: DeserializeOwned>() -> Vec<&'static str> {
    let mut names = Vec::new();
    while let Some(Reason::Missing(name)) = attempt::<T>(&names).refusal
        && !names.contains(&name)
    {
        names.push(name);
    }
    names
}

/// serde reports a repeated alias under its field's own name.
fn is_alias<T: DeserializeOwned>(name: &'static str) -> bool {
    let Some(Reason::Other(message)) = attempt::<T>(&[name, name]).refusal else { return false };
    message.starts_with("duplicate field") && !message.contains(&format!("`{name}`"))
}

#[derive(Default)]
struct Findings {
    layout: Layout,
    /// Of each value that was asked for, in order.
    schemas: Vec<Schema>,
    refusal: Option<Reason>,
}

#[derive(Default)]
enum Layout {
    #[default]
    Unknown,
    Places(usize),
    Fields(&'static [&'static str]),
}

/// Deserializes a `T`. A struct is given the fields `given`.
fn attempt<T: DeserializeOwned>(given: &[&'static str]) -> Findings {
    let findings = RefCell::default();
    let sample = Sample { findings: &findings, top: Some(given) };
    // An impl that unwraps has asked by the time that it panics.
    let outcome = catch_unwind(AssertUnwindSafe(|| T::deserialize(sample).err()));
    Findings {
        refusal: outcome.ok().flatten().map(|error| error.reason().clone()),
        ..findings.into_inner()
    }
}

/// Notes what it is asked for, and answers with a value of that kind.
#[derive(Clone, Copy)]
struct Sample<'s> {
    findings: &'s RefCell<Findings>,
    /// The fields to give, while this is the whole value.
    top: Option<&'s [&'static str]>,
}

impl Sample<'_> {
    fn note(self, schema: Schema) {
        let mut findings = self.findings.borrow_mut();
        if self.top.is_some() {
            findings.layout = Layout::Places(1);
        }
        findings.schemas.push(schema);
    }

    fn note_leaf(self, leaf: &Leaf) {
        self.note(leaf_schema(leaf, &Field::new("", InputKind::Text)));
    }

    fn inner(self) -> Self {
        Self { top: None, ..self }
    }

    /// For what is not looked into.
    fn give_up<T>(self, schema: Schema) -> Result<T, Mismatch> {
        if self.top.is_none() {
            self.note(schema);
        }
        Err(Mismatch::custom("there is no sample of it"))
    }
}

macro_rules! scalars {
    ($($method:ident $visit:ident $ty:ty = $sample:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
            self.note_leaf(&Leaf::of::<$ty>(Some(Trial::of::<$ty>())));
            visitor.$visit($sample)
        }
    )*};
}

impl<'de> Deserializer<'de> for Sample<'_> {
    type Error = Mismatch;

    scalars! {
        deserialize_bool visit_bool bool = true;
        deserialize_i8 visit_i8 i8 = 1;
        deserialize_i16 visit_i16 i16 = 1;
        deserialize_i32 visit_i32 i32 = 1;
        deserialize_i64 visit_i64 i64 = 1;
        deserialize_i128 visit_i128 i128 = 1;
        deserialize_u8 visit_u8 u8 = 1;
        deserialize_u16 visit_u16 u16 = 1;
        deserialize_u32 visit_u32 u32 = 1;
        deserialize_u64 visit_u64 u64 = 1;
        deserialize_u128 visit_u128 u128 = 1;
        deserialize_f32 visit_f32 f32 = 1.0;
        deserialize_f64 visit_f64 f64 = 1.0;
    }

    forward_to_deserialize_any!(char str string bytes byte_buf unit unit_struct identifier ignored_any);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        let leaf = Leaf::of::<V::Value>(None);
        self.note_leaf(&leaf);
        visitor.visit_str(leaf.format.map_or("1", |format| format.example()))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        self.note(Schema::string().with("enum", names.to_vec()));
        visitor.visit_enum(names.first().copied().unwrap_or_default().into_deserializer())
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if self.top.is_some() {
            return self.give_up(Schema::any());
        }
        self.note(Schema::array(Schema::any()));
        visitor.visit_seq(SeqDeserializer::new(std::iter::empty::<Self>()))
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        if self.top.is_none() {
            return self.give_up(Schema::array(Schema::any()));
        }
        self.findings.borrow_mut().layout = Layout::Places(length);
        visitor.visit_seq(SeqDeserializer::new(std::iter::repeat_n(self.inner(), length)))
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Mismatch> {
        self.give_up(Schema::object().open_if(true))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        let Some(given) = self.top else { return self.deserialize_map(visitor) };
        self.findings.borrow_mut().layout = Layout::Fields(names);
        visitor.visit_map(MapDeserializer::new(given.iter().map(|name| (*name, self.inner()))))
    }
}

impl IntoDeserializer<'_, Mismatch> for Sample<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
