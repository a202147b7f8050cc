//! Hydra's `ApiDocumentation`.

use axum::response::NoContent;
use chrono::NaiveDate;
use relmap::json_ld::JsonLd;
use relmap::{Choices, Form, RunnerBuilder, ToResource};
use relmap_axum::{Created, Hypermedia, Submission};
use relmap_openapi::HydraDocument;
use relmap_openapi::axum::{ApiRouter, get};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::*;
use crate::support::http::Server;

#[derive(ToResource)]
#[relmap(type = "desk", href = "/")]
#[relmap(link(rel = "loans", href = "/loans"), link(rel = "help", href = "/help"))]
struct Desk;

/// A book that is out.
#[derive(ToResource)]
#[relmap(type = "book_loans", id = "{card}-{number}", href = "/cards/{card}/loans/{number}")]
#[relmap(link(rel = "collection", href = "/loans"))]
struct Loan {
    card: Uuid,
    number: u8,
    /// When it must be back.
    due_on: Option<NaiveDate>,
    late_fee: Decimal,
    state: State,
    notes: Vec<String>,
    #[relmap(has_one, key_of = Member)]
    lent_to_id: u32,
}

#[derive(Clone, Copy, Serialize, Deserialize, Choices)]
enum State {
    Open,
}

#[derive(ToResource)]
#[relmap(type = "members", href = "/members/{id}", link(rel = "collection", href = "/members"))]
struct Member {
    id: u32,
    /// A loan has an integer of this name.
    number: String,
}

#[derive(Deserialize, Form)]
struct LoanInput {
    due_on: Option<NaiveDate>,
    pin_code: String,
    #[form(relation = Member)]
    lent_to_id: u32,
}

fn loan() -> Loan {
    let (card, late_fee, notes) = (Uuid::nil(), Decimal::ONE, vec!["Torn".into()]);
    let due_on = "2030-01-31".parse().ok();
    Loan { card, number: 1, due_on, late_fee, state: State::Open, notes, lent_to_id: 7 }
}

fn api() -> ApiRouter {
    let loans = get(async || Hypermedia(vec![loan()]))
        .post(async |_: Submission<LoanInput>| Created(loan()))
        .describe(|it| it.summary("Lend").response(409, "It is out."));
    let one = get(async || Ok::<_, Problem>(Hypermedia(loan())))
        .delete(async || NoContent)
        .put(async || NoContent)
        .describe(|it| it.hidden());
    ApiRouter::new()
        .route("/", get(async || Hypermedia(Desk)))
        .route("/help", get(async || "Ask."))
        .route("/loans", loans)
        .route("/cards/{a}/loans/{b}", one)
        .route("/members", get(async || Hypermedia(Vec::<Member>::new())))
}

fn documented(url: &'static str) -> RunnerBuilder {
    let policy = Policy::new().with_case(Case::Camel);
    Runner::builder().policy(policy).format(JsonLd::new().with_documentation(url))
}

pub fn library() -> HydraDocument {
    let runner = documented("/docs/vocab").build().unwrap();
    HydraDocument::new("Library", "/", &runner, api().routes()).unwrap()
}

fn class(iri: &str) -> Value {
    let document = checks::strict_json(library().as_str()).unwrap();
    let mut classes = document["hydra:supportedClass"].as_array().unwrap().iter();
    classes.find(|class| class["@id"] == iri).unwrap_or_else(|| panic!("{iri}: {document}")).clone()
}

/// Each as its IRI, its range, and the first letters of what holds of it.
fn properties(class: &Value) -> Vec<String> {
    let line = |own: &Value| {
        let flags = [("readable", "r"), ("writable", "w"), ("required", "!")];
        let flags =
            flags.map(|(name, sign)| if own[format!("hydra:{name}")] == true { sign } else { "" });
        let property = &own["hydra:property"];
        let range = property["rdfs:range"].get(0).unwrap_or(&property["rdfs:range"]);
        let range = range["@id"].as_str().unwrap_or("-");
        format!("{} {range} {}", property["@id"].as_str().unwrap(), flags.concat())
    };
    class["hydra:supportedProperty"].as_array().unwrap().iter().map(line).collect()
}

fn operations(holder: &Value) -> Value {
    let row = |it: &Value| {
        json!([
            it["hydra:method"],
            it["hydra:title"],
            it["hydra:expects"]["@id"],
            it["hydra:returns"]["@id"]
        ])
    };
    holder["hydra:supportedOperation"].as_array().unwrap().iter().map(row).collect()
}

#[test]
fn a_class_has_its_properties_and_the_operations_at_its_url() {
    let loans = class("#classes/bookLoans");
    assert_eq!(loans["hydra:description"], "A book that is out.");
    assert_eq!(
        properties(&loans),
        [
            "#card xsd:string r",
            "#number - r",
            "#dueOn xsd:date rw",
            "#lateFee xsd:decimal r",
            "#state xsd:string r",
            "#notes rdf:List r",
            "#lentTo #classes/members rw!",
            "iana:collection - r",
            "#pinCode xsd:string w!",
        ]
    );
    assert_eq!(loans["hydra:supportedProperty"][2]["hydra:description"], "When it must be back.");
    assert_eq!(
        operations(&loans),
        json!([
            ["GET", "GET /cards/{a}/loans/{b}", null, "#classes/bookLoans"],
            ["DELETE", "DELETE /cards/{a}/loans/{b}", null, "owl:Nothing"],
        ])
    );
    // A member's `collection` takes no POST, so the property itself cannot say that this one does.
    let collection = &loans["hydra:supportedProperty"][7];
    assert_eq!(operations(collection)[1][0], "POST");
    assert_eq!(collection["hydra:property"].get("hydra:supportedOperation"), None);
}

#[test]
fn the_entry_point_leads_to_the_collections() {
    let document = checks::strict_json(library().as_str()).unwrap();
    assert_eq!(document["hydra:entrypoint"], json!({"@id": "../"}));
    let desk = class("#classes/desk");
    assert_eq!(properties(&desk), ["#rels/loans hydra:Collection r"]);
    assert_eq!(
        operations(&desk["hydra:supportedProperty"][0]["hydra:property"]),
        json!([
            ["GET", "GET /loans", null, "hydra:Collection"],
            ["POST", "Lend", "#inputs/LoanInput", "#classes/bookLoans"],
        ])
    );
}

#[test]
fn the_names_are_those_that_are_written_and_read() {
    let runner = documented("/vocab").build().unwrap();
    for (document, iri) in [
        (written(&runner, &loan(), JSON_LD), "#classes/bookLoans"),
        (written(&runner, &Desk, JSON_LD), "#classes/desk"),
    ] {
        assert_eq!(document["@type"], iri[1..]);
        for line in properties(&class(iri))
            .iter()
            .filter(|line| line.contains(" r") && !line.ends_with(" w!"))
        {
            let key = line.split(' ').next().unwrap().trim_start_matches('#');
            assert!(document.get(key).is_some(), "{key} in {document}");
        }
    }
    assert_eq!(
        properties(&class("#inputs/LoanInput")),
        ["#dueOn xsd:date w", "#pinCode xsd:string w!", "#lentTo #classes/members w!"]
    );
    let body = json!({"dueOn": null, "pinCode": "1", "lentTo": "/members/7"});
    let input = put::<LoanInput>(&runner, JSON_LD, &body).unwrap();
    assert_eq!((input.due_on, &*input.pin_code, input.lent_to_id), (None, "1", 7));
}

#[test]
fn a_document_that_no_client_could_use_is_refused() {
    let error = |runner: &Runner, entry_point| {
        HydraDocument::new("Library", entry_point, runner, api().routes()).unwrap_err().to_string()
    };
    assert!(error(&runner(), "/").contains("with_documentation"));
    for path in ["/loans", "/help", "/nowhere"] {
        let error = error(&documented("/vocab").build().unwrap(), path);
        assert!(error.contains(&format!("`GET {path}`")), "{error}");
    }
}

#[test]
fn the_music_store_announces_and_serves_its_own() {
    let store = Server::store(music_store::Store::sample().unwrap());
    let rel = "http://www.w3.org/ns/hydra/core#apiDocumentation";
    assert_eq!(
        store.get("/", JSON_LD).header("link"),
        format!("<{}/vocab>; rel=\"{rel}\"", store.url)
    );
    let answer = store.get("/vocab", JSON_LD);
    assert_eq!(answer.header("content-type"), JSON_LD);
    assert_eq!(answer.json()["hydra:entrypoint"], json!({"@id": "./"}));
}

#[test]
fn a_trusted_host_makes_the_link_absolute() {
    let server = Server::axum(|_| {
        let (runner, api) =
            (documented("/vocab").trust(relmap::Trust::Host).build().unwrap(), api());
        let hydra = HydraDocument::new("Library", "/", &runner, api.routes()).unwrap();
        let router = api.into_router().route("/vocab", axum::routing::get(async move || hydra));
        router.layer(relmap_axum::RelmapLayer::new(runner))
    });
    let link = server.get("/loans", JSON_LD).header("link");
    assert!(link.starts_with(&format!("<{}/vocab>", server.url)), "{link}");
    assert_eq!(server.get("/vocab", JSON_LD).json()["hydra:title"], "Library");
}

#[actix_web::test]
async fn actix_serves_the_document() {
    use actix_web::{App, test, web};

    let app =
        test::init_service(App::new().route("/vocab", web::get().to(async || library()))).await;
    let answer =
        test::call_service(&app, test::TestRequest::get().uri("/vocab").to_request()).await;
    assert_eq!(answer.headers().get("content-type").unwrap(), JSON_LD);
    assert_eq!(test::read_body(answer).await, library().as_str());
}
