use relmap::__private::web::{RouteSyntax, route};
use relmap::ToResource;

/// The path of a type's `href` as a route, so that it is written once:
/// `web::resource(relmap_actix::path::<Line>()).get(line)`.
///
/// The query is left out, and `{invoice.id}` becomes `{invoice_id}`. A type whose href is no
/// template does not compile here.
pub fn path<T: ToResource>() -> String {
    route::<T>(RouteSyntax { literal: decoded, segments: |name| format!("{{{name}:.*}}") })
}

/// actix-web matches routes against a path that it has decoded in this way.
fn decoded(text: &str) -> String {
    let decoded = actix_web::dev::Url::new(format!("/{text}").parse().unwrap_or_default());
    decoded.path().strip_prefix('/').unwrap_or(text).to_owned()
}
