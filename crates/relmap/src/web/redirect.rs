//! After a browser's write: a 303, so that reloading does not repeat it.

use relmap_core::{Href, Method, Request};

use super::{Exchange, Reply, ResponseHead};
use crate::Response;

impl Exchange {
    pub(super) fn redirect_after_content(
        &self,
        request: &Request,
        head: ResponseHead<'_>,
        response: &Response,
    ) -> Option<Reply> {
        if !(200..300).contains(&head.status) || !self.is_browsers_write(request) {
            return None;
        }
        if let Some(location) = head.location {
            return Some(Reply::see_other(location.to_owned()));
        }
        // A result that has no URL can only be shown where it is.
        let own_url = response.resource_url()?;
        // A list takes the URL of the request, and what answers a POST need not answer a GET.
        if *request.method() == Method::POST && response.has_url_of_request() {
            return None;
        }
        let is_gone = *request.method() == Method::DELETE && own_url.ends_with(request.path());
        Some(Reply::see_other(if is_gone { self.way_back(request) } else { own_url.to_owned() }))
    }

    pub(super) fn redirect_after_no_content(
        &self,
        request: &Request,
        head: ResponseHead<'_>,
    ) -> Option<Reply> {
        if !self.is_browsers_write(request) {
            return None;
        }
        Some(Reply::see_other(match head.location {
            Some(location) => location.to_owned(),
            None => self.way_back(request),
        }))
    }

    fn is_browsers_write(&self, request: &Request) -> bool {
        let negotiator = &self.runner().0.negotiator;
        !request.method().is_safe()
            && negotiator.choose(request).is_ok_and(|offer| offer.format.is_for_browsers())
    }

    /// The URL that was written to, or after a DELETE its parent.
    fn way_back(&self, request: &Request) -> String {
        let mut path = request.path();
        if *request.method() == Method::DELETE {
            path = parent(path);
        }
        // Only the client's spelling of a nested router's root is known to exist: `/api` or `/api/`.
        if request.mount().is_empty() {
            path = if path.is_empty() { "/" } else { path };
        } else if path == "/" && !self.sent_path().ends_with('/') {
            path = "";
        }
        let base = self.runner().0.base_url.resolve(request);
        format!("{base}{}", Href::url(path))
    }
}

fn parent(path: &str) -> &str {
    path.trim_end_matches('/').rsplit_once('/').map_or("/", |(parent, _)| parent)
}
