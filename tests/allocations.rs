//! A regression in speed or memory that fails without a clock.

#![allow(clippy::unwrap_used, reason = "helpers fail as tests do")]

use allocation_counter::measure;
use relmap::{
    Case, Collection, Description, Error, Link, Policy, Request, ResourceBuilder, Runner,
    ToResource,
};

#[derive(ToResource)]
#[relmap(type = "people", href = "/people/{id}")]
struct Person {
    id: u64,
    name: &'static str,
}

#[derive(ToResource)]
#[relmap(
    type = "articles",
    href = "/articles/{id}",
    link(rel = "replies", href = "/articles/{id}/comments")
)]
struct Article {
    id: u64,
    title: &'static str,
    rating: f32,
    #[relmap(has_one)]
    author: Person,
    #[relmap(has_many)]
    reviewers: [Person; 2],
}

fn article(id: u64) -> Article {
    let person = |id| Person { id: id % 50, name: "Ada" };
    Article {
        id,
        title: "A \"title\"",
        rating: 4.5,
        author: person(id),
        reviewers: [person(id + 1), person(id + 2)],
    }
}

fn runner() -> Runner {
    Runner::builder()
        .base_url("https://api.example.com")
        .policy(Policy::new().with_curie("ex", "https://example.com/{rel}"))
        .build()
        .unwrap()
}

#[test]
fn members_allocate_nothing_in_any_json_format() {
    let (runner, articles): (_, Vec<_>) = (runner(), (0..2000).map(article).collect());
    for format in [
        "hal",
        "hal-forms",
        "halo",
        "collection-json",
        "siren",
        "json-api",
        "mason",
        "argo",
        "json-ld",
        "uber",
        "transit",
        "unified",
    ] {
        let request = Request::new(format!("/articles?_format={format}"));
        let count = |members: &[Article]| {
            measure(|| assert_eq!(runner.respond(members, &request).status(), 200)).count_total
        };
        // Growing buffers take a few.
        let (few, many) = (count(&articles[..1000]), count(&articles));
        assert!(
            few < 60 && many <= few + 8,
            "{format}: {few} allocations for 1,000 members and {many} for 2,000"
        );
    }
}

#[derive(Clone, Copy, serde::Serialize)]
enum Status {
    Open,
    Paid,
}

#[derive(serde::Serialize)]
struct Address {
    street: String,
    postal_code: Option<u32>,
}

#[derive(ToResource)]
#[relmap(
    type = "sales_orders",
    href = "/orders/{id}",
    link(rel = "payments", href = "/orders/{id}/payments")
)]
struct Order {
    id: uuid::Uuid,
    placed_at: chrono::DateTime<chrono::Utc>,
    total: rust_decimal::Decimal,
    status: Status,
    shipping_address: Address,
    tags: Vec<String>,
}

#[derive(ToResource)]
#[relmap(form(name = "cancel", method = "DELETE"))]
struct Cancellable {
    #[relmap(view)]
    order: Order,
}

fn order(number: u32) -> Order {
    Order {
        id: uuid::Uuid::from_u128(number.into()),
        placed_at: chrono::DateTime::from_timestamp(number.into(), 0).unwrap(),
        total: rust_decimal::Decimal::new(number.into(), 2),
        status: [Status::Open, Status::Paid][number as usize % 2],
        shipping_address: Address {
            street: format!("{number} Quay Street"),
            postal_code: number.is_multiple_of(3).then_some(number),
        },
        tags: vec!["gift".into(); number as usize % 4],
    }
}

/// The allocations that the second thousand of `members` add.
fn added_by_a_thousand(runner: &Runner, format: &str, members: &[impl ToResource]) -> u64 {
    let request = Request::new(format!("/orders?_format={format}"));
    let count = |members: &[_]| {
        measure(|| assert_eq!(runner.respond(members, &request).status(), 200)).count_total
    };
    let few = count(&members[..1000]);
    count(&members[..2000]).saturating_sub(few)
}

#[test]
fn everyday_members_allocate_nothing_under_a_policy_or_with_unsent_forms() {
    let policy = Policy::new().with_case(Case::Camel).with_curie("ex", "https://example.com/{rel}");
    let orders: Vec<_> = (0..2000).map(order).collect();
    let with_forms: Vec<_> = (0..2000).map(|number| Cancellable { order: order(number) }).collect();
    for runner in
        [Runner::builder().build().unwrap(), Runner::builder().policy(policy).build().unwrap()]
    {
        for format in [
            "hal",
            "json-api",
            "collection-json",
            "siren",
            "mason",
            "argo",
            "json-ld",
            "uber",
            "transit",
            "unified",
        ] {
            assert!(added_by_a_thousand(&runner, format, &orders) <= 8, "{format}");
        }
        for format in ["hal", "collection-json", "argo"] {
            assert!(added_by_a_thousand(&runner, format, &with_forms) <= 8, "{format}");
        }
    }
}

#[test]
fn a_single_resource_reuses_its_threads_buffers_but_keeps_no_large_one() {
    let (runner, request, usual) = (runner(), Request::new("/orders/1"), order(3));
    let respond =
        |order: &Order| measure(|| assert_eq!(runner.respond(order, &request).status(), 200));
    respond(&usual);
    assert!(respond(&usual).count_total <= 2, "{:?}", respond(&usual));

    let mut large = order(3);
    large.shipping_address.street = "x".repeat(1 << 20);
    large.tags = vec![String::new(); 10_000];
    assert!(respond(&large).bytes_current < 1000);
}

/// Among so many rels, some share a fingerprint.
struct ManyLinks(Vec<String>);

impl ToResource for ManyLinks {
    const DESCRIPTION: Description = Description::new("hubs");

    fn to_resource<'a>(&'a self, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        for rel in &self.0 {
            resource.link(Link::new(rel.as_str(), "/target"));
        }
        Ok(())
    }
}

#[test]
fn many_distinct_rels_allocate_nothing_and_a_repeated_one_is_still_grouped() {
    let rels = || (0..40).map(|index| format!("rel{index}"));
    let hubs: Vec<_> = (0..200).map(|_| ManyLinks(rels().collect())).collect();
    let repeating = ManyLinks(rels().chain(["rel7".into()]).collect());
    for (format, second_link) in
        [("hal", "/_links/rel7/1/href"), ("mason", "/@controls/rel7/alt/0/href")]
    {
        let (runner, request) =
            (Runner::builder().build().unwrap(), Request::new(format!("/hubs?_format={format}")));
        let count =
            measure(|| assert_eq!(runner.respond(&hubs, &request).status(), 200)).count_total;
        assert!(count < 60, "{format}: {count} allocations");

        let body = runner.respond(&repeating, &request).into_body();
        let document: serde_json::Value = serde_json::from_slice(&body).unwrap();
        assert_eq!(document.pointer(second_link).unwrap(), "/target", "{format}");
    }
}

#[test]
fn a_streams_memory_does_not_grow() {
    let runner = runner();
    for format in [
        "hal",
        "hal-xml",
        "collection-json",
        "siren",
        "mason",
        "argo",
        "html",
        "json-ld",
        "uber",
        "transit",
        "unified",
    ] {
        let request = Request::new(format!("/articles?_format={format}"));
        let peak = |count| {
            measure(|| {
                runner
                    .stream(Collection::new((0..count).map(article)), &request)
                    .write_to(std::io::sink())
                    .unwrap()
            })
            .bytes_max
        };
        let (few, many) = (peak(1500), peak(6000));
        assert!(
            many < few + few / 4,
            "{format}: {few} bytes for 1,500 members and {many} for 6,000"
        );
    }
}

type Text = fn(usize) -> String;

/// A form of several kinds, each of which a body can fill with values of a few bytes.
#[derive(Debug, serde::Deserialize, relmap::Form)]
#[expect(dead_code)]
struct Bulk {
    numbers: Vec<u8>,
    rows: Vec<BulkRow>,
    counts: std::collections::BTreeMap<String, u8>,
}

#[derive(Debug, serde::Deserialize, relmap::Form)]
#[expect(dead_code)]
struct BulkRow {
    n: u8,
    a: bool,
    b: bool,
    c: bool,
}

#[test]
#[ignore = "takes a while without optimisation"]
fn a_body_takes_at_most_twenty_times_its_size() {
    const SIZE: usize = 2 << 20;
    let (json, form) = ("application/json", "application/x-www-form-urlencoded");
    let (json_api, template) = ("application/vnd.api+json", "application/vnd.collection+json");
    let kinds: [(&str, &str, Text, &str); 13] = [
        (json, r#"{"numbers":["#, |_| "1,".into(), "1]}"),
        (json, r#"{"numbers":["#, |_| r#""x","#.into(), "1]}"),
        (json, r#"{"rows":["#, |_| "{},".into(), "{}]}"),
        (json, r#"{"rows":["#, |_| r#"{"n":1},"#.into(), r#"{"n":1}]}"#),
        (json, r#"{"counts":{"#, |index| format!(r#""{index:x}":1,"#), r#""":1}}"#),
        (json, "{", |index| format!(r#""counts.{index:x}":1,"#), r#""":1}"#),
        (json, "{", |index| format!(r#""{index:x}":1,"#), r#""":1}"#),
        (form, "", |_| "numbers=1&".into(), ""),
        (form, "", |index| format!("counts.{index:x}=x&"), ""),
        (
            "application/hal+json",
            r#"{"_links":{},"#,
            |index| format!(r#""{index:x}":[1],"#),
            r#""":1}"#,
        ),
        (
            json_api,
            r#"{"data":{"type":"t","attributes":{"rows":["#,
            |_| r#"{"n":1},"#.into(),
            "{}]}}}",
        ),
        (
            template,
            r#"{"template":{"data":["#,
            |_| r#"{"name":"numbers","value":1},"#.into(),
            "null]}}",
        ),
        (
            "multipart/form-data; boundary=B",
            "",
            |_| "--B\r\nContent-Disposition: form-data; name=numbers\r\n\r\n1\r\n".into(),
            "--B--",
        ),
    ];
    let runner = Runner::builder().build().unwrap();
    // The limits on the number of values are where the most is held.
    for (count, (content_type, start, piece, end)) in
        [65_000, 131_000, 262_000].into_iter().flat_map(|count| kinds.map(|kind| (count, kind)))
    {
        let mut body = start.to_owned();
        for piece in (0..count).map(piece) {
            if body.len() + 128 < SIZE {
                body += &piece;
            }
        }
        body += end;
        let request = Request::new("/")
            .with_method(relmap::Method::POST)
            .with_header("content-type", content_type)
            .accept("text/html");
        let held = allocation_counter::measure(|| {
            if let Err(problem) = runner.submit::<Bulk, Bulk>(body.as_bytes(), &request) {
                runner.respond(&problem, &request);
            }
        });
        assert!(
            held.bytes_max <= 20 * SIZE as u64,
            "{} bytes for {count} of {}",
            held.bytes_max,
            &body[..60]
        );
    }
}

#[test]
fn a_body_ten_times_as_large_takes_about_ten_times_the_memory() {
    let runner = Runner::builder().build().unwrap();
    let json = |rows| format!(r#"{{"rows":[{}{{"n":1}}]}}"#, r#"{"n":1,"a":true},"#.repeat(rows));
    let form =
        |rows| (0..rows).map(|index| format!("rows[{index}].n=1&rows[{index}].a=on&")).collect();
    let bodies: [(&str, Text); 2] =
        [("application/json", json), ("application/x-www-form-urlencoded", form)];
    for (content_type, body) in bodies {
        let request = Request::new("/")
            .with_method(relmap::Method::POST)
            .with_header("content-type", content_type);
        let held = |body: String| {
            allocation_counter::measure(|| {
                drop(runner.submit::<Bulk, Bulk>(body.as_bytes(), &request).unwrap())
            })
            .bytes_max
        };
        held(body(1));
        let (small, large) = (held(body(200)), held(body(2000)));
        assert!(large <= 13 * small, "{content_type}: {small} and {large} bytes");
    }
}
