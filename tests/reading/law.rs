//! Read and written again in its own format, a document loses nothing unless a warning names the place.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use relmap::Request;
use serde_json::{Value, json};

use crate::losses::losses;
use crate::*;

/// The names and documents of `cases`, and of the fuller ones in `samples`.
fn documents() -> Vec<(String, Value)> {
    let files = ["cases", "samples"].iter().flat_map(|name| folder(name).read_dir().unwrap());
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.sort();
    let load = |path: PathBuf| {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        (name, serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap())
    };
    paths.into_iter().map(load).collect()
}

#[test]
fn every_case_and_sample_comes_through_whole() {
    for (name, original) in documents() {
        let reading = read(format_of(&name), &original);
        assert_eq!(reading.warnings, [], "{name}");
        let written = write(&reading.document, format_of(&name));
        assert_eq!(losses(&original, &written), [""; 0], "{name} became {written}");
    }
}

#[test]
fn most_cases_come_back_exactly() {
    // Their writers add what the format takes for granted.
    let completed = ["hal-curie-query", "hal-template", "mason-meta"];
    for (name, original) in documents().into_iter().filter(|(name, _)| !name.contains("sample")) {
        let written = write(&case(&name), format_of(&name));
        assert!(
            written == original || completed.contains(&name.as_str()),
            "{name} became {written}"
        );
    }
}

#[derive(Debug, Clone)]
enum Change {
    Remove,
    Replace(Value),
    Wrap,
    Repeat,
    Insert(String, Value),
    /// Gives an object a member from elsewhere in the documents of its format.
    Graft(Index),
}

fn scalar() -> impl Strategy<Value = Value> {
    let texts = [
        "",
        "a b",
        "self",
        "item",
        "error",
        "collection",
        "x:y",
        "GET",
        "delete",
        "true",
        "/p",
        "/p/{id}",
        "/p{?q}",
        "/p?a[b]=é",
        "{",
        "https://e.test/r#s",
        "a.b",
        "7",
        "text/csv",
    ];
    prop_oneof![
        4 => prop::sample::select(texts.to_vec()).prop_map(Value::from),
        1 => prop::sample::select(vec![json!(null), json!(true), json!(false), json!(0), json!(404), json!(-1.5)]),
    ]
}

fn change() -> impl Strategy<Value = Change> {
    let value = || {
        prop_oneof![
            4 => scalar(),
            1 => prop::collection::vec(scalar(), 0..3).prop_map(Value::from),
            1 => scalar().prop_map(|inner| json!({"href": inner})),
            1 => scalar().prop_map(|inner| json!({"other": inner})),
        ]
    };
    let keys = [
        "other", "@other", "_other", "id", "type", "links", "method", "title", "self", "error",
        "items",
    ];
    prop_oneof![
        2 => Just(Change::Remove),
        3 => value().prop_map(Change::Replace),
        1 => Just(Change::Wrap),
        1 => Just(Change::Repeat),
        3 => (prop::sample::select(keys.to_vec()), value()).prop_map(|(key, value)| Change::Insert(key.into(), value)),
        3 => any::<Index>().prop_map(Change::Graft),
    ]
}

/// Each value below the top, with its parent's pointer and its key there.
fn places<'v>(value: &'v Value, pointer: &str, found: &mut Vec<(String, String, &'v Value)>) {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => {
            items.iter().enumerate().map(|(at, item)| (at.to_string(), item)).collect()
        }
        Value::Object(members) => {
            members.iter().map(|(key, member)| (key.clone(), member)).collect()
        }
        _ => Vec::new(),
    };
    for (key, child) in children {
        places(child, &format!("{pointer}{}", relmap::format::pointer_step(&key)), found);
        found.push((pointer.to_owned(), key, child));
    }
}

fn apply(document: &mut Value, place: Index, change: Change, relatives: &Value) {
    let mut found = Vec::new();
    places(document, "", &mut found);
    if found.is_empty() {
        return;
    }
    let (pointer, key, old) = place.get(&found).clone();
    let old = old.clone();
    let new = match change {
        Change::Remove => None,
        Change::Replace(value) => Some((key.clone(), value)),
        Change::Wrap => Some((key.clone(), json!([old]))),
        Change::Repeat => Some((format!("{key}2"), old)),
        Change::Insert(key, value) => Some((key, value)),
        Change::Graft(source) => {
            let mut donors = Vec::new();
            places(relatives, "", &mut donors);
            let (_, key, value) = source.get(&donors).clone();
            Some((key, value.clone()))
        }
    };
    match (document.pointer_mut(&pointer).unwrap(), new) {
        (Value::Object(members), None) => drop(members.remove(&key)),
        (Value::Object(members), Some((key, value))) => drop(members.insert(key, value)),
        (Value::Array(items), None) => drop(items.remove(key.parse().unwrap())),
        (Value::Array(items), Some((new_key, value))) if new_key == key => {
            items[key.parse::<usize>().unwrap()] = value;
        }
        (Value::Array(items), Some((_, value))) => items.push(value),
        _ => unreachable!("only containers have children"),
    }
}

/// A warning names a value, or the member for whose fault its object was dropped.
fn is_named(loss: &str, warning: &str) -> bool {
    let (owner, key) = warning.rsplit_once('/').unwrap_or_default();
    let is_under = |place: &str| {
        loss.strip_prefix(place).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let is_essential = ["href", "rel", "name", "type", "id"].contains(&key);
    is_under(warning)
        || is_essential && is_under(owner)
        || warning.contains("/rel/") && is_under(warning.split("/rel/").next().unwrap())
}

fn check(format: &str, original: &Value) -> Result<(), TestCaseError> {
    let runner = runner();
    let Ok(reading) = runner.read(format, original.to_string().as_bytes()) else { return Ok(()) };
    let written = runner.write(&reading.document, format, &Request::new(""));
    let written = written.map_err(|error| TestCaseError::fail(format!("{error}: {original}")))?;
    let written: Value = serde_json::from_slice(written.body()).unwrap();
    let mut unnamed = losses(original, &written);
    unnamed
        .retain(|loss| !reading.warnings.iter().any(|warning| is_named(loss, warning.pointer())));
    prop_assert!(
        unnamed.is_empty(),
        "{format} lost {unnamed:?} with {:?}\n{original}\n{written}",
        reading.warnings
    );
    Ok(())
}

fn holds_for(format: &'static str) {
    let own = documents().into_iter().filter(|(name, _)| format_of(name) == format);
    let own: Vec<(String, Value)> = own.collect();
    let relatives = Value::from_iter(own.iter().map(|(_, document)| document.clone()));
    // The samples have the most to lose, so half of the runs start from one.
    let samples = own.iter().filter(|(name, _)| name.contains("sample")).cycle().take(own.len());
    let starts: Vec<Value> =
        own.iter().chain(samples).map(|(_, document)| document.clone()).collect();
    let config =
        Config { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() };
    let changes = prop::collection::vec((any::<Index>(), change()), 1..5);
    proptest!(config, |(start in any::<Index>(), changes in changes)| {
        let mut document = start.get(&starts).clone();
        for (place, change) in changes {
            apply(&mut document, place, change, &relatives);
        }
        check(format, &document)?;
    });
}

macro_rules! laws {
    ($($test:ident: $format:literal,)*) => {$(
        #[test]
        fn $test() {
            holds_for($format);
        }
    )*};
}

laws! {
    hal_keeps_or_warns: "hal",
    hal_forms_keeps_or_warns: "hal-forms",
    halo_keeps_or_warns: "halo",
    collection_json_keeps_or_warns: "collection-json",
    siren_keeps_or_warns: "siren",
    json_api_keeps_or_warns: "json-api",
    mason_keeps_or_warns: "mason",
    argo_keeps_or_warns: "argo",
    json_ld_keeps_or_warns: "json-ld",
    transit_keeps_or_warns: "transit",
    uber_keeps_or_warns: "uber",
    unified_keeps_or_warns: "unified",
    problem_keeps_or_warns: "problem",
}
