//! Values in Transit's verbose mode.

use relmap_core::format::{JsonWriter, TextFormat, ValueShape};
use relmap_core::{Number, Value};

use crate::instant;

/// The first characters that Transit gives a meaning.
pub(crate) const SPECIAL: [char; 3] = ['~', '^', '`'];

pub(crate) fn value(json: &mut JsonWriter<'_>, value: &Value<'_>, shape: ValueShape) {
    match value {
        Value::String(text) => match shape.text_format().and_then(|format| tagged(text, format)) {
            Some(tagged) => json.string(&tagged),
            None => string(json, text),
        },
        Value::Number(number) => match integer_tag(number) {
            Some(tag) => json.string(&format!("{tag}{number}")),
            None => json.value(value),
        },
        Value::Array(items) => json.array(|json| {
            for (index, item) in items.iter().enumerate() {
                self::value(json, item, shape.item(index));
            }
        }),
        Value::Object(map) => json.object(|json| {
            for (key, member) in map.iter() {
                self::value(string_key(json, key), member, shape.member(map, key));
            }
        }),
        Value::Null | Value::Bool(_) => json.value(value),
    }
}

pub(crate) fn string(json: &mut JsonWriter<'_>, text: &str) {
    if text.starts_with(SPECIAL) { json.string(&["~", text].concat()) } else { json.string(text) }
}

fn string_key<'j, 'w>(json: &'j mut JsonWriter<'w>, key: &str) -> &'j mut JsonWriter<'w> {
    if key.starts_with(SPECIAL) { json.key(&["~", key].concat()) } else { json.key(key) }
}

pub(crate) fn keyword_key<'j, 'w>(
    json: &'j mut JsonWriter<'w>,
    name: &str,
) -> &'j mut JsonWriter<'w> {
    json.key(&["~:", name].concat())
}

/// Writes a member whose key is spelled already, unless it has no text.
pub(crate) fn text_member(json: &mut JsonWriter<'_>, key: &str, text: Option<&str>) {
    if let Some(text) = text {
        string(json.key(key), text);
    }
}

/// Transit has no type for a day, or for a time without a zone.
fn tagged(text: &str, format: TextFormat) -> Option<String> {
    if !format.matches(text) {
        return None;
    }
    match format {
        TextFormat::Uuid => Some(["~u", text].concat()),
        TextFormat::Url => Some(["~r", text].concat()),
        TextFormat::Decimal => Some(["~f", text].concat()),
        TextFormat::DateTime => Some(["~t", &instant::in_utc(text)?].concat()),
        _ => None,
    }
}

/// For an integer that a JSON number would not bring whole to JavaScript.
fn integer_tag(number: &Number) -> Option<&'static str> {
    match number.as_i128() {
        Some(whole) if whole.unsigned_abs() < 1 << f64::MANTISSA_DIGITS => None,
        Some(whole) if i64::try_from(whole).is_ok() => Some("~i"),
        Some(_) => Some("~n"),
        None => (!number.to_string().contains(['.', 'e', 'E'])).then_some("~n"),
    }
}
