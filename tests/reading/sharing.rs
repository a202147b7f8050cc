//! JSON:API's included resources, which many others may link to.

use relmap::{Limits, Meta};
use serde_json::json;

use crate::*;

fn identifier(type_name: &str, id: usize) -> Value {
    json!({"type": type_name, "id": id.to_string()})
}

fn object(type_name: &str, id: usize, relationships: Value) -> Value {
    json!({"type": type_name, "id": id.to_string(), "attributes": {"n": id}, "relationships": relationships})
}

/// Rows whose one parent lists them all.
fn family(rows: usize) -> Value {
    let row = |id| object("rows", id, json!({"parent": {"data": identifier("parents", 0)}}));
    let all: Vec<Value> = (0..rows).map(|id| identifier("rows", id)).collect();
    json!({"data": (0..rows).map(row).collect::<Vec<_>>(), "included": [object("parents", 0, json!({"rows": {"data": all}}))]})
}

fn target<'r>(owner: &'r Resource<'static>, name: &str) -> &'r Resource<'static> {
    owner.relation(name).unwrap().targets().next().unwrap()
}

#[test]
fn every_row_reaches_the_same_parent() {
    #[derive(serde::Deserialize)]
    struct Row {
        parent: Parent,
    }
    #[derive(serde::Deserialize)]
    struct Parent {
        rows: Vec<u32>,
    }
    let reading = read("json-api", &family(100));
    assert_eq!(reading.warnings, []);
    assert_eq!(write(&reading.document, "json-api"), family(100));
    let list = collection(reading.document);
    let first = target(list.members().next().unwrap(), "parent");
    assert!(!first.is_reference());
    for row in list.members() {
        assert!(std::ptr::eq(target(row, "parent"), first));
        assert!(row.deserialize::<Row>().unwrap().parent.rows.into_iter().eq(0..100));
    }
}

#[test]
fn memory_is_linear_in_the_document() {
    let runner = runner();
    let bytes_for = |rows| {
        let text = family(rows).to_string();
        allocation_counter::measure(|| drop(runner.read("json-api", text.as_bytes()).unwrap()))
            .bytes_max
    };
    assert!(bytes_for(2000) < 11 * bytes_for(200));
}

#[test]
fn a_cycle_can_be_entered_at_either_end() {
    let to = |name: &str, id| json!({name: {"data": identifier("twins", id)}});
    let document = json!({
        "data": [object("rows", 0, to("first", 0)), object("rows", 1, to("first", 1))],
        "included": [object("twins", 0, to("other", 1)), object("twins", 1, to("other", 0))],
    });
    for row in collection(read("json-api", &document).document).members() {
        let other = target(target(row, "first"), "other");
        assert!(other.attribute("n").is_some());
    }
}

#[test]
fn each_link_to_a_shared_resource_has_its_own_meta() {
    let row = |id| {
        object(
            "rows",
            id,
            json!({"tag": {"data": {"type": "tags", "id": "0", "meta": {"rank": id}}}}),
        )
    };
    let document = json!({"data": [row(0), row(1)], "included": [object("tags", 0, json!({}))]});
    for (rank, row) in collection(read("json-api", &document).document).members().enumerate() {
        assert!(
            target(row, "tag").meta(Meta::Linkage).map(|(_, value)| json!(value)).eq([json!(rank)])
        );
    }
}

#[test]
fn a_ladder_of_diamonds_cannot_unfold_without_end() {
    let rung = |id| {
        object(
            "rungs",
            id,
            json!({"next": {"data": [identifier("rungs", id + 1), identifier("rungs", id + 1)]}}),
        )
    };
    let reading = read(
        "json-api",
        &json!({"data": rung(0), "included": (1..32).map(rung).collect::<Vec<_>>()}),
    );
    assert!(reading.warnings[0].message().contains("shared so often"));
    assert!(text(&reading.document, "hal").len() < 4 << 20);
}

#[test]
fn copies_beyond_the_limit_are_refused_and_not_made() {
    let runner = Runner::builder().limits(Limits::new().with_resources(2000)).build().unwrap();
    let document = runner.read("json-api", family(200).to_string().as_bytes()).unwrap().document;
    assert!(runner.write(&document, "hal", &Request::new("")).unwrap_err().is_limit());
    assert!(runner.write(&document, "json-api", &Request::new("")).is_ok());
}

#[test]
fn a_repeated_member_leaves_the_first_as_it_was() {
    let first = json!({"type": "rows", "id": "0", "other": 1});
    let reading = read(
        "json-api",
        &json!({"data": [first, object("rows", 0, json!({"a": {"data": null}}))]}),
    );
    assert_eq!(reading.warnings[0].pointer(), "/data/1");
    assert_eq!(write(&reading.document, "json-api"), json!({"data": [first]}));
}
