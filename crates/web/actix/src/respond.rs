//! The responders only carry their value to the middleware.

use actix_web::body::BoxBody;
use actix_web::http::StatusCode;
use actix_web::{HttpMessage, HttpRequest, HttpResponse, Responder};
use relmap::__private::web::{Deferred, Exchange, missing_layer};
use relmap::ToDocument;

use crate::{Created, Hypermedia, Streamed};

const REMEDY: &str = "`.wrap(Relmap::new(runner))` to the app";

fn carry(status: StatusCode, deferred: Deferred, request: &HttpRequest) -> HttpResponse {
    if !request.extensions().contains::<Exchange>() {
        return HttpResponse::InternalServerError()
            .content_type("text/plain; charset=utf-8")
            .body(missing_layer(REMEDY));
    }
    let mut response = HttpResponse::new(status);
    response.extensions_mut().insert(deferred);
    response
}

impl<T: ToDocument + Send + 'static> Responder for Hypermedia<T> {
    type Body = BoxBody;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse {
        carry(StatusCode::OK, Deferred::whole(self.0), request)
    }
}

impl<T: ToDocument + Send + 'static> Responder for Created<T> {
    type Body = BoxBody;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse {
        carry(StatusCode::CREATED, Deferred::whole(self.0), request)
    }
}

impl Responder for Streamed {
    type Body = BoxBody;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse {
        carry(StatusCode::OK, self.0, request)
    }
}
