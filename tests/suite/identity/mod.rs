//! Ids, URLs and relations of the models that applications have.

mod declarations;
mod ids;
mod inputs;
mod round_trips;
mod routes;
mod rows;

use relmap::{Method, Problem, Runner, Submission, ToForm, ToResource};
use serde::de::DeserializeOwned;
use serde_json::Value;
use uuid::Uuid;

use crate::support::{JSON_API, runner, sending};

#[derive(ToResource, Clone)]
#[relmap(type = "products", href = "/products/{slug}")]
struct Product {
    id: Uuid,
    slug: String,
}

#[derive(ToResource, Clone)]
#[relmap(type = "tags", href = "/tags/{id}")]
struct Tag {
    id: String,
}

#[derive(ToResource)]
#[relmap(type = "lines", id = "{order}-{number}", href = "/orders/{order}/lines/{number}")]
struct Line {
    order: u32,
    number: u32,
}

#[derive(ToResource)]
#[relmap(type = "firms", href = "/firms/{id}")]
struct Firm {
    id: u32,
}

#[derive(ToResource)]
#[relmap(type = "corner_shops", href = "/shops/{id}")]
struct Shop {
    id: u32,
}

#[derive(ToResource)]
enum Owner {
    Firm(Firm),
    Shop(Shop),
}

const UUID: Uuid = Uuid::from_u128(7);

fn product() -> Product {
    Product { id: UUID, slug: "blue mug".into() }
}

fn send_to<T: DeserializeOwned + ToForm + 'static>(
    runner: &Runner,
    method: Method,
    target: &str,
    body: &Value,
) -> Result<Submission<T>, Problem> {
    let content_type = if body.get("data").is_some() { JSON_API } else { "application/json" };
    runner.submit(body.to_string().as_bytes(), &sending(method, target, content_type))
}

/// As JSON:API if it has `data`.
fn post<T: DeserializeOwned + ToForm + 'static>(body: Value) -> Result<T, Problem> {
    send_to(&runner(), Method::POST, "/things", &body).map(Submission::into_inner)
}
