use std::sync::atomic::Ordering;

use relmap::Request;
use serde_json::json;

use super::Site;
use crate::support::fixtures::post;
use crate::support::http::URLENCODED;
use crate::support::{FORMATS, JSON_API, checks, runner};

pub const JSON: (&str, &str) = ("content-type", "application/json");
pub const FORM: (&str, &str) = ("content-type", URLENCODED);
pub const BROWSER: (&str, &str) = ("accept", "text/html,*/*;q=0.8");

pub fn responders(Site { server, .. }: &Site) {
    let shown = server.get("/posts/1", JSON_API);
    assert_eq!(
        (shown.status, shown.header("content-type"), shown.header("vary")),
        (200, JSON_API.into(), "Accept".into())
    );
    assert_eq!(shown.json()["data"]["id"], "1");
    let head = server.send("HEAD", "/posts/1", &[("accept", JSON_API)], b"");
    assert_eq!(
        (head.status, head.header("content-length"), head.body.len()),
        (200, shown.body.len().to_string(), 0)
    );

    let created = server.send("POST", "/posts", &[JSON], br#"{"title":"New"}"#);
    assert_eq!(
        (created.status, created.header("location"), &created.json()["title"]),
        (201, "/posts/2".into(), &json!("New"))
    );
    let accepted = server.get("/accepted", "*/*");
    assert_eq!(
        (accepted.status, accepted.header("vary"), accepted.header("location")),
        (202, "Origin, Accept".into(), "/jobs/1".into())
    );
    assert_eq!(server.get("/accepted", "image/png").status, 406);
    assert_eq!(server.get("/posts/1", "text/html").header("x-content-type-options"), "nosniff");
}

pub fn failures(Site { server, record }: &Site) {
    let cases = [
        ("GET", "/nowhere", 404),
        ("GET", "/posts/9", 404),
        ("PUT", "/posts", 405),
        ("POST", "/posts", 400),
        ("POST", "/json", 400),
        ("GET", "/locked", 401),
        ("GET", "/database", 500),
        ("GET", "/bare", 502),
        ("GET", "/panic", 500),
        ("GET", "/bomb", 500),
    ];
    for (method, target, status) in cases {
        for (accept, content_type, pointer, expected) in [
            ("*/*", "application/problem+json", "/status", json!(status)),
            (JSON_API, JSON_API, "/errors/0/status", json!(status.to_string())),
        ] {
            let answer = server.send(method, target, &[("accept", accept), JSON], b"broken");
            assert_eq!(
                (answer.status, answer.header("content-type"), answer.header("vary")),
                (status, content_type.into(), "Accept".into()),
                "{target}"
            );
            assert_eq!(answer.json().pointer(pointer), Some(&expected));
            assert!(!answer.text().contains("secret"));
        }
    }
    let mut causes = record.causes.lock().unwrap().clone();
    causes.dedup();
    assert_eq!(
        causes,
        ["secret database", "secret upstream", "panic: secret handler", "panic: secret mapper"]
    );
    assert!(server.send("PUT", "/posts", &[], b"").header("allow").contains("POST"));
    assert_eq!(server.get("/locked", "*/*").header("www-authenticate"), "Bearer");
    assert!(server.get("/posts/abc", "*/*").json()["detail"].as_str().unwrap().contains("abc"));
}

pub fn other_responses(Site { server, .. }: &Site) {
    for (answer, status, body) in [
        (server.send("POST", "/json", &[JSON], b"7"), 200, "7"),
        (server.get("/own-error", "image/png"), 418, "\"mine\""),
        (server.send("DELETE", "/posts/1", &[], b""), 204, ""),
    ] {
        assert_eq!(
            (answer.status, answer.text(), answer.header("vary")),
            (status, body, String::new())
        );
    }
}

pub fn refusal_before_a_write(Site { server, record }: &Site) {
    assert_eq!(
        server
            .send("POST", "/posts", &[JSON, ("accept", "image/png")], br#"{"title":"New"}"#)
            .status,
        406
    );
    assert_eq!(server.send("DELETE", "/posts/1?_format=nope", &[], b"").status, 406);
    assert_eq!(record.writes.load(Ordering::SeqCst), 0);
}

pub fn nesting(Site { server, .. }: &Site) {
    let list = server.get("/api/posts?a=%2F", "*/*").json();
    assert_eq!(
        [&list["_links"]["self"]["href"], &list["_embedded"]["posts"][0]["_links"]["self"]["href"]],
        ["/api/posts?a=%2F", "/api/posts/1"]
    );
    assert_eq!(server.get("/api", "*/*").json()["_links"]["self"]["href"], "/api");
    assert_eq!(
        server.send("POST", "/api/posts", &[JSON], br#"{"title":"New"}"#).header("location"),
        "/api/posts/2"
    );
    assert_eq!(
        server.send("POST", "/api/posts/1?_method=DELETE", &[BROWSER], b"").header("location"),
        "/api/posts"
    );
    assert_eq!(server.get("/api/nowhere", "*/*").json()["status"], 404);
}

pub fn forgotten_layer(Site { server, .. }: &Site) {
    for (target, status) in [("responder", 500), ("extractor", 500), ("problem", 404)] {
        let answer = server.get(&format!("/forgotten/{target}"), "*/*");
        assert!(
            answer.status == status && answer.text().contains("::new(runner))`"),
            "{}",
            answer.text()
        );
    }
}

pub fn extractors(Site { server, record }: &Site) {
    assert_eq!(server.get("/greeting?name=ada", "*/*").json(), json!({"user": "ada"}));
    assert_eq!(server.get("/selected?include=comments", "*/*").text(), "true");
    assert_eq!(server.get("/selected?include=nope", "*/*").status, 400);
    let long = vec![b'a'; 1001];
    for (headers, body, status) in [
        (&[FORM][..], &b"title=toolong"[..], 422),
        (&[("content-type", "text/csv")], b"a", 415),
        (&[FORM], &long, 413),
        (&[FORM, ("transfer-encoding", "chunked")], &long, 413),
    ] {
        assert_eq!(server.send("POST", "/posts", headers, body).json()["status"], status);
    }
    assert_eq!(record.writes.load(Ordering::SeqCst), 0);
}

pub fn body_limit_of_one_route(Site { server, .. }: &Site) {
    for (target, length, status) in
        [("/posts", 1500, 413), ("/roomy", 1500, 201), ("/roomy", 2001, 413)]
    {
        let body = format!("{:length$}", r#"{"title":"New"}"#);
        assert_eq!(server.send("POST", target, &[JSON], body.as_bytes()).status, status);
    }
}

pub fn browsers(Site { server, .. }: &Site) {
    let created = server.send("POST", "/posts", &[BROWSER, FORM], b"title=New");
    assert_eq!(
        (created.status, created.header("location"), created.text()),
        (303, "/posts/2".into(), "")
    );
    let failed = server.send("POST", "/posts", &[BROWSER, FORM], b"title=toolong");
    assert!(failed.status == 422 && failed.text().contains(r#"value="toolong""#));
}

pub fn method_override(Site { server, record }: &Site) {
    let send = |method, wanted: &str, header| {
        server.send(method, &format!("/posts/1?_method={wanted}"), &[header], b"").status
    };
    for header in [
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
        ("origin", "http://other.test"),
        ("origin", "null"),
    ] {
        assert_eq!(send("POST", "DELETE", header), 403);
    }
    assert_eq!(send("POST", "TRACE", FORM), 400);
    assert_eq!(send("GET", "DELETE", FORM), 200);
    assert_eq!(record.writes.load(Ordering::SeqCst), 0);
    for header in [("sec-fetch-site", "same-origin"), ("origin", &server.url), FORM] {
        assert_eq!(send("POST", "delete", header), 204);
    }
}

pub fn streams(Site { server, record }: &Site) {
    let posts: Vec<_> = (0..3000).map(post).collect();
    for format in FORMATS {
        let target = format!("/stream/9999?_format={format}");
        let whole = server.get(&target, "*/*");
        assert!(
            whole.is_whole
                && whole.header("content-length").is_empty()
                && whole.body == runner().respond(&posts, &Request::new(&target)).body(),
            "{format}"
        );
    }
    let cut = server.get("/stream/2900", "*/*");
    assert!(!cut.is_whole && checks::strict_json(cut.text()).is_err());
    assert_eq!(*record.causes.lock().unwrap(), ["secret cursor"]);
    assert_eq!(server.get("/stream/0?include=nope", "*/*").status, 400);
}

pub fn lists_and_linkage(Site { server, .. }: &Site) {
    let list = server
        .get("/api/orders?sort=-total&filter%5Bis_gift%5D=true", "application/prs.hal-forms+json");
    assert_eq!(list.header("x-asked"), "total Descending; is_gift Eq Bool true");
    assert_eq!(list.json()["_templates"]["search"]["target"], "/api/orders");
    let refused = server.get("/orders?sort=nope", "*/*");
    assert_eq!((refused.status, &refused.json()["errors"][0]["parameter"]), (400, &json!("sort")));

    let linkage = server.get("/api/posts/1/relationships/author", JSON_API).json();
    assert_eq!(linkage["data"], json!({"type": "people", "id": "7"}));
    assert_eq!(linkage["links"]["self"], "/api/posts/1/relationships/author");
}
