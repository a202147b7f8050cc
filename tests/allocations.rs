//! A regression in speed or memory that fails without a clock.

#![allow(clippy::unwrap_used, reason = "helpers fail as tests do")]

use allocation_counter::measure;
use relmap::{
    Collection, Description, Error, Link, Policy, Request, ResourceBuilder, Runner, ToResource,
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
    for format in
        ["hal", "hal-forms", "halo", "collection-json", "siren", "json-api", "mason", "argo"]
    {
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
    for format in ["hal", "hal-xml", "collection-json", "siren", "mason", "argo", "html"] {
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
