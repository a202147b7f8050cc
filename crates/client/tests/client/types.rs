//! Everyday types, through a real server, in every format that has forms.

use std::sync::{Arc, Mutex};

use axum::Router;
use axum::routing::get;
use relmap::collection_json::{CollectionJson, Extension};
use relmap::{Choices, Form, Patch, Runner, ToResource};
use relmap_axum::{Hypermedia, RelmapLayer, Submission, with_method_override};
use relmap_client::FilledForm;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use crate::support::*;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
struct Input {
    key: Uuid,
    #[form(kind = "number")]
    price: Decimal,
    #[form(kind = "number")]
    digits: String,
    big: u64,
    #[form(kind = "textarea")]
    text: String,
    maybe: Option<bool>,
    #[serde(default = "yes")]
    usually: bool,
    colours: Vec<Colour>,
    numbers: Vec<u8>,
    pair: (u8, String),
    action: Action,
    amount: Amount,
}

fn yes() -> bool {
    true
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, Choices)]
enum Colour {
    Red,
    Blue,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
enum Action {
    Move { x: i32 },
    Say { words: String },
    Stop,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[serde(untagged)]
enum Amount {
    Exact { units: u32 },
    Range { low: u32, high: u32 },
}

#[derive(Debug, Deserialize, Form)]
#[form(name = "change", method = "PATCH")]
#[expect(dead_code, reason = "it is compared as `Debug` shows it")]
struct Changes {
    maybe: Patch<bool>,
    text: Patch<String>,
}

#[derive(Serialize, ToResource)]
#[relmap(type = "things", href = "/", form(input = Changes))]
#[relmap(form(input = Input, name = "edit", method = "PUT", prefill))]
struct Thing {
    #[serde(flatten)]
    input: Input,
}

fn stored() -> Input {
    serde_json::from_value(json!({
        "key": "67e55044-10b1-426f-9247-bb680e5fe0c8", "price": "1.000000000000000001", "digits": "007",
        "big": u64::MAX, "text": "one\n two", "maybe": false, "usually": false, "colours": ["Red"],
        "numbers": [1, 2], "pair": [1, "b"], "action": {"Move": {"x": -1}}, "amount": {"units": 2},
    }))
    .unwrap()
}

/// Compares what the handler got, as `Debug` shows it.
async fn arrives(
    name: &str,
    fill: impl Fn(FilledForm) -> FilledForm,
    wanted: impl std::fmt::Debug,
) {
    let received = Arc::new(Mutex::new(String::new()));
    let (put, patched) = (received.clone(), received.clone());
    let replace =
        async move |input: Submission<Input>| *put.lock().unwrap() = format!("{:?}", *input);
    let change =
        async move |input: Submission<Changes>| *patched.lock().unwrap() = format!("{:?}", *input);
    let runner = Runner::builder()
        .format(CollectionJson::new().with_extensions(Extension::all()))
        .build()
        .unwrap();
    let routes = get(async || Hypermedia(Thing { input: stored() })).put(replace).patch(change);
    let app = Router::new().route("/", routes).layer(RelmapLayer::new(runner.clone()));
    let mut faults = Vec::new();
    for (format, client) in in_each_format_with_forms(with_method_override(app, runner)) {
        let outcome = fill(client.get("/").await.unwrap().form(name).unwrap()).submit().await;
        let got = std::mem::take(&mut *received.lock().unwrap());
        if got != format!("{wanted:?}") {
            faults.push(format!("{format}: {got} {:?}", outcome.err()));
        }
    }
    assert!(faults.is_empty(), "wanted {wanted:?}\n{}", faults.join("\n"));
}

#[tokio::test]
async fn they_go_back_unchanged() {
    arrives("edit", |form| form, stored()).await;
    arrives("edit", |form| form.fill(stored()), stored()).await;
}

#[tokio::test]
async fn they_are_filled_from_a_struct() {
    let other = Input {
        price: Decimal::new(150, 2),
        digits: "12".into(),
        maybe: None,
        usually: true,
        colours: vec![Colour::Blue, Colour::Red],
        numbers: Vec::new(),
        pair: (2, "c".into()),
        action: Action::Say { words: "hi".into() },
        amount: Amount::Range { low: 1, high: 3 },
        ..stored()
    };
    let third = Input {
        price: Decimal::new(199, 2),
        maybe: Some(true),
        colours: Vec::new(),
        numbers: vec![7],
        action: Action::Stop,
        ..stored()
    };
    for wanted in [other, third] {
        arrives("edit", |form| form.fill(&wanted), &wanted).await;
    }
}

#[tokio::test]
async fn a_variant_is_picked_by_name() {
    let wanted = Input { action: Action::Stop, ..stored() };
    arrives("edit", |form| form.set("action", "Stop"), wanted).await;
}

#[tokio::test]
async fn a_patch_clears_what_is_set_to_none() {
    let wanted = Changes { maybe: Patch::Set(true), text: Patch::Null };
    arrives("change", |form| form.set("maybe", true).set("text", None::<&str>), wanted).await;
}

#[tokio::test]
async fn they_are_read_into_a_struct() {
    let app = Router::new().route("/", get(async || Hypermedia(Thing { input: stored() })));
    let mut faults = Vec::new();
    for (format, client) in
        in_each_format(app.layer(RelmapLayer::new(Runner::builder().build().unwrap())))
    {
        let read = client.get("/").await.unwrap().deserialize::<Input>();
        // serde picks an untagged variant by its values' types, and in markup all are text.
        let is_right = match &read {
            Ok(read) => *read == stored(),
            Err(error) => {
                ["hal-xml", "html"].contains(&format) && error.to_string().ends_with("(at /amount)")
            }
        };
        if !is_right {
            faults.push(format!("{format}: {read:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
