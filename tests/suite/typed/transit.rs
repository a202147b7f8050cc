use chrono::{DateTime, FixedOffset, SecondsFormat};
use proptest::prelude::*;
use relmap::{Collection, Form, Request, ToResource};
use rust_decimal::Decimal;
use serde::Deserialize;
use serde_json::json;
use uuid::Uuid;

use super::records::{ID, Record, record};
use super::*;

fn attribute(value: &str) -> Result<Value, String> {
    let text = format!(r#"["^ ","~:attributes",["^ ","~:a",{value}]]"#);
    let reading = runner().read(TRANSIT, text.as_bytes()).map_err(|error| error.to_string())?;
    match reading.warnings.first() {
        Some(warning) => Err(warning.to_string()),
        None => Ok(json!(resource(reading.document).attribute("a"))),
    }
}

#[test]
fn a_policy_changes_the_names_and_not_the_types() {
    let attributes = &written(&camel(), &record(), TRANSIT)["~:attributes"];
    assert_eq!(attributes["~:unitPrice"], "~f12345678901234567890.10");
    assert_eq!(attributes["~:notAUuid"], ID);
}

#[test]
fn heads_variants_views_and_keys_have_their_types() {
    #[derive(ToResource)]
    struct Sum {
        sum: Decimal,
    }
    #[derive(ToResource)]
    #[relmap(type = "notes")]
    struct Note {
        #[relmap(flatten)]
        sum: Sum,
        #[relmap(has_one, key_of = Record)]
        record: Uuid,
    }
    #[derive(ToResource)]
    #[relmap(type = "hits")]
    enum Hit {
        Record(Box<Record>),
        Note(Note),
    }
    let note = Note { sum: Sum { sum: Decimal::TWO }, record: record().id };
    let hits = Collection::new(vec![Hit::Record(record().into()), Hit::Note(note)]);
    let hits = hits.with_head(Sum { sum: Decimal::ONE });
    let list = written(&runner(), &hits, TRANSIT);
    let note = &list["~:members"][1];
    assert_eq!(list["~:attributes"]["~:sum"], "~f1");
    assert_eq!(list["~:members"][0]["~:id"], format!("~u{ID}"));
    assert_eq!(note["~:attributes"]["~:sum"], "~f2");
    assert_eq!(note["~:relations"]["~:record"]["~:targets"][0]["~:id"], format!("~u{ID}"));
    let mapped = runner().map(&hits, &Request::new("")).unwrap();
    assert_eq!(written(&runner(), &mapped, TRANSIT), list);
}

#[test]
fn text_that_a_hook_has_replaced_stays_a_string() {
    let hidden =
        Runner::builder().after_map(|it| Ok(_ = it.remove_attribute("id").attribute("id", "***")));
    assert_eq!(
        written(&hidden.build().unwrap(), &record(), TRANSIT)["~:attributes"]["~:id"],
        "***"
    );
}

#[test]
fn the_cached_mode_is_read() {
    for (cached, expected) in [
        (
            r#"[["^ ","abcd",1,"abc",null],["^ ","^1","~:word"],"^2"]"#,
            json!([{"abcd": 1, "abc": null}, {"abcd": "word"}, "word"]),
        ),
        (
            r#"[["~#set",[1]],["^1",[null]],["~#list",[]],["~#'","~~"]]"#,
            json!([[1], [null], [], "~"]),
        ),
        (
            r#"["~m-1","~m0",["~#m",951782400000]]"#,
            json!(["1969-12-31T23:59:59.999Z", "1970-01-01T00:00:00Z", "2000-02-29T00:00:00Z"]),
        ),
        (r#"["~#u",[0,"~i-1"]]"#, json!("00000000-0000-0000-ffff-ffffffffffff")),
        (r#"["^ ","~i1","~?t","~_","~d0.5"]"#, json!({"1": true, "": 0.5})),
    ] {
        assert_eq!(attribute(cached), Ok(expected), "{cached}");
    }
}

#[test]
fn what_json_lacks_gives_a_warning_and_what_is_broken_an_error() {
    let long = format!(r#"["~:{}"{}]"#, "a".repeat(9000), r#","^1""#.repeat(9000));
    for (cached, expected) in [
        (r#""~zNaN""#, "/~0:attributes/~0:a: read as text"),
        (r#"["~#point",[1,2]]"#, "read without its tag"),
        (r#"["^ ","~:b",1,"b",2]"#, "an earlier key"),
        (r#""^9""#, "no cache code"),
        (r#"["^ ","a"]"#, "a string and a value"),
        (r#"["^ ","a",1,"a",2]"#, "a key twice"),
        (r#"1]],"":["^ ","a",[2"#, "one JSON value"),
        (&long, "32 times the document"),
    ] {
        let message = attribute(cached).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_body_is_a_map_of_fields() {
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Input {
        id: Uuid,
        #[form(max = 5)]
        price: f64,
        note: Option<String>,
    }
    let body = json!(["^ ", "~:id", format!("~u{ID}"), "price", "~f1.5", "~:note", "~~"]);
    let expected = Input { id: record().id, price: 1.5, note: Some("~".into()) };
    assert_eq!(put::<Input>(&runner(), TRANSIT, &body).unwrap(), expected);
    let faults = crate::input::faults(put::<Input>(&runner(), TRANSIT, &json!({"~:price": 6})));
    assert_eq!(faults, ["/~0:id required", "/~0:price max"]);
    for body in [json!({"~:note": "~zINF"}), json!({"~#set": []}), json!([1])] {
        assert_eq!(put::<Input>(&runner(), TRANSIT, &body).unwrap_err().status(), 400, "{body}");
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_time_is_the_same_instant_in_utc(
        milliseconds in -60_000_000_000_000..250_000_000_000_000_i64,
        minutes in -1439..1440,
    ) {
        #[derive(ToResource)]
        struct Event {
            at: DateTime<FixedOffset>,
        }
        let utc = DateTime::from_timestamp_millis(milliseconds).unwrap();
        let expected = utc.to_rfc3339_opts(SecondsFormat::AutoSi, true);
        let event = Event { at: utc.with_timezone(&FixedOffset::east_opt(minutes * 60).unwrap()) };
        prop_assert_eq!(&written(&runner(), &event, TRANSIT)["~:attributes"]["~:at"], &format!("~t{expected}"));
        prop_assert_eq!(attribute(&format!("\"~m{milliseconds}\"")), Ok(json!(expected)));
    }
}

#[test]
fn a_syntax_error_has_its_own_column_in_either_mode() {
    for text in [r#"["^ ", "a", ?]"#, r#"{"abcdefgh":?}"#] {
        let error = runner().read(TRANSIT, text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains("line 1 column 13"), "{error}");
    }
}
