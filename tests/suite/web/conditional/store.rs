//! The music store's writes, which are checked inside SQLite's transactions.

use serde_json::json;

use crate::support::JSON_API;
use crate::support::http::{MULTIPART, Server, at_once, multipart, only_winner};
use crate::web::cases::JSON;

#[test]
fn every_write_checks_the_version() {
    let store = Server::store(music_store::Store::sample().unwrap());
    let png = |bytes| {
        multipart(&[("name=\"cover\"; filename=\"c.png\"\r\nContent-Type: image/png", bytes)])
    };
    let upload = ("content-type", MULTIPART);
    let artist = store.send("POST", "/artists", &[JSON], br#"{"name":"A"}"#).header("location");
    for (resource, writes) in [
        (
            &*artist,
            vec![
                ("PUT", "", JSON, br#"{"name":"B"}"#.to_vec()),
                ("PATCH", "", JSON, br#"{"name":"C"}"#.to_vec()),
                ("DELETE", "", JSON, Vec::new()),
            ],
        ),
        (
            "/albums/1",
            vec![
                ("PUT", "", JSON, br#"{"title":"B","artist":1}"#.to_vec()),
                ("PATCH", "", JSON, br#"{"artist":2}"#.to_vec()),
                ("POST", "/cover", upload, png(b"one")),
                ("PUT", "/cover", upload, png(b"two")),
                ("DELETE", "", JSON, Vec::new()),
            ],
        ),
    ] {
        let mut stale = r#""0""#.to_owned();
        for (method, below, content_type, body) in writes {
            let send = |tag: &str| {
                store
                    .send(
                        method,
                        &format!("{resource}{below}"),
                        &[content_type, ("if-match", tag)],
                        &body,
                    )
                    .status
            };
            let current = store.get(resource, JSON_API).header("etag");
            assert_eq!(send(&stale), 412, "{method} {resource}{below}");
            assert!([200, 204].contains(&send(&current)), "{method} {resource}{below}");
            stale = current;
        }
        assert_eq!(store.send("DELETE", resource, &[("if-match", &stale)], b"").status, 404);
    }
}

/// Each store has a connection of its own, as two processes would.
#[test]
fn of_twenty_writers_through_two_stores_one_wins() {
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    let catalogue = include_str!("../../../../examples/music-store/src/store/sample.sql");
    rusqlite::Connection::open(&file).unwrap().execute_batch(catalogue).unwrap();
    let stores = [(); 2].map(|()| Server::store(music_store::Store::open(&file).unwrap()));
    let tag = stores[0].get("/albums/1", "*/*").header("etag");
    let statuses = at_once(20, |index| {
        let body = json!({"title": index.to_string()}).to_string();
        stores[index % 2]
            .send("PATCH", "/albums/1", &[JSON, ("if-match", &tag)], body.as_bytes())
            .status
    });
    assert_eq!(
        stores[1].get("/albums/1", "*/*").json()["title"],
        only_winner(&statuses).to_string()
    );
}
