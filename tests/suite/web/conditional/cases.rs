use std::collections::BTreeSet;

use serde_json::json;

use crate::support::http::{Answer, Server, at_once, only_winner};
use crate::support::{FORMATS, JSON_API, checks};
use crate::web::Site;
use crate::web::cases::{BROWSER, FORM, JSON};

const NOTE: &str = "/notes/1";

fn tag_of(server: &Server, target: &str) -> String {
    let tag = server.get(target, "*/*").header("etag");
    assert!(tag.starts_with('"') && tag.ends_with('"'), "{tag}");
    tag
}

fn text_of(server: &Server) -> String {
    server.get(NOTE, "*/*").json()["text"].as_str().unwrap().to_owned()
}

fn put(server: &Server, target: &str, condition: &[(&str, &str)], text: &str) -> Answer {
    let headers = [&[JSON], condition].concat();
    server.send("PUT", target, &headers, json!({"text": text}).to_string().as_bytes())
}

/// The note in every format, and with a fieldset.
fn representations() -> Vec<String> {
    let mut targets = FORMATS.map(|format| format!("{NOTE}?_format={format}")).to_vec();
    targets.push(format!("{NOTE}?fields%5Bnotes%5D="));
    targets
}

pub fn each_representation_has_its_own_tag(Site { server, .. }: &Site) {
    let mut tags: BTreeSet<_> =
        representations().iter().map(|target| tag_of(server, target)).collect();
    // The same bytes as HAL, under another type.
    tags.insert(server.get(NOTE, "application/json").header("etag"));
    assert_eq!(tags.len(), representations().len() + 1);
}

pub fn a_known_tag_is_a_304(Site { server, .. }: &Site) {
    let tag = tag_of(server, NOTE);
    for known in [&tag, &format!("W/{tag}"), &format!(r#""a,b", {tag}"#), "*"] {
        for method in ["GET", "HEAD"] {
            let answer = server.send(method, NOTE, &[("if-none-match", known)], b"");
            assert_eq!((answer.status, answer.text()), (304, ""), "{known}");
            assert_eq!(
                ["etag", "vary", "cache-control", "content-type", "content-length"]
                    .map(|name| answer.header(name)),
                [&tag, "Accept", "max-age=60", "", ""],
                "{method}"
            );
        }
    }
    let known = ("if-none-match", tag.as_str());
    assert_eq!(server.send("GET", NOTE, &[known, ("accept", JSON_API)], b"").status, 200);
    put(server, NOTE, &[], "Second");
    assert_eq!(server.send("GET", NOTE, &[known], b"").status, 200);
}

pub fn a_read_honours_if_match(Site { server, .. }: &Site) {
    let get = |wanted: &str| server.send("GET", NOTE, &[("if-match", wanted)], b"");
    assert_eq!([get(&tag_of(server, NOTE)).status, get("*").status], [200, 200]);
    let refused = get(r#""other""#);
    assert_eq!(
        (refused.status, refused.header("etag") + &refused.header("cache-control")),
        (412, "".into())
    );
}

pub fn only_whole_successes_are_tagged(Site { server, .. }: &Site) {
    for (target, status, tag) in [
        ("/notes/9", 404, ""),
        ("/accepted", 202, ""),
        ("/stream", 200, ""),
        ("/own-tag", 200, r#""mine""#),
    ] {
        let answer = server.send("GET", target, &[("if-none-match", "*")], b"");
        assert_eq!((answer.status, answer.header("etag")), (status, tag.into()), "{target}");
    }
    assert_eq!(put(server, NOTE, &[], "Second").header("etag"), "");
    let patched = server.send("PATCH", NOTE, &[JSON], br#"{"text":"Third"}"#);
    assert_eq!(patched.header("etag"), tag_of(server, NOTE));
}

pub fn a_tag_from_any_representation_guards_a_write(Site { server, .. }: &Site) {
    for (index, target) in representations().iter().enumerate() {
        let tag = tag_of(server, target);
        assert_eq!(
            put(server, NOTE, &[("if-match", &tag)], &index.to_string()).status,
            200,
            "{target}"
        );
        let stale = put(server, NOTE, &[("if-match", &tag), ("accept", JSON_API)], "Lost");
        assert_eq!(
            (stale.status, &stale.json()["errors"][0]["source"]),
            (412, &json!({"header": "If-Match"}))
        );
        assert_eq!(text_of(server), index.to_string());
    }
}

pub fn if_match_is_compared_strongly(Site { server, .. }: &Site) {
    let tag = tag_of(server, NOTE);
    for header in [
        &format!("W/{tag}"),
        tag.trim_matches('"'),
        tag.trim_end_matches('"'),
        r#""*""#,
        r#""1""#,
        "",
    ] {
        assert_eq!(put(server, NOTE, &[("if-match", header)], "Lost").status, 412, "{header}");
    }
    assert!(
        put(server, NOTE, &[("if-match", &format!("W/{tag}"))], "Lost").text().contains("weak")
    );
    for target in ["/notes/1?_version=2", "/notes/1?_version=", "/notes/1?_version=1&_version=2"] {
        assert_eq!(put(server, target, &[("if-match", &tag)], "Lost").status, 412, "{target}");
    }
    assert_eq!(text_of(server), "First");
    let lines = [("if-match", r#"W/"a", "b,c""#), ("if-match", &tag)];
    assert_eq!(put(server, NOTE, &lines, "Second").status, 200);
    assert_eq!(put(server, NOTE, &[("if-match", "*")], "Third").status, 200);
    assert_eq!(put(server, "/notes/2", &[("if-match", "*")], "Lost").status, 412);
    assert_eq!(put(server, "/notes/2?_version=1", &[], "Lost").status, 412);
    assert_eq!(server.get("/notes/2", "*/*").status, 404);
}

pub fn if_none_match_guards_a_write(Site { server, .. }: &Site) {
    let create = || put(server, "/notes/2", &[("if-none-match", "*")], "New").status;
    assert_eq!([create(), create()], [200, 412]);
    let weak = format!("W/{}", tag_of(server, NOTE));
    assert_eq!(put(server, NOTE, &[("if-none-match", &weak)], "Lost").status, 412);
    assert_eq!(put(server, NOTE, &[("if-none-match", r#""other""#)], "Second").status, 200);
}

pub fn a_precondition_can_be_required(Site { server, .. }: &Site) {
    assert_eq!(put(server, "/strict/1", &[], "Lost").json()["status"], 428);
    assert_eq!(put(server, "/strict/1", &[("if-none-match", r#""other""#)], "Lost").status, 428);
    assert_eq!(put(server, "/strict/2", &[], "Lost").status, 428);
    assert_eq!(text_of(server), "First");
    assert_eq!(
        put(server, "/strict/1", &[("if-match", &tag_of(server, NOTE))], "Second").status,
        200
    );
    assert_eq!(put(server, "/strict/1?_version=2", &[], "Third").status, 200);
    assert_eq!(put(server, "/strict/2", &[("if-none-match", "*")], "New").status, 200);
}

pub fn a_resource_without_a_version_is_not_written(Site { server, .. }: &Site) {
    let status = |condition| put(server, "/unversioned", condition, "").status;
    assert_eq!(
        [status(&[]), status(&[("if-match", "*")]), status(&[("if-match", r#""a""#)])],
        [200, 200, 500]
    );
}

/// The action of the page's form, and the value of its input.
fn form_of(page: &Answer) -> (String, String) {
    let document = checks::xml(page.text()).unwrap();
    let form = document.descendants().find(|node| node.has_tag_name("form")).unwrap();
    let input = form.descendants().find(|node| node.attribute("name") == Some("text")).unwrap();
    (form.attribute("action").unwrap().into(), input.attribute("value").unwrap().into())
}

pub fn a_browser_keeps_its_input(Site { server, .. }: &Site) {
    let submit =
        |action: &str, body: &str| server.send("POST", action, &[BROWSER, FORM], body.as_bytes());
    let (action, _) = form_of(&server.get(NOTE, "text/html"));
    put(server, NOTE, &[], "Theirs");

    // A fault in the input does not make the form any fresher.
    let invalid = submit(&action, &format!("text={}", "a".repeat(21)));
    assert_eq!((invalid.status, &form_of(&invalid).0), (422, &action));

    let refused = submit(&action, "text=Mine");
    let (renewed, kept) = form_of(&refused);
    assert_eq!((refused.status, &*kept, &*text_of(server)), (412, "Mine", "Theirs"));
    assert_eq!(renewed, action.replace("_version=1", "_version=2"));

    let accepted = submit(&renewed, "text=Mine");
    assert_eq!(
        (accepted.status, &*accepted.header("location"), &*text_of(server)),
        (303, NOTE, "Mine")
    );
}

pub fn of_twenty_writers_one_wins(Site { server, .. }: &Site) {
    let tag = tag_of(server, NOTE);
    let statuses =
        at_once(20, |index| put(server, NOTE, &[("if-match", &tag)], &index.to_string()).status);
    assert_eq!(text_of(server), only_winner(&statuses).to_string());
}
