//! A server is not trusted. These use real sockets, on loopback.

#![cfg(feature = "reqwest")]

use std::convert::Infallible;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::routing::get;
use futures_util::{StreamExt, stream};
use relmap_client::{Client, ErrorKind};
use serde_json::json;

use crate::support::*;

#[tokio::test]
async fn other_origins_need_leave_and_never_get_credentials() {
    let other = Mock::at_root(HAL, json!({"a": 1}));
    let away = serve(other.router()).await;
    let with_password = away.replace("//", "//user:planted@");
    let body = json!({
        "_links": {"away": {"href": with_password}, "moved": {"href": "/moved"}},
        "_templates": {"post": {"method": "POST", "target": away}, "bounce": {"method": "POST", "target": "/moved"}},
    });
    let moved = || status(307).header("location", &away);
    let own = Mock::at_root(HAL_FORMS, body).on("GET /moved", moved()).on("POST /moved", moved());
    let home = serve(own.router()).await;
    let builder = || Client::builder(&home).bearer_token("secret").header("X-Key", "secret");
    let try_all = async |client: Client| {
        let root = client.get("").await.unwrap();
        let submit = async |name| root.form(name).unwrap().header("X-Own", "secret").submit().await;
        [
            root.follow("away").await,
            root.follow("moved").await,
            submit("post").await,
            submit("bounce").await,
        ]
    };

    for outcome in try_all(builder().build().unwrap()).await {
        fails(outcome, ErrorKind::Url, "has not been allowed");
    }
    assert!(other.seen().is_empty());

    for allowed in [away.as_str(), "*"] {
        for outcome in try_all(builder().allow_origin(allowed).build().unwrap()).await {
            outcome.unwrap();
        }
    }
    assert_eq!(other.seen().len(), 8);
    for seen in other.seen() {
        assert_eq!(["authorization", "x-key", "x-own"].map(|name| seen.header(name)), [None; 3]);
    }
    assert!(own.seen().iter().all(|seen| seen.header("authorization") == Some("Bearer secret")));
}

#[tokio::test]
async fn only_http_and_https_are_followed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let url = format!("file://{}", file.path().display());
    let links =
        json!({"file": {"href": url}, "data": {"href": "data:,x"}, "moved": {"href": "/moved"}});
    let mock = Mock::at_root(HAL, json!({"_links": links}))
        .on("GET /moved", status(302).header("location", &url));
    let client = Client::builder(serve(mock.router()).await).allow_origin("*").build().unwrap();
    let root = client.get("").await.unwrap();
    for rel in ["file", "data", "moved"] {
        fails(root.follow(rel).await, ErrorKind::Url, "only http and https");
    }
    fails(Client::new(&url), ErrorKind::Settings, "must start with http");
}

#[tokio::test]
async fn a_password_in_the_starting_url_is_sent_and_never_shown() {
    let mock = Mock::default();
    let url = serve(mock.router()).await.replace("//", "//ada:open%20sesame@");
    let builder = Client::builder(&url).header("x-key", "sesame");
    let shown = format!("{builder:?}");
    let client = builder.build().unwrap();
    let error = client.get("").await.unwrap_err();
    assert_eq!(mock.last().header("authorization"), Some("Basic YWRhOm9wZW4gc2VzYW1l"));
    let bad_header = Client::builder(&url).header("x-key", "sesame\n").build().unwrap_err();
    let bad_url = Client::new(format!("{url}x")).unwrap_err();
    assert!(!format!("{shown} {client:?} {error:?} {bad_header:?} {bad_url:?}").contains("sesame"));
}

#[tokio::test]
async fn time_and_size_are_limited() {
    let chunk = || Ok::<_, Infallible>("x".repeat(1000));
    let app = Router::new()
        .route("/silent", get(std::future::pending::<()>))
        .route(
            "/stalls",
            get(async move || Body::from_stream(stream::iter([chunk()]).chain(stream::pending()))),
        )
        .route("/endless", get(async move || Body::from_stream(stream::repeat_with(chunk))))
        .route("/fits", get(async || "x".repeat(5000)));
    let origin = serve(app).await;
    let hasty = Client::builder(&origin).timeout(Duration::from_millis(100)).build().unwrap();
    for path in ["/silent", "/stalls"] {
        fails(hasty.get(path).await, ErrorKind::Timeout, "100ms");
    }
    let small = Client::builder(&origin).max_body_bytes(5000).build().unwrap();
    fails(small.get("/endless").await, ErrorKind::Limit, "more than 5000 bytes");
    assert_eq!(small.get("/fits").await.unwrap().bytes().len(), 5000);
}

#[tokio::test]
async fn redirects_are_limited() {
    let mock = Mock::default().on("GET /", status(302).header("location", "/"));
    let client = Client::builder(serve(mock.router()).await).max_redirects(3).build().unwrap();
    fails(client.get("").await, ErrorKind::Limit, "more than 3 redirects");
    assert_eq!(mock.lines().len(), 4);
}

#[tokio::test]
async fn a_redirect_never_turns_a_write_into_a_read_that_looks_like_success() {
    let moved = |code| status(code).header("location", "/new");
    let mock = Mock::at_root(HAL, json!({}))
        .on("POST /", moved(301))
        .on("PUT /", moved(302))
        .on("PATCH /", moved(308));
    let root = Client::new(serve(mock.router()).await).unwrap().get("").await.unwrap();
    for method in ["POST", "PUT"] {
        fails(root.request(method).unwrap().submit().await, ErrorKind::Status, "points to /new");
    }
    root.request("PATCH").unwrap().set("a", 1).submit().await.unwrap();
    assert_eq!((mock.last().line.as_str(), mock.last().json()), ("PATCH /new", json!({"a": 1})));
}

#[tokio::test]
async fn only_safe_requests_are_retried() {
    let busy = |seconds| status(503).header("retry-after", seconds);
    let mock = Mock::default()
        .on("GET /", busy("0"))
        .on("GET /", document(HAL, json!({})))
        .on("GET /down", busy("0"))
        .on("GET /later", busy("18446744073709551615"))
        .on("PUT /", busy("0"));
    let client = Client::new(serve(mock.router()).await).unwrap();
    let root = client.get("").await.unwrap();
    fails(root.request("PUT").unwrap().submit().await, ErrorKind::Status, "503");
    fails(client.get("/down").await, ErrorKind::Status, "503");
    fails(client.get("/later").await, ErrorKind::Status, "503");
    let down = "GET /down";
    assert_eq!(mock.lines(), ["GET /", "GET /", "PUT /", down, down, down, "GET /later"]);
}

#[tokio::test]
async fn a_dropped_connection_is_tried_again_and_then_reported() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let client = Client::builder(url).max_retries(1).build().unwrap();
    let hang_up_twice = async {
        for _ in 0..2 {
            drop(listener.accept().await.unwrap());
        }
    };
    let both = tokio::time::timeout(Duration::from_secs(60), async {
        tokio::join!(client.get(""), hang_up_twice)
    });
    fails(both.await.unwrap().0, ErrorKind::Transport, "connection");
}
