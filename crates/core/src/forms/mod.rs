//! Forms, in HTML's vocabulary.

mod choice;
mod field;
mod form;
mod input_kind;
mod patch;

pub use choice::{Choice, Choices};
pub use field::Field;
pub use form::{Encoding, Form, ToForm};
pub use input_kind::InputKind;
pub use patch::{PATCH_TOKEN, Patch};
