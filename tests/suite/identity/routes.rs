use actix_web::{App, test as actix_test, web};
use axum::extract::Path;
use axum::{Router, routing::get};
use relmap::ToResource;

use super::{Firm, Line};
use crate::support::http::Server;
use crate::support::json;

#[derive(ToResource)]
#[relmap(href = "/caf%C3%A9s/{firm.id}/files/{+path}{?version}")]
struct File {
    #[relmap(has_one)]
    firm: Firm,
    path: &'static str,
    version: u32,
}

#[derive(serde::Deserialize)]
struct Variables {
    firm_id: u32,
    path: String,
}

fn url() -> String {
    let file = File { firm: Firm { id: 3 }, path: "a/b c", version: 1 };
    json(&file, "hal", "/")["_links"]["self"]["href"].as_str().unwrap().to_owned()
}

#[test]
fn axum_routes_a_types_own_url() {
    assert_eq!(relmap_axum::path::<Line>(), "/orders/{order}/lines/{number}");
    let echo =
        |Path(found): Path<Variables>| async move { format!("{} {}", found.firm_id, found.path) };
    let server = Server::axum(|_| Router::new().route(&relmap_axum::path::<File>(), get(echo)));
    assert_eq!(server.get(&url(), "*/*").text(), "3 a/b c");
}

#[actix_web::test]
async fn actix_routes_a_types_own_url() {
    let echo =
        |found: web::Path<Variables>| async move { format!("{} {}", found.firm_id, found.path) };
    let app = actix_test::init_service(
        App::new().service(web::resource(relmap_actix::path::<File>()).get(echo)),
    )
    .await;
    let request = actix_test::TestRequest::get().uri(&url()).to_request();
    assert_eq!(actix_test::call_and_read_body(&app, request).await, "3 a/b c");
}
