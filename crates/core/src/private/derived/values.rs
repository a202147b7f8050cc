//! Turning a field into a [`Value`]: borrowed where its type is known, through serde otherwise.
//!
//! Method lookup makes the choice. `Probe(&x).to_value()` finds [`ByInto`] without an extra
//! reference, and falls back to [`BySerde`] with one.

use serde::Serialize;

use super::TypeProbe;
use crate::base::Error;
use crate::mapping::{ResourceBuilder, ToResource};
use crate::model::{Address, Description, check_segment};
use crate::text::Name;
use crate::value::{Map, Value};

#[derive(Debug)]
pub struct Probe<T>(pub T);

pub trait ByInto<'a> {
    fn to_value(self) -> Result<Value<'a>, Error>;
}

impl<'a, T: Into<Value<'a>>> ByInto<'a> for Probe<T> {
    #[inline]
    fn to_value(self) -> Result<Value<'a>, Error> {
        Ok(self.0.into())
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an attribute's value",
    note = "make it `Serialize`; or mark the field `#[relmap(has_one)]`, `#[relmap(has_many)]` or `#[relmap(skip)]`"
)]
pub trait AttributeValue: Serialize {}

#[diagnostic::do_not_recommend]
impl<T: Serialize> AttributeValue for T {}

pub trait BySerde<T> {
    fn to_value(self) -> Result<Value<'static>, Error>
    where
        T: AttributeValue;
}

impl<T> BySerde<T> for &Probe<T> {
    fn to_value(self) -> Result<Value<'static>, Error>
    where
        T: AttributeValue,
    {
        Value::from_serialize(&self.0)
    }
}

/// The serializer that a `serialize_with` function is given.
pub fn serializer() -> impl serde::Serializer<Ok = Value<'static>, Error = Error> {
    crate::value::serializer()
}

/// Adds each member of a `#[serde(flatten)]` field as an attribute.
pub fn flatten_value<'a>(
    resource: &mut ResourceBuilder<'a, '_>,
    field: &str,
    value: Value<'a>,
) -> Result<(), Error> {
    match value {
        Value::Null => {}
        Value::Object(map) => {
            for (name, value) in map.into_entries() {
                resource.attribute(&*name, value);
            }
        }
        _ => {
            return Err(Error::new(format!(
                "`{field}` is flattened, but it is not a struct or map"
            )));
        }
    }
    Ok(())
}

/// Sets the title from a field, unless that is null.
pub fn title(resource: &mut ResourceBuilder<'_, '_>, value: &Value<'_>) {
    if !value.is_null() {
        resource.title(value.to_text());
    }
}

/// Maps an enum's variant as the resource that it holds.
#[inline]
pub fn variant<'a, T: ToResource>(
    resource: &mut ResourceBuilder<'a, '_>,
    value: &'a T,
) -> Result<(), Error> {
    value.to_resource(resource.type_name(const { &T::DESCRIPTION }.type_name.to_name()))
}

/// Passes on a value that is a whole segment of a path.
#[inline(always)]
pub fn segment<'a>(name: &str, value: Value<'a>) -> Result<Value<'a>, Error> {
    check_segment(name, &value)?;
    Ok(value)
}

pub fn address_of(description: Description) -> Address {
    description.address()
}

pub fn origin_of(description: Description) -> &'static str {
    (description.derived().origin)()
}

/// Found by method lookup for a type that has a mapping, which a macro cannot see for itself.
pub trait IsResource {
    #[deprecated = "this type is a resource, and as an attribute it shows all that serde does, even its `#[relmap(skip)]` fields; mark the field `#[relmap(has_one)]`, `#[relmap(has_many)]` or `#[relmap(flatten)]`, or `#[relmap(attribute)]` if that is meant"]
    fn used_as_attribute(&self) {}
}

impl<T: ToResource + ?Sized> IsResource for &TypeProbe<T> {}

pub trait NoResource {
    fn used_as_attribute(&self) {}
}

impl<T: ?Sized> NoResource for TypeProbe<T> {}

/// The members of what a `meta` function returned.
pub fn meta_members(value: Value<'_>) -> Result<impl Iterator<Item = (Name, Value<'_>)>, Error> {
    let map = match value {
        Value::Null => Map::new(),
        Value::Object(map) => map,
        _ => return Err(Error::new("a `meta` function must return a struct, a map or `None`")),
    };
    Ok(map.into_entries().map(|(name, value)| (Name::from(&*name), value)))
}
