//! A resource to the application's own type.

use serde::de::DeserializeOwned;

use super::deserializer::Data;
use super::{Cardinality, Relation, Resource};
use crate::base::Error;
use crate::text::path_step;
use crate::value::{Map, Value};

impl Relation<'_> {
    /// The targets as [`Resource::to_data`] nests them.
    pub fn to_data(&self) -> Value<'_> {
        let mut targets = self.targets().map(Resource::to_target);
        match self.cardinality() {
            Cardinality::One => targets.next().unwrap_or_default(),
            Cardinality::Many => Value::Array(targets.collect()),
        }
    }
}

impl Resource<'_> {
    /// Reads the id, attributes and loaded relations into `T`, as if they were one JSON object.
    ///
    /// An embedded target is an object, and a reference is its id or, lacking one, its URL. So is an
    /// embedded target where `T` asks for a string or a number. Text converts to the type asked for, since JSON:API ids are always strings.
    ///
    /// # Errors
    /// When they do not fit `T`. The error has a [pointer](Error::pointer).
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, Error> {
        let data = Data::Resource(self);
        // Tracking the path is slow, and is needed only for an error.
        T::deserialize(data).or_else(|_| serde_path_to_error::deserialize(data)).map_err(|error| {
            let pointer: String = error.path().iter().map(path_step).collect();
            Error::new(error.into_inner()).with_pointer(pointer)
        })
    }

    /// The id and attributes, with the loaded relations nested under their names.
    pub fn to_data(&self) -> Value<'_> {
        let mut data: Map<'_> = self.id().map(|id| ("id", id)).into_iter().collect();
        for attribute in self.attributes() {
            data.insert(attribute.name().as_str(), attribute.value());
        }
        for relation in self.relations().filter(|relation| relation.is_loaded()) {
            data.insert(relation.name().as_str(), relation.to_data());
        }
        Value::Object(data)
    }

    fn to_target(&self) -> Value<'_> {
        match (self.is_reference(), self.id()) {
            (false, _) => self.to_data(),
            (true, Some(id)) => id.into(),
            (true, None) => self.href().map(|href| href.as_str()).into(),
        }
    }
}
