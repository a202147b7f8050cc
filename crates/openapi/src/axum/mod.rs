//! Routes for axum that describe themselves.
//!
//! Use [`ApiRouter`] and this module's [`get`], [`post`] and so on in place of axum's.

mod types;

use std::convert::Infallible;

use axum::Router;
use axum::handler::Handler;
use axum::routing::MethodRouter;
use relmap::Method;

use crate::table::{Operations, method_functions};
use crate::{DescribedHandler, Operation, Routes};

/// An axum `Router`, and the table of its routes.
#[derive(Debug, Clone)]
#[must_use]
pub struct ApiRouter<S = ()> {
    router: Router<S>,
    routes: Routes,
}

impl<S: Clone + Send + Sync + 'static> ApiRouter<S> {
    /// One with no routes.
    pub fn new() -> Self {
        Self { router: Router::new(), routes: Routes::default() }
    }

    /// As `Router::route`.
    ///
    /// # Panics
    /// As that does, when the path is malformed or overlaps another.
    #[track_caller]
    pub fn route(mut self, path: &str, methods: Methods<S>) -> Self {
        self.routes.add(path, methods.operations);
        Self { router: self.router.route(path, methods.router), ..self }
    }

    /// As `Router::nest`.
    ///
    /// # Panics
    /// As for [`route`](Self::route).
    #[track_caller]
    pub fn nest(mut self, prefix: &str, inner: Self) -> Self {
        self.routes.nest(prefix, inner.routes);
        Self { router: self.router.nest(prefix, inner.router), ..self }
    }

    /// As `Router::merge`.
    ///
    /// # Panics
    /// As for [`route`](Self::route).
    #[track_caller]
    pub fn merge(mut self, other: Self) -> Self {
        self.routes.0.extend(other.routes.0);
        Self { router: self.router.merge(other.router), ..self }
    }

    /// Says something of every route so far, such as a tag or a security scheme.
    pub fn describe(mut self, describe: impl Fn(&mut Operation) -> &mut Operation) -> Self {
        self.routes.describe_each(describe);
        self
    }

    /// Does anything else to the router: `.map(|router| router.layer(auth))`. Routes that this adds
    /// are not in the table.
    pub fn map<S2>(self, change: impl FnOnce(Router<S>) -> Router<S2>) -> ApiRouter<S2> {
        ApiRouter { router: change(self.router), routes: self.routes }
    }

    /// The table so far.
    pub fn routes(&self) -> &Routes {
        &self.routes
    }

    /// The router, to be served.
    pub fn into_router(self) -> Router<S> {
        self.router
    }
}

impl<S: Clone + Send + Sync + 'static> Default for ApiRouter<S> {
    fn default() -> Self {
        Self::new()
    }
}

/// The handlers of one path.
#[derive(Debug, Clone)]
#[must_use]
pub struct Methods<S = ()> {
    router: MethodRouter<S, Infallible>,
    operations: Operations,
}

impl<S: Clone + Send + Sync + 'static> Methods<S> {
    /// Says more of the method that was added last.
    pub fn describe(mut self, describe: impl FnOnce(&mut Operation) -> &mut Operation) -> Self {
        self.operations.last().map(describe);
        self
    }

    /// Does anything else to the methods so far: `.map(|methods| methods.layer(limit))`.
    pub fn map(self, change: impl FnOnce(MethodRouter<S>) -> MethodRouter<S>) -> Self {
        Self { router: change(self.router), ..self }
    }
}

macro_rules! methods {
    ($($name:ident $method:ident),*) => {$(
        #[doc = concat!("Routes a ", stringify!($method), " to `handler`.")]
        pub fn $name<H, T: 'static, S, Arguments>(handler: H) -> Methods<S>
        where
            H: Handler<T, S> + DescribedHandler<Arguments>,
            S: Clone + Send + Sync + 'static,
        {
            Methods { router: MethodRouter::new(), operations: Operations::default() }.$name(handler)
        }

        impl<S: Clone + Send + Sync + 'static> Methods<S> {
            #[doc = concat!("Routes a ", stringify!($method), " to `handler` too.")]
            ///
            /// # Panics
            /// As axum does, when the method has a handler already.
            #[track_caller]
            pub fn $name<H, T: 'static, Arguments>(mut self, handler: H) -> Self
            where
                H: Handler<T, S> + DescribedHandler<Arguments>,
            {
                self.operations.add::<H, Arguments>(Method::$method);
                Self { router: self.router.$name(handler), ..self }
            }
        }
    )*};
}

method_functions!(methods);
