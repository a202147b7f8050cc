//! What holds for every shape and value.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use relmap::{Case, Method, Policy, Problem, Request, Runner, Submission};
use serde_json::{Value, json};

use super::clients::{WITH_FORMS, mason_control, untouched, urlencoded};
use super::samples::{Leaves, Published, Sample, sample};
use super::{JSON, post};
use crate::support::http::{MULTIPART, URLENCODED, multipart};
use crate::support::{JSON_API, JSON_LD, TRANSIT, sending};

const TEMPLATE: &str = "application/vnd.collection+json";

/// `RELMAP_CASES` asks for a longer run.
fn config(cases: u32) -> Config {
    let cases = std::env::var("RELMAP_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

#[derive(Clone, Copy)]
enum Spelling {
    Dots,
    Brackets,
}

/// Each scalar with its field name. What names cannot spell is JSON text.
fn flatten(name: String, value: &Value, spelling: Spelling, pairs: &mut Vec<(String, Value)>) {
    match value {
        Value::Null => {}
        // Indexes may have gaps.
        Value::Array(items) if !name.ends_with("Pair") && !name.ends_with("Pair]") => {
            for (index, item) in items.iter().enumerate() {
                flatten(format!("{name}[{}]", index * 3), item, spelling, pairs);
            }
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                flatten(format!("{name}[{index}]"), item, spelling, pairs);
            }
        }
        Value::Object(map) if map.contains_key("a.b") || name.contains("by_key") => {
            pairs.push((name, value.to_string().into()))
        }
        Value::Object(map) => {
            for (key, member) in map {
                let name = match spelling {
                    _ if name.is_empty() => key.clone(),
                    Spelling::Dots => format!("{name}.{key}"),
                    Spelling::Brackets => format!("{name}[{key}]"),
                };
                flatten(name, member, spelling, pairs);
            }
        }
        scalar => pairs.push((name, scalar.clone())),
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// With what Transit gives a meaning escaped.
fn in_transit(value: &Value) -> Value {
    let escaped = |text: &str| {
        if text.starts_with(['~', '^', '`']) { format!("~{text}") } else { text.to_owned() }
    };
    match value {
        Value::String(text) => escaped(text).into(),
        Value::Array(items) => items.iter().map(in_transit).collect(),
        Value::Object(map) => map.iter().map(|(key, it)| (escaped(key), in_transit(it))).collect(),
        other => other.clone(),
    }
}

/// One value in every encoding.
fn bodies(value: &Value) -> Vec<(&'static str, Vec<u8>)> {
    let mut bodies = vec![
        (JSON, value.to_string().into_bytes()),
        (JSON_LD, value.to_string().into_bytes()),
        (TRANSIT, in_transit(value).to_string().into_bytes()),
        (JSON_API, json!({"data": {"type": "samples", "attributes": value}}).to_string().into()),
    ];
    for spelling in [Spelling::Dots, Spelling::Brackets] {
        let mut pairs = Vec::new();
        flatten(String::new(), value, spelling, &mut pairs);
        let texts: Vec<(String, String)> =
            pairs.iter().map(|(name, value)| (name.clone(), text(value))).collect();
        let headers: Vec<String> =
            texts.iter().map(|(name, _)| format!("name=\"{name}\"")).collect();
        let parts: Vec<(&str, &[u8])> = headers
            .iter()
            .zip(&texts)
            .map(|(header, (_, text))| (header.as_str(), text.as_bytes()))
            .collect();
        let data: Vec<Value> =
            pairs.iter().map(|(name, value)| json!({"name": name, "value": value})).collect();
        bodies.push((JSON, Value::Object(pairs.into_iter().collect()).to_string().into()));
        bodies.push((URLENCODED, urlencoded(&texts).into()));
        bodies.push((MULTIPART, multipart(&parts)));
        bodies.push((TEMPLATE, json!({"template": {"data": data}}).to_string().into()));
    }
    bodies
}

/// The pointers to each `bounded`.
fn bounded_pointers(value: &Value, pointer: &str, found: &mut Vec<String>) {
    match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, item)| bounded_pointers(item, &format!("{pointer}/{index}"), found)),
        Value::Object(map) => {
            for (key, member) in map {
                if key == "bounded" {
                    found.push(format!("{pointer}/{key}"));
                }
                bounded_pointers(member, &format!("{pointer}/{key}"), found);
            }
        }
        _ => {}
    }
}

/// What `pointer` finds in a body as it was written.
fn pointed_at(content_type: &str, body: &[u8], pointer: &str) -> Option<String> {
    let name = &pointer[1..];
    match content_type {
        URLENCODED => form_urlencoded::parse(body)
            .find(|(known, _)| known == name)
            .map(|(_, value)| value.into_owned()),
        MULTIPART => Some(
            String::from_utf8_lossy(body)
                .split_once(&format!("name=\"{name}\"\r\n\r\n"))?
                .1
                .split("\r\n--")
                .next()?
                .to_owned(),
        ),
        _ => serde_json::from_slice::<Value>(body).unwrap().pointer(pointer).map(text),
    }
}

fn put(runner: &Runner, content_type: &str, body: &str) -> Result<Sample, String> {
    let submitted = runner.submit::<Sample, Sample>(
        body.as_bytes(),
        &sending(Method::PUT, "/samples/1", content_type),
    );
    submitted.map(Submission::into_inner).map_err(|problem: Problem| problem.to_string())
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn what_is_published_can_be_sent_back(sample in sample(), is_camel in any::<bool>()) {
        let policy = if is_camel { Policy::new().with_case(Case::Camel) } else { Policy::new() };
        let runner = Runner::builder().policy(policy).build().unwrap();
        let published = Published { sample: sample.clone() };
        for format in WITH_FORMS {
            let document = runner.write(&published, format, &Request::new("/samples/1")).unwrap();
            let (content_type, body) = untouched(format, &document.text());
            prop_assert_eq!(put(&runner, content_type, &body), Ok(sample.clone()), "{}: {}", format, body);
            if format == "mason" {
                let root = document.json().unwrap();
                let control = mason_control(&root);
                prop_assert!(jsonschema::is_valid(&control["schema"], &control["template"]), "{}", control);
            }
        }
        for media_type in ["application/hal+json", JSON_LD, TRANSIT] {
            let got = runner.write(&published, media_type, &Request::new("/samples/1")).unwrap();
            prop_assert_eq!(put(&runner, media_type, &got.text()), Ok(sample.clone()), "{}", got.text());
        }
    }
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn json_means_what_serde_says(sample in sample(), place in any::<prop::sample::Index>()) {
        let whole = serde_json::to_value(&sample).unwrap();
        // Without its nulls, with a member that nobody knows, and with one struct as a list.
        let mut pointers = Vec::new();
        bounded_pointers(&whole, "", &mut pointers);
        let mut changed = whole.clone();
        let leaves = changed.pointer_mut(place.get(&pointers).trim_end_matches("/bounded")).unwrap().as_object_mut().unwrap();
        leaves.retain(|_, value| !value.is_null());
        leaves.insert("unknown".into(), json!([1]));
        leaves.insert("otherName".into(), json!(""));
        let mut listed = whole.clone();
        listed["top_leaves"] = json!([1, "t", null, true, null, 2, 0.5, "1.50", null, "medium", ["", "x"], {"": 1}]);
        for body in [whole, changed, listed].map(|body| body.to_string()) {
            prop_assert_eq!(post::<Sample>(JSON, &body), Ok(serde_json::from_str(&body).unwrap()), "{}", body);
        }
    }

    /// An object whose members come in their declared order takes a shorter way than any other.
    #[test]
    fn the_order_of_keys_changes_nothing(sample in sample()) {
        let declared = serde_json::to_string(&sample.top_leaves).unwrap();
        let mut sorted = serde_json::to_value(&sample.top_leaves).unwrap();
        sorted.sort_all_objects();
        let sorted = sorted.to_string();
        // An unknown name with a dot takes the top level the longest way.
        let with = |name| sorted.replacen('{', &format!(r#"{{"{name}":1,"#), 1);
        for body in [declared, with("x"), with("x.y"), sorted.clone()] {
            prop_assert_eq!(post::<Leaves>(JSON, &body), Ok(sample.top_leaves.clone()), "{}", body);
        }
        let nested = serde_json::to_string(&sample).unwrap();
        prop_assert_eq!(post::<Sample>(JSON, &nested), Ok(sample));
    }

    /// So does one that has only the names that the policy gives its members.
    #[test]
    fn a_policy_reads_alike_by_either_way(sample in sample(), bounded in 95..105, place in any::<prop::sample::Index>()) {
        let runner = Runner::builder().policy(Policy::new().with_case(Case::Kebab)).build().unwrap();
        let mut value = serde_json::to_value(&sample.top_leaves).unwrap();
        value["bounded"] = json!(bounded);
        let respelled = |key: &String| key.replace('_', "-").replace("otherName", "other-name");
        let mut members: Vec<String> =
            value.as_object().unwrap().iter().map(|(key, it)| format!(r#""{}":{it}"#, respelled(key))).collect();
        let read = |members: &[String]| {
            let (body, request) = (format!("{{{}}}", members.join(",")), sending(Method::POST, "/", JSON));
            let read = runner.submit::<Leaves, Leaves>(body.as_bytes(), &request);
            read.map(Submission::into_inner).map_err(|problem| format!("{:?}", Vec::from_iter(problem.violations())))
        };
        prop_assert_eq!(read(&members).ok(), (bounded <= 99).then(|| serde_json::from_value(value).unwrap()));
        let one = members.remove(place.index(members.len()));
        let with_repeat = [&members[1..], &[one.clone(), one]].concat();
        for members in [members, with_repeat] {
            prop_assert_eq!(read(&members), read(&[&members[..], &[r#""x.y":1"#.into()]].concat()));
        }
    }

    #[test] fn every_encoding_agrees(sample in sample()) {
        for (content_type, body) in bodies(&serde_json::to_value(&sample).unwrap()) {
            let got = post::<Sample>(content_type, &body).map_err(|problem| problem.to_string());
            prop_assert_eq!(got, Ok(sample.clone()), "{}", String::from_utf8_lossy(&body));
        }
    }

    #[test]
    fn constraints_hold_at_any_depth_and_point_into_the_body(sample in sample(), first in any::<prop::sample::Index>(), second in any::<prop::sample::Index>()) {
        let mut value = serde_json::to_value(&sample).unwrap();
        let mut pointers = Vec::new();
        bounded_pointers(&value, "", &mut pointers);
        let mut planted = vec![(first.get(&pointers), 7777, "max"), (second.get(&pointers), 13, "unlucky")];
        planted.dedup_by_key(|(pointer, ..)| *pointer);
        for (pointer, wrong, _) in &planted {
            *value.pointer_mut(pointer).unwrap() = json!(wrong);
        }
        for (content_type, body) in bodies(&value) {
            let problem = post::<Sample>(content_type, &body).unwrap_err();
            prop_assert_eq!(problem.violations().len(), planted.len(), "{}", problem);
            for (_, wrong, code) in &planted {
                let violation = problem.violations().find(|each| each.code() == Some(code)).unwrap();
                let found = pointed_at(content_type, &body, violation.pointer().unwrap()).unwrap_or_default();
                let is_in_json_text = found.contains(&format!("\"bounded\":{wrong}"));
                prop_assert!(found == wrong.to_string() || is_in_json_text, "{:?} finds `{}` in {}", violation, found, content_type);
            }
        }
    }
}
