use axum::Router;
use axum::extract::{OriginalUri, Request, State};
use axum::http::{HeaderValue, Method, Uri};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::Response;
use relmap::__private::web::{Outcome, method_override};
use relmap::{Problem, Runner};

use crate::convert::{exchange, finish, request_line};

/// Lets a POST with `?_method=PUT`, `PATCH` or `DELETE` reach that method's route, as HTML forms
/// and Collection+JSON commands need. One from another site is refused with a 403.
///
/// It wraps the finished router, because a layer would run after the route is chosen.
pub fn with_method_override(router: Router, runner: Runner) -> Router {
    Router::new().fallback_service(router).layer(from_fn_with_state(runner, override_or_refuse))
}

async fn override_or_refuse(
    State(runner): State<Runner>,
    mut request: Request,
    next: Next,
) -> Response {
    if let Err(refusal) = override_method(&mut request) {
        return finish(
            &exchange(&runner, &request),
            Outcome::Problem(refusal),
            Response::default(),
        );
    }
    next.run(request).await
}

fn override_method(request: &mut Request) -> Result<(), Problem> {
    let Some((method, uri)) = overridden(request, request.uri())? else { return Ok(()) };
    if let Some(OriginalUri(original)) = request.extensions().get()
        && let Some((_, original)) = overridden(request, original)?
    {
        request.extensions_mut().insert(OriginalUri(original));
    }
    *request.method_mut() = method;
    *request.uri_mut() = uri;
    Ok(())
}

/// The method that `uri` asks for, and the URI without that parameter.
fn overridden(request: &Request, uri: &Uri) -> Result<Option<(Method, Uri)>, Problem> {
    let header = |name: &str| request.headers().get(name).map(HeaderValue::as_bytes);
    let Some(found) = method_override(request_line(request.method(), uri), header)? else {
        return Ok(None);
    };
    let method = found.method.as_str().parse().map_err(Problem::internal)?;
    let mut parts = uri.clone().into_parts();
    parts.path_and_query = Some(found.target.parse().map_err(Problem::internal)?);
    Ok(Some((method, Uri::from_parts(parts).map_err(Problem::internal)?)))
}
