//! The layer among other middleware, nested routers and handlers that set their own heads.

mod actix_app;
mod axum_app;
mod cases;

use relmap::ToResource;

/// What a handler says of the value that it expects to send.
const CONTENT_HEADERS: [(&str, &str); 3] = [
    ("cache-control", "max-age=3600"),
    ("etag", "\"mine\""),
    ("content-disposition", "attachment"),
];

/// HAL reserves the name, so writing it fails.
#[derive(ToResource)]
#[relmap(attribute(name = "_links", with = |_, _| 1))]
struct Unwritable;

/// The head of a list that has a URL of its own.
#[derive(ToResource)]
#[relmap(href = "/posts")]
struct AllPosts;

super::on_both!(
    cases: an_inner_layer_inherits_values,
    an_error_drops_the_headers_of_the_value,
    a_handler_may_run_in_its_own_task,
    a_body_cut_off_by_middleware_is_a_413,
    the_frameworks_body_limit_does_not_apply,
    a_browser_is_shown_a_posted_list,
    a_browser_returns_to_a_nested_root,
    no_content_has_no_body,
    a_handlers_304_varies,
    a_layer_on_one_route_adds_no_prefix
);
