use std::sync::Arc;

use actix_web::body::BoxBody;
use actix_web::dev::{Payload, ServiceRequest};
use actix_web::error::PayloadError;
use actix_web::http::StatusCode;
use actix_web::middleware::{Next, from_fn};
use actix_web::web::{self, JsonConfig, PayloadConfig, resource, scope};
use actix_web::{HttpMessage, HttpResponse, Responder};
use futures_util::StreamExt;
use relmap::{Collection, Runner};
use relmap_actix::*;

use super::{AllPosts, CONTENT_HEADERS, Unwritable};
use crate::support::fixtures::post;
use crate::support::http::Server;
use crate::web::{Bomb, Greeting, PostInput, Record, User, posts, serve_actix};

fn cached(content: impl Responder) -> impl Responder {
    CONTENT_HEADERS
        .into_iter()
        .fold(content.customize(), |content, header| content.insert_header(header))
}

fn with_status(status: StatusCode, content: impl Responder) -> impl Responder {
    content.customize().with_status(status)
}

fn cut_off_after(limit: usize, request: &mut ServiceRequest) {
    let mut length = 0;
    let chunks = request.take_payload().map(move |chunk| {
        let chunk = chunk?;
        length += chunk.len();
        if length > limit { Err(PayloadError::Overflow) } else { Ok(chunk) }
    });
    request.set_payload(Payload::Stream { payload: chunks.boxed_local() });
}

pub fn serve(runner: Runner, _: Arc<Record>) -> Server {
    serve_actix(move |app| {
        let layer = || Relmap::new(runner.clone());
        let identify =
            async |mut current: CurrentRequest, request: ServiceRequest, next: Next<BoxBody>| {
                current.insert(User("ada".into()));
                next.call(request).await
            };
        let spawn = async |request: ServiceRequest, next: Next<BoxBody>| {
            actix_web::rt::spawn(async move { next.call(request).await }).await.unwrap()
        };
        let limit = async |mut request: ServiceRequest, next: Next<BoxBody>| {
            cut_off_after(20, &mut request);
            next.call(request).await
        };
        let show = async || Hypermedia(post(1));
        let create = async |_: Submission<PostInput>| Created(post(2));
        let no_content = async || HttpResponse::NoContent().finish();
        let nested = scope("/api")
            .wrap(layer())
            .service(resource("").get(show).post(no_content).delete(no_content))
            .service(resource("/greeting").get(async || Hypermedia(Greeting)))
            .service(resource("/own/resource").get(show).wrap(layer()));
        let spawned = scope("/spawned")
            .wrap(from_fn(spawn))
            .service(resource("").get(show).post(create))
            .service(
                resource("/accepted")
                    .get(async || with_status(StatusCode::ACCEPTED, Hypermedia(post(1)))),
            );
        let unchanged = async || {
            HttpResponse::NotModified()
                .insert_header(("vary", "Origin"))
                .insert_header(("etag", "\"mine\""))
                .finish()
        };
        let all = scope("")
            .wrap(from_fn(identify))
            .wrap(layer())
            .service(nested)
            .service(spawned)
            .service(resource("/cached/post").get(async || cached(Hypermedia(post(1)))))
            .service(resource("/cached/unwritable").get(async || cached(Hypermedia(Unwritable))))
            .service(resource("/cached/bomb").get(async || cached(Hypermedia(Bomb))))
            .service(resource("/cut").post(create).wrap(from_fn(limit)))
            .service(
                resource("/limited")
                    .app_data(PayloadConfig::new(20))
                    .app_data(JsonConfig::default().limit(20))
                    .post(create),
            )
            .service(resource("/search").post(async || Hypermedia(vec![post(1)])))
            .service(
                resource("/import")
                    .post(async || Hypermedia(Collection::new(vec![post(1)]).with_head(AllPosts))),
            )
            .service(
                resource("/empty")
                    .get(async || with_status(StatusCode::NO_CONTENT, Hypermedia(post(1)))),
            )
            .service(
                resource("/empty/stream")
                    .get(async || with_status(StatusCode::NO_CONTENT, Streamed::new(posts(9999)))),
            )
            .service(resource("/unchanged").get(unchanged));
        app.service(resource("/own/resource").get(show).wrap(layer()))
            .service(resource("/own/route").route(web::get().to(show).wrap(layer())))
            .service(all);
    })
}
