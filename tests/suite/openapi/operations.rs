//! What a document says of an operation, from its handler's types.

use actix_web::http::StatusCode;
use actix_web::{App, test as actix_test, web};
use relmap::{Case, Collection, Method, Policy, Problem, Runner};
use relmap_openapi::{OpenApi, Routes};
use serde_json::{Value, json};
use uuid::Uuid;

use super::desk::{self, Reader, ReaderChanges, ReaderInput};
use super::{Judge, document};
use crate::support::http::{MULTIPART, URLENCODED, multipart};
use crate::support::{keys, sending};

pub fn options() -> OpenApi {
    OpenApi::new("Library", "1")
        .security_scheme("staff", json!({"type": "http", "scheme": "bearer"}))
}

fn camel() -> Runner {
    Runner::builder().policy(Policy::new().with_case(Case::Camel)).etags().build().unwrap()
}

fn described(routes: &Routes) -> Value {
    document(&options().only_formats(["hal", "json-api"]), &camel(), routes)
}

fn whole() -> Value {
    described(desk::readers().merge(desk::others()).routes())
}

/// Each as `in name`, with a star if it is required.
fn parameters(operation: &Value) -> Vec<String> {
    let spell = |each: &Value| {
        let star = if each["required"] == true { "*" } else { "" };
        format!("{} {}{star}", each["in"].as_str().unwrap(), each["name"].as_str().unwrap())
    };
    operation["parameters"].as_array().unwrap().iter().map(spell).collect()
}

#[test]
fn the_document_is_always_the_same() {
    let build = || {
        let options = options().only_formats(["hal"]).without_fields();
        options.build(&camel(), desk::readers().routes()).unwrap().as_str().to_owned()
    };
    assert_eq!(build(), build());
    insta::assert_snapshot!(build());
}

#[test]
fn a_skipped_field_appears_nowhere() {
    let text = document(&options(), &camel(), desk::readers().routes()).to_string();
    assert!(text.contains("fullName") && text.contains("As on the card."));
    assert!(!text.to_lowercase().contains("passwordhash") && !text.contains("password_hash"));
}

#[test]
fn paths_and_queries_have_their_types() {
    let document = whole();
    let slip = &document["paths"]["/slips/{branch}/{number}"]["post"];
    assert_eq!(parameters(slip), ["path branch*", "path number*", "query copies*", "query wear"]);
    let schemas: Vec<&Value> = (0..4).map(|place| &slip["parameters"][place]["schema"]).collect();
    assert_eq!(
        json!(schemas),
        json!([
            {"type": "string"},
            {"type": "integer", "minimum": 0, "maximum": 65535},
            {"type": "integer", "minimum": 0, "maximum": 255},
            {"type": "string", "enum": ["New", "Worn"]},
        ])
    );
    assert_eq!(
        (&slip["operationId"], slip["responses"].get("202").is_some()),
        (&json!("print"), true)
    );

    let search = &document["paths"]["/search"]["get"];
    assert_eq!(parameters(search)[0], "query namePart*");
    assert_eq!(search["parameters"][0]["schema"]["minLength"], 2);
    assert_eq!(search.get("requestBody"), None);
}

#[test]
fn a_body_lists_the_encodings_that_can_carry_it() {
    let document = whole();
    let body = |path: &str, method: &str| &document["paths"][path][method]["requestBody"];

    let portrait = body("/portrait", "post");
    assert_eq!(keys(&portrait["content"]), ["multipart/form-data"]);
    let encoding = &portrait["content"]["multipart/form-data"]["encoding"];
    assert_eq!(*encoding, json!({"photo": {"contentType": "image/png"}}));

    let patch = body("/readers/{id}", "patch");
    assert!(patch["content"].get("application/merge-patch+json").is_some());
    assert_eq!(
        (patch.get("required"), &body("/readers", "post")["required"]),
        (None, &json!(true))
    );
    assert_eq!(
        body("/raw", "post")["content"]["application/json"]["schema"]["required"],
        json!(["copies"])
    );
}

#[test]
fn a_body_fits_its_schema_exactly_when_it_is_accepted() {
    let (runner, judge) = (camel(), Judge::new(whole()));
    let id = Uuid::from_u128(1).to_string();
    let sponsored = |kind: &str| {
        let sponsor = json!({"sponsor": {"data": {"type": kind, "id": id}}});
        json!({"data": {"type": "readers", "attributes": {"fullName": "A"}, "relationships": sponsor}})
    };
    let (plain, json_api) = ("application/json", "application/vnd.api+json");
    let created = [
        (plain, json!({"fullName": "A"}), true),
        (plain, json!({"fullName": "A", "marks": null, "sponsorId": id}), true),
        (
            plain,
            json!({"fullName": "A", "marks": ["Stamp", {"Tear": {"page": 1}}, {"Span": [1, 2]}]}),
            true,
        ),
        (plain, json!({"fullName": "A", "homeShelf": {"room_name": "Hall", "shelf": 9}}), true),
        (plain, json!({"fullName": "A", "homeShelf": {"room_name": "Hall", "shelf": 10}}), false),
        (
            plain,
            json!({"fullName": "A", "homeShelf": {"room_name": "Hall", "within": {"room_name": "x"}}}),
            false,
        ),
        (plain, json!({"fullName": "A", "marks": ["Stamp", "Stamp", "Stamp", "Stamp"]}), false),
        (plain, json!({"fullName": "A", "marks": ["Smudge"]}), false),
        (plain, json!({"fullName": "A", "sponsorId": "x"}), false),
        (plain, json!({"fullName": "A".repeat(81)}), false),
        (plain, json!({"fullName": ""}), false),
        (plain, json!({}), false),
        (json_api, sponsored("readers"), true),
        (json_api, sponsored("books"), false),
        (json_api, json!({"data": {"type": "readers", "attributes": {}}}), false),
    ];
    for (media_type, body, is_good) in created {
        let schema = &judge.document["paths"]["/readers"]["post"]["requestBody"]["content"]
            [media_type]["schema"];
        let request = sending(Method::POST, "/readers", media_type);
        let read = runner.submit::<ReaderInput, ReaderInput>(body.to_string().as_bytes(), &request);
        assert_eq!((judge.fits(schema, &body).is_ok(), read.is_ok()), (is_good, is_good), "{body}");
    }
    for (body, is_good) in [
        (json!({}), true),
        (json!({"nickname": null}), true),
        (json!({"fullName": null}), false),
        (json!({"fullName": ""}), false),
    ] {
        let schema = &judge.document["paths"]["/readers/{id}"]["patch"]["requestBody"]["content"]
            [plain]["schema"];
        let request = sending(Method::PATCH, "/readers/1", plain);
        let read =
            runner.submit::<ReaderChanges, ReaderChanges>(body.to_string().as_bytes(), &request);
        assert_eq!((judge.fits(schema, &body).is_ok(), read.is_ok()), (is_good, is_good), "{body}");
    }
}

#[test]
fn nested_values_are_read_as_the_form_encodings_describe_them() {
    let fields = [
        ("fullName", "A"),
        ("homeShelf", r#"{"room_name":"Hall"}"#),
        ("marks", r#"{"Note":"x"}"#),
        ("marks", "Stamp"),
    ];
    let urlencoded = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
    let names = fields.map(|(name, _)| format!("name=\"{name}\""));
    let parts: Vec<_> = names
        .iter()
        .zip(fields)
        .map(|(name, (_, value))| (name.as_str(), value.as_bytes()))
        .collect();
    for (media_type, body) in
        [(URLENCODED, urlencoded.into_bytes()), (MULTIPART, multipart(&parts))]
    {
        let request = sending(Method::POST, "/readers", media_type);
        let input = camel().submit::<ReaderInput, ReaderInput>(&body, &request).unwrap();
        assert_eq!(input.home_shelf.as_ref().unwrap().room_name, "Hall");
        assert_eq!(json!(input.marks), json!([{"Note": "x"}, "Stamp"]));
        assert_eq!((input.full_name.as_str(), input.sponsor_id), ("A", None));
    }
}

#[actix_web::test]
async fn actix_web_serves_and_describes_what_axum_does() {
    use relmap_actix::{Hypermedia, Listed, Precondition, Selected, Submission};
    use relmap_openapi::actix::{ApiRouter, get};

    fn gone<T>() -> Result<T, Problem> {
        Err(Problem::new(410))
    }
    let list = async |_: Listed<Reader>| gone::<Hypermedia<Collection<Vec<Reader>>>>();
    let show = async |_: web::Path<Uuid>, _: Selected<Reader>| gone::<Hypermedia<Reader>>();
    let change = async |_: web::Path<Uuid>, _: Precondition, _: Submission<ReaderChanges>| {
        gone::<Hypermedia<Reader>>()
    };
    let inner = ApiRouter::new()
        .route("/", get(list))
        .route("/{id:[0-9a-f-]{36}}", get(show))
        .route("/{id:[0-9a-f-]{36}}", relmap_openapi::actix::patch(change))
        .describe(|it| it.tag("Readers"));
    let api = ApiRouter::new().nest("/readers", inner);

    let (own, axum) = (described(api.routes()), described(desk::readers().routes()));
    for (path, method) in
        [("/readers", "get"), ("/readers/{id}", "get"), ("/readers/{id}", "patch")]
    {
        assert!(own["paths"][path][method].is_object());
        assert_eq!(own["paths"][path][method], axum["paths"][path][method], "{method} {path}");
    }

    let served = options().build(&camel(), api.routes()).unwrap();
    let api = api.route("/openapi.json", get(move || std::future::ready(served.clone())));
    let app =
        actix_test::init_service(App::new().wrap(relmap_actix::Relmap::new(camel())).service(api))
            .await;
    let one = format!("/readers/{}", Uuid::from_u128(1));
    for (request, status) in [
        (actix_test::TestRequest::get().uri("/readers"), StatusCode::GONE),
        (actix_test::TestRequest::get().uri(&one), StatusCode::GONE),
        (actix_test::TestRequest::patch().uri(&one), StatusCode::GONE),
        (actix_test::TestRequest::delete().uri(&one), StatusCode::METHOD_NOT_ALLOWED),
        (actix_test::TestRequest::get().uri("/openapi.json"), StatusCode::OK),
    ] {
        assert_eq!(actix_test::call_service(&app, request.to_request()).await.status(), status);
    }
}
