use serde_json::{Value, json};

use crate::client::{Client, JSON_API, members};

const TRACKS: &str = "/playlists/1/relationships/tracks";

fn linkage(ids: &[&str]) -> Value {
    ids.iter().map(|id| json!({"type": "tracks", "id": id})).collect()
}

async fn write(client: &Client, method: &str, data: Value) -> u16 {
    client.send(method, TRACKS, JSON_API, &json!({"data": data}).to_string()).await.status
}

#[tokio::test]
async fn tracks_are_added_removed_and_replaced() {
    let client = Client::sample().await.accept(JSON_API);
    let relationship = &client.get("/playlists/1").await["data"]["relationships"]["tracks"];
    assert!(relationship["links"]["self"].as_str().unwrap().ends_with(TRACKS));
    for (method, named, after) in [
        ("POST", &["2", "4", "4"][..], &["1", "2", "4"][..]),
        ("POST", &[], &["1", "2", "4"]),
        ("DELETE", &["1", "3", "99"], &["2", "4"]),
        ("PATCH", &["3", "2"], &["2", "3"]),
        ("PATCH", &[], &[]),
    ] {
        assert_eq!(write(&client, method, linkage(named)).await, 204, "{method} {named:?}");
        assert_eq!(client.get(TRACKS).await["data"], linkage(after), "{method} {named:?}");
    }
}

#[tokio::test]
async fn a_refused_write_changes_nothing() {
    let client = Client::sample().await;
    for (data, status) in [
        (linkage(&["3", "99"]), 404),
        (linkage(&["x"]), 404),
        (json!([{"type": "customers", "id": "3"}]), 409),
        (json!({"type": "tracks", "id": "3"}), 400),
        (Value::Null, 400),
    ] {
        assert_eq!(write(&client, "PATCH", data.clone()).await, status, "{data}");
    }
    assert_eq!(write(&client.role("auditor"), "PATCH", linkage(&[])).await, 403);
    client.send_json("PATCH", TRACKS, &json!({"trakcs": [3]})).await.json(422);
    client
        .send_json("PATCH", "/playlists/9/relationships/tracks", &json!({"tracks": []}))
        .await
        .json(404);
    assert_eq!(members(&client.get("/playlists/1/tracks").await).len(), 2);
}

#[tokio::test]
async fn a_patch_of_the_playlist_changes_all_that_it_names_or_nothing() {
    let client = Client::sample().await;
    for (body, status, name, tracks) in [
        (json!({"name": "Tides", "tracks": [99]}), 422, "Crossings", 2),
        (json!({"name": null}), 422, "Crossings", 2),
        (json!({"name": "Tides"}), 204, "Tides", 2),
        (json!({"tracks": ["/tracks/4"]}), 204, "Tides", 1),
    ] {
        assert_eq!(client.send_json("PATCH", "/playlists/1", &body).await.status, status, "{body}");
        assert_eq!(client.get("/playlists/1").await["name"], name);
        assert_eq!(client.get("/playlists/1/tracks").await["total"], tracks);
    }
}
