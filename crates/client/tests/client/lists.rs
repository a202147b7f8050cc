//! Members across pages.

use futures_util::{StreamExt, TryStreamExt};
use relmap_client::ErrorKind;
use serde::Deserialize;
use serde_json::json;

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
struct Row {
    id: u32,
}

fn page(ids: &[u32], next: Option<&str>) -> Answer {
    let rows: Vec<_> = ids.iter().map(|id| json!({"id": id})).collect();
    let links = next.map_or(json!({}), |href| json!({"next": {"href": href}}));
    document(HAL, json!({"_links": links, "_embedded": {"rows": rows}}))
}

async fn ids(mock: &Mock) -> Vec<u32> {
    let rows: Vec<Row> = mock.root().await.items().deserialize().await.unwrap();
    rows.iter().map(|row| row.id).collect()
}

#[tokio::test]
async fn pages_are_fetched_only_when_they_are_needed() {
    let mock = Mock::default()
        .on("GET /", page(&[1, 2], Some("?p=2")))
        .on("GET /?p=2", page(&[], Some("?p=3")))
        .on("GET /?p=3", page(&[3], Some("?p=4")))
        .on("GET /?p=4", document(HAL, json!({"_links": {"first": {"href": "/"}}})));
    let two: Vec<_> = mock.root().await.items().take(2).try_collect().await.unwrap();
    assert_eq!((two.len(), mock.lines().len()), (2, 1));
    assert_eq!(ids(&mock).await, [1, 2, 3]);
    fails(mock.root().await.deserialize::<Row>(), ErrorKind::Unreadable, "it is a list");
}

#[tokio::test]
async fn a_plain_array_is_paged_by_the_link_header() {
    let first = document("application/json", json!([{"id": 1}])).header("link", "</2>; rel=next");
    let second = document("application/json", json!([{"id": 2}]));
    assert_eq!(ids(&Mock::default().on("GET /", first).on("GET /2", second)).await, [1, 2]);
}

#[tokio::test]
async fn members_that_are_links_are_fetched() {
    let mock = Mock::at_root(HAL, json!({"_links": {"item": [{"href": "/7"}]}}))
        .on("GET /7", document(HAL, json!({"id": 7})));
    assert_eq!(ids(&mock).await, [7]);
}

#[tokio::test]
async fn a_page_that_embeds_more_than_its_members_is_not_cut_short() {
    let embeds = |id| json!({"rows": [{"id": id}], "owners": [{"id": 9}]});
    let first = json!({"id": "all", "_links": {"next": {"href": "/2"}}, "_embedded": embeds(1)});
    let mock = Mock::at_root(HAL, first)
        .on("GET /2", document(HAL, json!({"id": "all", "_embedded": embeds(2)})));
    fails(mock.root().await.items().to_vec().await, ErrorKind::Missing, "not a list");

    let first = json!({"_links": {"next": {"href": "/2"}}, "_embedded": embeds(1)});
    let mock =
        Mock::at_root(HAL, first).on("GET /2", document(HAL, json!({"_embedded": embeds(2)})));
    let rows: Vec<Row> = mock.root().await.follow("rows").items().deserialize().await.unwrap();
    assert_eq!(rows, [Row { id: 1 }, Row { id: 2 }]);
}

#[tokio::test]
async fn a_failed_page_is_an_error_and_the_end() {
    let mut items = Mock::default().on("GET /", page(&[1], Some("/gone"))).root().await.items();
    assert!(items.next().await.unwrap().is_ok());
    fails(items.next().await.unwrap(), ErrorKind::Status, "/gone: 404");
    assert!(items.next().await.is_none() && items.next().await.is_none());

    for instead in [
        status(200).body("text/plain", "Log in"),
        status(200).body("text/html", r#"<a rel="login" href="/in">Log in</a>"#),
        document("application/json", json!({"error": "Slow down"})),
    ] {
        let mock = Mock::default().on("GET /", page(&[1], Some("/2"))).on("GET /2", instead);
        fails(mock.root().await.items().to_vec().await, ErrorKind::Missing, "not a list");
    }
}

#[tokio::test]
async fn a_loop_of_pages_is_an_error_before_any_member_repeats() {
    for back in ["/", "/#top", "/moved"] {
        let mock = Mock::default()
            .on("GET /", page(&[1], Some("/2")))
            .on("GET /2", page(&[2], Some(back)))
            .on("GET /moved", status(308).header("location", "/"));
        let mut outcomes: Vec<_> = mock.root().await.items().collect().await;
        fails(outcomes.pop().unwrap(), ErrorKind::Limit, "loop");
        assert_eq!(outcomes.len(), 2);
    }
}

#[tokio::test]
async fn pages_are_limited() {
    let mock = Mock::default()
        .on("GET /", page(&[1], Some("/2")))
        .on("GET /2", page(&[2], Some("/3")))
        .on("GET /3", page(&[3], None));
    let all = async |pages| {
        let client = mock.builder().max_pages(pages).build().unwrap();
        client.get("/").await.unwrap().items().to_vec().await
    };
    assert_eq!(all(3).await.unwrap().len(), 3);
    fails(all(2).await, ErrorKind::Limit, "more than 2 pages");
}
