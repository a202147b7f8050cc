//! The table of routes: what each handler's types say of it. It knows no runner and no OpenAPI.

mod check;
mod facts;
mod glue;
mod operation;
mod path;
mod probe;
mod traits;

use relmap::{Description, Method};

pub(crate) use self::facts::{Answer, Body, Content, Location, Parameter, PathInput, Payload};
pub(crate) use self::glue::{
    describe_extractors, describe_glue, describe_outputs, method_functions,
};
pub use self::operation::Operation;
pub(crate) use self::path::RoutePath;
pub(crate) use self::probe::Probed;
pub use self::traits::{DescribeInput, DescribeOutput, DescribedHandler, Undescribed};

/// Every route of an `ApiRouter`, with what its handler takes and gives.
#[derive(Debug, Clone, Default)]
pub struct Routes(pub(crate) Vec<Route>);

#[derive(Debug, Clone)]
pub(crate) struct Route {
    pub(crate) path: RoutePath,
    pub(crate) method: Method,
    pub(crate) operation: Operation,
}

/// The operations of one path, which has yet to be given.
#[derive(Debug, Clone, Default)]
pub(crate) struct Operations(Vec<(Method, Operation)>);

impl Operations {
    pub(crate) fn add<H: DescribedHandler<Arguments>, Arguments>(&mut self, method: Method) {
        let mut operation = Operation::default();
        H::describe(&mut operation);
        self.0.push((method, operation));
    }

    pub(crate) fn last(&mut self) -> Option<&mut Operation> {
        self.0.last_mut().map(|(_, operation)| operation)
    }
}

impl Routes {
    pub(crate) fn add(&mut self, path: &str, operations: Operations) {
        let route = |(method, operation)| Route { path: RoutePath::new(path), method, operation };
        self.0.extend(operations.0.into_iter().map(route));
    }

    pub(crate) fn nest(&mut self, prefix: &str, inner: Self) {
        self.0.extend(
            inner.0.into_iter().map(|route| Route { path: route.path.under(prefix), ..route }),
        );
    }

    pub(crate) fn describe_each(&mut self, describe: impl Fn(&mut Operation) -> &mut Operation) {
        for route in &mut self.0 {
            describe(&mut route.operation);
        }
    }

    /// With paths as hrefs have them, which are below the base URL's path.
    pub(crate) fn below(&self, base_path: &str) -> Vec<Route> {
        let relative =
            |route: &Route| Route { path: route.path.without(base_path), ..route.clone() };
        self.0.iter().map(relative).collect()
    }
}

impl Route {
    /// The types of the resources that it answers with, and of their collection's head.
    pub(crate) fn types(&self) -> impl Iterator<Item = Description> {
        let roots = self.operation.answers.iter().filter_map(|answer| answer.content.root());
        roots.chain(self.operation.head)
    }
}

impl std::fmt::Display for Route {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.method.as_str(), self.path)
    }
}
