use std::sync::{Arc, Mutex};

use actix_web::Responder;
use actix_web::http::StatusCode;
use actix_web::web::{Data, Path, resource, scope};
use relmap::{Problem, Runner};
use relmap_actix::*;

use super::{Note, NoteInput, Notes, tagging};
use crate::support::fixtures::post;
use crate::support::http::Server;
use crate::web::{Record, posts, serve_actix};

type Shared = Data<Mutex<Notes>>;

async fn write(
    notes: Shared,
    id: Path<u64>,
    precondition: Precondition,
    input: Submission<NoteInput>,
) -> Result<Hypermedia<Note>, Problem> {
    let mut notes = notes.lock().unwrap();
    match notes.0.get(&id) {
        Some(current) => precondition.check(current)?,
        None => precondition.check_absent()?,
    }
    Ok(Hypermedia(notes.put(*id, &input.text)))
}

pub fn serve(_: Runner, _: Arc<Record>) -> Server {
    let notes = Data::new(Mutex::new(Notes::new()));
    let show = async |notes: Shared, id: Path<u64>| {
        let note = notes.lock().unwrap().get(*id)?;
        Ok::<_, Problem>(
            Hypermedia(note).customize().insert_header(("cache-control", "max-age=60")),
        )
    };
    let strict = async |notes: Shared,
                        id: Path<u64>,
                        precondition: Precondition,
                        input: Submission<NoteInput>| {
        write(notes, id, precondition.required(), input).await
    };
    let unversioned =
        async |precondition: Precondition| precondition.check(&post(1)).map(|()| "written");
    let own_tag = async || Hypermedia(post(1)).customize().insert_header(("etag", "\"mine\""));
    let accepted = async || Hypermedia(post(1)).customize().with_status(StatusCode::ACCEPTED);
    serve_actix(move |app| {
        app.app_data(notes.clone()).service(
            scope("")
                .wrap(Relmap::new(tagging()).with_method_override())
                .service(resource("/notes/{id}").get(show).head(show).put(write).patch(write))
                .service(resource("/strict/{id}").put(strict))
                .service(resource("/unversioned").put(unversioned))
                .service(resource("/own-tag").get(own_tag))
                .service(resource("/accepted").get(accepted))
                .service(resource("/stream").get(async || Streamed::new(posts(9999)))),
        );
    })
}
