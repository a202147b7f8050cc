//! Routes for actix-web that describe themselves.
//!
//! An [`ApiRouter`] is a service of an `App` or a `Scope`. Give it this module's [`get`], [`post`] and
//! so on.

mod types;

use std::fmt;

use actix_web::dev::{AppService, HttpServiceFactory};
use actix_web::{FromRequest, Handler, Resource, Responder, Route, web};
use indexmap::IndexMap;
use relmap::Method;

use crate::table::{Operations, method_functions};
use crate::{DescribedHandler, Operation, Routes};

type Setting = Box<dyn FnOnce(Resource) -> Resource>;

/// Resources of actix-web, and the table of their routes.
#[derive(Default)]
#[must_use]
pub struct ApiRouter {
    /// By path: of two resources with one path, actix-web would only ever try the first.
    resources: IndexMap<String, Vec<Setting>>,
    routes: Routes,
}

impl ApiRouter {
    /// One with no routes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Serves `path`. As in actix-web, the first path that matches a request is taken.
    pub fn route(mut self, path: &str, methods: Methods) -> Self {
        self.routes.add(path, methods.operations);
        let add = |route: Route| -> Setting { Box::new(|resource| resource.route(route)) };
        let settings = self.resources.entry(path.to_owned()).or_default();
        settings.extend(methods.routes.into_iter().map(add).chain(methods.data));
        self
    }

    /// Serves the routes of `inner` below `prefix`, and its `/` at `prefix` itself.
    pub fn nest(mut self, prefix: &str, inner: Self) -> Self {
        self.routes.nest(prefix, inner.routes);
        for (path, settings) in inner.resources {
            let path = match path.trim_start_matches('/') {
                "" => prefix.to_owned(),
                rest => format!("{}/{rest}", prefix.trim_end_matches('/')),
            };
            self.resources.entry(path).or_default().extend(settings);
        }
        self
    }

    /// Serves the routes of `other` too.
    pub fn merge(mut self, other: Self) -> Self {
        self.routes.0.extend(other.routes.0);
        for (path, settings) in other.resources {
            self.resources.entry(path).or_default().extend(settings);
        }
        self
    }

    /// Says something of every route so far, such as a tag or a security scheme.
    pub fn describe(mut self, describe: impl Fn(&mut Operation) -> &mut Operation) -> Self {
        self.routes.describe_each(describe);
        self
    }

    /// The table so far.
    pub fn routes(&self) -> &Routes {
        &self.routes
    }
}

impl HttpServiceFactory for ApiRouter {
    fn register(self, config: &mut AppService) {
        for (path, settings) in self.resources {
            settings
                .into_iter()
                .fold(web::resource(path), |resource, set| set(resource))
                .register(config);
        }
    }
}

impl fmt::Debug for ApiRouter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ApiRouter").field("routes", &self.routes).finish_non_exhaustive()
    }
}

/// The handlers of one path.
#[must_use]
pub struct Methods {
    routes: Vec<Route>,
    data: Vec<Setting>,
    operations: Operations,
}

impl Methods {
    /// Says more of the method that was added last.
    pub fn describe(mut self, describe: impl FnOnce(&mut Operation) -> &mut Operation) -> Self {
        self.operations.last().map(describe);
        self
    }

    /// Does anything else to each route so far: `.map(|route| route.wrap(auth()))`.
    pub fn map(self, change: impl FnMut(Route) -> Route) -> Self {
        Self { routes: self.routes.into_iter().map(change).collect(), ..self }
    }

    /// As `Resource::app_data`, which is how a path gets its own `BodyLimits`.
    pub fn app_data(mut self, data: impl Sized + 'static) -> Self {
        self.data.push(Box::new(|resource| resource.app_data(data)));
        self
    }
}

impl fmt::Debug for Methods {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Methods").field("operations", &self.operations).finish_non_exhaustive()
    }
}

macro_rules! methods {
    ($($name:ident $method:ident),*) => {$(
        #[doc = concat!("Routes a ", stringify!($method), " to `handler`.")]
        pub fn $name<H, Arguments: FromRequest + 'static>(handler: H) -> Methods
        where
            H: Handler<Arguments, Output: Responder + 'static> + DescribedHandler<Arguments>,
        {
            Methods { routes: Vec::new(), data: Vec::new(), operations: Operations::default() }.$name(handler)
        }

        impl Methods {
            #[doc = concat!("Routes a ", stringify!($method), " to `handler` too.")]
            pub fn $name<H, Arguments: FromRequest + 'static>(mut self, handler: H) -> Self
            where
                H: Handler<Arguments, Output: Responder + 'static> + DescribedHandler<Arguments>,
            {
                self.operations.add::<H, Arguments>(Method::$method);
                self.routes.push(web::$name().to(handler));
                self
            }
        }
    )*};
}

method_functions!(methods);
