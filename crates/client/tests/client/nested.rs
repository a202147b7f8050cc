//! Nested input, through a real server, in every format that has forms.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use axum::Router;
use axum::http::StatusCode;
use axum::routing::{get, put};
use relmap::collection_json::{CollectionJson, Extension};
use relmap::{Case, Choices, Form, Policy, Runner, ToResource, Upload};
use relmap_axum::{Hypermedia, RelmapLayer, Submission, with_method_override};
use relmap_client::{ErrorKind, File, FilledForm};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::support::*;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
struct OrderInput {
    #[form(max_length = 10)]
    customer_note: Option<String>,
    shipping: Address,
    billing: Option<Address>,
    #[form(max_items = 5)]
    lines: Vec<Line>,
    payment: Payment,
    size: Size,
    tags: Vec<String>,
    labels: BTreeMap<String, String>,
    is_urgent: bool,
    weight: f64,
    extra: serde_json::Value,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
struct Address {
    street: String,
    #[form(pattern = "[0-9]{4}")]
    zip: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
struct Line {
    sku: String,
    #[form(min = 1, max = 99)]
    quantity: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Payment {
    Card { number: String },
    Transfer { days: u8 },
    Invoice,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, Choices)]
#[serde(rename_all = "lowercase")]
enum Size {
    Small,
    Large,
}

#[derive(Serialize, ToResource)]
#[relmap(type = "orders", href = "/order")]
#[relmap(form(input = OrderInput, name = "edit", method = "PUT", prefill))]
#[relmap(form(input = Attachment, name = "attach", method = "PUT", action = "/order/files"))]
struct Order {
    #[serde(flatten)]
    input: OrderInput,
}

#[derive(Deserialize, Form)]
struct Attachment {
    sender: Address,
    copies: u8,
    #[form(accept = "text/*")]
    files: Vec<Upload>,
}

fn line(sku: &str, quantity: u32) -> Line {
    Line { sku: sku.into(), quantity }
}

fn stored() -> OrderInput {
    OrderInput {
        customer_note: Some("a & <b>".into()),
        shipping: Address { street: "Main St".into(), zip: Some("0150".into()) },
        billing: None,
        lines: vec![line("a", 1), line("b", 2)],
        payment: Payment::Card { number: "4111".into() },
        size: Size::Large,
        tags: vec!["x".into(), "y".into()],
        labels: [("colour".into(), "red".into())].into(),
        is_urgent: true,
        weight: 0.25,
        extra: json!({"a": [1, "2"]}),
    }
}

type Received = Arc<Mutex<Option<OrderInput>>>;

fn app(policy: Policy, received: Received) -> Router {
    let take = async move |input: Submission<OrderInput>| {
        *received.lock().unwrap() = Some(input.into_inner());
        StatusCode::NO_CONTENT
    };
    let attach = async |input: Submission<Attachment>| {
        let Attachment { sender, copies, files } = input.into_inner();
        let files: Vec<_> = files.iter().map(|file| (file.file_name(), file.bytes())).collect();
        assert_eq!(files, [("å.txt", &b"one"[..]), ("b.txt", b"")]);
        assert_eq!((sender.street.as_str(), copies), ("Quay", 2));
        StatusCode::NO_CONTENT
    };
    let collection_json = CollectionJson::new().with_extensions(Extension::all());
    let runner = Runner::builder().policy(policy).format(collection_json).build().unwrap();
    let router = Router::new()
        .route("/order", get(async || Hypermedia(Order { input: stored() })).put(take))
        .route("/order/files", put(attach));
    with_method_override(router.layer(RelmapLayer::new(runner.clone())), runner)
}

async fn arrives_with(policy: Policy, fill: impl Fn(FilledForm) -> FilledForm, wanted: OrderInput) {
    let received = Received::default();
    for (format, client) in in_each_format_with_forms(app(policy, received.clone())) {
        let form = client.get("/order").await.unwrap().form("edit").unwrap();
        fill(form).submit().await.unwrap_or_else(|error| panic!("{format}: {error}"));
        assert_eq!(received.lock().unwrap().take().unwrap(), wanted, "{format}");
    }
}

async fn arrives(fill: impl Fn(FilledForm) -> FilledForm, wanted: OrderInput) {
    arrives_with(Policy::new(), fill, wanted).await;
}

#[tokio::test]
async fn an_untouched_form_gives_the_value_that_filled_it() {
    arrives(|form| form, stored()).await;
}

#[tokio::test]
async fn fields_are_set_by_their_paths_and_from_text() {
    let fill = |form: FilledForm| {
        form.set("lines[1].quantity", "7")
            .set("lines[2].sku", "c")
            .set("lines[2].quantity", 3)
            .set("billing.street", "Quay")
            .set("shipping.zip", None::<&str>)
            .set("is_urgent", "false")
            .set("tags", "only")
            .set("size", Size::Small)
    };
    let wanted = OrderInput {
        lines: vec![line("a", 1), line("b", 7), line("c", 3)],
        billing: Some(Address { street: "Quay".into(), zip: None }),
        shipping: Address { street: "Main St".into(), zip: None },
        is_urgent: false,
        tags: vec!["only".into()],
        size: Size::Small,
        ..stored()
    };
    arrives(fill, wanted).await;
}

#[tokio::test]
async fn another_variant_leaves_the_first_one_s_fields_behind() {
    let wanted = OrderInput { payment: Payment::Transfer { days: 30 }, ..stored() };
    arrives(|form| form.set("payment.kind", "transfer").set("payment.days", 30), wanted).await;
    let wanted = OrderInput { payment: Payment::Invoice, ..stored() };
    arrives(|form| form.set("payment", Payment::Invoice), wanted).await;
}

#[tokio::test]
async fn a_struct_replaces_every_value() {
    let more = OrderInput {
        billing: Some(Address { street: "Quay".into(), zip: Some("9999".into()) }),
        lines: vec![line("p", 4), line("q", 5), line("r", 6)],
        payment: Payment::Transfer { days: 3 },
        labels: [("size".into(), "9".into())].into(),
        extra: json!("text"),
        ..stored()
    };
    let mut odd_keys = OrderInput { extra: json!([1, "b"]), ..stored() };
    odd_keys.labels = [("a.b[0]".into(), "c".into())].into();
    let less = OrderInput {
        customer_note: None,
        lines: Vec::new(),
        tags: Vec::new(),
        labels: BTreeMap::new(),
        is_urgent: false,
        extra: json!([]),
        ..stored()
    };
    for wanted in [more, odd_keys, less] {
        arrives(|form| form.fill(&wanted), wanted.clone()).await;
    }
}

#[tokio::test]
async fn names_are_those_that_the_server_publishes() {
    let policy = || Policy::new().with_case(Case::Camel);
    let wanted = OrderInput { customer_note: Some("hi".into()), ..stored() };
    arrives_with(policy(), |form| form.set("customerNote", "hi"), wanted).await;
    for (_, client) in in_each_format_with_forms(app(policy(), Received::default())) {
        let form = client.get("/order").await.unwrap().form("edit").unwrap();
        fails(form.set("customer_note", "hi").check(), ErrorKind::Invalid, "customerNote");
    }
}

#[tokio::test]
async fn constraints_are_checked_before_anything_is_sent() {
    let received = Received::default();
    for (format, client) in in_each_format_with_forms(app(Policy::new(), received.clone())) {
        let form = client.get("/order").await.unwrap().form("edit").unwrap();
        let form = form
            .set("customer_note", "eleven long")
            .set("shipping", json!({"zip": "12"}))
            .set("lines", [line("a", 1), line("b", 2), line("c", 100)])
            .set("size", "huge")
            .set("shiping.street", "x");
        let error = fails(form.submit().await, ErrorKind::Invalid, "was not sent");
        let violations = error.problem().unwrap().violations();
        let mut found: Vec<String> = violations
            .map(|own| format!("{} {}", own.source().name().unwrap(), own.code().unwrap()))
            .collect();
        found.sort();
        let mut wanted =
            vec!["shiping.street unknown", "shipping.street required", "shipping.zip pattern"];
        if format != "collection-json" {
            wanted.extend(["customer_note max_length", "lines[2].quantity max", "size choice"]);
        }
        wanted.sort();
        assert_eq!(found, wanted, "{format}");
        assert_eq!((error.status(), received.lock().unwrap().take()), (None, None));
    }
}

#[tokio::test]
async fn files_go_beside_nested_fields() {
    for (format, client) in in_each_format_with_forms(app(Policy::new(), Received::default())) {
        let form = client.get("/order").await.unwrap().form("attach").unwrap();
        let form = form
            .set("sender.street", "Quay")
            .set("copies", 2)
            .file("files", File::new("å.txt", "text/plain", "one"))
            .file("files", File::new("b.txt", "text/plain", ""));
        form.submit().await.unwrap_or_else(|error| panic!("{format}: {error}"));
        if !["collection-json", "hal-forms"].contains(&format) {
            let image = File::new("a.png", "image/png", "");
            fails(form.file("files", image).check(), ErrorKind::Invalid, "text/*");
        }
    }
}
