//! Law 6: every response fits the schema of its route and media type.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use relmap::hal::Hal;
use relmap::{
    Case, Collection, Link, Linkage, MaybeLoaded, Paging, Policy, Problem, Request, Runner,
    RunnerBuilder, ToDocument, Violation,
};
use relmap_axum::Hypermedia;
use relmap_openapi::OpenApi;
use relmap_openapi::axum::{ApiRouter, Methods, get};
use serde_json::{Value, json};

use super::library::{self, Author, Blurb, Book, BookInput, Branch, Featured, Hit, Shelf};
use super::{Judge, document};
use crate::support::{absolute, extended, runner};

/// A route that is only described. The runner is given its values directly.
fn gives<T: ToDocument + Send + 'static>() -> Methods {
    get(async || Err::<Hypermedia<T>, _>(Problem::not_found()))
}

const LINKAGE: &str = "/books/{id}/relationships/loans";

fn api() -> ApiRouter {
    let shelf = gives::<Collection<Vec<Book>>>()
        .describe(|it| it.head::<Shelf>().paging(Paging::by_number()));
    ApiRouter::new()
        .route("/book", gives::<Book>())
        .route("/featured", gives::<Featured>())
        .route("/author", gives::<Option<Author>>())
        .route("/branch", gives::<Branch>())
        .route("/blurb", gives::<Blurb>())
        .route("/hit", gives::<Hit>())
        .route("/hits", gives::<Vec<Hit>>())
        .route("/shelf", shelf)
        .route("/pile", gives::<Collection<Vec<Author>>>())
        .route(LINKAGE, gives::<Linkage<Book>>())
        .route("/books/{id}/relationships/author", gives::<Linkage<Book>>())
}

struct Trial {
    runner: Runner,
    judge: Judge,
    random: TestRunner,
}

impl Trial {
    fn new(builder: RunnerBuilder, options: &OpenApi) -> Self {
        let runner = builder.build().unwrap();
        let judge = Judge::new(document(options, &runner, api().routes()));
        Self { runner, judge, random: TestRunner::deterministic() }
    }

    fn any<S: Strategy>(&mut self, strategy: S) -> S::Value {
        strategy.new_tree(&mut self.random).unwrap().current()
    }

    fn holds(&self, path: &str, query: &str, content: &impl ToDocument) {
        for accept in self.judge.json_types(path) {
            let response = self.runner.respond(
                content,
                &Request::new(format!("{}?{query}", path.replace("{id}", "1"))).accept(&accept),
            );
            assert!(response.status() < 500, "{path} as {accept}: {}", response.text());
            let verdict = self.judge.response(
                ("get", path),
                response.status(),
                response.content_type(),
                &response.json().unwrap(),
            );
            verdict.unwrap_or_else(|fault| panic!("{path}?{query} as {accept}: {fault}"));
        }
    }

    fn run(mut self, queries: &[&str]) {
        for query in queries.iter().cycle().take(12) {
            let (book, author, branch) = self.any((
                library::book(),
                proptest::option::of(library::author()),
                library::branch(),
            ));
            let (hit, hits, books) =
                self.any((library::hit(), vec(library::hit(), 0..4), vec(library::book(), 0..3)));
            self.holds("/book", query, &book);
            self.holds("/featured", query, &Featured { book: book.clone(), rank: 1 });
            self.holds("/author", "", &author);
            self.holds("/branch", "", &branch);
            self.holds("/blurb", "", &Blurb { short_text: "A tale".into() });
            self.holds("/hit", "", &hit);
            self.holds("/hits", query, &hits);
            let shelf =
                Shelf { shelf_name: "New".into(), keeper_ids: self.any(vec(1..4_u32, 0..3)) };
            let page =
                Paging::by_number().read(&Request::new("/?page[number]=2")).unwrap().with_total(99);
            self.holds(
                "/shelf",
                query,
                &Collection::new(books).with_head(shelf.clone()).with_page(page),
            );
            self.holds("/pile", "", &Collection::new(Vec::from_iter(author)).with_head(shelf));
            self.holds(
                "/books/{id}/relationships/author",
                "",
                &Linkage::new(book.clone(), "author"),
            );
            if matches!(book.loans, MaybeLoaded::Loaded(_)) {
                self.holds(
                    LINKAGE,
                    if query.is_empty() { "" } else { "include=loans" },
                    &Linkage::new(book, "loans"),
                );
            }
        }
        self.holds("/book", "", &Problem::not_found());
        self.holds("/book", "", &refusal(&self.runner));
    }
}

/// A problem with all that one can have.
fn refusal(runner: &Runner) -> Problem {
    let request = crate::support::sending(relmap::Method::PUT, "/books/1", "application/json");
    let refused = runner.submit::<BookInput, BookInput>(br#"{"binding":"glue"}"#, &request);
    let problem =
        refused.err().unwrap().with_id("e1").with_type_uri("/problems/glue").with_code("glue");
    problem
        .with_message("No glue.")
        .with_developer_message("Really.")
        .with_time("2030-01-01T00:00:00Z")
        .with_attribute("left", vec![1])
        .with_link(Link::new("about", "/help").with_title("Help"))
        .with_violation(Violation::parameter("q", "Too long."))
}

const INCLUDES: [&str; 4] =
    ["", "include=", "include=loans,author.books.loans,blurb", "include=author.mentor.mentor"];

fn options() -> OpenApi {
    OpenApi::new("Library", "1")
}

#[test]
fn every_response_fits_with_required_attributes() {
    Trial::new(Runner::builder(), &options().without_fields()).run(&INCLUDES);
}

#[test]
fn every_response_fits_under_any_selection() {
    let fields = [
        "fields[shelved_books]=",
        "fields[shelved_books]=price,author&fields[authors]=mentor",
        "include=nothing",
    ];
    Trial::new(absolute(), &options()).run(&[&INCLUDES[..], &fields].concat());
}

#[test]
fn every_response_fits_under_a_naming_policy() {
    let policy = Policy::new()
        .with_case(Case::Camel)
        .with_curie("lib", "http://x.test/rels/{rel}")
        .with_attribute_rename("siren", "main_title", "heading")
        .with_relation_rename("hal", "editors", "redactors");
    Trial::new(absolute().policy(policy), &options().without_fields()).run(&INCLUDES);
}

#[test]
fn every_response_fits_with_the_formats_options_and_a_hook() {
    let builder = Runner::builder()
        .format(extended())
        .format(Hal::new().with_plural_rel("collection").with_plural_rel("author"))
        .problems_as_resources()
        .after_map(|resource| {
            resource.attribute("stamp", 1).link(Link::new("help", "/help"));
            Ok(())
        });
    Trial::new(builder, &options().without_fields()).run(&INCLUDES);
}

/// Replaces each value that is `from`, and counts them.
fn spoil(value: &mut Value, from: &Value, to: &Value) -> usize {
    match value {
        same if same == from => {
            *same = to.clone();
            1
        }
        Value::Array(items) => items.iter_mut().map(|item| spoil(item, from, to)).sum(),
        Value::Object(members) => members.values_mut().map(|member| spoil(member, from, to)).sum(),
        _ => 0,
    }
}

#[test]
fn an_attribute_of_the_wrong_type_fails_in_every_format() {
    let mut trial = Trial::new(Runner::builder(), &options());
    let author = Author {
        full_name: "Spoil me".into(),
        books: Vec::new(),
        mentor: None,
        ..trial.any(library::author())
    };
    let types = trial.judge.json_types("/hits");
    assert!(types.len() >= 8, "{types:?}");
    for accept in types {
        let list = vec![author.clone()];
        for (path, response) in [
            ("/author", runner().respond(&author, &Request::new("/author").accept(&accept))),
            ("/pile", runner().respond(&list, &Request::new("/pile").accept(&accept))),
        ] {
            let mut body = response.json().unwrap();
            trial.judge.response(("get", path), 200, &accept, &body).unwrap();
            assert_eq!(spoil(&mut body, &json!("Spoil me"), &json!(5)), 1, "{accept}: {body}");
            assert!(
                trial.judge.response(("get", path), 200, &accept, &body).is_err(),
                "{path} as {accept}"
            );
        }
    }
}
