//! actix-web's own extractors and responders.

use std::pin::Pin;

use actix_web::body::BoxBody;
use actix_web::dev::{ConnectionInfo, Payload, PeerAddr};
use actix_web::http::header::ContentType;
use actix_web::http::{Method, StatusCode, Uri};
use actix_web::web::{self, Bytes, Data, Form, Header, Html, Json, Path, Query, ReqData, ThinData};
use actix_web::{CustomizeResponder, Either, FromRequest, HttpRequest, HttpResponse, Responder};
use relmap::Encoding;
use serde::de::DeserializeOwned;

use crate::table::{Content, describe_extractors, describe_glue, describe_outputs};
use crate::{ApiDocument, DescribeInput, DescribeOutput, Operation, Presence, Schema, Undescribed};

describe_glue!(relmap_actix);
describe_extractors!();

impl<T: ?Sized> DescribeInput for Data<T> {}
impl<T: Clone> DescribeInput for ReqData<T> {}
impl<T> DescribeInput for ThinData<T> {}
impl DescribeInput for ConnectionInfo {}
impl DescribeInput for HttpRequest {}
impl DescribeInput for Method {}
impl DescribeInput for PeerAddr {}
impl DescribeInput for Uri {}
impl DescribeInput for web::Payload {}

impl<T: actix_web::http::header::Header> DescribeInput for Header<T> {
    fn describe(operation: &mut Operation) {
        operation.header(T::name().as_str(), Schema::string(), Presence::Always);
    }
}

describe_outputs! {
    [B] HttpResponse<B> => None, Content::Unknown;
    [T] Json<T> => Some(200), Content::other(Encoding::Json.media_type(), Schema::any());
    [] Html => Some(200), Content::other("text/html", Schema::string());
    [] web::Redirect => Some(307), Content::Empty;
}

impl DescribeOutput for actix_web::Error {}

impl<R: DescribeOutput> DescribeOutput for Option<R> {
    fn describe(operation: &mut Operation) {
        R::describe(operation);
        operation.response(404, "There is no such resource.");
    }
}

impl<L: DescribeOutput, R: DescribeOutput> DescribeOutput for Either<L, R> {
    fn describe(operation: &mut Operation) {
        L::describe(operation);
        R::describe(operation);
    }
}

impl<R: DescribeOutput> DescribeOutput for CustomizeResponder<R> {
    fn describe(operation: &mut Operation) {
        operation.gives_any_status::<R>();
    }
}

impl<R: DescribeOutput> DescribeOutput for (R, StatusCode) {
    fn describe(operation: &mut Operation) {
        operation.gives_any_status::<R>();
    }
}

impl<T: FromRequest<Future: 'static> + 'static> FromRequest for Undescribed<T> {
    type Error = T::Error;
    type Future = Pin<Box<dyn Future<Output = Result<Self, T::Error>>>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let inner = T::from_request(request, payload);
        Box::pin(async { inner.await.map(Self) })
    }
}

impl<T: Responder> Responder for Undescribed<T> {
    type Body = T::Body;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse<T::Body> {
        self.0.respond_to(request)
    }
}

impl Responder for ApiDocument {
    type Body = BoxBody;

    fn respond_to(self, _: &HttpRequest) -> HttpResponse {
        HttpResponse::Ok().content_type(ContentType::json()).body(Bytes::from_owner(self))
    }
}
