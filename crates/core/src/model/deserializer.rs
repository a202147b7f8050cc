//! A resource to any `Deserialize` type, as if it were what [`Resource::to_data`] gives.
//!
//! Only what the type asks for is walked, which matters where many resources share a large one.

use serde::de::value::{Error, MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, IntoDeserializer, Visitor};

use super::{Cardinality, Relation, Resource};
use crate::value::{Value, ValueDeserializer};

#[derive(Clone, Copy)]
pub(super) enum Data<'v> {
    Value(&'v Value<'v>),
    Url(&'v str),
    Resource(&'v Resource<'v>),
    Targets(&'v Relation<'v>),
}

const NULL: Data<'_> = Data::Value(&Value::Null);

impl<'v> Data<'v> {
    fn of_relation(relation: &'v Relation<'v>) -> Self {
        match relation.cardinality() {
            Cardinality::One => relation.targets().next().map_or(NULL, Self::of_target),
            Cardinality::Many => Self::Targets(relation),
        }
    }

    fn of_target(target: &'v Resource<'v>) -> Self {
        if target.is_reference() {
            Self::key_of(target).unwrap_or(NULL)
        } else {
            Self::Resource(target)
        }
    }

    fn key_of(target: &'v Resource<'v>) -> Option<Self> {
        target.id().map(Self::Value).or_else(|| Some(Self::Url(target.href()?.as_str())))
    }
}

/// A loaded relation hides an attribute of its name, and either hides the id.
fn members<'v>(
    resource: &'v Resource<'v>,
) -> MapDeserializer<'v, impl Iterator<Item = (impl IntoDeserializer<'v, Error>, Data<'v>)>, Error>
{
    let relations = resource.relations().filter(|relation| relation.is_loaded());
    let relation_bits = relations.clone().fold(0, |bits, relation| bits | relation.name.bit());
    let hiding = relations.clone();
    let attributes = resource.attributes().filter(move |attribute| {
        relation_bits & attribute.name.bit() == 0
            || hiding.clone().all(|relation| relation.name != attribute.name)
    });
    let has_own_id =
        resource.attribute("id").is_some() || relations.clone().any(|it| it.name() == "id");
    let id = resource.id().filter(|_| !has_own_id).map(|id| ("id", Data::Value(id)));
    let all = id
        .into_iter()
        .chain(attributes.map(|attribute| (attribute.name.as_str(), Data::Value(&attribute.value))))
        .chain(relations.map(|relation| (relation.name.as_str(), Data::of_relation(relation))));
    MapDeserializer::new(all.map(|(name, data)| (ValueDeserializer::key(name), data)))
}

/// Where a scalar is asked for, an embedded resource gives its id, as a reference does.
macro_rules! scalars {
    ($($method:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
            let key = match self {
                Self::Resource(resource) => Self::key_of(resource).unwrap_or(self),
                other => other,
            };
            match key {
                Self::Value(value) => ValueDeserializer::new(value).$method(visitor),
                other => other.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'v> Deserializer<'v> for Data<'v> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Self::Value(value) => ValueDeserializer::new(value).deserialize_any(visitor),
            Self::Url(url) => visitor.visit_borrowed_str(url),
            Self::Resource(resource) => members(resource).deserialize_any(visitor),
            Self::Targets(relation) => {
                SeqDeserializer::new(relation.targets().map(Self::of_target))
                    .deserialize_any(visitor)
            }
        }
    }

    scalars!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    scalars!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    scalars!(deserialize_f32 deserialize_f64 deserialize_bool deserialize_str deserialize_string);

    fn deserialize_option<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Self::Value(Value::Null) => visitor.visit_none(),
            other => visitor.visit_some(other),
        }
    }

    fn deserialize_seq<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Self::Value(value) => ValueDeserializer::new(value).deserialize_seq(visitor),
            Self::Targets(_) => self.deserialize_any(visitor),
            lone => SeqDeserializer::new(std::iter::once(lone)).deserialize_any(visitor),
        }
    }

    fn deserialize_map<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Self::Value(value) => ValueDeserializer::new(value).deserialize_map(visitor),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'v>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'v>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self {
            Self::Value(value) => {
                ValueDeserializer::new(value).deserialize_enum(name, variants, visitor)
            }
            Self::Url(url) => visitor.visit_enum(url.into_deserializer()),
            Self::Resource(resource) => {
                visitor.visit_enum(MapAccessDeserializer::new(members(resource)))
            }
            Self::Targets(_) => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'v>>
        char bytes byte_buf unit unit_struct tuple tuple_struct struct identifier
    }
}

impl<'v> IntoDeserializer<'v, Error> for Data<'v> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
