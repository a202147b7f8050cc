//! The crawl.

use axum::Router;
use axum::routing::get;
use relmap::{Runner, ToResource};
use relmap_axum::{Hypermedia, RelmapLayer};
use relmap_client::{Client, ErrorKind, FindingKind, Report};
use serde_json::json;

use crate::support::*;

#[derive(ToResource)]
#[relmap(href = "/", link(rel = "note", href = "/notes/1"))]
struct Home;

#[derive(ToResource)]
#[relmap(type = "notes", href = "/notes/{id}", link(rel = "author", href = "/people/{id}"))]
#[relmap(form(name = "edit", method = "PUT"), form(name = "delete", method = "DELETE"))]
#[relmap(form(name = "pin", action = "/notes/{id}/pin"))]
struct Note {
    id: u64,
}

fn summary(report: &Report) -> Vec<(FindingKind, &str)> {
    report
        .findings()
        .map(|own| (own.kind(), own.url().trim_start_matches("http://localhost")))
        .collect()
}

#[tokio::test]
async fn it_finds_dead_links_and_forms_without_routes_and_only_reads() {
    let write = async || -> () { panic!("the check must not write") };
    let app = Router::new()
        .route("/", get(async || Hypermedia(Home)))
        .route("/notes/{id}", get(async || Hypermedia(Note { id: 1 })).put(write))
        .layer(RelmapLayer::new(Runner::builder().build().unwrap()));
    let client = Client::for_service(app).unwrap();
    let report = client.check().await.unwrap();
    use FindingKind::*;
    assert_eq!(
        summary(&report),
        [(DeadLink, "/people/1"), (UnroutedForm, "/notes/1"), (UnroutedForm, "/notes/1/pin")]
    );
    let findings: Vec<_> = report.findings().collect();
    assert_eq!(findings[0].formats(), client.formats().collect::<Vec<_>>());
    assert_eq!(findings[0].found_on().unwrap().path(), "/notes/1");
    assert!(findings[1].message().starts_with("`delete` is a DELETE, but only GET"), "{report}");

    let one = client.in_format("hal").unwrap().check().await.unwrap();
    assert_eq!((one.formats(), summary(&one)), (&["hal"][..], vec![(DeadLink, "/people/1")]));
}

#[tokio::test]
async fn it_finds_faulty_documents_and_counts_what_it_cannot_try() {
    let link = |href| json!({"href": href});
    let root = json!({
        "_links": {
            "item": [link("/broken"), link("/lossy"), link("/loop"), link("http://[bad")],
            "away": link("http://localhost:1/"),
            "find": {"href": "/x/{id}", "templated": true},
            "wipe": {"href": "/wipe", "method": "DELETE"},
        },
    });
    let mock = Mock::at_root(HAL, root)
        .on("GET /broken", status(200).body(HAL, "{"))
        .on("GET /lossy", document(HAL, json!({"_links": {"next": 5}})))
        .on(
            "GET /loop",
            document(HAL, json!({"_links": {"next": link("/loop")}, "_embedded": {"a": []}})),
        );
    let report = mock.client().check().await.unwrap();
    use FindingKind::*;
    let faulty = ["/broken", "/lossy", "/loop"].map(|path| (FaultyDocument, path));
    assert_eq!(summary(&report), [&[(DeadLink, "http://[bad")][..], &faulty].concat());
    assert_eq!((report.formats(), report.fetched(), report.skipped()), (&["hal"][..], 4, 3));
    assert!(!mock.lines().iter().any(|line| line == "GET /wipe" || line.starts_with("DELETE")));
}

#[tokio::test]
async fn an_ordinary_web_page_is_no_faulty_document() {
    let page = r#"<!doctype html><title>Help</title><p>Read<br><a href="/gone">this</a><a rel=up href=/>up</a>"#;
    let mock = Mock::at_root(HAL, json!({"_links": {"help": {"href": "/help"}}}))
        .on("GET /help", status(200).body("text/html", page));
    let report = mock.client().check().await.unwrap();
    assert!(report.is_ok() && report.fetched() == 2, "{report}");
}

#[tokio::test]
async fn a_crawl_that_is_cut_short_does_not_pass() {
    let mock = Mock::at_root(HAL, json!({"_links": {"a": {"href": "/a"}}}))
        .on("GET /a", document(HAL, json!({})));
    assert!(mock.client().check().max_urls(2).await.unwrap().is_ok());
    let report = mock.client().check().max_urls(1).await.unwrap();
    assert_eq!(summary(&report), [(FindingKind::Unfinished, "/")]);
}

#[tokio::test]
async fn a_start_that_is_no_api_does_not_pass() {
    fails(Mock::default().client().check().await, ErrorKind::Status, "404");
    let text = Mock::default().on("GET /", status(200).body("text/plain", "Hello"));
    fails(text.client().check().await, ErrorKind::Missing, "text/plain");
}
