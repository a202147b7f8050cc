use axum::Router;
use axum::extract::{OriginalUri, Request};
use axum::http::{HeaderValue, Uri};
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use relmap::__private::web::{Outcome, method_override};
use relmap::{Problem, Runner};

use crate::layer::{exchange, finish, target_and_authority};

/// Lets a POST with `?_method=PUT`, `PATCH` or `DELETE` reach that method's route, as HTML forms
/// and Collection+JSON commands need. One from another site is refused with a 403.
///
/// It wraps the finished router, because a layer would run after the route is chosen.
pub fn with_method_override(router: Router, runner: Runner) -> Router {
    Router::new().fallback_service(router).layer(from_fn(
        move |mut request: Request, next: Next| {
            let refusal = apply(&mut request).err().map(|problem| {
                finish(&exchange(&runner, &request), Outcome::Problem(problem), Response::default())
            });
            async move {
                match refusal {
                    Some(response) => response,
                    None => next.run(request).await,
                }
            }
        },
    ))
}

fn apply(request: &mut Request) -> Result<(), Problem> {
    let rewrite = |uri: &Uri| {
        let (target, authority) = target_and_authority(uri);
        let found = method_override(request.method().as_str(), target, authority, |name| {
            request.headers().get(name).map(HeaderValue::as_bytes)
        })?;
        let Some(found) = found else { return Ok(None) };
        let mut parts = uri.clone().into_parts();
        parts.path_and_query = Some(found.target.parse().map_err(Problem::internal)?);
        Ok::<_, Problem>(Some((found.method, Uri::from_parts(parts).map_err(Problem::internal)?)))
    };
    let Some((method, uri)) = rewrite(request.uri())? else { return Ok(()) };
    let original = request
        .extensions()
        .get::<OriginalUri>()
        .map(|original| rewrite(original))
        .transpose()?
        .flatten();
    *request.method_mut() = method.as_str().parse().map_err(Problem::internal)?;
    *request.uri_mut() = uri;
    if let Some((_, original)) = original {
        request.extensions_mut().insert(OriginalUri(original));
    }
    Ok(())
}
