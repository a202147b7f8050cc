//! An order, and an application that takes it.

use std::collections::BTreeMap;

use axum::Router;
use axum::routing::get;
use relmap::*;
use relmap_axum::{Hypermedia, RelmapLayer, with_method_override};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[form(name = "order", title = "New order")]
pub struct NewOrder {
    pub shipping: Address,
    #[form(min_items = 1, max_items = 5)]
    pub lines: Vec<Line>,
    pub payment: Payment,
    pub billing_address: Option<Address>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
pub struct Address {
    #[form(max_length = 20)]
    pub street: String,
    #[form(label = "Postcode", pattern = "[0-9]{4}")]
    pub zip_code: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[form(check = |line, _| (line.sku == "gone").then(|| Violation::field("sku", "Sold out.").with_code("sold_out")))]
pub struct Line {
    #[form(label = "Article")]
    pub sku: String,
    #[form(min = 1, max = 99)]
    pub quantity: i32,
    pub gift: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Payment {
    Card {
        #[form(label = "Card number", pattern = "[0-9]{12,19}")]
        number: String,
        expires: chrono::NaiveDate,
    },
    #[form(label = "Bank transfer")]
    Transfer {
        #[form(label = "IBAN", min_length = 8)]
        number: String,
    },
    Invoice,
}

pub fn order() -> NewOrder {
    let line = |sku: &str, quantity, gift| Line { sku: sku.into(), quantity, gift };
    NewOrder {
        shipping: Address { street: "Main St".into(), zip_code: Some("0150".into()) },
        lines: vec![line("a", 1, true), line("b", 2, false)],
        payment: Payment::Transfer { number: "NO123456".into() },
        billing_address: None,
    }
}

#[derive(ToResource)]
#[relmap(href = "/orders", title = "Orders", form(input = NewOrder))]
pub struct Orders;

#[derive(Serialize, ToResource)]
#[relmap(type = "orders", href = "/orders/1", form(input = NewOrder, name = "edit", method = "PUT", prefill))]
pub struct Order {
    #[serde(flatten)]
    pub input: NewOrder,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, Choices)]
#[serde(rename_all = "lowercase")]
pub enum Size {
    S,
    #[serde(alias = "medium")]
    M,
}

/// A field of every kind.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
pub struct Everything {
    text: String,
    nothing: Option<String>,
    #[form(kind = "textarea")]
    long: String,
    #[form(kind = "email")]
    email: String,
    #[form(kind = "color")]
    color: String,
    #[form(kind = "hidden")]
    hidden: u8,
    #[form(kind = "range")]
    range: u8,
    integer: i64,
    float: f64,
    price: rust_decimal::Decimal,
    uuid: uuid::Uuid,
    url: url::Url,
    day: chrono::NaiveDate,
    time: chrono::NaiveTime,
    instant: chrono::DateTime<chrono::Utc>,
    ticked: bool,
    unticked: bool,
    #[serde(default = "yes")]
    usually_ticked: bool,
    maybe: Option<bool>,
    size: Size,
    #[form(read_only)]
    locked_size: Size,
    #[form(read_only)]
    locked_box: bool,
    sizes: Vec<Size>,
    tags: Vec<String>,
    no_tags: Vec<String>,
    numbers: Vec<u8>,
    labels: BTreeMap<String, String>,
    undeclared: (u8, String),
    anything: serde_json::Value,
    order: NewOrder,
}

fn yes() -> bool {
    true
}

pub fn everything() -> Everything {
    serde_json::from_value(serde_json::json!({
        "text": "a & <b>", "long": "one\ntwo", "email": "a@x.test", "color": "#1a2b3c", "hidden": 3, "range": 40,
        "integer": -7, "float": 0.25, "price": "1.000000000000000001", "uuid": "67e55044-10b1-426f-9247-bb680e5fe0c8",
        "url": "http://x.test/a", "day": "2030-01-31", "time": "10:20:30.123456", "instant": "2030-01-31T10:00:00Z",
        "ticked": true, "unticked": false, "usually_ticked": false, "maybe": false, "size": "m", "locked_size": "m",
        "locked_box": true, "sizes": ["s", "m"], "tags": ["x", "y"], "no_tags": [], "numbers": [1, 2],
        "labels": {"k": "v"}, "undeclared": [1, "b"], "anything": {"a": [1, "2"]}, "order": order(),
    }))
    .unwrap()
}

#[derive(Serialize, ToResource)]
#[relmap(href = "/everything", form(input = Everything, name = "edit", method = "PUT", prefill))]
pub struct Filled {
    #[serde(flatten)]
    pub input: Everything,
}

/// It has no URL, so that a browser is shown it.
#[derive(ToResource)]
struct Received {
    json: String,
}

pub fn app() -> Router {
    let place = async |order: relmap_axum::Submission<NewOrder>| {
        Hypermedia(Received { json: serde_json::to_string(&*order).unwrap() })
    };
    let compare = async |input: relmap_axum::Submission<Everything>| {
        if *input == everything() {
            Ok(Hypermedia(Received { json: "same".into() }))
        } else {
            Err(Problem::new(409).with_message(format!("{:?}", *input)))
        }
    };
    let runner = Runner::builder().build().unwrap();
    let router =
        Router::new().route("/orders", get(async || Hypermedia(Orders)).post(place)).route(
            "/everything",
            get(async || Hypermedia(Filled { input: everything() })).put(compare),
        );
    with_method_override(router.layer(RelmapLayer::new(runner.clone())), runner)
}
