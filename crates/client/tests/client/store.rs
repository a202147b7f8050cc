//! The music store, with the same calls in every format.

use axum::Router;
use music_store::Store;
use relmap_client::{Client, ErrorKind, File};
use serde::{Deserialize, Serialize};

use crate::support::*;

fn store() -> Router {
    music_store::app(Store::sample().unwrap(), "http://localhost").unwrap()
}

#[derive(Debug, PartialEq, Deserialize)]
struct Track {
    id: u64,
    name: String,
    composer: Option<String>,
    milliseconds: u32,
    unit_price: f64,
}

#[derive(Serialize)]
struct NewAlbum {
    title: &'static str,
    artist: u64,
}

#[tokio::test]
async fn every_format_gives_the_same_tracks() {
    let mut lists = Vec::new();
    for (format, client) in in_each_format(store()) {
        let home = client.get("/").await.unwrap();
        assert_eq!(home.format(), Some(format));
        let tracks: Vec<Track> = home.follow("tracks").items().deserialize().await.unwrap();
        assert_eq!((tracks.len(), tracks[24].name.as_str()), (30, "駅前"), "{format}");
        lists.push(tracks);
    }
    assert!(lists.iter().all(|list| *list == lists[0]));
}

#[tokio::test]
async fn a_rel_is_a_short_name_a_curie_or_a_uri() {
    for (format, client) in in_each_format(store()) {
        let album = client.get("/albums/3").await.unwrap();
        for rel in ["artist", "store:artist", "http://localhost/rels/artist"] {
            let artist = album.follow(rel).await.unwrap();
            assert_eq!(text(&artist, "name"), "Orquesta Río Claro", "{format} {rel}");
        }
        let error = fails(album.follow("singer").await, ErrorKind::Missing, "no rel `singer`");
        assert!(error.to_string().contains("artist"), "{format}: {error}");
    }
}

#[tokio::test]
async fn it_goes_on_from_any_resource() {
    for (format, client) in in_each_format(store()) {
        let home = client.get("/").await.unwrap();
        let way = home.follow("tracks").follow("item").nth(6).follow("album").follow("artist");
        let albums = way.follow("albums").items().to_vec().await.unwrap();
        let titles: Vec<String> = albums.iter().map(|album| text(album, "title")).collect();
        assert_eq!(titles, ["Harbour Lights", "Winter Timetable"], "{format}");
        let fresh = albums[1].refresh().await.unwrap();
        assert!(albums[1].is_embedded() && !fresh.is_embedded());
        assert_eq!(path(&fresh), "/albums/2");
    }
}

#[tokio::test]
async fn an_included_relation_is_the_same_list_as_a_linked_one() {
    for (format, client) in in_each_format(store()) {
        for url in ["/artists/2", "/artists/2?include=albums"] {
            let artist = client.get(url).await.unwrap();
            let albums = artist.follow("albums").items().to_vec().await.unwrap();
            let titles: Vec<String> = albums.iter().map(|album| text(album, "title")).collect();
            assert_eq!(titles, ["Canción del Puente"], "{format} {url}");
        }
        for url in ["/artists/5", "/artists/5?include=albums"] {
            let artist = client.get(url).await.unwrap();
            let albums = artist.follow("albums").items().to_vec().await.unwrap();
            assert!(albums.is_empty(), "{format} {url}: {albums:?}");
        }
    }
}

#[tokio::test]
async fn a_failure_is_a_problem_with_the_real_status() {
    for (format, client) in in_each_format(store()) {
        let error = fails(client.get("/albums/99").await, ErrorKind::Status, "404");
        assert_eq!((error.status(), error.problem().unwrap().status()), (Some(404), 404));
        let error = fails(client.get("/albums?include=nope").await, ErrorKind::Status, "400");
        assert!(error.to_string().contains("nope"), "{format}: {error}");
    }
}

#[tokio::test]
async fn it_creates_edits_and_deletes() {
    for (format, client) in in_each_format_with_forms(store()) {
        let albums = client.get("/albums").await.unwrap();
        let new = NewAlbum { title: "Blå & <grey>", artist: 2 };
        let album = albums.form("create").unwrap().fill(new).submit().await.unwrap();
        assert_eq!(text(&album, "title"), "Blå & <grey>", "{format}");
        assert_eq!(path(&album), "/albums/6", "{format}");

        let album = album.form("edit").unwrap().set("title", "Red").submit().await.unwrap();
        assert_eq!(text(&album, "title"), "Red", "{format}");
        assert_eq!(text(&album.follow("artist").await.unwrap(), "id"), "2", "{format}");

        album.form("delete").unwrap().submit().await.unwrap();
        fails(album.refresh().await, ErrorKind::Status, "404");
    }
}

#[tokio::test]
async fn a_stale_write_is_refused() {
    for (format, client) in in_each_format_with_forms(store()) {
        let read = client.get("/artists/1").await.unwrap();
        let edit = read.form("edit").unwrap();
        edit.clone().set("name", format).submit().await.unwrap();
        fails(edit.set("name", "Too late").submit().await, ErrorKind::Status, "412");
        fails(
            read.request("PATCH").unwrap().set("name", "x").submit().await,
            ErrorKind::Status,
            "412",
        );
        assert_eq!(text(&read.refresh().await.unwrap(), "name"), format);
    }
}

#[tokio::test]
async fn a_server_s_violations_are_the_problem_s() {
    for (format, client) in in_each_format_with_forms(store()) {
        let create = client.get("/artists").await.unwrap().form("create").unwrap();
        let outcome = create.set("name", "x".repeat(121)).unchecked().submit().await;
        let error = fails(outcome, ErrorKind::Status, "at most 120");
        assert_eq!(error.problem().unwrap().status(), 422, "{format}");
    }
}

#[tokio::test]
async fn it_searches_with_a_get_form() {
    for (format, client) in in_each_format_with_forms(store()) {
        let search = client.get("/tracks").await.unwrap().form("search").unwrap();
        let found = search.set("filter[name]", "100%").submit().await.unwrap();
        let tracks: Vec<Track> = found.items().deserialize().await.unwrap();
        assert_eq!(tracks.iter().map(|track| track.id).collect::<Vec<_>>(), [20], "{format}");
    }
}

#[tokio::test]
async fn it_uploads_and_downloads_a_file() {
    for (format, client) in in_each_format_with_forms(store()) {
        let album = client.get("/albums/1").await.unwrap();
        if format == "collection-json" {
            fails(album.form("upload-cover"), ErrorKind::Missing, "it has: edit, create, delete");
            continue;
        }
        let bytes = [b"\x89PNG\r\n--\r\n\0", format.as_bytes()].concat();
        let file = File::new("a \"b\".png", "image/png", bytes.clone());
        let album = album.form("upload-cover").unwrap().file("cover", file).submit().await.unwrap();
        let cover = album.follow("cover").await.unwrap();
        assert_eq!((cover.format(), cover.bytes()), (None, &bytes[..]), "{format}");
        assert_eq!(path(&album), "/albums/1");
    }
}

#[tokio::test]
async fn formats_with_forms_come_first() {
    let client = Client::for_service(store()).unwrap();
    assert_eq!(client.get("/artists").await.unwrap().format(), Some("hal-forms"));
}

#[tokio::test]
async fn the_store_passes_the_check() {
    let client = Client::for_service(store()).unwrap();
    let report = client.check().await.unwrap();
    assert!(report.is_ok(), "{report}");
    assert_eq!(report.formats(), client.formats().collect::<Vec<_>>());
    assert!(report.fetched() > 50 * report.formats().len(), "{report}");
}
