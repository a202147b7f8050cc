//! Who is asking.

use axum::extract::Request;
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use relmap::Problem;
use relmap_axum::CurrentRequest;
use relmap_openapi::{Operation, Presence, Schema};

use crate::rules::Role;

/// Gives the caller's role to handlers and to mappers.
///
/// This believes the `X-Role` header. Put real authentication in its place.
pub(crate) async fn identify(
    mut current: CurrentRequest,
    mut request: Request,
    next: Next,
) -> Result<Response, Problem> {
    let role = match request.headers().get("x-role").map(HeaderValue::as_bytes) {
        None | Some(b"clerk") => Role::Clerk,
        Some(b"accountant") => Role::Accountant,
        Some(b"auditor") => Role::Auditor,
        Some(_) => {
            return Err(Problem::new(400)
                .with_code("unknown_role")
                .with_message("X-Role must be clerk, accountant or auditor."));
        }
    };
    current.insert(role);
    request.extensions_mut().insert(role);

    let mut response = next.run(request).await;
    response.headers_mut().append(header::VARY, HeaderValue::from_static("X-Role"));
    Ok(response)
}

/// Middleware is no part of a handler's type, so the routes behind it say what it reads.
pub(crate) fn describe(operation: &mut Operation) -> &mut Operation {
    let role = Schema::string()
        .with("enum", vec!["clerk", "accountant", "auditor"])
        .with("default", "clerk");
    operation.header("X-Role", role, Presence::Sometimes)
}
