//! Reading documents into the model, and on into structs.

use std::hint::black_box;

use relmap::{Document, ToResource};
use serde::{Deserialize, Serialize};

use crate::timing::compare;
use crate::workload::{FORMATS, Format, PROSE, Site, articles};

#[derive(Debug, PartialEq, Serialize, Deserialize, ToResource)]
#[relmap(type = "orders", href = "/orders/{id}", link(rel = "edit", href = "/orders/{id}/edit"))]
struct Order {
    id: String,
    placed_at: String,
    total: String,
    status: Status,
    shipping: Address,
    tags: Vec<String>,
    quantity: u32,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Status {
    Open,
    Shipped,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Address {
    street: String,
    city: String,
    zip: String,
}

/// All that hand-written serde needs to see of a HAL collection.
#[derive(Deserialize)]
struct Page {
    #[serde(rename = "_embedded")]
    embedded: Embedded,
}

#[derive(Deserialize)]
struct Embedded {
    orders: Vec<Order>,
}

fn orders() -> Vec<Order> {
    let order = |number: u32| Order {
        id: format!("{:08x}-7d1c-4e5a-9b3f-2c6d8e0a1b4c", number.wrapping_mul(0x9E37_79B1)),
        placed_at: format!("2030-01-{:02}T12:00:00Z", number % 28 + 1),
        total: format!("{}.95", number * 7),
        status: if number.is_multiple_of(3) { Status::Open } else { Status::Shipped },
        shipping: Address {
            street: format!("{number} High Street"),
            city: "Oslo".into(),
            zip: "0150".into(),
        },
        tags: vec!["gift".into(), "express".into()],
        quantity: number % 9,
    };
    (0..200).map(order).collect()
}

fn read_orders(site: &Site, format: Format, bytes: &[u8]) -> Vec<Order> {
    let reading = site.0.read(format.name, bytes).expect("our own output");
    let Document::Collection(list) = reading.document else { panic!("no collection") };
    list.members().map(|member| member.deserialize().expect("an order")).collect()
}

fn parse(bytes: &[u8]) -> serde_json::Value {
    serde_json::from_slice(bytes).expect("JSON")
}

fn parse_orders(hal: &[u8]) -> Vec<Order> {
    serde_json::from_slice::<Page>(hal).expect("HAL").embedded.orders
}

pub fn table() {
    println!(
        "| Format | 1,000 articles: `Runner::read` ÷ parsing to `serde_json::Value` | 200 orders: the same | 200 orders into structs ÷ hand-written serde on HAL |\n|---|---|---|---|"
    );
    let (site, articles, orders) = (Site::new(), articles(1000, PROSE), orders());
    let hal = site.respond(&orders, "/orders", FORMATS[0]);
    assert!(parse_orders(&hal) == orders);
    for format in FORMATS {
        let against_value = |bytes: &[u8]| {
            let read = || site.0.read(format.name, bytes).expect("our own output");
            assert!(
                matches!(read().document, Document::Collection(_)) && read().warnings.is_empty()
            );
            compare(read, || parse(bytes)).ratio
        };
        let bytes = site.respond(&orders, "/orders", format);
        assert!(read_orders(&site, format, &bytes) == orders);
        println!(
            "| {} | {:.2} | {:.2} | {:.2} |",
            format.name,
            against_value(&site.serve(&articles, format)),
            against_value(&bytes),
            compare(|| read_orders(&site, format, &bytes), || parse_orders(&hal)).ratio,
        );
    }
}

/// Runs one contestant, for a profiler: `articles`, `value`, `orders` or `serde`.
pub fn repeat(contestant: &str, format: Format, times: usize) {
    let site = Site::new();
    let articles = site.serve(&articles(1000, PROSE), format);
    let orders = site.respond(&orders(), "/orders", format);
    for _ in 0..times {
        match contestant {
            "articles" => drop(black_box(site.0.read(format.name, &articles))),
            "value" => drop(black_box(parse(&articles))),
            "orders" => drop(black_box(read_orders(&site, format, &orders))),
            _ => drop(black_box(parse_orders(&orders))),
        }
    }
}
