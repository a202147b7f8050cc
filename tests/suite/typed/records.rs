//! A record with every kind of value, and values of no particular kind.

use std::collections::BTreeMap;

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime};
use proptest::prelude::*;
use relmap::{Form, ToResource};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use url::Url;
use uuid::Uuid;

pub const ID: &str = "67e55044-10b1-426f-9247-bb680e5fe0c8";

#[derive(Debug, PartialEq, ToResource, Deserialize, Form)]
#[relmap(type = "records", href = "/records/{id}")]
pub struct Record {
    pub id: Uuid,
    /// It only looks like one.
    pub not_a_uuid: String,
    pub home_page: Url,
    pub unit_price: Decimal,
    pub discount: Option<Decimal>,
    pub made_at: DateTime<FixedOffset>,
    pub day: NaiveDate,
    pub opens: NaiveTime,
    pub local: NaiveDateTime,
    pub weight: f64,
    pub counts: Vec<i128>,
    pub grid: Vec<Vec<Decimal>>,
    pub gaps: Vec<Option<u8>>,
    pub lines: Vec<Line>,
    pub payments: Vec<Payment>,
    pub rates: BTreeMap<String, Decimal>,
    pub odd_keys: BTreeMap<String, String>,
    pub next: String,
    pub member: String,
    pub method: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, Form)]
#[serde(rename_all = "camelCase")]
pub struct Line {
    pub sku_id: Uuid,
    /// The record has a date of this name.
    pub day: u8,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, Form)]
#[serde(tag = "kind")]
pub enum Payment {
    Card { amount: Decimal },
    Voucher { amount: String },
}

pub fn record() -> Record {
    let odd_keys = ["@id", "~x", "a:b", "", "^ ", "~#set"].map(|key| (key.into(), key.into()));
    Record {
        id: ID.parse().unwrap(),
        not_a_uuid: ID.into(),
        home_page: "https://x.test/a?b=c".parse().unwrap(),
        unit_price: "12345678901234567890.10".parse().unwrap(),
        discount: None,
        made_at: "2031-01-01T00:30:00.123456789+01:00".parse().unwrap(),
        day: "2030-12-31".parse().unwrap(),
        opens: "09:00:00".parse().unwrap(),
        local: "2030-12-31T09:00:00".parse().unwrap(),
        weight: 2.0,
        counts: vec![(1 << 53) - 1, (1 << 53) + 1, i64::MIN.into(), 1 << 100],
        grid: vec![vec![Decimal::ONE, Decimal::TWO], vec![]],
        gaps: vec![Some(1), None],
        lines: vec![Line { sku_id: Uuid::nil(), day: 3 }],
        payments: vec![
            Payment::Card { amount: Decimal::TEN },
            Payment::Voucher { amount: "10".into() },
        ],
        rates: [("EUR".into(), Decimal::ONE)].into(),
        odd_keys: odd_keys.into(),
        next: "~n".into(),
        member: "^0".into(),
        method: "`".into(),
    }
}

pub fn any_json() -> impl Strategy<Value = Value> {
    let words = [
        "a", "b c", "", "@id", "@value", "@list", "@context", "hydra", "a:b", "a/b", "é", "~",
        "~x", "~#set", "~:a", "^ ", "^0", "`", "/p", "_:b",
    ];
    let word = move || prop::sample::select(words.to_vec());
    let others = [json!(null), json!(true), json!(0), json!(2.0), json!(-0.5), json!(u64::MAX)];
    let leaf = prop_oneof![word().prop_map(Value::from), prop::sample::select(others.to_vec())];
    leaf.prop_recursive(3, 12, 3, move |inner| {
        let key = prop_oneof![Just("a"), Just("b c"), word()];
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            prop::collection::vec((key, inner), 0..3).prop_map(Value::from_iter),
        ]
    })
}
