//! Secrets and control codes.

use axum::Router;
use axum::http::{HeaderMap, StatusCode};
use axum::routing::get;
use serde_json::json;

use crate::support::*;

pub const HARMFUL: &str = "a\u{1b}[31m\u{1b}]0;x\u{7}\u{9b}2J\u{7f}\r\u{202e}z";

fn echo() -> Server {
    let shown = |headers: &HeaderMap| {
        ["authorization", "x-api-key", "x-role"]
            .map(|name| headers.get(name).map(|own| own.to_str().unwrap().to_owned()))
    };
    Server::start(|_| {
        Router::new()
            .route(
                "/",
                get(async move |headers: HeaderMap| axum::Json(json!({"sent": shown(&headers)}))),
            )
            .fallback(async move |headers: HeaderMap| {
                (StatusCode::FORBIDDEN, format!("{:?}", shown(&headers)))
            })
    })
}

#[test]
fn credentials_come_from_flags_or_the_environment() {
    let server = echo();
    let sent = |line| {
        let mut command = command(&server.origin, line);
        command.env("RELMAP_TOKEN", "env").env("RELMAP_HEADERS", "X-Api-Key: env\r\nX-Role: env\n");
        Outcome::of(&mut command, "").json()["attributes"]["sent"].take()
    };
    assert_eq!(sent("get ~"), json!(["Bearer env", "env", "env"]));
    assert_eq!(sent("--token flag get ~ -H 'x-role: a:b'"), json!(["Bearer flag", "env", "a:b"]));
    assert_eq!(sent("get ~ -H 'Authorization: Key k'"), json!(["Key k", "env", "env"]));
}

#[test]
fn no_secret_is_printed_even_if_the_server_repeats_it() {
    let server = echo();
    let with_password = server.origin.replace("//", "//ada:sesame-in-url@");
    for line in [
        "get ~ -H 'X-Api-Key: sesame-key'".into(),
        "get ~/refused -H 'X-Api-Key: sesame-key'".into(),
        "get ~ -H 'sesame without a colon'".into(),
        "get ~ -H 'sesame bad: name'".into(),
        "get ~ --token 'sesame\u{1}'".into(),
        "get --help".into(),
        format!("get {with_password}/refused"),
        format!("get {with_password}:bad"),
    ] {
        let outcome =
            Outcome::of(command(&server.origin, &line).env("RELMAP_TOKEN", "sesame-token"), "");
        let printed = outcome.output + &outcome.messages;
        assert!(!printed.is_empty() && !printed.contains("sesame"), "{line}: {printed}");
    }
}

#[test]
fn the_shell_keeps_credentials_for_its_first_origin() {
    let (first, second) = (echo(), echo());
    let shell = |flags: &str| {
        let line = format!("shell ~ --token t {flags}");
        Outcome::of(&mut command(&first.origin, &line), &format!("get {}", second.origin))
    };
    shell("").fails_with("has not been allowed with --allow-origin");
    let sent =
        shell(&format!("--allow-origin {}", second.origin)).json()["attributes"]["sent"].take();
    assert_eq!(sent, json!([null, null, null]));
}

#[test]
fn a_server_s_control_codes_are_spelled_out_and_json_keeps_its_values() {
    let links = json!({HARMFUL: {"href": "/a"}, format!("{HARMFUL}2"): 5});
    let server = answering("application/hal+json", json!({HARMFUL: HARMFUL, "_links": links}));
    assert_eq!(server.run("get ~").json()["attributes"], json!({HARMFUL: HARMFUL}));
    for line in ["get ~", "get ~ nope", "check ~"] {
        let Outcome { output, messages, .. } = server.run(line);
        assert!(messages.contains("a\\u001b[31m") || output.contains("a\\u001b[31m"), "{line}");
        let is_plain = |character: char| character == '\n' || (' '..='~').contains(&character);
        assert!(
            output.chars().chain(messages.chars()).all(is_plain),
            "{line}: {output:?} {messages:?}"
        );
    }
}
