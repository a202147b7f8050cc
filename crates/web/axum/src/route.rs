use relmap::__private::web::{RouteSyntax, route};
use relmap::ToResource;

/// The path of a type's `href` as a route, so that it is written once:
/// `Router::new().route(&relmap_axum::path::<Line>(), get(line))`.
///
/// The query is left out, and `{invoice.id}` becomes `{invoice_id}`. A type whose href is no
/// template does not compile here.
pub fn path<T: ToResource>() -> String {
    route::<T>(RouteSyntax { literal: str::to_owned, segments: |name| format!("{{*{name}}}") })
}
