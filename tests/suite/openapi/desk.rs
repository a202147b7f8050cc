//! The library's routes, with one of everything that a handler can take and give.

use axum::extract::{FromRequestParts, Path, Query};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::NoContent;
use relmap::{Collection, Columns, Form, Patch, Problem, ToResource, Upload};
use relmap_axum::{Created, Hypermedia, Listed, Precondition, Selected, Submission};
use relmap_openapi::axum::{ApiRouter, get, post};
use relmap_openapi::{DescribeInput, Operation};
use serde::Deserialize;
use uuid::Uuid;

use super::library::{Mark, Place, Wear};

/// Someone who may borrow.
#[derive(ToResource, Columns)]
#[relmap(type = "readers", href = "/readers/{id}")]
#[relmap(link(rel = "collection", href = "/readers"))]
#[relmap(form(input = ReaderChanges, name = "edit"), form(name = "remove", method = "DELETE"))]
pub struct Reader {
    pub id: Uuid,
    /// As on the card.
    #[list(sort, filter = "contains")]
    pub full_name: String,
    #[relmap(skip)]
    #[expect(dead_code, reason = "no document may show it")]
    pub password_hash: String,
    #[relmap(has_one)]
    pub sponsor: Option<Box<Reader>>,
}

/// What a new reader tells us.
#[derive(Debug, Deserialize, Form)]
#[form(resource = Reader)]
pub struct ReaderInput {
    #[form(max_length = 80)]
    pub full_name: String,
    pub home_shelf: Option<Place>,
    #[form(max_items = 3)]
    pub marks: Vec<Mark>,
    #[form(relation = Reader)]
    pub sponsor_id: Option<Uuid>,
}

#[derive(Debug, Deserialize, Form)]
#[form(method = "PATCH", resource = Reader)]
#[expect(dead_code, reason = "it is only described")]
pub struct ReaderChanges {
    #[form(required)]
    full_name: Option<String>,
    nickname: Patch<String>,
}

#[derive(Deserialize, Form)]
#[expect(dead_code, reason = "it is only described")]
pub struct Portrait {
    #[form(accept = "image/png,.jpg")]
    photo: Upload,
    caption: Option<String>,
}

#[derive(Deserialize, Form)]
#[form(method = "GET")]
#[expect(dead_code, reason = "it is only described")]
pub struct Search {
    #[form(min_length = 2)]
    name_part: String,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "it is only described")]
pub struct Options {
    #[serde(alias = "n")]
    copies: u8,
    wear: Option<Wear>,
}

/// An application's own extractor.
pub struct Librarian;

impl<S: Sync> FromRequestParts<S> for Librarian {
    type Rejection = Problem;

    async fn from_request_parts(_: &mut Parts, _: &S) -> Result<Self, Problem> {
        Ok(Self)
    }
}

impl DescribeInput for Librarian {
    fn describe(operation: &mut Operation) {
        operation.security("staff", &[]);
    }
}

pub type One<T> = Result<Hypermedia<T>, Problem>;

fn gone<T>() -> Result<T, Problem> {
    Err(Problem::not_found())
}

pub fn readers() -> ApiRouter {
    let list = async |_: Listed<Reader>| gone::<Hypermedia<Collection<Vec<Reader>>>>();
    let create = async |_: Librarian, _: Submission<ReaderInput>| gone::<Created<Reader>>();
    let show = async |_: Path<Uuid>, _: Selected<Reader>| gone::<Hypermedia<Reader>>();
    let change = async |_: Path<Uuid>, _: Precondition, _: Submission<ReaderChanges>| {
        gone::<Hypermedia<Reader>>()
    };
    let remove = async |_: Path<Uuid>| NoContent;
    let inner = ApiRouter::new()
        .route(
            "/",
            get(list)
                .post(create)
                .describe(|it| it.summary("Enrol").response(409, "Enrolled before.")),
        )
        .route("/{id}", get(show).patch(change).delete(remove))
        .describe(|it| it.tag("Readers"));
    ApiRouter::new().nest("/readers", inner)
}

pub fn others() -> ApiRouter {
    let slip = async |_: Path<(String, u16)>, _: Query<Options>| StatusCode::ACCEPTED;
    ApiRouter::new()
        .route("/slips/{branch}/{number}", post(slip).describe(|it| it.status(202).id("print")))
        .route("/portrait", post(async |_: Submission<Portrait>| NoContent))
        .route("/search", get(async |_: Submission<Search>| gone::<Hypermedia<Vec<Reader>>>()))
        .route("/raw", post(async |_: Submission<Options, ()>| NoContent))
}
