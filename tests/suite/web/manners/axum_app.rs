use std::sync::Arc;

use axum::extract::{DefaultBodyLimit, Request};
use axum::http::StatusCode;
use axum::middleware::{Next, from_fn, map_request};
use axum::routing::{get, post as on_post};
use axum::{RequestExt, Router};
use relmap::{Collection, Runner};
use relmap_axum::*;

use super::{AllPosts, CONTENT_HEADERS, Unwritable};
use crate::support::fixtures::post;
use crate::support::http::Server;
use crate::web::{Bomb, Greeting, PostInput, Record, User, posts};

pub fn serve(runner: Runner, _: Arc<Record>) -> Server {
    let layer = RelmapLayer::new(runner);
    let identify = async |mut current: CurrentRequest, request: Request, next: Next| {
        current.insert(User("ada".into()));
        next.run(request).await
    };
    let spawn = async |request: Request, next: Next| tokio::spawn(next.run(request)).await.unwrap();
    // This wraps the body as tower-http's `RequestBodyLimitLayer` does.
    let limit = async |request: Request| request.with_limited_body();
    let create = async |_: Submission<PostInput>| Created(post(2));
    let no_content = async || StatusCode::NO_CONTENT;
    let nested = Router::new()
        .route("/", get(async || Hypermedia(post(1))).post(no_content).delete(no_content))
        .route("/greeting", get(async || Hypermedia(Greeting)))
        .route("/own/resource", get(async || Hypermedia(post(1))).layer(layer.clone()))
        .layer(layer.clone());
    let spawned = Router::new()
        .route("/spawned", get(async || Hypermedia(post(1))).post(create))
        .route("/spawned/accepted", get(async || (StatusCode::ACCEPTED, Hypermedia(post(1)))))
        .layer(from_fn(spawn));
    let app = Router::new()
        .nest("/api", nested)
        .merge(spawned)
        .route("/cached/post", get(async || (CONTENT_HEADERS, Hypermedia(post(1)))))
        .route("/cached/unwritable", get(async || (CONTENT_HEADERS, Hypermedia(Unwritable))))
        .route("/cached/bomb", get(async || (CONTENT_HEADERS, Hypermedia(Bomb))))
        .route(
            "/cut",
            on_post(create).route_layer(map_request(limit)).layer(DefaultBodyLimit::max(20)),
        )
        .route("/limited", on_post(create).layer(DefaultBodyLimit::max(20)))
        .route("/search", on_post(async || Hypermedia(vec![post(1)])))
        .route(
            "/import",
            on_post(async || Hypermedia(Collection::new(vec![post(1)]).with_head(AllPosts))),
        )
        .route("/empty", get(async || (StatusCode::NO_CONTENT, Hypermedia(post(1)))))
        .route("/empty/stream", get(async || (StatusCode::NO_CONTENT, Streamed::new(posts(9999)))))
        .route(
            "/unchanged",
            get(async || (StatusCode::NOT_MODIFIED, [("vary", "Origin"), ("etag", "\"mine\"")])),
        )
        .layer(from_fn(identify))
        .layer(layer.clone())
        .route("/own/resource", get(async || Hypermedia(post(1))).layer(layer.clone()))
        .route("/own/route", get(async || Hypermedia(post(1))).route_layer(layer));
    Server::axum(|_| app)
}
