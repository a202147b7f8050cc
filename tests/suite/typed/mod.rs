//! The formats that have more types than JSON: JSON-LD and Transit.

mod envelopes;
mod hydra;
mod json_ld;
mod outside;
mod records;
mod transit;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use relmap::{Case, Document, Method, Policy, Problem, Request, Resource, Runner, Submission};
use serde_json::{Value, json};

use self::records::{Record, any_json, record};
use crate::support::{JSON_LD, TRANSIT, checks, resource, runner, sending};

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..Config::default() }
}

fn camel() -> Runner {
    Runner::builder().policy(Policy::new().with_case(Case::Camel)).build().unwrap()
}

fn written(runner: &Runner, content: &(impl relmap::ToDocument + ?Sized), format: &str) -> Value {
    checks::strict_json(&runner.write(content, format, &Request::new("")).unwrap().text()).unwrap()
}

fn read(format: &str, document: &Value) -> Document<'static> {
    let reading = runner().read(format, document.to_string().as_bytes()).unwrap();
    assert_eq!(reading.warnings, []);
    reading.document
}

fn put<T: serde::de::DeserializeOwned + relmap::ToForm + 'static>(
    runner: &Runner,
    content_type: &str,
    body: &Value,
) -> Result<T, Problem> {
    let request = sending(Method::PUT, "/things/1", content_type);
    runner.submit::<T, T>(body.to_string().as_bytes(), &request).map(Submission::into_inner)
}

/// A resource whose attributes are the members of `data`.
fn holding(data: &Value) -> Resource<'static> {
    let built = Resource::build("things", |resource| {
        resource.href("/things/1");
        for (name, value) in data.as_object().unwrap() {
            resource.attribute(name.as_str(), relmap::Value::from_serialize(value)?);
        }
        Ok(())
    });
    built.unwrap()
}

#[test]
fn a_record_is_read_back_and_can_be_sent_back() {
    for format in [JSON_LD, TRANSIT] {
        let text = runner().write(&record(), format, &Request::new("")).unwrap().into_body();
        let reading = runner().read(format, &text).unwrap();
        assert_eq!(reading.warnings, [], "{format}");
        assert_eq!(resource(reading.document).deserialize::<Record>().unwrap(), record());
        for runner in [runner(), camel()] {
            let document = written(&runner, &record(), format);
            assert_eq!(put::<Record>(&runner, format, &document).unwrap(), record(), "{format}");
        }
    }
}

#[test]
fn a_record_is_read_back_from_elements_and_sections() {
    for format in ["uber", "unified"] {
        let text = runner().write(&record(), format, &Request::new("")).unwrap().into_body();
        let again = resource(runner().read(format, &text).unwrap().document);
        assert_eq!(again.deserialize::<Record>().unwrap(), record(), "{format}");
    }
}

#[test]
fn a_composite_id_a_slug_and_a_policy_come_through() {
    #[derive(relmap::ToResource)]
    #[relmap(type = "shelf_places", id = "{room}-{number}", href = "/rooms/{room}/places/{number}")]
    struct Place {
        room: &'static str,
        number: u8,
        #[relmap(has_many)]
        kept_records: Vec<Record>,
    }
    // serde_json has no room for the longest.
    let record = Record { counts: vec![u64::MAX.into()], ..record() };
    let places = vec![Place { room: "~east wing/2", number: 3, kept_records: vec![record] }];
    let through = |format| {
        let Document::Collection(list) = read(format, &written(&camel(), &places, format)) else {
            panic!("{format}")
        };
        let place = list.members().next().unwrap();
        let record = place.relation("keptRecords").unwrap().targets().next().unwrap();
        let mut data = json!([place.attribute("room"), record.to_data()]);
        // Transit moves it to UTC.
        data[1]["madeAt"].take();
        (data, [place, record].map(|each| each.href().unwrap().to_string()))
    };
    let expected = through("hal");
    assert_eq!(expected.1[0], "/rooms/~east%20wing%2F2/places/3");
    for format in ["json-ld", "uber", "transit", "unified"] {
        assert_eq!(through(format), expected, "{format}");
    }
}

#[test]
fn records() {
    let runner = Runner::builder().only_formats(["json-ld", "transit"]).build().unwrap();
    let snapshot = relmap::testing::snapshot(&runner, &record(), &Request::new("/"));
    insta::assert_snapshot!("records", snapshot);
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn any_values_are_read_back(values in prop::collection::vec((any_json(), any_json()), 1..4)) {
        let members: Vec<_> = values.iter().map(|(a, b)| holding(&json!({"a": a, "b c": b}))).collect();
        let list = relmap::CollectionResource::new(holding(&json!({"a": [1.5]})), members.clone());
        for format in [JSON_LD, TRANSIT] {
            let document = written(&runner(), &Document::Collection(list.clone()), format);
            let Document::Collection(again) = read(format, &document) else { panic!("{document}") };
            for (member, again) in members.iter().zip(again.members()) {
                let data = |it: &Resource<'_>| json!([it.attribute("a"), it.attribute("b c"), it.attributes().len()]);
                prop_assert_eq!(data(member), data(again), "{}", document);
            }
        }
    }
}
