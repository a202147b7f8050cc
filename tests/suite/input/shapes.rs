//! The shapes of attributes, which descriptions of the API are made from.

use std::collections::BTreeMap;

use relmap::__private::shape::{Definitions, Member, Shape, of_attributes};
use relmap::{Form, ToResource};
use serde::{Deserialize, Serialize};

use super::order::{Payment, Size};

fn outline(member: &Member, definitions: &Definitions) -> String {
    let choices =
        member.field.choices().map_or(String::new(), |choices| format!(" of {}", choices.len()));
    let mark = if member.has_default() { "?" } else { "" };
    format!("{}{mark}: {}{choices}", member.name(), describe(&member.shape, definitions))
}

fn describe(shape: &Shape, definitions: &Definitions) -> String {
    match definitions.resolve(shape) {
        Shape::Leaf(leaf) if leaf.schema.is_some() => "its own schema".into(),
        Shape::Leaf(leaf) => {
            leaf.format.map_or(format!("{:?}", leaf.kind), |format| format!("{format:?}"))
        }
        Shape::Nullable(inner) => format!("{} or null", describe(inner, definitions)),
        Shape::List(item) => format!("[{}]", describe(item, definitions)),
        Shape::Map(value) => format!("{{*: {}}}", describe(value, definitions)),
        Shape::Object(object) => format!(
            "{{{}}}",
            object
                .members()
                .iter()
                .map(|member| outline(member, definitions))
                .collect::<Vec<_>>()
                .join(", ")
        ),
        Shape::Union(union) => {
            union.variants.iter().map(|variant| variant.name).collect::<Vec<_>>().join(" | ")
        }
        Shape::Named(_) => unreachable!(),
    }
}

#[test]
fn attributes_are_described_as_they_are_written() {
    #[derive(Serialize, Deserialize, Form)]
    struct Card {
        #[serde(rename(serialize = "shown"))]
        read: u8,
        #[serde(skip_serializing)]
        #[expect(dead_code)]
        secret: String,
    }
    #[derive(Serialize)]
    struct Opaque;
    #[derive(Serialize, schemars::JsonSchema)]
    struct Described {
        n: u8,
    }
    type Moment = chrono::NaiveDateTime;
    #[derive(Serialize, ToResource)]
    #[relmap(attribute(name = "total", with = |_, _| 1, shape = u32))]
    struct Record<'r> {
        id: uuid::Uuid,
        name: &'r str,
        #[serde(skip_serializing_if = "Option::is_none")]
        price: Option<rust_decimal::Decimal>,
        moment: Moment,
        day: time::Date,
        instant: jiff::Timestamp,
        sites: BTreeMap<String, Vec<url::Url>>,
        size: Size,
        card: Card,
        payment: Payment,
        described: Described,
        opaque: Opaque,
        #[relmap(shape = String)]
        told: Opaque,
        #[relmap(skip)]
        skipped: u8,
    }
    let shapes = of_attributes(Record::DESCRIPTION);
    let members: Vec<String> =
        shapes.top.members().iter().map(|member| outline(member, &shapes.definitions)).collect();
    let expected = [
        "id: Uuid",
        "name: Text",
        "price?: Decimal or null",
        "moment: LocalDateTime",
        "day: Date",
        "instant: DateTime",
        "sites: {*: [Url]}",
        "size: Text of 2",
        "card: {shown: Integer}",
        "payment: card | transfer | invoice",
        "described: its own schema",
        "opaque: Unknown",
        "told: Text",
        "total: Integer",
    ];
    assert_eq!(members, expected);
}
