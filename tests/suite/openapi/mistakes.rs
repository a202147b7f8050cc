//! What the table of routes and the document refuse or report.

use axum::extract::Path;
use relmap::Problem;
use relmap_axum::Hypermedia;
use relmap_openapi::OpenApi;
use relmap_openapi::axum::{ApiRouter, get};

use super::desk::{self, One, Reader};
use super::operations::options;
use crate::support::runner;

#[test]
fn an_href_or_an_action_that_no_route_serves_is_reported() {
    assert_eq!(desk::readers().routes().check(&runner()), Vec::<String>::new());

    let show = async |_: Path<(u32, u32)>| -> One<Reader> { Err(Problem::not_found()) };
    let api: ApiRouter = ApiRouter::new().route("/readers/{id}", get(show));
    insta::assert_debug_snapshot!(api.routes().check(&runner()));
}

#[test]
fn a_document_that_would_be_wrong_is_refused() {
    let refusal = |options: OpenApi, api: ApiRouter| {
        options.build(&runner(), api.routes()).unwrap_err().to_string()
    };
    let none = || get(async || Hypermedia(None::<Reader>)).describe(|it| it.id("same"));

    let unknown = refusal(options().only_formats(["hall"]), desk::readers());
    assert!(unknown.contains("no format is called `hall`; there are: hal,"), "{unknown}");
    let undeclared = refusal(OpenApi::new("Library", "1"), desk::readers());
    assert!(
        undeclared.contains("`POST /readers` needs the security scheme `staff`"),
        "{undeclared}"
    );
    let twice = refusal(options(), ApiRouter::new().route("/a", none()).route("/b", none()));
    assert!(twice.contains("two operations have the id `same`"), "{twice}");
}

#[test]
fn a_head_may_have_its_members_name() {
    #[derive(relmap::ToResource)]
    #[relmap(form(input = desk::ReaderInput))]
    struct Readers;

    let list =
        get(async || Hypermedia(relmap::Collection::new(Vec::<Reader>::new()).with_head(Readers)));
    let list = list.describe(|it| it.head::<Readers>()).post(async || ());
    assert_eq!(desk::readers().route("/new", list).routes().check(&runner()), Vec::<String>::new());
}
