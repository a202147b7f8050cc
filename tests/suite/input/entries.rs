//! What no input of its own would carry: a flattened map's entries, and rows that look blank.

use std::collections::BTreeMap;
use std::fmt::Debug;

use relmap::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::clients::{WITH_FORMS, browser, untouched, urlencoded};
use crate::support::http::URLENCODED;
use crate::support::{json, sending, text};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
struct Labelled {
    #[form(max_length = 5)]
    short_name: String,
    #[serde(flatten)]
    more: BTreeMap<String, serde_json::Value>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[serde(tag = "kind")]
enum Counted {
    Stock {
        #[serde(flatten)]
        counts: BTreeMap<String, Vec<u8>>,
    },
    Nothing,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
struct Foreign {
    name: String,
    #[serde(flatten)]
    more: serde_json::Map<String, serde_json::Value>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
struct Rights {
    can_read: bool,
    can_write: bool,
}

/// A resource that is its own input.
macro_rules! editable {
    ($name:ident { $($fields:tt)* }) => {
        #[derive(Debug, Clone, PartialEq, Deserialize, Form, ToResource)]
        #[relmap(href = "/", form(input = $name, method = "PUT", prefill))]
        struct $name { $($fields)* }
    };
}

fn from<T: DeserializeOwned>(value: serde_json::Value) -> T {
    serde_json::from_value(value).unwrap()
}

fn runners() -> [Runner; 2] {
    [Policy::new(), Policy::new().with_case(Case::Camel)]
        .map(|policy| Runner::builder().policy(policy).build().unwrap())
}

fn put<T: DeserializeOwned + ToForm + 'static>(
    runner: &Runner,
    content_type: &str,
    body: &str,
) -> Result<T, Problem> {
    let request = sending(Method::PUT, "/", content_type);
    runner.submit::<T, T>(body.as_bytes(), &request).map(Submission::into_inner)
}

fn assert_comes_back<T>(value: serde_json::Value)
where
    T: DeserializeOwned + ToForm + ToResource + PartialEq + Debug + 'static,
{
    let value: T = from(value);
    for runner in runners() {
        for format in WITH_FORMS {
            let document = runner.write(&value, format, &Request::new("/")).unwrap();
            let (content_type, body) = untouched(format, &document.text());
            let sent = put::<T>(&runner, content_type, &body).map_err(|it| it.to_string());
            assert_eq!(sent.as_ref(), Ok(&value), "{format}: {body}");
        }
    }
}

#[test]
fn a_nested_flattened_map_comes_back() {
    editable!(Shelf { labels: Vec<Labelled>, counted: Counted, foreign: Foreign });
    assert_comes_back::<Shelf>(json!({
        "labels": [
            {"short_name": "a", "made_in": "5", "size": 5, "parts": {"x": [true]}},
            {"short_name": "b"},
            {"short_name": "c", "no.name": 1},
        ],
        "counted": {"kind": "Stock", "top_shelf": [1, 2]},
        "foreign": {"name": "n", "other": 1},
    }));
}

editable!(Product {
    #[form(max_length = 5)]
    short_name: String,
    #[serde(flatten)]
    more: BTreeMap<String, serde_json::Value>,
});

#[test]
fn a_flattened_map_at_the_top_comes_back_with_its_own_keys() {
    assert_comes_back::<Product>(
        json!({"short_name": "a", "made_in": "5", "size": 5, "parts": {"x": [1]}}),
    );

    editable!(Texts { name: String, #[serde(flatten)] more: BTreeMap<String, String> });
    assert_comes_back::<Texts>(json!({"name": "a", "made_in": "5"}));

    editable!(Roles { name: String, #[serde(flatten)] more: BTreeMap<String, Rights> });
    assert_comes_back::<Roles>(
        json!({"name": "a", "night_staff": {"can_read": true, "can_write": false}}),
    );
}

#[test]
fn a_form_that_cannot_hold_the_entries_is_left_out() {
    let has_form = |key: &str| {
        let product: Product = from(json!({"short_name": "a", key: 1}));
        json(&product, "siren", "/").get("actions").is_some()
    };
    assert!(has_form("size") && !has_form("no.name"));

    editable!(Bare { #[serde(flatten)] more: BTreeMap<String, u8> });
    assert_eq!(json(&from::<Bare>(json!({"size": 1})), "siren", "/").get("actions"), None);
}

#[test]
fn an_entry_has_its_own_error_under_a_policy() {
    editable!(Sizes { name: String, #[serde(flatten)] more: BTreeMap<String, u8> });
    let [_, camel] = runners();
    let refused = put::<Sizes>(&camel, URLENCODED, "name=a&in_stock=500").unwrap_err();
    let written =
        |format| camel.write(&refused, format, &Request::new("/")).unwrap().json().unwrap();
    let field = &written("siren")["actions"][0]["fields"][1];
    assert_eq!(
        json!([field["name"], field["errors"]]),
        json!(["in_stock", ["Enter 255 or less."]])
    );
    assert_eq!(written("problem")["errors"][0]["field"], "in_stock");
}

#[test]
fn only_a_refused_put_shows_undeclared_names_again() {
    let shown = |method| {
        let request = sending(method, "/", URLENCODED);
        let refused =
            runners()[0].submit::<Product, Product>(b"short_name=too+long&size=5", &request);
        browser(&text(&refused.unwrap_err(), "html", "/"))
    };
    let size = ("size".to_owned(), "5".to_owned());
    assert!(shown(Method::PUT).contains(&size) && !shown(Method::POST).contains(&size));
}

#[test]
fn a_row_from_a_relation_has_what_is_flattened_into_it() {
    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
    #[serde(tag = "unit_kind")]
    enum Unit {
        Weight { in_grams: u32 },
        Piece,
    }
    #[derive(Debug, Clone, PartialEq, Deserialize, Form, ToResource)]
    #[relmap(href = "/parts/{name}")]
    struct Part {
        name: String,
        #[serde(flatten)]
        unit: Unit,
    }
    #[derive(Debug, Clone, PartialEq, Deserialize, Form, ToResource)]
    #[relmap(href = "/notes/{name}")]
    struct Note {
        name: String,
        #[serde(flatten)]
        more: BTreeMap<String, u8>,
    }
    editable!(Kit { #[relmap(has_many)] parts: Vec<Part>, #[relmap(has_many)] notes: Vec<Note> });
    assert_comes_back::<Kit>(json!({
        "parts": [{"name": "a", "unit_kind": "Weight", "in_grams": 5}],
        "notes": [{"name": "b", "read_by": 2}],
    }));
}

#[test]
fn a_row_or_optional_group_of_unticked_boxes_comes_back() {
    editable!(Access { rows: Vec<Rights>, guests: Option<Rights>, others: Option<Rights> });
    let none = json!({"can_read": false, "can_write": false});
    assert_comes_back::<Access>(json!({
        "rows": [none, {"can_read": true, "can_write": false}],
        "guests": none,
        "others": null,
    }));
}

#[test]
fn rows_that_are_null_or_empty_come_back() {
    editable!(Gaps {
        rows: Vec<Option<Rights>>,
        lists: Vec<Vec<u8>>,
        any: Vec<serde_json::Value>,
        numbers: BTreeMap<String, Option<u8>>,
        values: BTreeMap<String, serde_json::Value>,
        maps: BTreeMap<String, BTreeMap<String, u8>>,
    });
    assert_comes_back::<Gaps>(json!({
        "rows": [null, {"can_read": true, "can_write": false}],
        "lists": [[1], [], [2]],
        "any": [1, null, "null"],
        "numbers": {"a": null, "b": 0},
        "values": {"a": null},
        "maps": {"a": {}, "b": {"c": 1}},
    }));
}

#[test]
fn a_flattened_maps_null_comes_back() {
    editable!(Notes { labels: Vec<Labelled> });
    assert_comes_back::<Notes>(json!({"labels": [{"short_name": "a", "made_in": null}]}));
    assert_comes_back::<Product>(json!({"short_name": "a", "made_in": null}));
}

#[test]
fn an_optional_box_without_a_value_stays_so() {
    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
    struct Wish {
        note: Option<String>,
        is_gift: Option<bool>,
    }
    editable!(Wishes { rows: Vec<Wish> });
    assert_comes_back::<Wishes>(json!({"rows": [{"note": "a"}, {"is_gift": false}]}));
}

#[test]
fn a_button_neither_makes_nor_loses_a_row_of_unticked_boxes() {
    editable!(Access { kept: Vec<Rights>, empty: Vec<Rights> });
    let access: Access =
        from(json!({"kept": [{"can_read": false, "can_write": false}], "empty": []}));
    let [runner, _] = runners();
    let mut page = text(&access, "html", "/");
    for _ in 0..2 {
        let body = format!("{}&_add=kept", urlencoded(&browser(&page)));
        page = text(&put::<Access>(&runner, URLENCODED, &body).unwrap_err(), "html", "/");
    }
    assert!(page.contains("kept[2].can_read"));
    assert_eq!(put::<Access>(&runner, URLENCODED, &urlencoded(&browser(&page))).unwrap(), access);
}

#[test]
fn the_keys_that_a_resource_remembers_are_no_part_of_its_equality() {
    #[derive(ToResource)]
    #[relmap(type = "things")]
    struct Open {
        #[serde(flatten)]
        more: BTreeMap<&'static str, u8>,
    }
    let open = Open { more: [("size", 5)].into() };
    let by_hand = Resource::build("things", |it| Ok(_ = it.attribute("size", 5))).unwrap();
    let mapped = runners()[0].map(&open, &Request::new("")).unwrap();
    assert_eq!(mapped, Document::Resource(by_hand));
}
