use std::sync::Arc;

use actix_web::http::StatusCode;
use actix_web::web::{self, Data, Json, Path, ServiceConfig, resource};
use actix_web::{HttpResponse, Responder};
use relmap::{BodyLimits, Linkage, Problem, Runner};
use relmap_actix::*;

use super::{Bomb, Greeting, PostInput, Record, User, posts};
use crate::lists::{Order, answer, summary};
use crate::support::fixtures::{Post, person, post};
use crate::support::http::Server;

fn routes(config: &mut ServiceConfig) {
    let show = async |id: Path<u64>| {
        if *id == 1 { Ok(Hypermedia(post(*id))) } else { Err(Problem::not_found()) }
    };
    let create = async |record: Data<Record>, input: Submission<PostInput>| {
        record.write();
        Created(Post { title: input.into_inner().title, ..post(2) })
    };
    let delete = async |record: Data<Record>| {
        record.write();
        HttpResponse::NoContent().finish()
    };
    let greet = async |mut request: CurrentRequest| {
        request.insert(User(request.query_param("name").unwrap_or_default().into()));
        Hypermedia(Greeting)
    };
    let accept = async || {
        Hypermedia(post(1))
            .customize()
            .with_status(StatusCode::ACCEPTED)
            .insert_header(("vary", "Origin"))
            .insert_header(("location", "/jobs/1"))
    };
    config
        .service(resource(["", "/"]).get(async || Hypermedia(vec![post(1)])))
        .service(resource("/posts").get(async || Hypermedia(vec![post(1)])).post(create))
        .service(resource("/posts/{id}").get(show).head(show).delete(delete))
        .service(resource("/accepted").get(accept))
        .service(resource("/roomy").app_data(BodyLimits::new().with_body_bytes(2000)).post(create))
        .service(resource("/json").post(async |number: Json<u8>| number))
        .service(resource("/own-error").get(async || HttpResponse::ImATeapot().json("mine")))
        .service(resource("/locked").get(async || {
            HttpResponse::Unauthorized().insert_header(("www-authenticate", "Bearer")).finish()
        }))
        .service(
            resource("/database")
                .get(async || Err::<String, _>(Problem::internal("secret database"))),
        )
        .service(
            resource("/bare").get(async || {
                Err::<String, _>(actix_web::error::ErrorBadGateway("secret upstream"))
            }),
        )
        .service(resource("/panic").get(async || -> String { panic!("secret handler") }))
        .service(resource("/bomb").get(async || Hypermedia(Bomb)))
        .service(resource("/greeting").get(greet))
        .service(resource("/orders").get(async |listed: Listed<Order>| {
            Hypermedia(answer(&listed)).customize().insert_header(("x-asked", summary(&listed)))
        }))
        .service(resource("/posts/1/relationships/author").get(async || {
            Hypermedia(Linkage::new(Post { author: Some(person(7)), ..post(1) }, "author"))
        }))
        .service(
            resource("/selected")
                .get(async |selected: Selected<Post>| selected.includes("comments").to_string()),
        )
        .service(
            resource("/stream/{failing}")
                .get(async |failing: Path<u64>| Streamed::new(posts(*failing))),
        );
}

pub fn serve(runner: Runner, record: Arc<Record>) -> Server {
    super::serve_actix(move |app| {
        let layered = |prefix| {
            web::scope(prefix)
                .wrap(Relmap::new(runner.clone()).with_method_override())
                .configure(routes)
        };
        let forgotten = web::scope("/forgotten")
            .service(resource("/responder").get(async || Hypermedia(post(1))))
            .service(resource("/problem").get(async || Err::<String, _>(Problem::not_found())))
            .service(resource("/extractor").get(async |_: CurrentRequest| "unreached"));
        app.app_data(Data::from(record.clone()))
            .service(forgotten)
            .service(layered("/api"))
            .service(layered(""));
    })
}
