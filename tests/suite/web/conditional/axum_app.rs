use std::sync::{Arc, Mutex};

use axum::Router;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::routing::{get, put};
use relmap::{Problem, Runner};
use relmap_axum::*;

use super::{Note, NoteInput, Notes, tagging};
use crate::support::fixtures::post;
use crate::support::http::Server;
use crate::web::{Record, posts};

type Shared = State<Arc<Mutex<Notes>>>;

async fn write(
    notes: Shared,
    Path(id): Path<u64>,
    precondition: Precondition,
    input: Submission<NoteInput>,
) -> Result<Hypermedia<Note>, Problem> {
    let mut notes = notes.lock().unwrap();
    match notes.0.get(&id) {
        Some(current) => precondition.check(current)?,
        None => precondition.check_absent()?,
    }
    Ok(Hypermedia(notes.put(id, &input.text)))
}

pub fn serve(_: Runner, _: Arc<Record>) -> Server {
    let show = async |notes: Shared, Path(id): Path<u64>| {
        let note = notes.lock().unwrap().get(id)?;
        Ok::<_, Problem>(([("cache-control", "max-age=60")], Hypermedia(note)))
    };
    let strict = async |notes: Shared,
                        id: Path<u64>,
                        precondition: Precondition,
                        input: Submission<NoteInput>| {
        write(notes, id, precondition.required(), input).await
    };
    let unversioned =
        async |precondition: Precondition| precondition.check(&post(1)).map(|()| "written");
    let app = Router::new()
        .route("/notes/{id}", get(show).put(write).patch(write))
        .route("/strict/{id}", put(strict))
        .route("/unversioned", put(unversioned))
        .route("/own-tag", get(async || ([("etag", "\"mine\"")], Hypermedia(post(1)))))
        .route("/accepted", get(async || (StatusCode::ACCEPTED, Hypermedia(post(1)))))
        .route("/stream", get(async || Streamed::new(posts(9999))))
        .layer(RelmapLayer::new(tagging()))
        .with_state(Arc::new(Mutex::new(Notes::new())));
    Server::axum(|_| with_method_override(app, tagging()))
}
