//! Reading what [`MarkupWriter::xml_value`](crate::write::MarkupWriter::xml_value) writes.

use indexmap::IndexMap;

use super::Element;
use crate::value::{Map, Value};

impl Element<'_> {
    /// Its content as RFC 9457's XML has values: text, children called `i` as an array, and other
    /// children as an object. XML has no types, so every scalar is a string.
    pub fn to_value(self) -> Value<'static> {
        if self.attribute("xsi:nil") == Some("true") && self.size() == 1 {
            return Value::Null;
        }
        for (name, _) in self.attributes().filter(|(name, _)| !name.starts_with("xmlns")) {
            self.warn(format!("the attribute `{name}` is dropped"));
        }
        if self.children().next().is_none() {
            return self.text().into();
        }
        if self.children().all(|child| child.name() == "i") {
            self.warn_of_own_text();
            return Value::Array(self.children().map(Self::to_value).collect());
        }
        self.to_members(|_| true).into()
    }

    /// Those of its children for which `is_member` holds, as an object's members. A name that
    /// repeats makes an array.
    pub fn to_members(self, is_member: impl Fn(Self) -> bool) -> Map<'static> {
        self.warn_of_own_text();
        let mut groups: IndexMap<String, Vec<Value<'static>>> = IndexMap::new();
        for child in self.children().filter(|child| is_member(*child)) {
            if child.local_name() != child.name() {
                child.warn("its namespace is dropped");
            }
            let group = groups.entry(decoded_name(child.local_name())).or_default();
            if group.len() == 1 {
                child.warn(
                    "read as an array with those of its name, which is written as `i` elements",
                );
            }
            group.push(child.to_value());
        }
        let join = |mut group: Vec<Value<'static>>| {
            if group.len() == 1 { group.pop().into() } else { Value::Array(group) }
        };
        groups.into_iter().map(|(name, group)| (name, join(group))).collect()
    }

    fn warn_of_own_text(self) {
        if !self.own_text().trim().is_empty() {
            self.warn("the text between its elements is dropped");
        }
    }
}

/// Undoes [`MarkupWriter::xml_name`](crate::write::MarkupWriter::xml_name).
fn decoded_name(encoded: &str) -> String {
    let mut name = String::new();
    let mut rest = encoded;
    while let Some((before, after)) = rest.split_once("_x") {
        name.push_str(before);
        let digits = after.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        let character = u32::from_str_radix(&after[..digits], 16).ok().and_then(char::from_u32);
        match character.zip(after[digits..].strip_prefix('_')).filter(|_| digits >= 4) {
            Some((character, after)) => {
                name.push(character);
                rest = after;
            }
            None => {
                name.push_str("_x");
                rest = after;
            }
        }
    }
    name + rest
}
