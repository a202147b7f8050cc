//! The words that fill a form: `NAME=TEXT`, `NAME:=JSON`, `NAME=@FILE` and `@FILE`.

use std::collections::BTreeMap;
use std::path::Path;

use relmap::{Encoding, InputKind};
use relmap_client::{File, FilledForm};
use serde_json::Value;

use crate::failure::Failure;

/// What was given under one name. Several values are a list.
struct Given<'w> {
    name: &'w str,
    values: Vec<Value>,
    /// Text converts to the field's type, and JSON has its own.
    is_json: bool,
}

pub(crate) fn apply(mut form: FilledForm, words: &[String]) -> Result<FilledForm, Failure> {
    let mut all: Vec<Given<'_>> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if let Some(path) = word.strip_prefix('@') {
            form = with_body(form, path)?;
            continue;
        }
        // It is not repeated, since it may be a password.
        let (name, text) = word.split_once('=').ok_or_else(|| {
            format!("value {} is not NAME=TEXT, NAME:=JSON or NAME=@FILE", index + 1)
        })?;
        let is_json = name.ends_with(':');
        let (name, value) = match (name.strip_suffix(':'), text.strip_prefix('@')) {
            (Some(name), _) => (name, json(name, text)?),
            (None, Some(path)) if takes_file(&form, name) => {
                form = form.file(name, file(path)?);
                continue;
            }
            (None, Some(path)) => (name, file_text(name, path)?.into()),
            (None, None) => (name, text.into()),
        };
        match all.iter_mut().find(|given| given.name == name) {
            Some(given) => given.values.push(value),
            None => all.push(Given { name, values: vec![value], is_json }),
        }
    }
    Ok(all.into_iter().fold(form, set))
}

fn set(form: FilledForm, Given { name, values, is_json }: Given<'_>) -> FilledForm {
    let value = match <[Value; 1]>::try_from(values) {
        Ok([only]) => only,
        Err(several) => Value::Array(several),
    };
    if is_json { form.fill(BTreeMap::from([(name, value)])) } else { form.set(name, value) }
}

/// Any other field takes the file's text.
fn takes_file(form: &FilledForm, name: &str) -> bool {
    form.form().field(name).is_none_or(|field| field.kind() == InputKind::File)
}

fn read(path: &str) -> Result<Vec<u8>, Failure> {
    std::fs::read(path).map_err(|error| format!("cannot read {path}: {error}").into())
}

fn media_type_of(path: &str) -> &'static str {
    mime_guess::from_path(path).first_raw().unwrap_or("application/octet-stream")
}

fn file(path: &str) -> Result<File, Failure> {
    let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
    Ok(File::new(name, media_type_of(path), read(path)?))
}

fn file_text(name: &str, path: &str) -> Result<String, Failure> {
    String::from_utf8(read(path)?)
        .map_err(|_| format!("`{name}` takes text, and {path} is not UTF-8").into())
}

fn with_body(form: FilledForm, path: &str) -> Result<FilledForm, Failure> {
    let own = form.form().media_type();
    let is_named = form.form().encoding() == Encoding::Raw && !own.contains(['*', ',']);
    let media_type = if is_named { own } else { media_type_of(path) }.to_owned();
    Ok(form.body(media_type, read(path)?))
}

fn json(name: &str, text: &str) -> Result<Value, Failure> {
    let value = serde_json::from_str(text)
        .map_err(|error| format!("the value of `{name}` is not JSON: {error}"))?;
    match numbers(text).find(|number| would_be_rounded(number)) {
        Some(number) => {
            Err(format!("{number} in `{name}` would be rounded: give it as text").into())
        }
        None => Ok(value),
    }
}

/// The numbers of valid JSON, as they are spelled.
fn numbers(json: &str) -> impl Iterator<Item = &str> {
    let (mut is_in_string, mut is_escaped) = (false, false);
    let is_outside_number = move |character: char| {
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_in_string || !matches!(character, '0'..='9' | '-' | '+' | '.' | 'e' | 'E')
    };
    json.split(is_outside_number).filter(|word| word.parse::<f64>().is_ok())
}

fn would_be_rounded(number: &str) -> bool {
    let digits = |text: &str| {
        let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
        mantissa.replace(['-', '.'], "").trim_matches('0').to_owned()
    };
    let is_exact_integer = number.parse::<i64>().is_ok() || number.parse::<u64>().is_ok();
    !is_exact_integer
        && number.parse::<f64>().is_ok_and(|float| digits(&float.to_string()) != digits(number))
}
