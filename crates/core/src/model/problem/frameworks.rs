//! Lets a handler return `Err(problem)`. The response only carries the problem to the glue crate's
//! layer, which knows the request and writes it. These bodies are seen when that layer is missing.

#[cfg(feature = "__axum")]
impl axum_core::response::IntoResponse for super::Problem {
    fn into_response(self) -> axum_core::response::Response {
        let status = http::StatusCode::from_u16(self.status())
            .unwrap_or(http::StatusCode::INTERNAL_SERVER_ERROR);
        let text = format!(
            "{self}\n\nrelmap: to negotiate this problem, add `.layer(RelmapLayer::new(runner))` after the routes.\n"
        );
        let mut response = (status, text).into_response();
        response.extensions_mut().insert(self);
        response
    }
}

#[cfg(feature = "__actix")]
impl actix_web::ResponseError for super::Problem {
    fn status_code(&self) -> actix_web::http::StatusCode {
        use actix_web::http::StatusCode;
        StatusCode::from_u16(self.status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    fn error_response(&self) -> actix_web::HttpResponse {
        let text = format!(
            "{self}\n\nrelmap: to negotiate this problem, add `.wrap(Relmap::new(runner))` to the app.\n"
        );
        let mut response = actix_web::HttpResponse::build(self.status_code());
        response.extensions_mut().insert(self.clone());
        response.content_type("text/plain; charset=utf-8").body(text)
    }
}
