use std::sync::Arc;

use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::routing::{get, post as on_post};
use axum::{Extension, Json, Router};
use relmap::{BodyLimits, Linkage, Problem, Runner};
use relmap_axum::*;

use super::{Bomb, Greeting, PostInput, Record, User, posts};
use crate::lists::{Order, answer, summary};
use crate::support::fixtures::{Post, person, post};
use crate::support::http::Server;

fn routes(runner: &Runner, record: &Arc<Record>) -> Router {
    let show = async |Path(id): Path<u64>| {
        if id == 1 { Ok(Hypermedia(post(id))) } else { Err(Problem::not_found()) }
    };
    let create = async |State(record): State<Arc<Record>>, input: Submission<PostInput>| {
        record.write();
        Created(Post { title: input.into_inner().title, ..post(2) })
    };
    let delete = async |State(record): State<Arc<Record>>| {
        record.write();
        StatusCode::NO_CONTENT
    };
    let greet = async |mut request: CurrentRequest| {
        request.insert(User(request.query_param("name").unwrap_or_default().into()));
        Hypermedia(Greeting)
    };
    Router::new()
        .route("/", get(async || Hypermedia(vec![post(1)])))
        .route("/posts", get(async || Hypermedia(vec![post(1)])).post(create))
        .route("/posts/{id}", get(show).delete(delete))
        .route(
            "/accepted",
            get(async || {
                (
                    StatusCode::ACCEPTED,
                    [("vary", "Origin"), ("location", "/jobs/1")],
                    Hypermedia(post(1)),
                )
            }),
        )
        .route("/roomy", on_post(create).layer(Extension(BodyLimits::new().with_body_bytes(2000))))
        .route("/json", on_post(async |Json(number): Json<u8>| Json(number)))
        .route("/own-error", get(async || (StatusCode::IM_A_TEAPOT, Json("mine"))))
        .route(
            "/locked",
            get(async || (StatusCode::UNAUTHORIZED, [("www-authenticate", "Bearer")])),
        )
        .route("/database", get(async || Problem::internal("secret database")))
        .route("/bare", get(async || (StatusCode::BAD_GATEWAY, "secret upstream")))
        .route("/panic", get(async || -> StatusCode { panic!("secret handler") }))
        .route("/bomb", get(async || Hypermedia(Bomb)))
        .route("/greeting", get(greet))
        .route(
            "/orders",
            get(async |listed: Listed<Order>| {
                ([("x-asked", summary(&listed))], Hypermedia(answer(&listed)))
            }),
        )
        .route(
            "/posts/1/relationships/author",
            get(async || {
                Hypermedia(Linkage::new(Post { author: Some(person(7)), ..post(1) }, "author"))
            }),
        )
        .route(
            "/selected",
            get(async |selected: Selected<Post>| selected.includes("comments").to_string()),
        )
        .route(
            "/stream/{failing}",
            get(async |Path(failing): Path<u64>| Streamed::new(posts(failing))),
        )
        .layer(RelmapLayer::new(runner.clone()))
        .with_state(record.clone())
}

pub fn serve(runner: Runner, record: Arc<Record>) -> Server {
    let forgotten = Router::new()
        .route("/responder", get(async || Hypermedia(post(1))))
        .route("/problem", get(async || Problem::not_found()))
        .route("/extractor", get(async |_: CurrentRequest| "unreached"));
    let app = routes(&runner, &record)
        .nest("/api", routes(&runner, &record))
        .nest("/forgotten", forgotten);
    Server::axum(|_| with_method_override(app, runner))
}
