//! One suite of HTTP tests, run against axum and actix-web.

mod actix_app;
mod axum_app;
mod cases;
mod conditional;
mod manners;
mod proxy;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use actix_web::web::ServiceConfig;
use actix_web::{App, HttpServer};
use futures_util::{Stream, StreamExt, stream};
use relmap::{Collection, Form, Limits, Runner, ToResource};

use crate::support::fixtures::{Post, post};
use crate::support::http::Server;

/// What the handlers did, and what the runner's hook saw.
#[derive(Default)]
pub struct Record {
    writes: AtomicUsize,
    causes: Mutex<Vec<String>>,
}

impl Record {
    fn write(&self) {
        self.writes.fetch_add(1, Ordering::SeqCst);
    }
}

pub struct Site {
    server: Server,
    record: Arc<Record>,
}

fn start(serve: fn(Runner, Arc<Record>) -> Server) -> Site {
    let record = Arc::new(Record::default());
    let seen = record.clone();
    let runner = Runner::builder().limits(Limits::new().with_body_bytes(1000)).on_problem(
        move |problem, _| {
            seen.causes.lock().unwrap().extend(problem.cause().map(ToString::to_string));
            problem
        },
    );
    Site { server: serve(runner.build().unwrap(), record.clone()), record }
}

fn serve_actix(routes: impl Fn(&mut ServiceConfig) + Clone + Send + 'static) -> Server {
    let (listener, url) = Server::listen();
    let app = move || App::new().configure(&routes);
    let server = HttpServer::new(app).workers(2).disable_signals().listen(listener).unwrap().run();
    let handle = server.handle();
    std::thread::spawn(|| actix_web::rt::System::new().block_on(server));
    Server::new(url, move || drop(handle.stop(false)))
}

struct User(String);

#[derive(ToResource)]
#[relmap(attribute(name = "user", with = |_, context| context.value::<User>().map(|user| user.0.clone())))]
struct Greeting;

#[derive(ToResource)]
#[relmap(attribute(name = "bomb", with = |_, _| -> u8 { panic!("secret mapper") }))]
struct Bomb;

#[derive(serde::Deserialize, Form)]
struct PostInput {
    #[form(max_length = 5)]
    title: String,
}

/// 3,000 posts that arrive in bursts, with a failure in place of the one numbered `failing`.
fn posts(failing: u64) -> Collection<impl Stream<Item = Result<Post, &'static str>> + Send> {
    Collection::new(stream::iter(0..3000).then(move |id| async move {
        if id % 500 == 0 {
            tokio::task::yield_now().await;
        }
        if id == failing { Err("secret cursor") } else { Ok(post(id)) }
    }))
}

/// Makes two tests of each case in `$cases`, on the sites that the sibling modules `axum_app` and
/// `actix_app` serve.
macro_rules! on_both {
    ($cases:ident: $($case:ident),*) => {$(
        mod $case {
            #[test]
            fn axum() {
                super::$cases::$case(&crate::web::start(super::axum_app::serve));
            }

            #[test]
            fn actix() {
                super::$cases::$case(&crate::web::start(super::actix_app::serve));
            }
        }
    )*};
}
use on_both;

on_both!(
    cases:
    responders,
    failures,
    other_responses,
    refusal_before_a_write,
    nesting,
    forgotten_layer,
    extractors,
    lists_and_linkage,
    body_limit_of_one_route,
    browsers,
    method_override,
    streams
);
