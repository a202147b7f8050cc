//! Orders as hand-written serde, in the way of `baseline`. A macro spells each format twice: as
//! declared, and in camel case with a CURIE.

use serde::Serialize;

use super::records::Order;
use crate::workload::BASE;

fn list_url() -> String {
    format!("{BASE}/orders")
}

pub fn order_url(order: &Order) -> String {
    format!("{BASE}/orders/{}", order.id)
}

fn payments_url(order: &Order) -> String {
    format!("{BASE}/orders/{}/payments", order.id)
}

#[derive(Serialize)]
struct Href {
    href: String,
}

#[derive(Serialize)]
struct Link<R> {
    rel: R,
    href: String,
}

#[derive(Serialize)]
struct Own<T> {
    #[serde(rename = "self")]
    own: T,
}

#[derive(Serialize)]
struct Curie {
    name: &'static str,
    href: &'static str,
    templated: bool,
}

macro_rules! formats {
    ($module:ident {
        case: $case:literal,
        payments: $payments:literal,
        payments_in_full: $payments_in_full:literal,
        members: $members:literal,
        curie: $curie:expr,
        flat_names: $flat_names:expr,
    }) => {
        pub mod $module {
            use chrono::{DateTime, Utc};
            use rust_decimal::Decimal;
            use serde::Serialize;
            use uuid::Uuid;

            use super::{Curie, Href, Link, Own, list_url, order_url, payments_url};
            use crate::baseline::bytes;
            use crate::everyday::records::{Address, Order, Status};
            use crate::workload::{self, Format};

            const CURIE: Option<&str> = $curie;

            pub fn write(orders: &[Order], format: Format) -> Vec<u8> {
                match format {
                    workload::HAL => hal(orders.iter(), |_| None::<()>),
                    workload::JSON_API => json_api(orders),
                    workload::SIREN => siren(orders),
                    workload::COLLECTION_JSON => collection_json(orders.iter()),
                    _ => mason(orders),
                }
            }

            /// An order's attributes, with each format's members before and after them.
            #[derive(Serialize)]
            #[serde(rename_all = $case)]
            struct View<'a, Templates = ()> {
                #[serde(rename = "_links", skip_serializing_if = "Option::is_none")]
                links: Option<Links>,
                #[serde(rename = "@namespaces", skip_serializing_if = "Option::is_none")]
                namespaces: Option<Namespaces>,
                #[serde(skip_serializing_if = "Option::is_none")]
                id: Option<Uuid>,
                customer_name: &'a str,
                placed_at: DateTime<Utc>,
                total: Decimal,
                status: Status,
                shipping_address: &'a Address,
                tags: &'a [String],
                #[serde(rename = "@controls", skip_serializing_if = "Option::is_none")]
                controls: Option<Links>,
                #[serde(rename = "_templates", skip_serializing_if = "Option::is_none")]
                templates: Option<Templates>,
            }

            fn view<Templates>(order: &Order) -> View<'_, Templates> {
                View {
                    links: None,
                    namespaces: None,
                    id: Some(order.id),
                    customer_name: &order.customer_name,
                    placed_at: order.placed_at,
                    total: order.total,
                    status: order.status,
                    shipping_address: &order.shipping_address,
                    tags: &order.tags,
                    controls: None,
                    templates: None,
                }
            }

            #[derive(Serialize)]
            struct Links {
                #[serde(rename = "self")]
                own: Href,
                #[serde(rename = $payments, skip_serializing_if = "Option::is_none")]
                payments: Option<Href>,
                #[serde(skip_serializing_if = "Option::is_none")]
                curies: Option<[Curie; 1]>,
            }

            fn links(order: &Order) -> Links {
                let payments = Some(Href { href: payments_url(order) });
                Links { own: Href { href: order_url(order) }, payments, curies: None }
            }

            fn list_links() -> Links {
                Links { own: Href { href: list_url() }, payments: None, curies: None }
            }

            pub fn hal<'a, T: Serialize>(
                mut orders: impl ExactSizeIterator<Item = &'a Order>,
                templates: impl Fn(&'a Order) -> Option<T>,
            ) -> Vec<u8> {
                #[derive(Serialize)]
                struct Members<'a, T> {
                    #[serde(rename = $members)]
                    orders: Vec<View<'a, T>>,
                }

                #[derive(Serialize)]
                struct List<'a, T> {
                    _links: Links,
                    _embedded: Members<'a, T>,
                }

                let curies = CURIE.map(|href| [Curie { name: "ex", href, templated: true }]);
                let member = |order, links| View {
                    links: Some(links),
                    templates: templates(order),
                    ..view(order)
                };

                if orders.len() == 1 {
                    let order = orders.next().expect("one order");
                    return bytes(&member(order, Links { curies, ..links(order) }));
                }
                let orders = orders.map(|order| member(order, links(order))).collect();
                bytes(&List {
                    _links: Links { curies, ..list_links() },
                    _embedded: Members { orders },
                })
            }

            #[derive(Serialize)]
            struct Namespaces {
                ex: Namespace,
            }

            #[derive(Serialize)]
            struct Namespace {
                name: &'static str,
            }

            fn mason(orders: &[Order]) -> Vec<u8> {
                #[derive(Serialize)]
                struct List<'a> {
                    #[serde(rename = "@namespaces", skip_serializing_if = "Option::is_none")]
                    namespaces: Option<Namespaces>,
                    #[serde(rename = "@controls")]
                    controls: Links,
                    items: Vec<View<'a>>,
                }

                let namespaces = CURIE.map(|_| Namespaces {
                    ex: Namespace { name: "https://api.example.com/rels/" },
                });
                let member = |order| View::<()> { controls: Some(links(order)), ..view(order) };
                match orders {
                    [one] => bytes(&View { namespaces, ..member(one) }),
                    many => bytes(&List {
                        namespaces,
                        controls: list_links(),
                        items: many.iter().map(member).collect(),
                    }),
                }
            }

            fn siren(orders: &[Order]) -> Vec<u8> {
                type SirenLink = Link<[&'static str; 1]>;

                #[derive(Serialize)]
                struct Entity<'a> {
                    class: [&'static str; 1],
                    #[serde(skip_serializing_if = "Option::is_none")]
                    rel: Option<[&'static str; 1]>,
                    properties: View<'a>,
                    links: [SirenLink; 2],
                }

                #[derive(Serialize)]
                struct List<'a> {
                    class: [&'static str; 2],
                    entities: Vec<Entity<'a>>,
                    links: [SirenLink; 1],
                }

                let entity = |order, rel| Entity {
                    class: ["orders"],
                    rel,
                    properties: view(order),
                    links: [
                        Link { rel: ["self"], href: order_url(order) },
                        Link { rel: [$payments_in_full], href: payments_url(order) },
                    ],
                };
                match orders {
                    [one] => bytes(&entity(one, None)),
                    many => bytes(&List {
                        class: ["orders", "collection"],
                        entities: many.iter().map(|order| entity(order, Some(["item"]))).collect(),
                        links: [Link { rel: ["self"], href: list_url() }],
                    }),
                }
            }

            fn json_api(orders: &[Order]) -> Vec<u8> {
                #[derive(Serialize)]
                struct Meta {
                    links: [Link<&'static str>; 1],
                }

                #[derive(Serialize)]
                struct Object<'a> {
                    r#type: &'static str,
                    id: Uuid,
                    attributes: View<'a>,
                    links: Own<String>,
                    meta: Meta,
                }

                #[derive(Serialize)]
                struct Version {
                    version: &'static str,
                }

                #[derive(Serialize)]
                struct One<'a> {
                    jsonapi: Version,
                    links: Own<String>,
                    data: Object<'a>,
                }

                #[derive(Serialize)]
                struct Many<'a> {
                    jsonapi: Version,
                    data: Vec<Object<'a>>,
                    links: Own<String>,
                }

                fn object(order: &Order) -> Object<'_> {
                    Object {
                        r#type: "orders",
                        id: order.id,
                        attributes: View { id: None, ..view(order) },
                        links: Own { own: order_url(order) },
                        meta: Meta {
                            links: [Link { rel: $payments_in_full, href: payments_url(order) }],
                        },
                    }
                }

                let jsonapi = Version { version: "1.1" };
                match orders {
                    [one] => bytes(&One {
                        jsonapi,
                        links: Own { own: order_url(one) },
                        data: object(one),
                    }),
                    many => bytes(&Many {
                        jsonapi,
                        data: many.iter().map(object).collect(),
                        links: Own { own: list_url() },
                    }),
                }
            }

            pub fn collection_json<'a>(
                orders: impl ExactSizeIterator<Item = &'a Order> + Clone,
            ) -> Vec<u8> {
                #[derive(Serialize)]
                #[serde(untagged)]
                enum Scalar<'a> {
                    Id(Uuid),
                    Text(&'a str),
                    Time(DateTime<Utc>),
                    Amount(Decimal),
                    Status(Status),
                }

                #[derive(Serialize)]
                struct Datum<'a> {
                    name: &'static str,
                    value: Scalar<'a>,
                }

                #[derive(Serialize)]
                struct Item<'a> {
                    href: String,
                    data: Vec<Datum<'a>>,
                    links: [Link<&'static str>; 1],
                }

                #[derive(Serialize)]
                #[serde(rename_all = "lowercase")]
                enum Document<'a> {
                    Collection {
                        version: &'static str,
                        #[serde(skip_serializing_if = "Option::is_none")]
                        href: Option<String>,
                        links: [Link<&'static str>; 1],
                        items: Vec<Item<'a>>,
                    },
                }

                fn item(order: &Order) -> Item<'_> {
                    let [customer_name, placed_at, street, city, postal_code] = $flat_names;
                    let address = &order.shipping_address;
                    let scalars = [
                        ("id", Scalar::Id(order.id)),
                        (customer_name, Scalar::Text(&order.customer_name)),
                        (placed_at, Scalar::Time(order.placed_at)),
                        ("total", Scalar::Amount(order.total)),
                        ("status", Scalar::Status(order.status)),
                        (street, Scalar::Text(&address.street)),
                        (city, Scalar::Text(&address.city)),
                        (postal_code, Scalar::Text(&address.postal_code)),
                    ];
                    let tags = order.tags.iter().map(|tag| ("tags", Scalar::Text(tag)));
                    let data = scalars
                        .into_iter()
                        .chain(tags)
                        .map(|(name, value)| Datum { name, value })
                        .collect();
                    Item {
                        href: order_url(order),
                        data,
                        links: [Link { rel: $payments_in_full, href: payments_url(order) }],
                    }
                }

                let only = orders.clone().next().filter(|_| orders.len() == 1);
                bytes(&Document::Collection {
                    version: "1.0",
                    href: only.is_none().then(list_url),
                    links: [Link { rel: "self", href: only.map_or_else(list_url, order_url) }],
                    items: orders.map(item).collect(),
                })
            }
        }
    };
}

formats!(plain {
    case: "snake_case",
    payments: "payments",
    payments_in_full: "payments",
    members: "orders",
    curie: None,
    flat_names: [
        "customer_name",
        "placed_at",
        "shipping_address.street",
        "shipping_address.city",
        "shipping_address.postal_code",
    ],
});

formats!(with_policy {
    case: "camelCase",
    payments: "ex:payments",
    payments_in_full: "https://api.example.com/rels/payments",
    members: "ex:orders",
    curie: Some(crate::everyday::records::REL_TEMPLATE),
    flat_names: [
        "customerName",
        "placedAt",
        "shippingAddress.street",
        "shippingAddress.city",
        "shippingAddress.postal_code",
    ],
});
