//! An order's two forms as hand-written HAL-FORMS.

use rust_decimal::Decimal;
use serde::Serialize;

use super::by_hand::order_url;
use super::records::{Order, Status};

#[derive(Serialize)]
pub struct Templates<'a> {
    edit: Template<(Text<&'a str>, Text<Decimal>, Select)>,
    cancel: Template<[(); 0]>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Template<Properties> {
    title: &'static str,
    method: &'static str,
    content_type: &'static str,
    target: String,
    properties: Properties,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Text<T> {
    name: &'static str,
    prompt: &'static str,
    required: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_length: Option<u32>,
    r#type: &'static str,
    value: T,
}

#[derive(Serialize)]
struct Select {
    name: &'static str,
    prompt: &'static str,
    required: bool,
    options: Options,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    inline: &'static [Choice],
    selected_values: [Status; 1],
    min_items: u8,
    max_items: u8,
}

#[derive(Serialize)]
struct Choice {
    prompt: &'static str,
    value: &'static str,
}

const STATUSES: [Choice; 3] = [
    Choice { prompt: "open", value: "open" },
    Choice { prompt: "paid", value: "paid" },
    Choice { prompt: "shipped", value: "shipped" },
];

fn text<T>(name: &'static str, prompt: &'static str, max_length: Option<u32>, value: T) -> Text<T> {
    Text { name, prompt, required: true, max_length, r#type: "text", value }
}

pub fn of(order: &Order) -> Option<Templates<'_>> {
    let (target, content_type) = (order_url(order), "application/json");
    let options =
        Options { inline: &STATUSES, selected_values: [order.status], min_items: 1, max_items: 1 };
    let properties = (
        text("customer_name", "Customer", Some(80), order.customer_name.as_str()),
        text("total", "Total", None, order.total),
        Select { name: "status", prompt: "Status", required: true, options },
    );
    Some(Templates {
        edit: Template {
            title: "Edit",
            method: "PUT",
            content_type,
            target: target.clone(),
            properties,
        },
        cancel: Template {
            title: "Cancel",
            method: "DELETE",
            content_type,
            target,
            properties: [],
        },
    })
}
