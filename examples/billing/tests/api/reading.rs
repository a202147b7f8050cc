use serde_json::json;

use crate::client::{BASE, Client, JSON_API, members};

#[tokio::test]
async fn namesakes_have_their_own_slugs() {
    let client = Client::sample().await;
    let list = client.get("/customers").await;
    for (customer, slug) in
        members(&list).iter().zip(["ada-byrne", "zo%C3%AB-mart%C3%ADn", "ada-byrne-3"])
    {
        assert_eq!(customer["_links"]["self"]["href"], format!("{BASE}/customers/{slug}"));
        assert_eq!(client.follow(customer, "self").await["id"], customer["id"]);
    }
}

#[tokio::test]
async fn a_line_is_known_by_its_invoice_and_number() {
    let client = Client::sample().await.accept(JSON_API);
    let line = &client.get("/invoices/1/lines/2").await["data"];
    assert_eq!((&line["type"], &line["id"]), (&json!("lines"), &json!("1-2")));
    assert_eq!(
        line["attributes"],
        json!({"number": 2, "unit_price": "1.50", "quantity": 2, "amount": "3.00"})
    );
    assert_eq!(line["relationships"]["invoice"]["data"], json!({"type": "invoices", "id": "1"}));
    assert_eq!(line["relationships"]["track"]["data"], json!({"type": "tracks", "id": "3"}));
}

#[tokio::test]
async fn include_reaches_from_a_customer_to_tracks() {
    let client = Client::sample().await.accept(JSON_API);
    let document = client.get("/customers/ada-byrne?include=invoices.lines.track").await;
    let included = document["included"].as_array().unwrap().iter();
    let mut types: Vec<_> = included.map(|resource| resource["type"].as_str().unwrap()).collect();
    types.sort_unstable();
    assert_eq!(types, ["invoices", "lines", "lines", "tracks", "tracks"]);
}

#[tokio::test]
async fn queries_grow_with_include_and_not_with_rows() {
    let client = Client::sample().await;
    for _ in 0..2 {
        for (url, queries) in [
            ("/invoices", 3),
            ("/invoices?include=lines", 4),
            ("/invoices?include=customer,lines.track", 5),
            ("/invoices/1?include=", 2),
            ("/invoices/1", 4),
            ("/customers", 2),
            ("/customers?include=invoices.lines.track", 6),
        ] {
            assert_eq!(client.queries_for(url).await, queries, "{url}");
        }
        for _ in 0..20 {
            client.draft().await;
        }
    }
}

#[tokio::test]
async fn lists_are_filtered() {
    let client = Client::sample().await;
    client.draft().await;
    for (url, total) in [
        ("/invoices?filter[state]=draft", 1),
        ("/invoices?filter[state]=", 3),
        ("/customers/ada-byrne/invoices", 1),
        ("/customers/ada-byrne/invoices?filter[state]=draft", 0),
        ("/tracks?filter[name]=FERRY", 1),
        ("/tracks?filter[name]=%25", 0),
    ] {
        assert_eq!(client.get(url).await["total"], total, "{url}");
    }
}

#[tokio::test]
async fn every_page_is_served_in_every_format() {
    let client = Client::sample().await;
    let draft = client.draft().await;
    let urls = ["/", "/customers", "/customers/ada-byrne", "/invoices", "/invoices/new", &draft];
    let more = [
        "/invoices/1/lines",
        "/invoices/1/lines/1",
        "/tracks",
        "/tracks/1",
        "/rels/pay",
        "/playlists",
        "/playlists/1",
        "/playlists/1/tracks",
        "/playlists/1/relationships/tracks",
    ];
    for accept in [
        "application/hal+json",
        "application/vnd.collection+json",
        "application/vnd.mason+json",
        "application/vnd.siren+json",
        JSON_API,
        "text/html",
    ] {
        for url in urls.iter().chain(&more) {
            let reply = client.accept(accept).call("GET", url).await;
            assert_eq!(reply.status, 200, "{url} as {accept}: {}", reply.text);
        }
    }
}

#[tokio::test]
async fn bad_requests_are_refused() {
    let client = Client::sample().await;
    for (url, status) in [
        ("/customers/nobody", 404),
        ("/customers/nobody/invoices", 404),
        ("/invoices/99", 404),
        ("/invoices/99/lines", 404),
        ("/invoices/1/lines/3", 404),
        ("/invoices/one", 400),
        ("/invoices?include=nope", 400),
        ("/invoices?filter[state]=lost", 400),
        ("/invoices?page[size]=101", 400),
        ("/invoices?sort=payment", 400),
    ] {
        assert_eq!(client.call("GET", url).await.status, status, "{url}");
    }
}
