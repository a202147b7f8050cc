//! Tagging a response, and the conditions of a GET or HEAD.

use relmap_core::{Method, Problem, Request};

use super::tag::{Comparison, entity_tag, matches};
use super::{IF_MATCH, IF_NONE_MATCH, failed};
use crate::{Response, Runner};

impl Runner {
    /// Gives a finished response its `ETag`. It becomes a 304 if the client has it already, and a
    /// 412 if the client wants only another.
    #[inline]
    pub(crate) fn validate(&self, mut response: Response, request: &Request) -> Response {
        if !self.0.has_etags || !takes_tag(&response, request) {
            return response;
        }
        let tag = entity_tag(response.version(), response.content_type(), response.body());
        if is_read(request) {
            if let Err(problem) = check_if_match(request, &tag) {
                return self.respond_unconditionally(&problem, request);
            }
            let known = request.header(IF_NONE_MATCH).unwrap_or_default();
            if matches(known, Comparison::Weak, |known| known == tag) {
                response.set_status(304);
            }
        }
        response.add_header("etag", tag);
        response
    }
}

fn is_read(request: &Request) -> bool {
    matches!(request.method().as_str(), "GET" | "HEAD")
}

fn takes_tag(response: &Response, request: &Request) -> bool {
    if response.more_headers().any(|(name, _)| name == "etag") {
        return false;
    }
    if is_read(request) {
        return response.status() == 200;
    }
    // After a PUT, a tag would claim that the body was stored as it was sent (section 9.3.4).
    let shows_new_state = [Method::POST, Method::PATCH].contains(request.method());
    shows_new_state && matches!(response.status(), 200 | 201) && response.version().is_some()
}

fn check_if_match(request: &Request, tag: &str) -> Result<(), Problem> {
    match request.header(IF_MATCH) {
        Some(wanted) if !matches(wanted, Comparison::Strong, |wanted| wanted == tag) => {
            Err(failed(IF_MATCH, "No tag here is that of the current representation."))
        }
        _ => Ok(()),
    }
}
