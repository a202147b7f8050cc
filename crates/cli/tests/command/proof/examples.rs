//! The two example applications.

use std::path::Path;
use std::process::Command;

use music_store::Store;
use relmap_client::Client;
use serde::Deserialize;
use tempfile::NamedTempFile;

use super::{Program, target};
use crate::support::Server;

fn chinook() -> NamedTempFile {
    let fixtures = std::env::var("RELMAP_FIXTURES").unwrap();
    let copy = NamedTempFile::new().unwrap();
    let original = std::fs::read(Path::new(&fixtures).join("data/chinook.sqlite")).unwrap();
    std::fs::write(&copy, original).unwrap();
    copy
}

fn formats() -> Vec<&'static str> {
    Client::new("http://127.0.0.1/").unwrap().formats().collect()
}

fn formats_with_forms() -> impl Iterator<Item = &'static str> {
    formats().into_iter().filter(|name| !["hal", "hal-xml", "argo"].contains(name))
}

#[derive(Debug, PartialEq, Deserialize)]
struct Track {
    id: u64,
    name: String,
    composer: Option<String>,
    milliseconds: u64,
    unit_price: f64,
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn all_tracks_arrive_in_every_format() {
    let file = chinook();
    let database = rusqlite::Connection::open(&file).unwrap();
    let query = "SELECT TrackId, Name, Composer, Milliseconds, UnitPrice FROM Track ORDER BY 1";
    let track = |row: &rusqlite::Row<'_>| {
        let (id, name, composer, milliseconds, unit_price) = row.try_into()?;
        Ok(Track { id, name, composer, milliseconds, unit_price })
    };
    let stored: Vec<Track> = database
        .prepare(query)
        .unwrap()
        .query_map([], track)
        .unwrap()
        .map(Result::unwrap)
        .collect();
    assert_eq!(stored.len(), 3503);

    let store = Server::of_store(Store::open(file.path()).unwrap());
    let runtime = tokio::runtime::Runtime::new().unwrap();
    for format in formats() {
        let client = Client::builder(&store.origin).only_format(format).build().unwrap();
        let read = async { client.get("").await?.follow("tracks").items().deserialize().await };
        let read: Vec<Track> = runtime.block_on(read).unwrap();
        assert_eq!(read.len(), 3503, "{format}");
        read.iter().zip(&stored).for_each(|(read, stored)| assert_eq!(read, stored, "{format}"));

        let outcome = store.run(&format!("items ~ tracks --format {format}"));
        let lines = outcome.lines();
        assert_eq!((lines.len(), outcome.messages.as_str()), (3503, ""), "{format}");
        for (line, stored) in lines.iter().zip(&stored) {
            assert_eq!(line["name"], stored.name, "{format}");
            assert_eq!(line["id"].to_string().trim_matches('"'), stored.id.to_string());
        }
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn the_command_writes_in_every_format_that_has_forms() {
    let file = chinook();
    let store = Server::of_store(Store::open(file.path()).unwrap());
    for format in formats_with_forms() {
        let submit = |words: &str| store.run(&format!("submit {words} --format {format}")).json();
        let album = submit("~/albums create 'title=Ça & là' artist=275");
        assert_eq!(album["attributes"]["title"], "Ça & là", "{format}");
        let url = album["url"].as_str().unwrap();
        submit(&format!("{url} edit title=Edited"));
        assert_eq!(
            store.run("items ~/artists/275 albums").lines()[1]["title"],
            "Edited",
            "{format}"
        );
        submit(&format!("{url} delete"));
        store.run(&format!("get {url}")).fails_with("404");
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn the_music_store_passes_the_check() {
    let report = Server::sample_store().run("check ~").json();
    assert_eq!(report["formats"], serde_json::json!(formats()));

    let file = chinook();
    let report = Server::of_store(Store::open(file.path()).unwrap())
        .run("check ~ --format hal-forms")
        .json();
    assert!(report["fetched"].as_u64().unwrap() > 3503 + 347 + 275, "{report}");
}

#[test]
#[ignore = "needs examples/billing to be built"]
fn billing_passes_the_check_and_takes_a_nested_form() {
    let billing =
        Program::start(Command::new(target().join("debug/billing")).args(["--port", "0"]));
    let report = billing.run("check ~").json();
    assert!(report["formats"].as_array().unwrap().len() >= 6, "{report}");
    for format in
        ["hal-forms", "siren", "json-api", "mason", "html", "json-ld", "uber", "transit", "unified"]
    {
        let submit = |words: &str| billing.run(&format!("submit {words} --format {format}")).json();
        let invoice = submit(
            "~/invoices/new create customer=1 date=2026-02-03 billing_address.street=Quay \
             billing_address.city=Cork billing_address.country=Ireland payment.method=transfer \
             payment.days=30 lines[0].track=1 lines[0].quantity=3 lines[1].track=2 lines[1].quantity=1",
        );
        let url = invoice["url"].as_str().unwrap();
        submit(&format!("{url} edit lines[1].quantity=5"));
        let lines = billing.run(&format!("items {url} lines")).lines();
        assert_eq!(
            lines.iter().map(|line| &line["quantity"]).collect::<Vec<_>>(),
            [3, 5],
            "{format}"
        );
        submit(&format!("{url} issue"));
        billing.run(&format!("submit {url} pay --format {format}")).fails_with("no form `pay`");
        submit(&format!("{url} pay -H 'X-Role: accountant'"));
    }
}
