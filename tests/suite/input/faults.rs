//! Inputs that are easy to misread, each with its right result.

use relmap::*;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::clients::{WITH_FORMS, browser, mason_control, untouched, urlencoded};
use super::order::{NewOrder, Payment, Size, order};
use super::{JSON, faults, post, send};
use crate::support::http::{MULTIPART, URLENCODED, multipart};
use crate::support::{json, runner, sending, text};

/// A document with only this form.
pub fn showing(form: Form) -> Document<'static> {
    Document::Resource(
        Resource::build("things", |resource| Ok(_ = resource.href("/things").form(form))).unwrap(),
    )
}

fn message<T: std::fmt::Debug>(outcome: Result<T, Problem>) -> String {
    outcome.unwrap_err().violations().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_rows_constraints_and_check_hold() {
    let mut order = order();
    order.lines[0].quantity = -5;
    order.lines[1].sku = "gone".into();
    assert_eq!(
        faults(post::<NewOrder>(JSON, json!(order).to_string())),
        ["/lines/0/quantity min", "/lines/1/sku sold_out"]
    );
}

#[test]
fn a_type_with_no_form_is_json_text() {
    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
    struct Place {
        city: String,
        floor: u8,
    }
    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form, ToResource)]
    #[relmap(href = "/things", form(input = Input, method = "PUT", prefill))]
    struct Input {
        place: Place,
        other: Option<Place>,
        none: Option<Place>,
        more: Vec<Place>,
    }
    let place = Place { city: "Oslo".into(), floor: 2 };
    let input = Input {
        place: place.clone(),
        other: Some(place.clone()),
        none: None,
        more: vec![place.clone(), place],
    };
    for format in WITH_FORMS {
        let (content_type, body) = untouched(format, &text(&input, format, "/things"));
        assert_eq!(send(Method::PUT, content_type, &body), Ok(input.clone()), "{format}: {body}");
    }
    assert!(
        text(&input, "html", "/things")
            .contains(r#"name="place" required="">{"city":"Oslo","floor":2}</textarea>"#)
    );
    assert_eq!(message(post::<Input>(URLENCODED, "place={city")), "place: Enter well-formed JSON.");
    assert_eq!(
        post::<Input>(URLENCODED, "place.city=Oslo&place[floor]=2").unwrap().place,
        input.place
    );
}

#[derive(Debug, PartialEq, Serialize, Deserialize, Form)]
struct Flat {
    note: Option<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, Form, ToResource)]
#[relmap(href = "/things", form(input = Defaults, method = "PUT", prefill))]
struct Defaults {
    #[serde(flatten)]
    flat: Flat,
    #[serde(default = "yes")]
    active: bool,
    #[serde(default = "some_tags")]
    tags: Vec<String>,
    #[form(kind = "number")]
    price: Option<Decimal>,
}

fn yes() -> bool {
    true
}

fn some_tags() -> Vec<String> {
    vec!["new".into()]
}

#[test]
fn defaults_apply_beside_a_flattened_field() {
    let input = post::<Defaults>(JSON, "{}").unwrap();
    assert_eq!((input.active, input.tags), (true, some_tags()));
    assert!(post::<Defaults>(URLENCODED, "note=x").unwrap().active);
}

#[test]
fn an_unticked_box_outranks_its_default() {
    assert!(!send::<Defaults>(Method::PUT, URLENCODED, "note=x").unwrap().active);
    let from_browser = sending(Method::POST, "/", URLENCODED).accept("text/html");
    assert!(!runner().submit::<Defaults, Defaults>(b"note=x", &from_browser).unwrap().active);
    let emptied =
        Defaults { flat: Flat { note: None }, active: false, tags: Vec::new(), price: None };
    for format in WITH_FORMS {
        let (content_type, body) = untouched(format, &text(&emptied, format, "/things"));
        assert_eq!(
            send::<Defaults>(Method::PUT, content_type, &body).as_ref(),
            Ok(&emptied),
            "{format}: {body}"
        );
    }
}

#[test]
fn a_decimal_keeps_every_digit() {
    let price = |content_type, body: &str| {
        post::<Defaults>(content_type, body).unwrap().price.unwrap().to_string()
    };
    assert_eq!(price(JSON, r#"{"price":"1.000000000000000001"}"#), "1.000000000000000001");
    assert_eq!(price(URLENCODED, "price=1.000000000000000001"), "1.000000000000000001");
    let bare = r#"{"note":"1 \"2.5","price":123456789012345.123456}"#;
    assert_eq!(price(JSON, bare), "123456789012345.123456");
    assert_eq!(
        price(
            crate::support::JSON_API,
            &format!(r#"{{"data":{{"type":"t","attributes":{bare}}}}}"#)
        ),
        "123456789012345.123456"
    );

    #[derive(Debug, Deserialize, Form)]
    struct Wide {
        #[form(max = 1)]
        share: Option<Decimal>,
        count: Option<u128>,
    }
    assert_eq!(
        post::<Wide>(JSON, format!(r#"{{"count":{}}}"#, u128::MAX)).unwrap().count,
        Some(u128::MAX)
    );
    assert_eq!(faults(post::<Wide>(URLENCODED, "share=1.000000000000000001")), ["/share max"]);
    assert_eq!(post::<Wide>(URLENCODED, "share=1.000").unwrap().share, Some(Decimal::ONE));
}

#[test]
fn a_merge_patch_nests() {
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct AddressChanges {
        #[form(required)]
        city: Patch<String>,
        zip: Patch<String>,
    }
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Changes {
        address: Patch<AddressChanges>,
        #[serde(flatten)]
        flat: AddressChanges,
        rows: Option<Vec<AddressChanges>>,
    }
    let patch = |content_type, body| send::<Changes>(Method::PATCH, content_type, body);
    let address = |city, zip| Patch::Set(AddressChanges { city, zip });
    let merge = "application/merge-patch+json";
    assert_eq!(
        patch(merge, r#"{"address":{"city":"Oslo"}}"#).unwrap().address,
        address(Patch::Set("Oslo".into()), Patch::Absent)
    );
    assert_eq!(
        patch(merge, r#"{"address":{"zip":null}}"#).unwrap().address,
        address(Patch::Absent, Patch::Null)
    );
    assert_eq!(
        patch(URLENCODED, "address.city=Oslo&address.zip=").unwrap().address,
        address(Patch::Set("Oslo".into()), Patch::Null)
    );
    assert_eq!(patch(merge, r#"{"address":null}"#).unwrap().address, Patch::Null);
    assert_eq!(patch(merge, "{}").unwrap().address, Patch::Absent);
    // A list is replaced whole, so its rows must be whole.
    assert_eq!(
        faults(patch(merge, r#"{"address":{"city":null},"rows":[{}]}"#)),
        ["/address/city required", "/rows/0/city required"]
    );
}

#[test]
fn a_body_may_be_an_enum() {
    #[derive(Debug, PartialEq, Deserialize, Form)]
    enum Command {
        Move {
            #[form(max = 5)]
            x: u8,
        },
        Stop,
    }
    assert_eq!(post(JSON, r#"{"Move":{"x":1}}"#), Ok(Command::Move { x: 1 }));
    assert_eq!(post(JSON, r#""Stop""#), Ok(Command::Stop));
    assert_eq!(post(URLENCODED, "Move.x=1"), Ok(Command::Move { x: 1 }));
    assert_eq!(post(URLENCODED, "_variant=Stop&Move.x=1"), Ok(Command::Stop));
    assert_eq!(faults(post::<Command>(JSON, r#"{"Move":{"x":6}}"#)), ["/Move/x max"]);
    assert_eq!(post(URLENCODED, "kind=invoice"), Ok(Payment::Invoice));
    let without_form =
        runner().submit::<Command, ()>(br#"{"Move":{"x":9}}"#, &sending(Method::POST, "/", JSON));
    assert_eq!(*without_form.unwrap(), Command::Move { x: 9 });
}

#[derive(Debug, PartialEq, Deserialize, Form)]
struct Small {
    n: Vec<u8>,
    size: Option<Size>,
    dry_run: bool,
    whole: Option<i32>,
    #[form(step = 5, value = 3)]
    stepped: Option<i32>,
    #[form(pattern = r"[\p{L} '\-]{1,255}")]
    name: Option<String>,
}

#[test]
fn other_clients_spellings_are_read() {
    assert_eq!(post::<Small>(URLENCODED, "n[]=2&n[]=3").unwrap().n, [2, 3]);
    assert_eq!(
        runner()
            .submit::<Small, ()>(b"n[]=2&n[]=3", &sending(Method::POST, "/", URLENCODED))
            .unwrap()
            .n,
        [2, 3]
    );
    assert_eq!(post::<Small>(JSON, r#"{"size":["m"]}"#).unwrap().size, Some(Size::M));
    assert_eq!(post::<Small>(JSON, r#"{"size":[]}"#).unwrap().size, None);
    assert_eq!(faults(post::<Small>(JSON, r#"{"size":["m","s"]}"#)), ["/size type"]);
    assert_eq!(post::<Small>(JSON, r#"{"size":"medium"}"#).unwrap().size, Some(Size::M));
}

#[test]
fn a_delete_is_read_from_its_query() {
    let delete = Request::new("/notes/1?dry_run=true&_version=1").with_method(Method::DELETE);
    assert!(runner().submit::<Small, Small>(b"", &delete).unwrap().dry_run);
    let with_type = delete.with_header("content-type", JSON);
    assert!(runner().submit::<Small, Small>(b"{}", &with_type).unwrap().dry_run);
    assert!(!runner().submit::<Small, Small>(br#"{"dry_run":false}"#, &with_type).unwrap().dry_run);
}

#[test]
fn what_a_browser_allows_is_accepted() {
    assert_eq!(post::<Small>(URLENCODED, "whole=5.0").unwrap().whole, Some(5));
    assert_eq!(post::<Small>(JSON, r#"{"whole":5.0}"#).unwrap().whole, Some(5));
    assert_eq!(faults(post::<Small>(URLENCODED, "whole=5.5")), ["/whole step"]);
    assert_eq!(post::<Small>(URLENCODED, "stepped=3").unwrap().stepped, Some(3));
    assert_eq!(faults(post::<Small>(URLENCODED, "stepped=4")), ["/stepped step"]);
}

#[test]
fn a_large_pattern_works() {
    assert_eq!(
        post::<Small>(URLENCODED, "name=Zo%C3%AB+O'Neil").unwrap().name.unwrap(),
        "Zoë O'Neil"
    );
    assert_eq!(faults(post::<Small>(URLENCODED, "name=R2")), ["/name pattern"]);
}

#[test]
fn read_only_choices_and_boxes_are_locked_and_still_sent() {
    let select =
        Field::new("size", InputKind::Select).with_choices(Size::choices()).with_value("m");
    let tick = Field::new("on", InputKind::Checkbox).with_value(true);
    let form = Form::new("f")
        .with_field(select.with_read_only(true))
        .with_field(tick.with_read_only(true));
    let page = text(&showing(form), "html", "/");
    assert_eq!(page.matches(r#"disabled="""#).count(), 2);
    assert_eq!(urlencoded(&browser(&page)), "size=m&on=true");
}

#[test]
fn a_fixed_value_is_enforced() {
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Input {
        #[form(fixed = "EUR")]
        currency: String,
        #[form(fixed = |context| context.value::<u8>().copied())]
        tenant: u8,
    }
    let send = |body: &str| {
        runner()
            .submit::<Input, Input>(
                body.as_bytes(),
                &sending(Method::POST, "/", URLENCODED).with_value(7_u8),
            )
            .map(Submission::into_inner)
    };
    assert_eq!(send("currency=EUR"), Ok(Input { currency: "EUR".into(), tenant: 7 }));
    assert_eq!(faults(send("currency=USD&tenant=8")), ["/currency read_only", "/tenant read_only"]);
}

fn hal_forms_property(field: Field) -> serde_json::Value {
    json(&showing(Form::new("f").with_field(field)), "hal-forms", "/")["_templates"]["f"]["properties"][0].take()
}

#[test]
fn hal_forms_properties_suit_its_clients() {
    assert_eq!(
        hal_forms_property(Field::new("a", InputKind::Checkbox).with_value(false)),
        json!({"name": "a", "type": "checkbox"})
    );
    let list = Field::new("a", InputKind::Text).with_multiple(true);
    assert_eq!(hal_forms_property(list.clone())["options"], json!({"inline": []}));
    assert_eq!(
        hal_forms_property(list.with_value(vec!["x"]).with_max_items(3))["options"],
        json!({"inline": ["x"], "selectedValues": ["x"], "maxItems": 3})
    );
    let linked = Field::new("a", InputKind::Number).with_choices_href("/tracks").with_value(4);
    assert_eq!(
        hal_forms_property(linked),
        json!({"name": "a", "options": {"link": {"href": "/tracks"}, "selectedValues": ["4"], "maxItems": 1}})
    );
}

#[test]
fn a_search_keeps_the_query_of_its_target() {
    let search = showing(
        Form::new("f")
            .with_method(Method::GET)
            .with_action("/notes?owner=1")
            .with_field(Field::new("q", InputKind::Text)),
    );
    let template = &json(&search, "hal-forms", "/")["_templates"]["f"];
    assert_eq!(
        (&template["target"], &template["properties"][1]),
        (&json!("/notes"), &json!({"name": "owner", "type": "hidden", "value": "1"}))
    );
    let query = &json(&search, "collection-json", "/")["collection"]["queries"][0];
    assert_eq!(
        (&query["href"], &query["data"][1]),
        (&json!("/notes"), &json!({"name": "owner", "value": "1"}))
    );
}

#[test]
fn a_time_with_seconds_suits_a_browser_and_comes_back_whole() {
    #[derive(Debug, Deserialize, Form)]
    struct Input {
        at: chrono::NaiveDateTime,
    }
    let page = |value| {
        text(
            &showing(
                Form::new("f")
                    .with_field(Field::new("at", InputKind::DatetimeLocal).with_value(value)),
            ),
            "html",
            "/",
        )
    };
    assert!(
        page("2030-01-01T10:00:30")
            .contains(r#"value="2030-01-01T10:00:30" id="field:0:0" name="at" step="1""#)
    );
    assert!(
        page("2030-01-01T10:00:30.120456")
            .contains(r#"value="2030-01-01T10:00:30.120" id="field:0:0" name="at" step="0.001""#)
    );
    let sent = |shown: &str| {
        post::<Input>(URLENCODED, format!("at={shown}&_exact=2030-01-01T10:00:30.120456"))
            .unwrap()
            .at
            .to_string()
    };
    assert_eq!(sent("2030-01-01T10:00:30.12"), "2030-01-01 10:00:30.120456");
    assert_eq!(sent("2030-01-01T10:00:30.1"), "2030-01-01 10:00:30.100");
    assert_eq!(sent("2030-01-01T10:00"), "2030-01-01 10:00:00");
}

#[test]
fn a_decimal_step_passes_validators() {
    let price = Field::new("price", InputKind::Number).with_step(0.01).with_value(19.99);
    let document = json(&showing(Form::new("f").with_field(price)), "mason", "/");
    assert_eq!(
        mason_control(&document)["schema"]["properties"]["price"],
        json!({"type": "number"})
    );
}

#[test]
fn every_spelling_of_a_file_name_is_read() {
    #[derive(Deserialize, Form)]
    struct Input {
        file: Upload,
    }
    let name = |header| {
        post::<Input>(MULTIPART, multipart(&[(header, b"x")])).unwrap().file.file_name().to_owned()
    };
    assert_eq!(name("name=\"file\"; filename*=utf-8''%C3%A4.txt"), "ä.txt");
    assert_eq!(name("filename=\"a; name=b.txt\"; name=\"file\""), "a; name=b.txt");
    assert_eq!(name(r#"name=file; FILENAME="a\"b.txt""#), "a\"b.txt");
    assert_eq!(name(r#"name="file"; filename="C:\dir\a.txt""#), "a.txt");
}

#[test]
fn a_document_under_the_wrong_media_type_is_refused() {
    for (body, media_type) in [
        (r#"{"data":{"type":"things","attributes":{"dry_run":true}}}"#, "application/vnd.api+json"),
        (
            r#"{"template":{"data":[{"name":"dry_run","value":true}]}}"#,
            "application/vnd.collection+json",
        ),
    ] {
        let problem = post::<Small>(JSON, body).unwrap_err();
        assert!(problem.status() == 415 && problem.to_string().contains(media_type), "{problem}");
    }
    #[derive(Deserialize, Form)]
    struct Own {
        data: serde_json::Value,
    }
    assert_eq!(post::<Own>(JSON, r#"{"data":{"type":"t"}}"#).unwrap().data["type"], "t");
}

#[test]
fn misfits_are_told_in_a_clients_words_at_their_field() {
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code)]
    struct Input {
        payment: Payment,
        at: Option<chrono::DateTime<chrono::Utc>>,
    }
    assert_eq!(
        message(post::<Input>(JSON, r#"{"payment":{"kind":"cash"},"at":"2030-01-01T10:00:00"}"#)),
        "payment.kind: Choose one of: card, transfer, invoice. at: Enter a date and time with its zone, such as 2030-12-31T23:59:00Z."
    );
    assert_eq!(message(post::<Input>(JSON, r#"{"payment":5}"#)), "payment: Expected an object.");
    assert_eq!(
        faults(post::<Input>(JSON, r#"{"payment":{"kind":"transfer","number":123456789}}"#)),
        ["/payment/number type"]
    );
    assert_eq!(
        faults(post::<Input>(JSON, r#"{"payment":["card","1","2030-01-01"]}"#)),
        ["/payment type"]
    );
}

#[test]
fn a_handler_names_a_nested_field_by_its_path() {
    let submit = |content_type, body: &str| {
        runner()
            .submit::<NewOrder, NewOrder>(
                body.as_bytes(),
                &sending(Method::POST, "/", content_type),
            )
            .unwrap()
    };
    let refuse =
        |input: &Submission<NewOrder>, violation| faults(Err::<(), _>(input.reject([violation])));
    let nested = submit(JSON, &json!(order()).to_string());
    assert_eq!(
        refuse(&nested, Violation::field("lines[1].quantity", "No.")),
        ["/lines/1/quantity -"]
    );
    assert_eq!(
        refuse(&nested, Violation::field("lines", "No.").with_pointer("/1/quantity")),
        ["/lines/1/quantity -"]
    );
    let flat = submit(
        URLENCODED,
        "shipping[street]=s&payment.kind=invoice&lines[7][sku]=a&lines[7][quantity]=1",
    );
    assert_eq!(
        refuse(&flat, Violation::field("lines[0].quantity", "No.")),
        ["/lines[7][quantity] -"]
    );
}

#[test]
fn lengths_count_characters_of_any_width() {
    #[derive(Debug, Deserialize, Form)]
    struct Input {
        #[form(min_length = 2, max_length = 4)]
        text: String,
    }
    for character in ["a", "é", "€", "🎵"] {
        let sent = |count| {
            post::<Input>(JSON, format!(r#"{{"t\u0065xt":"{}"}}"#, character.repeat(count)))
        };
        assert_eq!(faults(sent(1)), ["/text min_length"]);
        assert_eq!(sent(2).unwrap().text, character.repeat(2));
        assert_eq!(sent(4).unwrap().text, character.repeat(4));
        assert_eq!(faults(sent(5)), ["/text max_length"]);
    }
}
