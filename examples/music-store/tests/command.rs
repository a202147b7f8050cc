//! The program as a user starts it.

#![allow(clippy::unwrap_used, reason = "helpers fail as tests do")]

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

struct Running(Child, String);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

fn command(db: Option<&Path>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_music-store"));
    command.args(["--port", "0"]).args(db.iter().flat_map(|path| [Path::new("--db"), path]));
    command
}

fn start(db: Option<&Path>) -> Running {
    let mut child = command(db).stdout(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    Running(child, line.strip_prefix("Serving on ").unwrap().to_owned())
}

/// Follows links from `/` through every page of tracks.
fn crawl(Running(_, url): &Running) -> Vec<Value> {
    let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
    let get = |url: &str| {
        serde_json::from_reader::<_, Value>(
            agent.get(url).call().unwrap().into_body().into_reader(),
        )
        .unwrap()
    };
    let (mut link, mut tracks) = (get(url)["_links"]["store:tracks"].take(), Vec::new());
    while let Some(url) = link["href"].as_str() {
        let mut page = get(url);
        tracks.append(page["_embedded"]["store:tracks"].as_array_mut().unwrap());
        link = page["_links"]["next"].take();
    }
    tracks
}

#[test]
fn without_a_file_it_serves_its_own_catalogue() {
    let tracks = crawl(&start(None));
    assert_eq!((tracks.len(), &tracks[0]["name"]), (30, &json!("First Ferry")));
}

#[test]
fn a_missing_or_unfit_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::write(path("text"), "This is no database, though it is long enough to be one.")
        .unwrap();
    rusqlite::Connection::open(path("other"))
        .unwrap()
        .execute("CREATE TABLE Artist (ArtistId)", [])
        .unwrap();
    for (name, cause) in [
        ("missing", "missing: "),
        ("text", "not a database"),
        ("other", "no such column: Name"),
        ("", "not a file"),
    ] {
        let output = command(Some(&path(name))).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success()
                && message.starts_with("music-store: cannot use ")
                && message.contains(cause),
            "{message}"
        );
    }
    assert!(!path("missing").exists());
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn every_track_of_chinook_equals_its_row() {
    let original = std::fs::read(
        Path::new(&std::env::var_os("RELMAP_FIXTURES").expect("set RELMAP_FIXTURES"))
            .join("data/chinook.sqlite"),
    )
    .unwrap();
    let copy = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&copy, &original).unwrap();
    let mut tracks = crawl(&start(Some(copy.path())));
    tracks.iter_mut().for_each(|track| drop(track.as_object_mut().unwrap().remove("_links")));

    let connection = rusqlite::Connection::open(&copy).unwrap();
    let query = "SELECT json_object('id', TrackId, 'name', Name, 'composer', Composer, 'milliseconds', Milliseconds, 'unit_price', UnitPrice) FROM Track ORDER BY TrackId";
    let mut statement = connection.prepare(query).unwrap();
    let rows: Vec<Value> = statement
        .query_map([], |row| row.get::<_, String>(0))
        .unwrap()
        .map(|row| serde_json::from_str(&row.unwrap()).unwrap())
        .collect();
    assert_eq!((tracks.len(), rows.len()), (3503, 3503));
    tracks.iter().zip(&rows).for_each(|(track, row)| assert_eq!(track, row));
    assert!(std::fs::read(&copy).unwrap() == original, "reading changed the file");
}
