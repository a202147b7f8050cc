//! Which part of a request's path is the prefix of the scope that has the middleware.

use actix_web::dev::ServiceRequest;
use relmap::__private::web::Exchange;

/// What the middleware is wrapped round.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Placement {
    /// An app or a scope, which has yet to route the rest of the path.
    Router,
    /// A resource or a route, whose own path has been matched and is no prefix.
    Endpoint,
}

impl Placement {
    /// A request for the root of a scope looks exactly like one for a resource, and actix-web does
    /// not export the services' types, so only the name of the wrapped one tells them apart.
    pub(crate) fn around<S>() -> Self {
        let name = std::any::type_name::<S>();
        // A route boxes its service before it is wrapped.
        if name.contains("::ResourceService") || name.starts_with("alloc::boxed::Box<") {
            Self::Endpoint
        } else {
            Self::Router
        }
    }

    /// The path without the prefix. `outer` is the exchange of middleware further out.
    pub(crate) fn inner_path<'r>(
        self,
        request: &'r ServiceRequest,
        outer: Option<&'r Exchange>,
    ) -> &'r str {
        let unrouted = unrouted_path(request);
        match self {
            Self::Endpoint if unrouted.is_empty() => {
                outer.map_or(request.path(), Exchange::inner_path)
            }
            _ => unrouted,
        }
    }
}

/// The end of the path that no scope has matched. The router's own copy is partly decoded, so it is
/// measured in segments.
fn unrouted_path(request: &ServiceRequest) -> &str {
    let segments = request.match_info().unprocessed().matches('/').count();
    if segments == 0 {
        return "";
    }
    match request.path().rmatch_indices('/').nth(segments - 1) {
        Some((start, _)) => &request.path()[start..],
        None => "",
    }
}
