//! The document as a handler's answer.

use super::HydraDocument;
use crate::{DescribeOutput, Operation, Schema};

const MEDIA_TYPE: &str = "application/ld+json";

impl DescribeOutput for HydraDocument {
    fn describe(operation: &mut Operation) {
        operation.content(200, MEDIA_TYPE, Schema::object());
    }
}

#[cfg(feature = "axum")]
impl axum::response::IntoResponse for HydraDocument {
    fn into_response(self) -> axum::response::Response {
        let headers = [(axum::http::header::CONTENT_TYPE, MEDIA_TYPE)];
        (headers, bytes::Bytes::from_owner(self)).into_response()
    }
}

#[cfg(feature = "actix")]
impl actix_web::Responder for HydraDocument {
    type Body = actix_web::body::BoxBody;

    fn respond_to(self, _: &actix_web::HttpRequest) -> actix_web::HttpResponse {
        actix_web::HttpResponse::Ok().content_type(MEDIA_TYPE).body(bytes::Bytes::from_owner(self))
    }
}
