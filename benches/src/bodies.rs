//! Request bodies, against serde_json and the same checks by hand.

use std::sync::LazyLock;

use regex::Regex;
use relmap::{Case, Form, Method, Policy, Request, Runner, ToForm};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::timing::compare;

/// An input whose declared constraints are also written out.
trait ByHand: DeserializeOwned + ToForm + PartialEq + std::fmt::Debug + 'static {
    fn parse(body: &str) -> Option<Self> {
        serde_json::from_slice(body.as_bytes()).ok()
    }

    fn is_valid(&self) -> bool;
}

#[derive(Debug, PartialEq, Deserialize, Form)]
struct Account {
    #[form(min_length = 2, max_length = 40)]
    login: String,
    #[form(max_length = 120)]
    name: String,
    #[form(min = 18, max = 150)]
    age: u8,
    active: bool,
    #[form(max_length = 500)]
    bio: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize, Form)]
struct PatternedAccount {
    #[form(pattern = "[a-z][a-z0-9_]{1,39}")]
    login: String,
    #[form(max_length = 120)]
    name: String,
    #[form(min = 18, max = 150)]
    age: u8,
    active: bool,
    #[form(max_length = 500)]
    bio: Option<String>,
}

/// Names of two words, which a naming policy respells.
#[derive(Debug, PartialEq, Deserialize, Form)]
struct Member {
    #[form(min_length = 2, max_length = 40)]
    login_name: String,
    #[form(max_length = 120)]
    full_name: String,
    #[form(min = 18, max = 150)]
    age: u8,
    is_active: bool,
    #[form(max_length = 500)]
    short_bio: Option<String>,
}

/// What a user would write in place of the policy.
#[derive(Deserialize)]
#[serde(remote = "Member", rename_all = "camelCase")]
struct CamelMember {
    login_name: String,
    full_name: String,
    age: u8,
    is_active: bool,
    short_bio: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize, Form)]
struct Order {
    #[form(max_length = 40)]
    reference: String,
    #[form(min_items = 1)]
    lines: Vec<Line>,
}

#[derive(Debug, PartialEq, Deserialize, Form)]
struct Line {
    #[form(max_length = 20)]
    sku: String,
    #[form(min = 1, max = 99)]
    quantity: u32,
    #[form(min = 0)]
    price: f64,
}

fn has_length(text: &str, min: usize, max: usize) -> bool {
    (min..=max).contains(&text.chars().count())
}

fn is_person(name: &str, age: u8, bio: Option<&str>) -> bool {
    has_length(name, 1, 120)
        && (18..=150).contains(&age)
        && bio.is_none_or(|bio| has_length(bio, 0, 500))
}

impl ByHand for Account {
    fn is_valid(&self) -> bool {
        has_length(&self.login, 2, 40) && is_person(&self.name, self.age, self.bio.as_deref())
    }
}

impl ByHand for PatternedAccount {
    fn is_valid(&self) -> bool {
        static LOGIN: LazyLock<Regex> =
            LazyLock::new(|| Regex::new("^[a-z][a-z0-9_]{1,39}$").expect("a pattern"));
        LOGIN.is_match(&self.login) && is_person(&self.name, self.age, self.bio.as_deref())
    }
}

impl ByHand for Member {
    fn parse(body: &str) -> Option<Self> {
        let mut json = serde_json::Deserializer::from_slice(body.as_bytes());
        let member = CamelMember::deserialize(&mut json).ok()?;
        json.end().ok().map(|()| member)
    }

    fn is_valid(&self) -> bool {
        has_length(&self.login_name, 2, 40)
            && is_person(&self.full_name, self.age, self.short_bio.as_deref())
    }
}

impl ByHand for Order {
    fn is_valid(&self) -> bool {
        let is_line = |line: &Line| {
            has_length(&line.sku, 1, 20) && (1..=99).contains(&line.quantity) && line.price >= 0.0
        };
        has_length(&self.reference, 1, 40)
            && !self.lines.is_empty()
            && self.lines.iter().all(is_line)
    }
}

const ACCOUNT: &str = r#"{"login":"ada_l","name":"Ada Lovelace","age":36,"active":true,"bio":"Wrote the first published program."}"#;

const SHUFFLED_ACCOUNT: &str = r#"{"active":true,"age":36,"bio":"Wrote the first published program.","login":"ada_l","name":"Ada Lovelace"}"#;
const ACCOUNT_WITH_ID: &str = r#"{"id":7,"login":"ada_l","name":"Ada Lovelace","age":36,"active":true,"bio":"Wrote the first published program."}"#;
const CAMEL_MEMBER: &str = r#"{"loginName":"ada_l","fullName":"Ada Lovelace","age":36,"isActive":true,"shortBio":"Wrote the first published program."}"#;

fn order(rows: usize) -> String {
    let line = |index| {
        format!(
            r#"{{"sku":"SKU-{index:05}","quantity":{},"price":{}.99}}"#,
            index % 99 + 1,
            index % 50
        )
    };
    format!(
        r#"{{"reference":"A-1","lines":[{}]}}"#,
        (0..rows).map(line).collect::<Vec<_>>().join(",")
    )
}

fn form_order(rows: usize) -> String {
    (0..rows).fold("reference=A-1".into(), |body, index| {
        format!("{body}&lines[{index}].sku=S&lines[{index}].quantity=1&lines[{index}].price=0.99")
    })
}

/// Reads `body` as a handler would.
fn submitter<T: ByHand>(content_type: &str, body: &str) -> impl Fn() -> T {
    submitter_with(Policy::new(), content_type, body)
}

fn submitter_with<T: ByHand>(policy: Policy, content_type: &str, body: &str) -> impl Fn() -> T {
    let runner = Runner::builder().policy(policy).build().expect("a runner");
    let request = Request::new("/things")
        .with_method(Method::POST)
        .with_header("content-type", content_type)
        .accept("application/hal+json");
    move || runner.submit::<T, T>(body.as_bytes(), &request).expect("a valid body").into_inner()
}

fn ratio<T: ByHand>(body: &str) -> f64 {
    ratio_with::<T>(Policy::new(), body)
}

fn ratio_with<T: ByHand>(policy: Policy, body: &str) -> f64 {
    let ours = submitter_with::<T>(policy, "application/json", body);
    let theirs = || T::parse(body).filter(T::is_valid);
    assert_eq!(Some(ours()), theirs());
    compare(ours, theirs).ratio
}

/// The time for each row among 2,000, against that among 200.
fn scaling(content_type: &str, body: fn(usize) -> String) -> f64 {
    let (large, small) = (body(2000), body(200));
    let (large, small) =
        (submitter::<Order>(content_type, &large), submitter::<Order>(content_type, &small));
    compare(large, small).ratio / 10.0
}

pub fn table() {
    println!("| A JSON body | relmap ÷ serde_json and checks by hand |\n|---|---|");
    println!("| Five fields | {:.2} |", ratio::<Account>(ACCOUNT));
    println!("| Five fields, one with a pattern | {:.2} |", ratio::<PatternedAccount>(ACCOUNT));
    println!("| Five fields in another order | {:.2} |", ratio::<Account>(SHUFFLED_ACCOUNT));
    println!("| Five fields and an unknown one | {:.2} |", ratio::<Account>(ACCOUNT_WITH_ID));
    let camel = Policy::new().with_case(Case::Camel);
    println!(
        "| Five fields under a naming policy | {:.2} |",
        ratio_with::<Member>(camel, CAMEL_MEMBER)
    );
    println!("| 200 nested rows | {:.2} |", ratio::<Order>(&order(200)));
    println!("\n| Time for a row among 2,000 ÷ among 200 | |\n|---|---|");
    println!("| JSON | {:.2} |", scaling("application/json", order));
    println!("| urlencoded | {:.2} |", scaling("application/x-www-form-urlencoded", form_order));
}

/// Only relmap, for a profiler.
pub fn repeat(rows: usize, times: usize) {
    let body = order(rows);
    let (account, order) = (
        submitter::<Account>("application/json", ACCOUNT),
        submitter::<Order>("application/json", &body),
    );
    for _ in 0..times {
        if rows == 0 {
            std::hint::black_box(account());
        } else {
            std::hint::black_box(order());
        }
    }
}
