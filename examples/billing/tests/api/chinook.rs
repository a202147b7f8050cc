use std::path::Path;

use sea_orm::Database;
use serde_json::{Value, json};
use tempfile::NamedTempFile;

use crate::client::{Client, members};

pub fn copy_of_chinook() -> NamedTempFile {
    let fixtures = std::env::var_os("RELMAP_FIXTURES").expect("set RELMAP_FIXTURES");
    let bytes = std::fs::read(Path::new(&fixtures).join("data/chinook.sqlite")).unwrap();
    let copy = NamedTempFile::new().unwrap();
    std::fs::write(&copy, bytes).unwrap();
    copy
}

pub async fn open(file: &NamedTempFile) -> Client {
    Client::new(billing::database::open(file.path()).await.unwrap())
}

/// Follows `rel` and then each `next`, and returns the members of all pages.
async fn crawl(client: &Client, resource: &Value, rel: &str) -> Vec<Value> {
    let mut page = client.follow(resource, rel).await;
    let mut all = members(&page).to_vec();
    while page["_links"]["next"].is_object() {
        page = client.follow(&page, "next").await;
        all.extend_from_slice(members(&page));
    }
    all
}

#[tokio::test]
#[ignore = "needs RELMAP_FIXTURES"]
async fn a_crawl_finds_every_invoice_and_line_equal_to_its_row() {
    let file = copy_of_chinook();
    let client = open(&file).await;
    let (mut invoices, mut lines) = (Vec::new(), Vec::new());
    for invoice in crawl(&client, &client.get("/").await, "billing:invoices").await {
        let customer = client.follow(&invoice, "billing:customer").await;
        let (id, address) = (&invoice["id"], &invoice["billing_address"]);
        invoices.push(json!([id, customer["id"], invoice["date"], invoice["total"], address]));
        for listed in crawl(&client, &invoice, "billing:lines").await {
            let line = client.follow(&listed, "self").await;
            let track = &line["_embedded"]["billing:track"]["id"];
            lines.push(json!([id, line["number"], track, line["unit_price"], line["quantity"]]));
        }
    }
    assert_eq!((invoices.len(), lines.len()), (412, 2240));

    let invoice_rows = client.sql(
        "SELECT json_array(InvoiceId, CustomerId, date(InvoiceDate), printf('%.2f', Total),
             json_object('street', BillingAddress, 'city', BillingCity, 'state', BillingState,
                 'postal_code', BillingPostalCode, 'country', BillingCountry))
         FROM Invoice ORDER BY InvoiceId",
    );
    assert_eq!(invoices, invoice_rows.await);
    let line_rows = client.sql(
        "SELECT json_array(InvoiceId, row_number() OVER (PARTITION BY InvoiceId ORDER BY InvoiceLineId),
             TrackId, printf('%.2f', UnitPrice), Quantity)
         FROM InvoiceLine ORDER BY InvoiceId, InvoiceLineId",
    );
    assert_eq!(lines, line_rows.await);
}

#[tokio::test]
#[ignore = "needs RELMAP_FIXTURES"]
async fn all_of_chinook_takes_six_queries() {
    let file = copy_of_chinook();
    let url = "/customers?page[size]=100&include=invoices.lines.track";
    assert_eq!(open(&file).await.queries_for(url).await, 6);
}

#[tokio::test]
#[ignore = "needs RELMAP_FIXTURES"]
async fn opening_adds_tables_and_a_second_start_keeps_their_rows() {
    const SCHEMA: &str = "SELECT json_array(name, sql) FROM sqlite_master ORDER BY rowid";
    let file = copy_of_chinook();
    let untouched = Database::connect(format!("sqlite:{}", file.path().display())).await.unwrap();
    let schema = Client::new(untouched).sql(SCHEMA).await;

    let first = open(&file).await;
    assert!(first.sql(SCHEMA).await.starts_with(&schema));
    let url = first.draft().await;
    assert_eq!(open(&file).await.get(&url).await, first.get(&url).await);
}
