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

pub trait ByInto<'a>: Sized {
    fn converted(self) -> Value<'a>;

    #[inline(always)]
    fn to_value(self) -> Result<Value<'a>, Error> {
        Ok(self.converted())
    }

    #[inline(always)]
    fn overwrite(self, stale: &mut Value<'a>) -> Result<(), Error> {
        stale.set_with(|| self.converted());
        Ok(())
    }

    #[inline(always)]
    fn or_known(self, _: &Value<'_>) -> Result<Value<'a>, Error> {
        self.to_value()
    }

    #[inline(always)]
    fn overwrite_or_copy(self, stale: &mut Value<'a>, _: &Value<'_>) -> Result<(), Error> {
        self.overwrite(stale)
    }
}

impl<'a, T: Into<Value<'a>>> ByInto<'a> for Probe<T> {
    #[inline(always)]
    fn converted(self) -> Value<'a> {
        self.0.into()
    }
}

macro_rules! lists {
    ($($item:ty),*) => {$(
        impl<'a> Probe<&'a Vec<$item>> {
            /// Method lookup finds it first. It lends the items, in the stale list.
            #[inline]
            pub fn overwrite(self, stale: &mut Value<'a>) -> Result<(), Error> {
                let items = stale.make_array();
                while let Some(item) = items.pop() {
                    item.discard();
                }
                items.extend(self.0.iter().map(Value::from));
                Ok(())
            }
        }
    )*};
}

lists!(String, u32, u64, i32, i64, f64);

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an attribute's value",
    note = "make it `Serialize`; or mark the field `#[relmap(has_one)]`, `#[relmap(has_many)]` or `#[relmap(skip)]`"
)]
pub trait AttributeValue: Serialize {}

#[diagnostic::do_not_recommend]
impl<T: Serialize> AttributeValue for T {}

pub trait BySerde<T>: Sized {
    fn to_value(self) -> Result<Value<'static>, Error>
    where
        T: AttributeValue;

    fn overwrite(self, stale: &mut Value<'_>) -> Result<(), Error>
    where
        T: AttributeValue;

    /// For the field that `id` was made from, which is not serialized again.
    #[inline(always)]
    fn or_known<'i>(self, id: &'i Value<'_>) -> Result<Value<'i>, Error> {
        Ok(id.into())
    }

    /// As [`overwrite`](Self::overwrite), for the field that `id` was made from.
    #[inline]
    fn overwrite_or_copy<'a>(self, stale: &mut Value<'a>, id: &Value<'a>) -> Result<(), Error> {
        match id {
            Value::String(text) => return text.serialize(stale.overwriter()),
            other => stale.set(other.clone()),
        }
        Ok(())
    }
}

impl<T> BySerde<T> for &Probe<T> {
    #[inline]
    fn to_value(self) -> Result<Value<'static>, Error>
    where
        T: AttributeValue,
    {
        Value::from_serialize(&self.0)
    }

    #[inline(always)]
    fn overwrite(self, stale: &mut Value<'_>) -> Result<(), Error>
    where
        T: AttributeValue,
    {
        self.0.serialize(stale.overwriter())
    }
}

/// The serializer that a `serialize_with` function is given.
#[inline]
pub fn serializer(target: &mut Value<'_>) -> impl serde::Serializer<Ok = (), Error = Error> {
    target.overwriter()
}

#[inline]
pub fn shows_forms(resource: &ResourceBuilder<'_, '_>) -> bool {
    resource.shows_forms()
}

/// Maps a flattened field or a variant, into the resource of its owner.
#[inline]
pub fn part<'a, T: ToResource>(
    resource: &mut ResourceBuilder<'a, '_>,
    value: &'a T,
) -> Result<(), Error> {
    resource.is_derived &= T::__IS_DERIVED;
    value.to_resource(resource)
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

/// As [`flatten_value`], and remembers the keys, so that an edit form can hold the entries.
pub fn flatten_map<'a>(
    resource: &mut ResourceBuilder<'a, '_>,
    field: &str,
    value: Value<'a>,
) -> Result<(), Error> {
    if let Value::Object(map) = &value {
        map.iter().for_each(|(key, _)| resource.map_key(key));
    }
    flatten_value(resource, field, value)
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
    resource.describe_by(|| T::DESCRIPTION);
    part(resource.type_name(const { &T::DESCRIPTION }.type_name.to_name()), value)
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

/// Whether a field always has a value for a template. Going by the name sees through aliases.
pub fn is_never_null<S, T: ?Sized>(_: fn(&S) -> &T) -> bool {
    let name = std::any::type_name::<T>();
    !["Option<", "Patch<", "Vec<", "::Value"].iter().any(|nullable| name.contains(nullable))
}
