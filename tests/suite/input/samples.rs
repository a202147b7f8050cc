//! Inputs for the laws. Each enum can hold any other, in any container, so that generating a value
//! generates a shape.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::{collection, option};
use relmap::{Form, ToResource, Violation};
use serde::{Deserialize, Serialize};

use super::order::Size;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
pub struct Sample {
    pub top_leaves: Leaves,
    pub first_tree: External,
    pub more_trees: Vec<Internal>,
    pub last_tree: Option<Box<Adjacent>>,
    #[serde(flatten)]
    pub inline: Inline,
}

#[derive(Serialize, ToResource)]
#[relmap(href = "/samples/1", form(input = Sample, method = "PUT", prefill))]
pub struct Published {
    #[serde(flatten)]
    pub sample: Sample,
}

/// Wherever it stands, `bounded` is at most 99, and its check refuses 13.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[form(check = |leaves, _| (leaves.bounded == 13).then(|| Violation::field("bounded", "Unlucky.").with_code("unlucky")))]
pub struct Leaves {
    #[form(max = 99)]
    bounded: u32,
    some_text: String,
    #[serde(rename = "otherName")]
    maybe_text: Option<String>,
    flag: bool,
    maybe_flag: Option<bool>,
    wide: i64,
    float: Option<f64>,
    price: Option<rust_decimal::Decimal>,
    moment: Option<chrono::NaiveDateTime>,
    size: Option<Size>,
    tags: Vec<String>,
    counts: BTreeMap<String, i32>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[serde(tag = "inline_kind")]
pub enum Inline {
    Plain,
    Counted { inline_count: u8 },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
pub enum External {
    Unit,
    Number(i16),
    Leaves(Box<Leaves>),
    Pair(String, Box<Internal>),
    Rows { label: String, rows: Vec<Adjacent> },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Internal {
    Unit,
    Leaves(Box<Leaves>),
    Named { value: u8, next: Option<Box<External>> },
    Keyed { value: String, by_key: BTreeMap<String, Untagged> },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[serde(tag = "t", content = "c")]
pub enum Adjacent {
    Unit,
    Text(String),
    Inner { inner: Box<Internal> },
    List(#[form(min_items = 1)] Vec<External>),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
#[serde(untagged)]
pub enum Untagged {
    Number(u16),
    Text(String),
    Holder { held: Box<External> },
}

/// A form cannot tell an empty string from none, and a browser changes line breaks.
fn text() -> impl Strategy<Value = String> + Clone {
    proptest::sample::select(
        &["a", "0", "12", "false", "é 🎵", "a&b=c", "<\"x\">", "one\ntwo", "[1]", "{}", " s "][..],
    )
    .prop_map(str::to_owned)
}

fn key() -> impl Strategy<Value = String> + Clone {
    proptest::sample::select(&["k", "other key", "7", "a.b", "é"][..]).prop_map(str::to_owned)
}

fn leaves() -> BoxedStrategy<Leaves> {
    let moment =
        (0..2_000_000_000_i64, proptest::sample::select(&[0, 120_000_000, 123_456_000][..]))
            .prop_map(|(seconds, nanos)| {
                chrono::DateTime::from_timestamp(seconds, nanos).unwrap().naive_utc()
            });
    let price = (any::<i64>(), 0..19_u32)
        .prop_map(|(digits, scale)| rust_decimal::Decimal::new(digits, scale));
    let size = prop_oneof![Just(Size::S), Just(Size::M)];
    let first = (
        20..99_u32,
        text(),
        option::of(text()),
        any::<bool>(),
        any::<Option<bool>>(),
        any::<i64>(),
    );
    let second = (
        option::of(-1e9..1e9_f64),
        option::of(price),
        option::of(moment),
        option::of(size),
        collection::vec(text(), 0..3),
        collection::btree_map(key(), any::<i32>(), 0..3),
    );
    let join = |(
        (bounded, some_text, maybe_text, flag, maybe_flag, wide),
        (float, price, moment, size, tags, counts),
    )| Leaves {
        bounded,
        some_text,
        maybe_text,
        flag,
        maybe_flag,
        wide,
        float,
        price,
        moment,
        size,
        tags,
        counts,
    };
    (first, second).prop_map(join).boxed()
}

fn external(depth: u8) -> BoxedStrategy<External> {
    let ends = prop_oneof![
        Just(External::Unit),
        any::<i16>().prop_map(External::Number),
        leaves().prop_map(|leaves| External::Leaves(leaves.into()))
    ];
    let Some(depth) = depth.checked_sub(1) else { return ends.boxed() };
    let pair =
        (text(), internal(depth)).prop_map(|(text, inner)| External::Pair(text, inner.into()));
    let rows = (text(), collection::vec(adjacent(depth), 0..3))
        .prop_map(|(label, rows)| External::Rows { label, rows });
    prop_oneof![ends, pair, rows].boxed()
}

fn internal(depth: u8) -> BoxedStrategy<Internal> {
    let ends = prop_oneof![
        Just(Internal::Unit),
        leaves().prop_map(|leaves| Internal::Leaves(leaves.into()))
    ];
    let Some(depth) = depth.checked_sub(1) else { return ends.boxed() };
    let named = (any::<u8>(), option::of(external(depth)))
        .prop_map(|(value, next)| Internal::Named { value, next: next.map(Box::new) });
    let untagged = prop_oneof![
        any::<u16>().prop_map(Untagged::Number),
        text().prop_map(Untagged::Text),
        external(depth).prop_map(|held| Untagged::Holder { held: held.into() })
    ];
    let keyed = (text(), collection::btree_map(key(), untagged, 0..3))
        .prop_map(|(value, by_key)| Internal::Keyed { value, by_key });
    prop_oneof![ends, named, keyed].boxed()
}

fn adjacent(depth: u8) -> BoxedStrategy<Adjacent> {
    let ends = prop_oneof![Just(Adjacent::Unit), text().prop_map(Adjacent::Text)];
    let Some(depth) = depth.checked_sub(1) else { return ends.boxed() };
    let inner = internal(depth).prop_map(|inner| Adjacent::Inner { inner: inner.into() });
    prop_oneof![ends, inner, collection::vec(external(depth), 1..3).prop_map(Adjacent::List)]
        .boxed()
}

pub fn sample() -> impl Strategy<Value = Sample> {
    let inline = prop_oneof![
        Just(Inline::Plain),
        any::<u8>().prop_map(|inline_count| Inline::Counted { inline_count })
    ];
    (leaves(), external(3), collection::vec(internal(2), 0..3), option::of(adjacent(2)), inline)
        .prop_map(|(top_leaves, first_tree, more_trees, last_tree, inline)| Sample {
            top_leaves,
            first_tree,
            more_trees,
            last_tree: last_tree.map(Box::new),
            inline,
        })
}
