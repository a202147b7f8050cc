//! One suite of HTTP tests, run against axum and actix-web.

mod actix_app;
mod axum_app;
mod cases;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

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

macro_rules! on_both {
    ($($case:ident),*) => {$(
        mod $case {
            #[test]
            fn axum() {
                super::cases::$case(&super::start(super::axum_app::serve));
            }

            #[test]
            fn actix() {
                super::cases::$case(&super::start(super::actix_app::serve));
            }
        }
    )*};
}

on_both!(
    responders,
    failures,
    other_responses,
    refusal_before_a_write,
    nesting,
    forgotten_layer,
    extractors,
    body_limit_of_one_route,
    browsers,
    method_override,
    streams
);
