use crate::model::Presence;
use crate::value::{Map, Value};

/// A JSON Schema of draft 2020-12. Its keywords and properties keep their order.
#[derive(Debug, Clone, PartialEq, Default)]
#[must_use]
pub struct Schema(Map<'static>);

impl Schema {
    /// Any value.
    pub fn any() -> Self {
        Self::default()
    }

    /// No value. As an optional property, it says that an object lacks that.
    pub fn none() -> Self {
        Self::any().with("not", Self::any())
    }

    /// Any value of a JSON type, such as `"integer"`.
    pub fn of_type(name: &'static str) -> Self {
        Self::any().with("type", name)
    }

    /// Any string.
    pub fn string() -> Self {
        Self::of_type("string")
    }

    /// An object, which has no properties yet.
    pub fn object() -> Self {
        Self::of_type("object")
    }

    /// An array of `items`.
    pub fn array(items: Self) -> Self {
        Self::of_type("array").with("items", items)
    }

    /// An array with one item for each of `places`.
    pub fn tuple(places: Vec<Self>) -> Self {
        let length = places.len();
        Self::array(Self::any_of(places.clone()))
            .with_some("prefixItems", (length > 0).then_some(places))
            .with("minItems", length)
            .with("maxItems", length)
    }

    /// An object with `values` under any keys.
    pub fn map(values: Self) -> Self {
        Self::object().with("additionalProperties", values)
    }

    /// This string alone.
    pub fn constant(text: impl Into<String>) -> Self {
        Self::string().with("const", text.into())
    }

    /// A value that fits at least one of `options`. With none, no value does.
    pub fn any_of(options: impl IntoIterator<Item = Self>) -> Self {
        let mut distinct: Vec<Self> = Vec::new();
        for option in options {
            if option == Self::any() {
                return option;
            }
            if !distinct.contains(&option) {
                distinct.push(option);
            }
        }
        match distinct.len() {
            0 => Self::none(),
            1 => distinct.remove(0),
            _ => Self::any().with("anyOf", distinct),
        }
    }

    /// Sets any keyword.
    pub fn with(mut self, keyword: &'static str, value: impl Into<Value<'static>>) -> Self {
        self.0.insert(keyword, value);
        self
    }

    /// Removes a keyword.
    pub fn without(self, keyword: &str) -> Self {
        Self(self.0.into_entries().filter(|(key, _)| key != keyword).collect())
    }

    /// Sets a keyword, if there is a value for it.
    pub(crate) fn with_some(self, keyword: &'static str, value: impl Into<Value<'static>>) -> Self {
        match value.into() {
            Value::Null => self,
            value => self.with(keyword, value),
        }
    }

    /// Adds a paragraph to the description, unless `text` is empty.
    pub fn described(self, text: &str) -> Self {
        match self.get("description").and_then(Value::as_str) {
            _ if text.is_empty() => self,
            Some(earlier) => {
                let both = format!("{earlier}\n\n{text}");
                self.with("description", both)
            }
            None => self.with("description", text.to_owned()),
        }
    }

    /// Adds a property that is required, optional or left out, as `presence` says.
    pub fn property(mut self, name: &str, schema: Self, presence: Presence) -> Self {
        if presence == Presence::Never {
            return self;
        }
        if let Some(Value::Object(properties)) = self.entry("properties", Map::new().into()) {
            properties.insert(name.to_owned(), schema);
        }
        if presence == Presence::Always
            && let Some(Value::Array(required)) = self.entry("required", Value::Array(Vec::new()))
            && required.iter().all(|known| known.as_str() != Some(name))
        {
            required.push(name.to_owned().into());
        }
        self
    }

    /// Adds a property that each object has.
    pub fn required(self, name: &str, schema: Self) -> Self {
        self.property(name, schema, Presence::Always)
    }

    /// Adds a property that an object may lack.
    pub fn optional(self, name: &str, schema: Self) -> Self {
        self.property(name, schema, Presence::Sometimes)
    }

    /// Adds an optional property of one schema under each of `names`.
    pub fn optionals(self, names: &[&str], schema: Self) -> Self {
        names.iter().fold(self, |object, name| object.optional(name, schema.clone()))
    }

    /// Adds an object that is left out when it is empty.
    pub fn unless_empty(self, name: &str, object: Self) -> Self {
        let presence = if object.get("required").is_some() {
            Presence::Always
        } else if object == Self::object() {
            Presence::Never
        } else {
            Presence::Sometimes
        };
        self.property(name, object, presence)
    }

    /// When `condition` holds, says that an object has more members than are listed.
    ///
    /// Otherwise nothing is said, so that a client's validator lets a later version add some.
    pub fn open_if(self, condition: bool) -> Self {
        if condition { self.with("additionalProperties", true) } else { self }
    }

    /// Allows `null` too.
    pub fn or_null(self) -> Self {
        let is_restricted =
            ["enum", "const", "allOf"].iter().any(|keyword| self.get(keyword).is_some());
        let Some(types) = self.get("type").filter(|_| !is_restricted) else {
            return Self::any_of([self, Self::of_type("null")]);
        };
        let mut types = types.as_list().to_vec();
        if !types.contains(&"null".into()) {
            types.push("null".into());
        }
        self.with("type", types)
    }

    /// The value of a keyword.
    pub fn get(&self, keyword: &str) -> Option<&Value<'static>> {
        self.0.get(keyword)
    }

    pub(crate) fn from_keywords(keywords: Map<'static>) -> Self {
        Self(keywords)
    }

    fn entry(
        &mut self,
        keyword: &'static str,
        empty: Value<'static>,
    ) -> Option<&mut Value<'static>> {
        if self.get(keyword).is_none() {
            self.0.insert(keyword, empty);
        }
        self.0.get_mut(keyword)
    }
}

impl From<Schema> for Value<'static> {
    fn from(schema: Schema) -> Self {
        Self::Object(schema.0)
    }
}
