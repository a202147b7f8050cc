//! Serves an OpenAPI document at `/openapi.json`, Hydra's at `/vocab`, and Swagger UI at `/docs` with
//! no outside assets.

use std::io::{Cursor, Read};

use axum::Extension;
use axum::extract::Path;
use axum::http::{HeaderName, header};
use relmap::Problem;
use relmap::json_ld::JsonLd;
use relmap_openapi::axum::{ApiRouter, get};
use relmap_openapi::{ApiDocument, HydraDocument, Operation};
use utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED;
use zip::ZipArchive;

/// Swagger UI sets styles on its elements, and has its icons as `data:` URLs.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

const VOCABULARY: &str = "/vocab";

type File = ([(HeaderName, &'static str); 2], Vec<u8>);

/// JSON-LD whose responses lead to the Hydra document.
pub fn json_ld() -> JsonLd {
    JsonLd::new().with_documentation(VOCABULARY)
}

/// The routes. The documents describe the finished table, so they get each as an `Extension`.
pub fn routes<S: Clone + Send + Sync + 'static>() -> ApiRouter<S> {
    ApiRouter::new()
        .route("/openapi.json", get(async |Extension(document): Extension<ApiDocument>| document))
        .route(VOCABULARY, get(async |Extension(document): Extension<HydraDocument>| document))
        .route("/docs", get(async || file("text/html; charset=utf-8", include_str!("page.html"))))
        .route("/docs/{name}", get(asset))
        .describe(Operation::hidden)
}

async fn asset(Path(name): Path<String>) -> Result<File, Problem> {
    match name.as_str() {
        "start.js" => Ok(file("text/javascript", include_str!("start.js"))),
        "swagger-ui-bundle.js" => Ok(file("text/javascript; charset=utf-8", unpack(&name)?)),
        "swagger-ui.css" => Ok(file("text/css; charset=utf-8", unpack(&name)?)),
        _ => Err(Problem::not_found()),
    }
}

fn file(content_type: &'static str, bytes: impl Into<Vec<u8>>) -> File {
    (
        [(header::CONTENT_TYPE, content_type), (header::CONTENT_SECURITY_POLICY, POLICY)],
        bytes.into(),
    )
}

fn unpack(name: &str) -> Result<Vec<u8>, Problem> {
    let mut archive =
        ZipArchive::new(Cursor::new(SWAGGER_UI_VENDORED)).map_err(Problem::internal)?;
    let ending = format!("/dist/{name}");
    let is_wanted = |place: &usize| {
        archive
            .name_for_index(*place)
            .is_some_and(|path| path.is_ok_and(|path| path.ends_with(&ending)))
    };
    let place = (0..archive.len()).find(is_wanted).ok_or_else(Problem::not_found)?;
    let mut bytes = Vec::new();
    archive
        .by_index(place)
        .map_err(Problem::internal)?
        .read_to_end(&mut bytes)
        .map_err(Problem::internal)?;
    Ok(bytes)
}
