//! Each command, in a pipe.

use std::process::Stdio;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use axum::Router;
use axum::http::Uri;
use axum::routing::{get, post};
use serde_json::json;

use crate::support::*;

#[test]
fn get_follows_rels_and_prints_the_same_json_in_every_format() {
    let store = Server::sample_store();
    for format in
        ["hal-forms", "siren", "json-api", "mason", "json-ld", "uber", "transit", "unified"]
    {
        let artist = store
            .run(&format!("get ~ store:albums item[id=3] ~/rels/artist self --format {format}"))
            .json();
        assert_eq!(artist["attributes"]["name"], "Orquesta Río Claro");
        assert_eq!(artist["format"], format);
        let edit = &artist["forms"][0];
        assert_eq!((&edit["name"], &edit["method"]), (&json!("edit"), &json!("PUT")), "{format}");
    }
    assert_eq!(store.run("get ~/albums").json()["items"][4]["attributes"]["title"], "夜の地図");
    assert_eq!(store.run("get ~/albums item[1]").json()["embedded"], true);
    assert!(store.run("--raw --format siren get ~").json()["links"][0]["rel"].is_array());
}

#[test]
fn variables_follow_their_rel() {
    let echo = async |uri: Uri| {
        let links = json!({"find": {"href": "/{id}{?tag*}", "templated": true}});
        axum::Json(json!({"asked": uri.to_string(), "_links": links}))
    };
    let server = Server::start(|_| Router::new().fallback(echo));
    let found = server.run("get ~ find id=a/b tag=x=1 tag=http://y").json();
    assert_eq!(found["attributes"]["asked"], "/a%2Fb?tag=x%3D1&tag=http%3A%2F%2Fy");
    server.run("get ~ id=1").fails_with("must come after a rel");
}

#[test]
fn items_prints_a_line_for_each_member_of_every_page() {
    let store = Server::sample_store();
    let tracks = store.run("items ~ tracks").lines();
    let last = json!({"id": 30, "name": "夜明け前", "composer": "北風トリオ", "milliseconds": 405000, "unit_price": 0.99});
    assert_eq!((tracks.len(), &tracks[29]), (30, &last));
    assert_eq!(store.run("items ~/tracks search filter[name]=ferry").lines().len(), 2);
    store.run("items ~/tracks/1").fails_with("is not a list");
    store.run("items ~/tracks --max-pages 1").fails_with("more than 1 pages");
}

#[test]
fn a_reader_that_has_had_enough_is_no_failure() {
    let store = Server::sample_store();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ended = command(&store.origin, "items ~/tracks")
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty(), "{ended:?}");
}

#[test]
fn submit_takes_text_json_and_files_and_keeps_the_rest() {
    let store = Server::sample_store();
    let album = store.run("submit ~/albums create 'title=A=B @c' artist:=2").json();
    assert_eq!((&album["status"], &album["attributes"]["title"]), (&json!(201), &json!("A=B @c")));

    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| {
        std::fs::write(folder.path().join(name), content).unwrap();
        folder.path().join(name).display().to_string()
    };
    let edited = store
        .run(&format!("submit ~/albums/6 edit title=@{}", write("title", "From a file")))
        .json();
    assert_eq!(edited["attributes"]["title"], "From a file");
    assert_eq!(store.run("get ~/albums/6 artist").json()["id"], 2);

    store
        .run(&format!("submit ~/albums/6 store:upload-cover cover=@{}", write("a.png", "PNG")))
        .json();
    assert_eq!(store.run("get ~/albums/6 cover").output, "PNG");
    assert_eq!(store.run("submit ~/albums/6 PATCH title=Patched").json()["title"], json!(null));
    assert_eq!(store.run("items ~/artists/2 albums").lines()[1]["title"], "Patched");
    assert_eq!(store.run("submit ~/albums/6 delete").json()["status"], 204);
}

#[test]
fn text_takes_the_field_s_type_and_json_keeps_its_own() {
    let fields = json!([{"name": "n", "type": "number"}, {"name": "tags", "multiple": true}]);
    let action = json!({"name": "go", "method": "POST", "href": "/", "type": "application/json", "fields": fields});
    let show = async move || {
        ([("content-type", "application/vnd.siren+json")], json!({"actions": [action]}).to_string())
    };
    let echo = async |body: axum::Json<serde_json::Value>| body;
    let server = Server::start(|_| Router::new().route("/", get(show).post(echo)));
    let sent = |words| server.run(&format!("submit ~ go {words}")).json()["attributes"].take();
    assert_eq!(sent("n=5 tags=a"), json!({"n": 5, "tags": ["a"]}));
    assert_eq!(sent(r#"'n:="5"' tags=a tags=b"#), json!({"n": "5", "tags": ["a", "b"]}));
}

#[test]
fn a_failure_says_why_and_prints_nothing() {
    let store = Server::sample_store();
    for (line, cause) in [
        ("get ~/albums/99", "404 Not Found"),
        ("get ~ nope", "it has: self, artists, albums, tracks"),
        ("get ~ --format yaml", "there are: hal-forms"),
        ("get localhost", "must start with http://"),
        ("get ~ --timeout 0", "above zero"),
        ("get ~ --max-body 10", "more than 10 bytes"),
        ("submit ~/artists nope", "it has: create"),
        ("submit ~/artists create", "name: This field is required."),
        ("submit ~/artists create nmae=x", "nmae: There is no such field."),
        ("submit ~/artists create name= --unchecked", "422"),
        ("submit ~/artists create name", "value 1 is not NAME=TEXT"),
        ("submit ~/artists create name:={", "not JSON"),
        (r#"submit ~/artists create 'name:=["\"1e", 0.1000000000000000001]'"#, "would be rounded"),
        ("submit ~/artists create name=@no-such-file", "cannot read no-such-file"),
    ] {
        assert_eq!(store.run(line).fails_with(cause).output, "");
    }
}

#[test]
fn check_passes_the_store_and_finds_a_planted_dead_link() {
    assert_eq!(Server::sample_store().run("check ~ --format siren").json()["ok"], true);

    let planted = async || axum::Json(json!({"_links": {"cover": {"href": "/planted"}}}));
    let server = Server::start(|origin| {
        let store = music_store::app(music_store::Store::sample().unwrap(), origin).unwrap();
        Router::new().route("/albums/4", get(planted)).fallback_service(store)
    });
    let outcome = server.run("check ~ --format hal");
    let report: serde_json::Value =
        serde_json::from_str(&outcome.fails_with("dead link").output).unwrap();
    let (url, page) = (format!("{}/planted", server.origin), format!("{}/albums/4", server.origin));
    let finding = json!({"kind": "dead link", "url": url, "message": "404 Not Found", "found_on": page, "formats": ["hal"]});
    assert_eq!(report["findings"], json!([finding]));
}

#[test]
fn convert_renames_what_the_other_format_reserves() {
    let convert = |line, input| Outcome::of(&mut command("", line), input);
    let renamed = convert("convert --from hal --to json-api", r#"{"id":1,"type":"a"}"#);
    let attributes = renamed.json()["data"]["attributes"].take();
    assert_eq!(attributes.as_object().unwrap().values().collect::<Vec<_>>(), ["a"]);
    assert!(
        renamed.messages.starts_with("relmap: warning: ") && renamed.messages.contains("`type`")
    );
    assert!(!renamed.messages.contains("Policy"), "{renamed:?}");
    convert("convert --from hal --to siren", "{").fails_with("cannot read standard input as hal");
}

#[test]
fn the_shell_stays_at_a_resource_whose_write_has_no_answer() {
    let pins = Arc::new(AtomicU32::new(0));
    let (read, written) = (pins.clone(), pins);
    let show = async move || {
        let links = json!({"pin": {"href": "/pin", "method": "POST"}});
        axum::Json(json!({"pins": read.load(Ordering::SeqCst), "_links": links}))
    };
    let pin = async move || {
        written.fetch_add(1, Ordering::SeqCst);
    };
    let server = Server::start(|_| Router::new().route("/", get(show)).route("/pin", post(pin)));
    let lines =
        Outcome::of(&mut command(&server.origin, "shell ~"), "submit pin\nsubmit pin\nget").lines();
    assert_eq!(lines[2]["attributes"]["pins"], 2);
}

#[test]
fn meta_is_shown_beside_the_attributes() {
    let body = json!({"data": {"type": "a", "id": "1", "meta": {"own": 1}}, "meta": {"whole": 2}});
    let shown = answering("application/vnd.api+json", body).run("get ~").json();
    assert_eq!(shown["meta"], json!({"own": 1, "whole": 2}));
}

#[test]
fn the_shell_runs_a_script_and_stops_at_a_failure() {
    let store = Server::sample_store();
    let script = "\u{FEFF}# A comment\r\nget ~ artists\r\n\nsubmit create 'name=New one'\nback\nget item[0]\n\
        submit edit name=Edited\nformat siren\nitems albums\nget /artists/6\nquit\nnope\n";
    let shell = |line, script: &str| {
        Outcome::of(&mut command(&store.origin, line), &script.replace('~', &store.origin))
    };
    let lines = shell("shell", script).lines();
    let names: Vec<_> =
        lines.iter().map(|line| line["attributes"]["name"].as_str().unwrap_or("-")).collect();
    assert_eq!(
        names,
        ["-", "New one", "-", "The Paper Lanterns", "Edited", "Edited", "-", "-", "New one"]
    );
    assert_eq!(
        (&lines[5]["format"], &lines[6]["title"]),
        (&json!("siren"), &json!("Harbour Lights"))
    );

    shell("shell ~/artists/6", "get nope\nsubmit delete\n").fails_with("line 1: ");
    assert_eq!(store.run("get ~/artists/6").json()["status"], 200);
    shell("shell", "back").fails_with("nothing to go back to");
    shell("shell", "items").fails_with("start with `get URL`");
    shell("shell ~", "fly").fails_with("there are: get, items, submit");
}
