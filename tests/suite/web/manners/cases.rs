use serde_json::json;

use super::CONTENT_HEADERS;
use crate::web::Site;
use crate::web::cases::{BROWSER, JSON};

const LONG_BODY: &[u8] = br#"{"title":"New"}                    "#;

pub fn an_inner_layer_inherits_values(Site { server, .. }: &Site) {
    assert_eq!(server.get("/api/greeting", "*/*").json(), json!({"user": "ada"}));
}

pub fn an_error_drops_the_headers_of_the_value(Site { server, .. }: &Site) {
    for (target, accept, status) in [
        ("/cached/post", "*/*", 200),
        ("/cached/post", "image/png", 406),
        ("/cached/post?include=nope", "*/*", 400),
        ("/cached/unwritable", "*/*", 500),
        ("/cached/bomb", "*/*", 500),
    ] {
        let answer = server.get(target, accept);
        assert_eq!(answer.status, status);
        for (name, value) in CONTENT_HEADERS {
            assert_eq!(answer.header(name), if status == 200 { value } else { "" }, "{target}");
        }
    }
}

pub fn a_handler_may_run_in_its_own_task(Site { server, .. }: &Site) {
    let shown = server.get("/spawned", "*/*");
    assert_eq!((shown.status, &shown.json()["id"]), (200, &json!(1)));
    assert_eq!(shown.header("content-type"), "application/hal+json");
    let created = server.send("POST", "/spawned", &[JSON], br#"{"title":"New"}"#);
    assert_eq!((created.status, created.header("location")), (201, "/posts/2".into()));
    assert_eq!(server.get("/spawned/accepted", "*/*").status, 202);
}

pub fn a_body_cut_off_by_middleware_is_a_413(Site { server, .. }: &Site) {
    let chunked = [JSON, ("transfer-encoding", "chunked")];
    assert_eq!(server.send("POST", "/cut", &chunked, br#"{"title":"New"}"#).status, 201);
    let refused = server.send("POST", "/cut", &chunked, LONG_BODY);
    assert_eq!((refused.status, &refused.json()["code"]), (413, &json!("limit_exceeded")));
}

pub fn the_frameworks_body_limit_does_not_apply(Site { server, .. }: &Site) {
    assert_eq!(server.send("POST", "/limited", &[JSON], LONG_BODY).status, 201);
}

pub fn a_browser_is_shown_a_posted_list(Site { server, .. }: &Site) {
    for target in ["/search", "/search?q=a"] {
        let found = server.send("POST", target, &[BROWSER], b"");
        assert!(found.status == 200 && found.text().contains(r#"href="/posts/1""#));
    }
    let with_own_url = server.send("POST", "/import", &[BROWSER], b"");
    assert_eq!((with_own_url.status, with_own_url.header("location")), (303, "/posts".into()));
}

pub fn a_browser_returns_to_a_nested_root(Site { server, .. }: &Site) {
    for (method, target) in [("POST", "/api"), ("POST", "/api?a=b"), ("DELETE", "/api")] {
        let answer = server.send(method, target, &[BROWSER], b"");
        assert_eq!((answer.status, answer.header("location")), (303, "/api".into()));
    }
    assert_eq!(server.get("/api", "text/html").status, 200);
}

/// HTTP/1.1 servers drop such a body themselves, so the head is what shows that there was one.
pub fn no_content_has_no_body(Site { server, .. }: &Site) {
    for target in ["/empty", "/empty/stream"] {
        let answer = server.get(target, "*/*");
        assert_eq!((answer.status, answer.text()), (204, ""));
        assert_eq!(answer.header("content-type") + &answer.header("transfer-encoding"), "");
        assert!(["", "0"].contains(&&*answer.header("content-length")));
    }
}

pub fn a_handlers_304_varies(Site { server, .. }: &Site) {
    let answer = server.get("/unchanged", "*/*");
    assert_eq!(
        (answer.status, answer.header("vary"), answer.header("etag")),
        (304, "Origin, Accept".into(), "\"mine\"".into())
    );
}

pub fn a_layer_on_one_route_adds_no_prefix(Site { server, .. }: &Site) {
    for (target, own_url) in [
        ("/own/resource", "/posts/1"),
        ("/own/route", "/posts/1"),
        ("/api/own/resource", "/api/posts/1"),
        ("/api", "/api/posts/1"),
    ] {
        assert_eq!(server.get(target, "*/*").json()["_links"]["self"]["href"], own_url, "{target}");
    }
}
