//! Transit's values as the JSON that serde would have for them.

use relmap_core::format::Node;
use relmap_core::{Map, Number, Value};

use crate::instant;
use crate::values::SPECIAL;

/// Decodes values. What JSON has no counterpart for is read as its representation, and noted.
#[derive(Default)]
pub(super) struct Decoder<'n> {
    /// The first such place.
    pub(super) doubt: Option<Node<'n>>,
}

/// Decodes a value of a response, whose own spelling is kept.
pub(super) fn decode(node: Node<'_>) -> Value<'static> {
    Decoder::default().value(node)
}

/// The text of a string, keyword, URI or the like.
pub(super) fn text(node: Node<'_>) -> Option<String> {
    node.as_str().map(|_| decode(node).to_text().into_owned())
}

/// Whether Transit gives it no other meaning than JSON does.
pub(super) fn is_plain(node: Node<'_>) -> bool {
    if node.is_object() {
        return node.members().all(|(key, member)| !key.starts_with(SPECIAL) && is_plain(member));
    }
    if node.is_array() {
        return node.items().all(is_plain);
    }
    node.if_str().is_none_or(|text| !text.starts_with(SPECIAL))
}

/// The tag and the representation of a tagged value.
pub(super) fn tagged(node: Node<'_>) -> Option<(&str, Node<'_>)> {
    if !node.is_object() || node.count() != 1 {
        return None;
    }
    let (key, content) = node.members().next()?;
    Some((key.strip_prefix("~#")?, content))
}

impl<'n> Decoder<'n> {
    pub(super) fn value(&mut self, node: Node<'n>) -> Value<'static> {
        if let Some(text) = node.if_str() {
            return self.scalar(text, node);
        }
        if let Some((tag, content)) = tagged(node) {
            return self.composite(tag, content);
        }
        if node.is_array() {
            let mut items = vec![Value::Null; node.count()];
            for (index, item) in node.indexed_items() {
                items[index] = self.value(item);
            }
            return Value::Array(items);
        }
        if !node.is_object() {
            return node.to_value();
        }
        let mut map = Map::new();
        for (key, member) in node.members() {
            if map.insert(self.key(key, member), self.value(member)).is_some() {
                self.note(member, "read in place of an earlier key with the same text");
            }
        }
        map.into()
    }

    pub(super) fn key(&mut self, key: &str, member: Node<'n>) -> String {
        self.scalar(key, member).to_text().into_owned()
    }

    fn note(&mut self, node: Node<'n>, message: &str) {
        node.warn(message);
        self.doubt.get_or_insert(node);
    }

    fn scalar(&mut self, text: &str, node: Node<'n>) -> Value<'static> {
        let mut characters = text.chars();
        let (Some('~'), Some(tag)) = (characters.next(), characters.next()) else {
            return text.to_owned().into();
        };
        let content = characters.as_str();
        let known = match tag {
            '~' | '^' | '`' => Some(text[1..].to_owned().into()),
            ':' | '$' | 'b' | 'c' | 'f' | 'r' | 't' | 'u' => Some(content.to_owned().into()),
            '_' if content.is_empty() => Some(Value::Null),
            '?' if matches!(content, "t" | "f") => Some(Value::Bool(content == "t")),
            'i' | 'n' => integer(content),
            'd' => Number::parse(content).map(Value::Number),
            'm' => content.parse().ok().and_then(instant::of_milliseconds).map(Value::from),
            _ => None,
        };
        known.unwrap_or_else(|| {
            self.note(node, "read as text, because JSON has no such value");
            content.to_owned().into()
        })
    }

    fn composite(&mut self, tag: &str, content: Node<'n>) -> Value<'static> {
        let value = self.value(content);
        let known = match tag {
            "'" | "set" | "list" | "link" => return value,
            "m" => milliseconds(&value).and_then(instant::of_milliseconds).map(Value::from),
            "u" => uuid(&value).map(Value::from),
            _ => None,
        };
        known.unwrap_or_else(|| {
            self.note(content, "read without its tag, because JSON has no such value");
            value
        })
    }
}

/// `None` beyond 128 bits, where it would be rounded.
fn integer(digits: &str) -> Option<Value<'static>> {
    let is_exact = digits.parse::<i128>().is_ok() || digits.parse::<u128>().is_ok();
    Number::parse(digits).filter(|_| is_exact).map(Value::Number)
}

fn milliseconds(value: &Value<'_>) -> Option<i64> {
    value.as_number()?.as_i128()?.try_into().ok()
}

/// From its two signed halves.
fn uuid(value: &Value<'_>) -> Option<String> {
    let half =
        |half: &Value<'_>| Some(i64::try_from(half.as_number()?.as_i128()?).ok()?.cast_unsigned());
    let [high, low] = value.as_list() else { return None };
    let mut text = format!("{:016x}{:016x}", half(high)?, half(low)?);
    for place in [20, 16, 12, 8] {
        text.insert(place, '-');
    }
    Some(text)
}
