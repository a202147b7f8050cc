//! Servers that answer from a script, and remember what they were asked.

use std::sync::{Arc, Mutex};

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::Request;
use axum::http::HeaderMap;
use axum::response::Response;
use relmap_client::{Client, ClientBuilder, Error, ErrorKind, Representation};
use serde_json::Value;

pub const HAL: &str = "application/hal+json";
pub const HAL_FORMS: &str = "application/prs.hal-forms+json";
pub const JSON_API: &str = "application/vnd.api+json";
pub const MASON: &str = "application/vnd.mason+json";
pub const SIREN: &str = "application/vnd.siren+json";

#[derive(Clone, Default)]
pub struct Answer {
    status: u16,
    headers: Vec<(&'static str, String)>,
    body: String,
}

pub fn status(status: u16) -> Answer {
    Answer { status, ..Answer::default() }
}

pub fn document(media_type: &str, body: Value) -> Answer {
    status(200).body(media_type, body.to_string())
}

impl Answer {
    pub fn header(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    pub fn body(self, media_type: &str, body: impl ToString) -> Self {
        Self { body: body.to_string(), ..self.header("content-type", media_type) }
    }
}

#[derive(Clone, Debug)]
pub struct Seen {
    /// Such as `GET /a?b`.
    pub line: String,
    pub headers: HeaderMap,
    pub body: Bytes,
}

impl Seen {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }
}

/// A line that is scripted twice gets its answers in turn, and then the last again. An unscripted
/// GET is a 404, and a write a 204.
#[derive(Clone, Default)]
pub struct Mock {
    script: Arc<Mutex<Vec<(String, Answer)>>>,
    seen: Arc<Mutex<Vec<Seen>>>,
}

impl Mock {
    pub fn on(self, line: &str, answer: Answer) -> Self {
        self.script.lock().unwrap().push((line.into(), answer));
        self
    }

    pub fn at_root(media_type: &str, body: Value) -> Self {
        Self::default().on("GET /", document(media_type, body))
    }

    pub fn seen(&self) -> Vec<Seen> {
        self.seen.lock().unwrap().clone()
    }

    pub fn lines(&self) -> Vec<String> {
        self.seen().into_iter().map(|seen| seen.line).collect()
    }

    pub fn last(&self) -> Seen {
        self.seen().pop().unwrap()
    }

    pub fn builder(&self) -> ClientBuilder {
        Client::builder("http://localhost/").service(self.router())
    }

    pub fn client(&self) -> Client {
        self.builder().build().unwrap()
    }

    pub async fn root(&self) -> Representation {
        self.client().get("/").await.unwrap()
    }

    pub fn router(&self) -> Router {
        let mock = self.clone();
        Router::new().fallback(async move |request: Request| mock.answer(request).await)
    }

    async fn answer(&self, request: Request) -> Response {
        let (head, body) = request.into_parts();
        let line = format!("{} {}", head.method, head.uri.path_and_query().unwrap());
        let body = axum::body::to_bytes(body, usize::MAX).await.unwrap();
        self.seen.lock().unwrap().push(Seen { line: line.clone(), headers: head.headers, body });
        let mut script = self.script.lock().unwrap();
        let places: Vec<usize> = (0..script.len()).filter(|at| script[*at].0 == line).collect();
        let answer = match places.as_slice() {
            [] => status(if head.method.is_safe() { 404 } else { 204 }),
            [only] => script[*only].1.clone(),
            [first, ..] => script.remove(*first).1,
        };
        let mut response = Response::builder().status(answer.status);
        for (name, value) in answer.headers {
            response = response.header(name, value);
        }
        response.body(Body::from(answer.body)).unwrap()
    }
}

/// Serves on loopback until the test's runtime ends, and gives the origin.
pub async fn serve(router: Router) -> String {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(async { axum::serve(listener, router).await });
    origin
}

#[track_caller]
pub fn fails<T: std::fmt::Debug>(outcome: Result<T, Error>, kind: ErrorKind, words: &str) -> Error {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
    error
}

pub fn text(of: &Representation, attribute: &str) -> String {
    of.attribute(attribute).unwrap_or_else(|| panic!("{of:?} lacks {attribute}")).to_text().into()
}

pub fn path(of: &Representation) -> &str {
    of.url().unwrap().path()
}

/// A client for each format that is read.
pub fn in_each_format(app: Router) -> Vec<(&'static str, Client)> {
    let client = Client::for_service(app).unwrap();
    let all: Vec<_> =
        client.formats().map(|name| (name, client.in_format(name).unwrap())).collect();
    assert!(all.len() >= 8);
    all
}

pub fn in_each_format_with_forms(app: Router) -> Vec<(&'static str, Client)> {
    let mut all = in_each_format(app);
    all.retain(|(name, _)| !["hal", "hal-xml", "argo"].contains(name));
    all
}
