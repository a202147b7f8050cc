use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};
use serde_json::Value;

use super::ToResource;
use crate::model::{Description, Variables, is_url};

/// The value of an input that sets a relation to a `T`: its URL, its id, or JSON:API's type and id.
///
/// Unlike a plain id, it keeps the variables of the URL, such as a slug or a parent, and which of
/// an enum's types the target has. It does not know whether the target exists.
pub struct Reference<T> {
    target: Description,
    id: Option<String>,
    variables: Variables,
    of: PhantomData<fn() -> T>,
}

impl<T> Reference<T> {
    /// The target's type, before the naming policy.
    pub fn type_name(&self) -> &'static str {
        self.target.type_name()
    }

    /// Whether the target is a `V`.
    pub fn is<V: ToResource>(&self) -> bool {
        self.target == V::DESCRIPTION
    }

    /// The target's id. `None` if it was named by a URL that does not hold it, or it is no `I`.
    pub fn id<I: FromStr>(&self) -> Option<I> {
        self.id.as_ref()?.parse().ok()
    }

    /// A variable of the target's `href`. `None` if it was named by an id that does not hold it, or
    /// it is no `I`.
    pub fn variable<I: FromStr>(&self, name: &str) -> Option<I> {
        self.variables.get(name)?.parse().ok()
    }
}

impl<T: ToResource> Reference<T> {
    fn from_url(url: &str) -> Result<Self, String> {
        let (target, variables) = T::DESCRIPTION
            .locate(url)
            .ok_or_else(|| format!("it is not the URL of one of {}", Self::names()))?;
        let address = target.address();
        // A tuple's id is JSON, and a URL does not tell which of its parts are numbers.
        let is_tuple = address.id_parts(&variables).is_some();
        let id = if is_tuple { None } else { address.id_of(&variables) };
        Ok(Self { target, id, variables: address.with_id_parts(variables), of: PhantomData })
    }

    fn from_id(type_name: Option<&str>, id: &Value) -> Result<Self, String> {
        let mut types = T::DESCRIPTION.types();
        types.retain(|known| type_name.is_none_or(|name| known.type_name() == name));
        let is_id = id.is_string() || id.is_i64() || id.is_u64();
        let ([target], true) = (&types[..], is_id) else {
            return Err(format!("give the URL, or the type and id, of one of {}", Self::names()));
        };
        let id = id.as_str().map_or_else(|| id.to_string(), str::to_owned);
        let address = target.address();
        let mut splits = address.variables_of(&id);
        splits.retain(|split| address.has_every_part(split));
        if id.is_empty() || splits.is_empty() {
            return Err(format!("it is not the id of one of {}", Self::names()));
        }
        // An id that can be split in two ways says nothing of its parts.
        let is_plain = splits.len() == 1 || id.starts_with(['[', '{']);
        let variables = if is_plain { splits.swap_remove(0) } else { Variables::default() };
        Ok(Self { target: *target, id: Some(id), variables, of: PhantomData })
    }

    fn names() -> String {
        let names: Vec<String> =
            T::DESCRIPTION.types().iter().map(|known| format!("`{}`", known.type_name())).collect();
        names.join(" or ")
    }
}

impl<'de, T: ToResource> Deserialize<'de> for Reference<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let reference = match Value::deserialize(deserializer)? {
            Value::String(text) if is_url(&text) => Self::from_url(&text),
            Value::Object(map) => Self::from_id(
                map.get("type").and_then(Value::as_str),
                map.get("id").unwrap_or(&Value::Null),
            ),
            id => Self::from_id(None, &id),
        };
        reference.map_err(de::Error::custom)
    }
}

impl<T> Clone for Reference<T> {
    fn clone(&self) -> Self {
        Self { id: self.id.clone(), variables: self.variables.clone(), ..*self }
    }
}

impl<T> PartialEq for Reference<T> {
    fn eq(&self, other: &Self) -> bool {
        (self.target, &self.id, &self.variables) == (other.target, &other.id, &other.variables)
    }
}

impl<T> fmt::Debug for Reference<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Reference")
            .field(&self.type_name())
            .field(&self.id)
            .field(&self.variables)
            .finish()
    }
}
