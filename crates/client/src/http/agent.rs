//! One request from start to end: redirects, retries, credentials and limits.

use std::time::Duration;

use bytes::Bytes;
use http::header::{
    CONTENT_LENGTH, CONTENT_TYPE, HOST, HeaderMap, HeaderValue, IF_MATCH, USER_AGENT,
};
use http_body_util::BodyExt;
use relmap_core::Method;
use tokio::time::{Instant, sleep, timeout};
use url::Position;

use super::transport::Body;
use super::{Origins, Request, Response, Transport, retry};
use crate::{Error, ErrorKind};

const AGENT_NAME: &str = concat!("relmap/", env!("CARGO_PKG_VERSION"));

pub(crate) struct Agent {
    pub(crate) transport: Box<dyn Transport>,
    pub(crate) origins: Origins,
    /// Any of them may be a credential, so only the starting origin gets them.
    pub(crate) headers: HeaderMap,
    pub(crate) bounds: Bounds,
}

pub(crate) struct Bounds {
    pub(crate) timeout: Duration,
    pub(crate) body_bytes: usize,
    pub(crate) redirects: usize,
    pub(crate) retries: u32,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(30), body_bytes: 32 << 20, redirects: 10, retries: 2 }
    }
}

impl Agent {
    /// Any status is `Ok`.
    pub(crate) async fn send(&self, mut request: Request) -> Result<Response, Error> {
        let limit = self.bounds.timeout;
        let outcome =
            timeout(limit, self.follow_redirects(&mut request)).await.unwrap_or_else(|_| {
                Err(Error::new(ErrorKind::Timeout, format!("no whole answer in {limit:?}")))
            });
        outcome.map_err(|error| error.with_request(&request.method, &request.url))
    }

    async fn follow_redirects(&self, request: &mut Request) -> Result<Response, Error> {
        let started = Instant::now();
        for _ in 0..=self.bounds.redirects {
            self.origins.admit(&request.url)?;
            let response = self.send_with_retries(request, started).await?;
            let Some((method, location)) = redirected_method(&response).zip(response.location())
            else {
                return Ok(response);
            };
            request.url = location?;
            if method != request.method {
                turn_into_get(request);
            }
        }
        let message = format!("more than {} redirects", self.bounds.redirects);
        Err(Error::new(ErrorKind::Limit, message))
    }

    async fn send_with_retries(
        &self,
        request: &Request,
        started: Instant,
    ) -> Result<Response, Error> {
        let mut outcome = self.send_once(request).await;
        if !request.method.is_safe() {
            return outcome;
        }
        for retries in 0..self.bounds.retries {
            let time_left = self.bounds.timeout.saturating_sub(started.elapsed());
            match retry::pause(&outcome, retries) {
                Some(pause) if pause < time_left => sleep(pause).await,
                _ => break,
            }
            outcome = self.send_once(request).await;
        }
        outcome
    }

    async fn send_once(&self, request: &Request) -> Result<Response, Error> {
        let sent = self.transport.send(self.to_wire(request)?).await;
        let (head, body) = sent.map_err(|cause| Error::of_transport(&cause))?.into_parts();
        let status = head.status.as_u16();
        let body = read_body(body, self.bounds.body_bytes).await;
        let body = body.map_err(|error| error.with_status(status))?;
        let (method, url) = (request.method.clone(), request.url.clone());
        Ok(Response { method, url, status, headers: head.headers, body })
    }

    fn to_wire(&self, request: &Request) -> Result<http::Request<Bytes>, Error> {
        let url = &request.url;
        let mut wire = http::Request::builder()
            .method(request.method.as_str())
            .uri(&url[..Position::AfterQuery])
            .header(HOST, &url[Position::BeforeHost..Position::AfterPort])
            .header(USER_AGENT, AGENT_NAME)
            .body(request.body.clone())
            .map_err(|error| Error::new(ErrorKind::Url, format!("it cannot be sent: {error}")))?;
        let headers = wire.headers_mut();
        headers.extend(request.headers.clone());
        if self.origins.is_start(url) {
            headers.extend(self.headers.clone());
            headers.extend(request.private_headers.clone());
        }
        let takes_body = !request.method.is_safe() && request.method != Method::DELETE;
        if takes_body || !request.body.is_empty() {
            headers.insert(CONTENT_LENGTH, HeaderValue::from(request.body.len()));
        }
        Ok(wire)
    }
}

async fn read_body(mut body: Body, limit: usize) -> Result<Bytes, Error> {
    let mut bytes = Vec::new();
    while let Some(frame) = body.frame().await {
        let frame = frame.map_err(|cause| Error::of_transport(&cause))?;
        let chunk = frame.into_data().unwrap_or_default();
        if chunk.len() > limit - bytes.len() {
            let message = format!("the body has more than {limit} bytes");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes.into())
}

/// `None` when the response is not to be followed.
fn redirected_method(response: &Response) -> Option<Method> {
    let is_post = response.method == Method::POST;
    match response.status {
        303 => Some(Method::GET),
        302 if is_post => Some(Method::GET),
        // A browser would GET, and so make a write that never happened look like a success.
        301 if is_post => None,
        // It may mean "done, look here" or "send it here", and a write is not repeated on a guess.
        302 if !response.method.is_safe() => None,
        301 | 302 | 307 | 308 => Some(response.method.clone()),
        _ => None,
    }
}

fn turn_into_get(request: &mut Request) {
    request.method = Method::GET;
    request.body = Bytes::new();
    for headers in [&mut request.headers, &mut request.private_headers] {
        headers.remove(CONTENT_TYPE);
        headers.remove(IF_MATCH);
    }
}
