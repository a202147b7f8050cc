//! Other crates' types, and `tracing`.

use std::io::Write;
use std::sync::{Arc, Mutex};

use relmap::{Problem, Request, ToResource};
use serde_json::json;

use crate::support::{fixtures, json, runner};

#[test]
fn values_work_as_attributes_ids_and_template_variables() {
    #[derive(ToResource)]
    #[relmap(href = "/v/{id}", link(rel = "next", href = "/v{?id}"))]
    struct Holder<T: serde::Serialize> {
        id: T,
    }
    fn check(id: impl serde::Serialize, text: &str, encoded: &str) {
        let holder = Holder { id };
        let links = json!({"self": {"href": format!("/v/{encoded}")}, "next": {"href": format!("/v?id={encoded}")}});
        assert_eq!(json(&holder, "hal", "/"), json!({"id": text, "_links": links}));
        assert_eq!(json(&holder, "json-api", "/")["data"]["id"], text);
    }
    let (instant, encoded) = ("2030-01-02T03:04:05Z", "2030-01-02T03%3A04%3A05Z");
    check(instant.parse::<chrono::DateTime<chrono::Utc>>().unwrap(), instant, encoded);
    check(instant.parse::<jiff::Timestamp>().unwrap(), instant, encoded);
    check(time::macros::date!(2030 - 01 - 02), "2030-01-02", "2030-01-02");
    check(
        uuid::Uuid::max(),
        "ffffffff-ffff-ffff-ffff-ffffffffffff",
        "ffffffff-ffff-ffff-ffff-ffffffffffff",
    );
    check(
        url::Url::parse("http://x.test/a").unwrap(),
        "http://x.test/a",
        "http%3A%2F%2Fx.test%2Fa",
    );
    check(rust_decimal::Decimal::new(110, 2), "1.10", "1.10");
}

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<u8>>>);

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn tracing_reports_the_format_and_the_cause() {
    let log = Log::default();
    let sink = log.clone();
    // Global, because a scoped subscriber races with other tests over each event's cached interest.
    tracing::subscriber::set_global_default(
        tracing_subscriber::fmt()
            .with_max_level(tracing::Level::DEBUG)
            .with_writer(move || sink.clone())
            .finish(),
    )
    .unwrap();
    runner().respond(&fixtures::post(1), &Request::new("/traced?_format=siren"));
    let response = runner().respond(&Problem::internal("disk on fire"), &Request::new("/traced"));
    let id = response.json().unwrap()["instance"].as_str().unwrap().replace("urn:uuid:", "");
    let log = String::from_utf8(log.0.lock().unwrap().clone()).unwrap();
    assert!(log.contains(r#"format="siren" status=200 path="/traced""#), "{log}");
    assert!(
        log.lines().any(|line| line.contains("ERROR")
            && line.contains(&id)
            && line.contains("disk on fire")),
        "{log}"
    );
}
