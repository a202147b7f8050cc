#![deny(deprecated)]

use relmap::{Form, ToResource};
use serde::{Deserialize, Serialize};

#[derive(ToResource, Serialize)]
struct Category {
    id: u32,
}

#[derive(ToResource)]
struct Model {
    #[relmap(has_many, key_of = Category)]
    category_ids: Vec<u32>,
    parents: Option<Vec<Category>>,
    #[relmap(attribute)]
    meant: Category,
}

#[derive(Deserialize, Form)]
struct Input<T> {
    #[form(min = 3)]
    name: String,
    inner: T,
}

fn main() {}
