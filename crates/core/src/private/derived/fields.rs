//! Inferring a form field from a Rust type, by the method lookup that `values` explains.

use std::marker::PhantomData;

use crate::model::{Choices, Declaration, Field, InputKind};

/// A type that knows its input.
pub trait FieldType {
    fn configure(field: Field) -> Field;
}

macro_rules! field_types {
    ($($($ty:ty),+ => |$field:ident| $configure:expr;)*) => {$($(
        impl FieldType for $ty {
            fn configure($field: Field) -> Field {
                $configure
            }
        }
    )+)*};
}

field_types! {
    u8, u16, i8, i16 => |field| integer(field).with_min(Self::MIN).with_max(Self::MAX);
    u32, u64, u128, usize => |field| integer(field).with_min(0);
    i32, i64, i128, isize => |field| integer(field);
    f32, f64 => |field| field.with_kind(InputKind::Number);
    // A required checkbox would have to be ticked.
    bool => |field| field.with_kind(InputKind::Checkbox).with_required(false);
}

fn integer(field: Field) -> Field {
    field.with_kind(InputKind::Number).with_step(1)
}

#[derive(Debug)]
pub struct TypeProbe<T>(pub PhantomData<T>);

pub trait ByFieldType {
    fn configure(&self, field: Field) -> Field;
}

impl<T: FieldType> ByFieldType for &&TypeProbe<T> {
    fn configure(&self, field: Field) -> Field {
        T::configure(field)
    }
}

pub trait ByChoices {
    fn configure(&self, field: Field) -> Field;
}

impl<T: Choices> ByChoices for &TypeProbe<T> {
    fn configure(&self, field: Field) -> Field {
        field.with_choices(T::choices())
    }
}

pub trait ByDefault {
    fn configure(&self, field: Field) -> Field {
        field
    }
}

impl<T> ByDefault for TypeProbe<T> {}

pub fn declare(mut field: Field, aliases: &'static [&'static str], is_nullable: bool) -> Field {
    field.declaration = Declaration { aliases, is_nullable };
    field
}

pub fn declaration(field: &Field) -> Declaration {
    field.declaration
}

pub fn relation_stem(field: &Field) -> Option<String> {
    field.relation_stem()
}
