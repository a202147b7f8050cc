//! Turning a POST with `_method` into the request that it stands for.

use actix_web::dev::ServiceRequest;
use actix_web::http::Uri;
use actix_web::http::header::HeaderValue;
use relmap::__private::web::method_override;
use relmap::Problem;

use crate::convert::request_line;

pub(crate) fn override_method(request: &mut ServiceRequest) -> Result<(), Problem> {
    let header = |name: &str| request.headers().get(name).map(HeaderValue::as_bytes);
    let Some(found) = method_override(request_line(request), header)? else { return Ok(()) };
    let mut parts = request.uri().clone().into_parts();
    parts.path_and_query = Some(found.target.parse().map_err(Problem::internal)?);
    request.head_mut().uri = Uri::from_parts(parts).map_err(Problem::internal)?;
    request.head_mut().method = found.method.as_str().parse().map_err(Problem::internal)?;
    Ok(())
}
