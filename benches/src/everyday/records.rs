//! An order, of the types that applications have.

use chrono::{DateTime, Utc};
use relmap::{Case, Choices, Form, Policy, Runner, ToResource};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::workload::{BASE, Site};

#[derive(Clone, Copy, Serialize, Deserialize, Choices)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Open,
    Paid,
    Shipped,
}

#[derive(Serialize)]
pub struct Address {
    pub street: String,
    pub city: String,
    pub postal_code: String,
}

#[derive(ToResource)]
#[relmap(
    type = "orders",
    href = "/orders/{id}",
    link(rel = "payments", href = "/orders/{id}/payments")
)]
pub struct Order {
    pub id: Uuid,
    pub customer_name: String,
    pub placed_at: DateTime<Utc>,
    pub total: Decimal,
    pub status: Status,
    pub shipping_address: Address,
    pub tags: Vec<String>,
}

#[derive(Form)]
#[expect(dead_code, reason = "it is only published")]
struct OrderInput {
    #[form(label = "Customer", max_length = 80)]
    customer_name: String,
    #[form(label = "Total")]
    total: Decimal,
    #[form(label = "Status")]
    status: Status,
}

#[derive(ToResource)]
#[relmap(form(input = OrderInput, name = "edit", title = "Edit", method = "PUT", prefill))]
#[relmap(form(name = "cancel", title = "Cancel", method = "DELETE"))]
pub struct OrderWithForms {
    #[relmap(view)]
    pub order: Order,
}

pub fn orders(count: usize) -> Vec<Order> {
    let order = |number: u32| Order {
        id: Uuid::from_u128(
            u128::from(number).wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835),
        ),
        customer_name: format!("Customer number {number}"),
        placed_at: DateTime::UNIX_EPOCH
            + chrono::Duration::seconds(1_900_000_000 + i64::from(number) * 7919),
        total: Decimal::new(i64::from(number) * 3701 % 100_000, 2),
        status: [Status::Open, Status::Paid, Status::Shipped][number as usize % 3],
        shipping_address: Address {
            street: format!("{number} Harbour Street"),
            city: "Rotterdam".into(),
            postal_code: format!("{:04} AB", number % 10_000),
        },
        tags: ["gift", "express", "fragile"][..1 + number as usize % 3]
            .iter()
            .map(|tag| (*tag).into())
            .collect(),
    };
    (1..=count as u32).map(order).collect()
}

pub fn with_forms(count: usize) -> Vec<OrderWithForms> {
    orders(count).into_iter().map(|order| OrderWithForms { order }).collect()
}

pub const REL_TEMPLATE: &str = "https://api.example.com/rels/{rel}";

/// Camel case and a CURIE.
pub fn site_with_policy() -> Site {
    let policy = Policy::new().with_case(Case::Camel).with_curie("ex", REL_TEMPLATE);
    Site(Runner::builder().base_url(BASE).policy(policy).build().expect("a valid policy"))
}
