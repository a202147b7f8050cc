//! [`Submission`] is no extractor. A framework would only say that the handler is none, so these
//! impls exist to stop the build with the remedy.

use relmap_core::Problem;

use crate::Submission;

#[cfg(feature = "__axum")]
#[doc(hidden)]
impl<S: Send + Sync, T, F> axum_core::extract::FromRequest<S> for Submission<T, F> {
    type Rejection = Problem;

    async fn from_request(_: axum_core::extract::Request, _: &S) -> Result<Self, Problem> {
        const { panic!("in a handler, take `relmap_axum::Submission` and not `relmap::Submission`") }
    }
}

#[cfg(feature = "__actix")]
#[doc(hidden)]
impl<T, F> actix_web::FromRequest for Submission<T, F> {
    type Error = Problem;
    type Future = std::future::Ready<Result<Self, Problem>>;

    fn from_request(_: &actix_web::HttpRequest, _: &mut actix_web::dev::Payload) -> Self::Future {
        const { panic!("in a handler, take `relmap_actix::Submission` and not `relmap::Submission`") }
    }
}
