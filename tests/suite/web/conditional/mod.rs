//! Entity tags and preconditions.

mod actix_app;
mod axum_app;
mod cases;
mod store;

use std::collections::BTreeMap;

use relmap::{Form, Problem, Request, Runner, ToResource};

use crate::support::fixtures::post;
use crate::support::{JSON_API, runner};

#[derive(Clone, ToResource)]
#[relmap(type = "notes", href = "/notes/{id}")]
#[relmap(form(input = NoteInput, name = "edit", method = "PUT", prefill))]
struct Note {
    id: u64,
    text: String,
    #[relmap(skip, version)]
    revision: u64,
}

#[derive(serde::Deserialize, Form)]
struct NoteInput {
    #[form(max_length = 20)]
    text: String,
}

struct Notes(BTreeMap<u64, Note>);

impl Notes {
    fn new() -> Self {
        let mut notes = Self(BTreeMap::new());
        notes.put(1, "First");
        notes
    }

    fn get(&self, id: u64) -> Result<Note, Problem> {
        self.0.get(&id).cloned().ok_or_else(Problem::not_found)
    }

    fn put(&mut self, id: u64, text: &str) -> Note {
        let revision = self.0.get(&id).map_or(1, |old| old.revision + 1);
        let note = Note { id, text: text.into(), revision };
        self.0.insert(id, note.clone());
        note
    }
}

fn tagging() -> Runner {
    Runner::builder().etags().build().unwrap()
}

super::on_both!(
    cases: each_representation_has_its_own_tag,
    a_known_tag_is_a_304,
    a_read_honours_if_match,
    only_whole_successes_are_tagged,
    a_tag_from_any_representation_guards_a_write,
    if_match_is_compared_strongly,
    if_none_match_guards_a_write,
    a_precondition_can_be_required,
    a_resource_without_a_version_is_not_written,
    a_browser_keeps_its_input,
    of_twenty_writers_one_wins
);

fn tag(response: &relmap::Response) -> Option<&str> {
    response.headers().find(|(name, _)| *name == "etag").map(|(_, tag)| tag)
}

/// Clients hold on to tags across restarts and upgrades, so how they are made must not drift.
#[test]
fn a_tag_depends_on_nothing_but_the_representation() {
    let note = Notes::new().get(1).unwrap();
    let response = tagging().respond(&note, &Request::new("/notes/1"));
    assert_eq!(tag(&response), Some(r#""65cd25028f98f158-3beaf59a9f82c331c17eb30eb608a3b7""#));
}

#[test]
fn a_runner_alone_answers_304_only_when_asked_to() {
    let request = Request::new("/").accept(JSON_API);
    let first = tagging().respond(&post(1), &request);
    let request = request.with_header("if-none-match", tag(&first).unwrap());
    let second = tagging().respond(&post(1), &request);
    assert_eq!((second.status(), tag(&second), second.body()), (304, tag(&first), &[][..]));
    assert_eq!(tagging().respond(&post(2), &request).status(), 200);
    let untagged = runner().respond(&post(1), &request);
    assert_eq!((untagged.status(), tag(&untagged)), (200, None));
}

#[test]
fn a_tag_covers_what_a_hook_made_of_the_body() {
    let hooked =
        Runner::builder().etags().after_format(|response, _| response.body_mut().push(b'\n'));
    let request = Request::new("/");
    assert_ne!(
        tag(&hooked.build().unwrap().respond(&post(1), &request)),
        tag(&tagging().respond(&post(1), &request))
    );
}
