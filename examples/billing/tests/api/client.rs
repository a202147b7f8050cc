//! Calls the application without a socket, and reads its database with plain SQL.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{HeaderMap, Request};
use sea_orm::{ConnectionTrait, DatabaseConnection, DbBackend, Statement};
use serde_json::{Value, json};
use tower::ServiceExt;

pub const BASE: &str = "http://billing.test";
pub const HAL_FORMS: &str = "application/prs.hal-forms+json";
pub const JSON_API: &str = "application/vnd.api+json";
pub const URLENCODED: &str = "application/x-www-form-urlencoded";

#[derive(Clone)]
pub struct Client {
    app: Router,
    pub db: DatabaseConnection,
    queries: Arc<AtomicUsize>,
    role: &'static str,
    accept: &'static str,
    if_match: Option<String>,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

impl Reply {
    #[track_caller]
    pub fn json(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        serde_json::from_str(&self.text).unwrap()
    }
}

impl Client {
    pub fn new(mut db: DatabaseConnection) -> Self {
        let queries = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&queries);
        db.set_metric_callback(move |_| {
            counter.fetch_add(1, Ordering::Relaxed);
        });
        let app = billing::app(db.clone(), BASE).unwrap();
        Self { app, db, queries, role: "clerk", accept: HAL_FORMS, if_match: None }
    }

    pub async fn sample() -> Self {
        Self::new(billing::database::sample().await.unwrap())
    }

    pub fn role(&self, role: &'static str) -> Self {
        Self { role, ..self.clone() }
    }

    pub fn accept(&self, accept: &'static str) -> Self {
        Self { accept, ..self.clone() }
    }

    pub fn if_match(&self, tag: &str) -> Self {
        Self { if_match: Some(tag.to_owned()), ..self.clone() }
    }

    /// A client that writes to what is at `url` now.
    pub async fn having_seen(&self, url: &str) -> Self {
        self.if_match(self.call("GET", url).await.headers["etag"].to_str().unwrap())
    }

    pub async fn send(&self, method: &str, url: &str, content_type: &str, body: &str) -> Reply {
        let mut request = Request::builder()
            .method(method)
            .uri(url.trim_start_matches(BASE))
            .header("accept", self.accept)
            .header("x-role", self.role);
        if let Some(tag) = self.if_match.as_ref().filter(|_| method != "GET") {
            request = request.header("if-match", tag);
        }
        if !body.is_empty() {
            request = request.header("content-type", content_type);
        }
        let request = request.body(Body::from(body.to_owned())).unwrap();
        let (parts, body) = self.app.clone().oneshot(request).await.unwrap().into_parts();
        let text = String::from_utf8(to_bytes(body, usize::MAX).await.unwrap().into()).unwrap();
        Reply { status: parts.status.as_u16(), headers: parts.headers, text }
    }

    pub async fn send_json(&self, method: &str, url: &str, body: &Value) -> Reply {
        self.send(method, url, "application/json", &body.to_string()).await
    }

    pub async fn call(&self, method: &str, url: &str) -> Reply {
        self.send(method, url, "", "").await
    }

    pub async fn get(&self, url: &str) -> Value {
        self.call("GET", url).await.json(200)
    }

    pub async fn follow(&self, resource: &Value, rel: &str) -> Value {
        self.get(resource["_links"][rel]["href"].as_str().expect(rel)).await
    }

    /// Creates a draft, and returns its URL.
    pub async fn draft(&self) -> String {
        let created = self.send_json("POST", "/invoices", &invoice()).await.json(201);
        created["_links"]["self"]["href"].as_str().unwrap().to_owned()
    }

    pub async fn queries_for(&self, url: &str) -> usize {
        let before = self.queries.load(Ordering::Relaxed);
        self.get(url).await;
        self.queries.load(Ordering::Relaxed) - before
    }

    /// The rows of a query whose one column is JSON.
    pub async fn sql(&self, query: &str) -> Vec<Value> {
        let statement = Statement::from_string(DbBackend::Sqlite, query);
        let rows = self.db.query_all_raw(statement).await.unwrap();
        let texts = rows.iter().map(|row| row.try_get_by_index::<String>(0).unwrap());
        texts.map(|text| serde_json::from_str(&text).unwrap()).collect()
    }

    pub async fn row_counts(&self) -> Vec<Value> {
        let tables = ["Invoice", "InvoiceStatus", "InvoiceLine", "InvoiceLinePosition"];
        let counts = tables.map(|table| format!("(SELECT count(*) FROM {table})"));
        self.sql(&format!("SELECT json_array({})", counts.join(", "))).await
    }
}

/// A valid invoice for the sample database.
pub fn invoice() -> Value {
    json!({
        "customer": 2,
        "date": "2026-02-03",
        "billing_address": {"street": "Calle Sol 8", "city": "Sevilla", "country": "Spain"},
        "lines": [{"track": 1, "quantity": 3}, {"track": 3, "quantity": 1}],
        "payment": {"method": "card", "last_four": "0042"},
    })
}

/// The members of a HAL list, whatever its rel.
pub fn members(list: &Value) -> &[Value] {
    list["_embedded"].as_object().unwrap().values().next().unwrap().as_array().unwrap()
}
