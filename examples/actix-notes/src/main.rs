//! Notes kept in memory, served by actix-web in every default format.

use std::collections::BTreeMap;
use std::error::Error;
use std::sync::{Mutex, MutexGuard, PoisonError};

use actix_web::{App, HttpResponse, HttpServer, web};
use clap::Parser;
use relmap::{Collection, Form, Problem, Runner, ToResource};
use relmap_actix::{Created, Hypermedia, Precondition, Relmap, Submission};
use serde::Deserialize;

#[derive(Clone, ToResource)]
#[relmap(type = "notes", href = "/notes/{id}", link(rel = "collection", href = "/notes"))]
#[relmap(form(input = NoteInput, name = "edit", title = "Edit", method = "PUT", prefill))]
#[relmap(form(name = "delete", title = "Delete", method = "DELETE"))]
struct Note {
    id: u64,
    #[relmap(title)]
    text: String,
    #[relmap(skip, version)]
    revision: u64,
}

#[derive(ToResource)]
#[relmap(form(input = NoteInput))]
struct NoteList;

#[derive(Deserialize, Form)]
#[form(name = "create", title = "Add a note", resource = Note)]
struct NoteInput {
    #[form(max_length = 280)]
    text: String,
}

#[derive(Default)]
struct Notes {
    last_id: u64,
    by_id: BTreeMap<u64, Note>,
}

type Shared = web::Data<Mutex<Notes>>;

fn lock(notes: &Shared) -> MutexGuard<'_, Notes> {
    notes.lock().unwrap_or_else(PoisonError::into_inner)
}

async fn list(notes: Shared) -> Hypermedia<Collection<Vec<Note>>> {
    Hypermedia(Collection::new(lock(&notes).by_id.values().cloned().collect()).with_head(NoteList))
}

async fn show(notes: Shared, id: web::Path<u64>) -> Result<Hypermedia<Note>, Problem> {
    lock(&notes).by_id.get(&id).cloned().map(Hypermedia).ok_or_else(Problem::not_found)
}

async fn create(notes: Shared, input: Submission<NoteInput>) -> Created<Note> {
    let mut notes = lock(&notes);
    notes.last_id += 1;
    let note = Note { id: notes.last_id, text: input.into_inner().text, revision: 1 };
    notes.by_id.insert(note.id, note.clone());
    Created(note)
}

/// The lock is held from the check to the change, as a transaction would be.
async fn replace(
    notes: Shared,
    id: web::Path<u64>,
    precondition: Precondition,
    input: Submission<NoteInput>,
) -> Result<Hypermedia<Note>, Problem> {
    let mut notes = lock(&notes);
    let note = notes.by_id.get_mut(&id).ok_or_else(Problem::not_found)?;
    precondition.required().check(note)?;
    note.text = input.into_inner().text;
    note.revision += 1;
    Ok(Hypermedia(note.clone()))
}

async fn delete(
    notes: Shared,
    id: web::Path<u64>,
    precondition: Precondition,
) -> Result<HttpResponse, Problem> {
    let mut notes = lock(&notes);
    precondition.check(notes.by_id.get(&id).ok_or_else(Problem::not_found)?)?;
    notes.by_id.remove(&id);
    Ok(HttpResponse::NoContent().finish())
}

/// Serves notes on 127.0.0.1.
#[derive(Parser)]
struct Arguments {
    /// The port; 0 picks a free one
    #[arg(long, default_value_t = 3000)]
    port: u16,
}

#[actix_web::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let runner = Runner::builder().etags().build()?;
    let notes = Shared::default();
    let app = move || {
        App::new()
            .app_data(notes.clone())
            .wrap(Relmap::new(runner.clone()).with_method_override())
            .service(web::redirect("/", "/notes"))
            .service(web::resource("/notes").get(list).post(create))
            .service(web::resource("/notes/{id}").get(show).put(replace).delete(delete))
    };
    let server = HttpServer::new(app).bind(("127.0.0.1", Arguments::parse().port))?;
    server.addrs().iter().for_each(|address| println!("Serving on http://{address}/notes"));
    Ok(server.run().await?)
}
