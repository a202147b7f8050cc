use sea_orm::ConnectionTrait;
use serde_json::{Value, json};

use crate::client::{BASE, Client, JSON_API, Reply, URLENCODED, invoice};

const FORM_BODY: &str = "customer=2&date=2026-02-03\
    &billing_address.street=Calle+Sol+8&billing_address.city=Sevilla\
    &billing_address.state=&billing_address.country=Spain\
    &lines[0].track=1&lines[0].quantity=3&lines[1].track=3&lines[1].quantity=1\
    &payment.method=card&payment.last_four=0042&payment.iban=&payment.days=";

fn json_api_body(customer: Value) -> String {
    let mut attributes = invoice();
    attributes.as_object_mut().unwrap().remove("customer");
    let relationships = json!({"customer": {"data": customer}});
    json!({"data": {"type": "invoices", "attributes": attributes, "relationships": relationships}})
        .to_string()
}

fn invoice_with(pointer: &str, value: Value) -> Value {
    let mut body = invoice();
    *body.pointer_mut(pointer).unwrap() = value;
    body
}

/// Checks that the rows of invoice 3 are those of `invoice()`.
async fn assert_stored(client: &Client, reply: Reply, status: u16) {
    assert_eq!(reply.status, status, "{}", reply.text);
    assert_eq!(reply.headers["location"], format!("{BASE}/invoices/3"));
    let invoices = client.sql(
        "SELECT json_array(CustomerId, InvoiceDate, BillingAddress, BillingState, Total, State, json(Payment))
         FROM Invoice JOIN InvoiceStatus USING (InvoiceId) WHERE InvoiceId = 3",
    );
    let payment = &invoice()["payment"];
    assert_eq!(
        invoices.await,
        [json!([2, "2026-02-03 00:00:00", "Calle Sol 8", null, 4.47, "draft", payment])]
    );
    let lines = client.sql(
        "SELECT json_array(Number, TrackId, UnitPrice, Quantity) FROM InvoiceLine
         JOIN InvoiceLinePosition USING (InvoiceLineId, InvoiceId) WHERE InvoiceId = 3 ORDER BY Number",
    );
    assert_eq!(lines.await, [json!([1, 1, 0.99, 3]), json!([2, 3, 1.5, 1])]);
}

#[tokio::test]
async fn from_json() {
    let client = Client::sample().await;
    assert_stored(&client, client.send_json("POST", "/invoices", &invoice()).await, 201).await;
}

#[tokio::test]
async fn from_json_with_urls_for_references() {
    let client = Client::sample().await;
    let mut body =
        invoice_with("/customer", json!(format!("{BASE}/customers/zo%C3%AB-mart%C3%ADn")));
    body["lines"][1]["track"] = json!("/tracks/3");
    assert_stored(&client, client.send_json("POST", "/invoices", &body).await, 201).await;
}

#[tokio::test]
async fn from_a_browser() {
    let client = Client::sample().await.accept("text/html");
    assert_stored(&client, client.send("POST", "/invoices", URLENCODED, FORM_BODY).await, 303)
        .await;
}

#[tokio::test]
async fn from_json_api() {
    let client = Client::sample().await.accept(JSON_API);
    let body = json_api_body(json!({"type": "customers", "id": "2"}));
    assert_stored(&client, client.send("POST", "/invoices", JSON_API, &body).await, 201).await;
}

#[tokio::test]
async fn from_the_collection_json_template() {
    const MEDIA_TYPE: &str = "application/vnd.collection+json";
    let client = Client::sample().await.accept(MEDIA_TYPE);
    let page = &client.get("/invoices/new").await["collection"];
    assert!(page["template"].is_object(), "{page}");

    let pairs = FORM_BODY.split('&').filter_map(|pair| pair.split_once('='));
    let filled = pairs.filter(|(_, value)| !value.is_empty());
    let data: Vec<_> = filled
        .map(|(name, value)| json!({"name": name, "value": value.replace('+', " ")}))
        .collect();
    let body = json!({"template": {"data": data}}).to_string();
    let reply = client.send("POST", page["href"].as_str().unwrap(), MEDIA_TYPE, &body).await;
    assert_stored(&client, reply, 201).await;
}

#[tokio::test]
async fn customers_and_tracks_are_choices() {
    let client = Client::sample().await;
    let page = client.follow(&client.get("/invoices").await, "create-form").await;
    let fields = page["_templates"]["create"]["properties"].as_array().unwrap();
    let first_choice = |name: &str| {
        &fields.iter().find(|field| field["name"] == name).unwrap()["options"]["inline"][0]
    };
    let ada = json!({"prompt": "Ada Byrne (ada@example.com)", "value": "1"});
    assert_eq!(first_choice("customer"), &ada);
    assert_eq!(first_choice("lines[0].track"), &json!({"prompt": "Low Tide (0.99)", "value": "1"}));
}

#[tokio::test]
async fn a_whole_total_is_read_back() {
    let client = Client::sample().await;
    let body = invoice_with("/lines", json!([{"track": 1, "quantity": 100}]));
    assert_eq!(client.send_json("POST", "/invoices", &body).await.json(201)["total"], "99.00");
}

#[tokio::test]
async fn a_refused_invoice_names_its_fault_and_leaves_no_row() {
    let client = Client::sample().await;
    let before = client.row_counts().await;
    for (pointer, value) in [
        ("/customer", json!(99)),
        ("/customer", json!("/customers/nobody")),
        ("/customer", json!("/tracks/1")),
        ("/date", json!("2026-02-30")),
        ("/date", json!("1999-12-31")),
        ("/billing_address/city", json!(null)),
        ("/lines", json!([])),
        ("/lines/1/track", json!(99)),
        ("/lines/1/track", json!("/tracks/99")),
        ("/lines/1/quantity", json!(0)),
        ("/payment/method", json!("barter")),
        ("/payment/last_four", json!("42")),
    ] {
        let body = invoice_with(pointer, value);
        let problem = client.send_json("POST", "/invoices", &body).await.json(422);
        assert_eq!(problem["errors"][0]["pointer"], format!("#{pointer}"), "{body}");
        assert_eq!(client.row_counts().await, before);
    }
}

#[tokio::test]
async fn json_api_linkage_must_be_to_a_customer() {
    let client = Client::sample().await.accept(JSON_API);
    let before = client.row_counts().await;
    for (type_name, id, status) in [("customers", "99", 404), ("tracks", "1", 409)] {
        let body = json_api_body(json!({"type": type_name, "id": id}));
        let reply = client.send("POST", "/invoices", JSON_API, &body).await;
        assert_eq!(reply.status, status, "{reply:?}");
        assert!(reply.text.contains("/data/relationships/customer"), "{reply:?}");
    }
    assert_eq!(client.row_counts().await, before);
}

#[tokio::test]
async fn a_failure_on_the_last_line_undoes_the_whole_write() {
    let client = Client::sample().await;
    let url = client.draft().await;
    let trigger = "CREATE TRIGGER fail BEFORE INSERT ON InvoiceLine WHEN new.Quantity = 13
                   BEGIN SELECT raise(ABORT, 'unlucky'); END";
    client.db.execute_unprepared(trigger).await.unwrap();
    let before = (client.row_counts().await, client.get(&url).await);

    let body = invoice_with("/lines/1/quantity", json!(13));
    client.send_json("POST", "/invoices", &body).await.json(500);
    client.having_seen(&url).await.send_json("PUT", &url, &body).await.json(500);
    assert_eq!((client.row_counts().await, client.get(&url).await), before);
}
