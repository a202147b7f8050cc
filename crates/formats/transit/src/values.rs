//! Values in Transit's verbose mode.

use std::borrow::Cow;

use relmap_core::format::{JsonWriter, TextFormat, ValueShape};
use relmap_core::{Name, Number, Value};

use crate::instant;

/// The first characters that Transit gives a meaning.
pub(crate) const SPECIAL: [char; 3] = ['~', '^', '`'];

pub(crate) fn value(json: &mut JsonWriter<'_>, value: &Value<'_>, shape: ValueShape) {
    match value {
        Value::String(text) => match shape.text_format().and_then(|format| tagged(text, format)) {
            Some((tag, text)) => unescaped(json, &[tag, &text]),
            None => string(json, text),
        },
        Value::Number(number) => match integer_tag(number) {
            Some(tag) => unescaped(json, &[tag, &number.to_string()]),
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
    name: &Name,
) -> &'j mut JsonWriter<'w> {
    if !name.is_plain() {
        return json.key(&["~:", name].concat());
    }
    for piece in ["\"~:", name, "\":"] {
        json.append(piece.as_bytes());
    }
    json
}

/// Writes one string, out of pieces that JSON need not escape.
pub(crate) fn unescaped(json: &mut JsonWriter<'_>, pieces: &[&str]) {
    json.append(b"\"");
    pieces.iter().for_each(|piece| json.append(piece.as_bytes()));
    json.append(b"\",");
}

/// Writes a member whose key is spelled already, unless it has no text.
pub(crate) fn text_member(json: &mut JsonWriter<'_>, key: &str, text: Option<&str>) {
    if let Some(text) = text {
        string(json.key(key), text);
    }
}

/// Transit has no type for a day, or for a time without a zone.
fn tagged(text: &str, format: TextFormat) -> Option<(&'static str, Cow<'_, str>)> {
    if !format.matches(text) {
        return None;
    }
    match format {
        TextFormat::Uuid => Some(("~u", text.into())),
        TextFormat::Url => Some(("~r", text.into())),
        TextFormat::Decimal => Some(("~f", text.into())),
        TextFormat::DateTime => Some(("~t", instant::in_utc(text)?)),
        _ => None,
    }
}

/// For an integer that a JSON number would not bring whole to JavaScript.
fn integer_tag(number: &Number) -> Option<&'static str> {
    match number.as_i128() {
        Some(whole) if whole.unsigned_abs() < 1 << f64::MANTISSA_DIGITS => None,
        Some(whole) if i64::try_from(whole).is_ok() => Some("~i"),
        Some(_) => Some("~n"),
        None if number.to_f64().abs() < i128::MAX as f64 => None,
        None => (!number.to_string().contains(['.', 'e', 'E'])).then_some("~n"),
    }
}
