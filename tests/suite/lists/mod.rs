//! Sorting and filtering, on the types that applications have.

mod published;
mod reading;
mod store;

use relmap::{
    Choices, Collection, Columns, Context, Listing, Paging, Problem, Request, Runner, ToResource,
};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, Choices)]
#[serde(rename_all = "snake_case")]
pub enum State {
    Open,
    OnHold,
}

pub struct Manager;

#[derive(ToResource)]
#[relmap(type = "shops", href = "/shops/{id}")]
pub struct Shop {
    id: u32,
}

#[derive(ToResource, Columns)]
#[relmap(type = "orders", href = "/orders/{id}")]
#[list(paging = Paging::by_number().with_size(2, 10), allow = "q", allow = "utm_*")]
#[list(computed(name = "line_count", of = u8, sort, filter = "gte"))]
pub struct Order {
    #[list(filter)]
    id: uuid::Uuid,
    #[list(sort, filter, bare = "contains")]
    #[relmap(label = "Buyer")]
    buyer_name: String,
    #[list(sort, filter)]
    total: rust_decimal::Decimal,
    #[list(sort, filter)]
    placed_at: chrono::DateTime<chrono::Utc>,
    #[list(filter)]
    due: Option<chrono::NaiveDateTime>,
    #[list(sort, filter)]
    state: State,
    #[list(filter)]
    is_gift: bool,
    #[list(sort, filter = "eq")]
    #[relmap(rename = "type")]
    kind: String,
    #[list(filter)]
    #[relmap(has_one, key_of = Shop)]
    home_shop_id: u32,
    #[list(sort, filter, if = is_manager)]
    #[relmap(if = |_, context| is_manager(context))]
    margin: f64,
    note: String,
}

fn is_manager(context: &Context<'_>) -> bool {
    context.value::<Manager>().is_some()
}

pub fn order() -> Order {
    Order {
        id: uuid::Uuid::from_u128(1),
        buyer_name: "Ada".into(),
        total: "19.99".parse().unwrap(),
        placed_at: chrono::DateTime::UNIX_EPOCH,
        due: None,
        state: State::Open,
        is_gift: false,
        kind: "retail".into(),
        home_shop_id: 3,
        margin: 0.5,
        note: String::new(),
    }
}

/// JSON:API reserves `type`.
fn runner(policy: relmap::Policy) -> Runner {
    Runner::builder()
        .policy(policy.with_attribute_rename("json-api", "type", "orderKind"))
        .build()
        .unwrap()
}

pub fn answer(listing: &Listing<Order>) -> Collection<Vec<Order>> {
    Collection::new(vec![order()]).with_page(listing.page().with_total(9))
}

fn list(runner: &Runner, request: &Request) -> Result<Collection<Vec<Order>>, Problem> {
    runner.listing(request).map(|listing| answer(&listing))
}

/// The keys and conditions, as a handler gets them.
pub fn summary(listing: &Listing<Order>) -> String {
    let keys = listing.sort().iter().map(|key| format!("{} {:?}", key.column, key.direction));
    let conditions = listing.conditions().iter().map(|each| {
        let test =
            format!("{:?}", each.test).replace("String(", "(").replace("Number(Number(", "((");
        format!(
            "{} {}",
            each.column,
            test.replace(['(', ')'], " ").split_whitespace().collect::<Vec<_>>().join(" ")
        )
    });
    keys.chain(conditions).collect::<Vec<_>>().join("; ")
}
