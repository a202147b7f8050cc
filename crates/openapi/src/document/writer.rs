//! The document's outline: paths, operations and components.

use std::collections::{BTreeMap, HashSet};

use indexmap::IndexMap;
use relmap::__private::describe::{Facts, facts, with_context};
use relmap::format::Format;
use relmap::format::schema::{Presence, Schemas};
use relmap::{Error, Map, Runner, Value};
use relmap_core::__private::describe::{Registry, schemas};

use super::OpenApi;
use super::json::{Json, object, unless_empty};
use crate::table::{Route, Routes};

pub(super) struct Writer<'w> {
    pub(super) options: &'w OpenApi,
    pub(super) runner: &'w Runner,
    pub(super) facts: Facts<'w>,
    pub(super) formats: Vec<&'w dyn Format>,
    /// The format whose names parameters and plain bodies have.
    pub(super) first: &'w dyn Format,
    pub(super) registry: Registry,
}

impl<'w> Writer<'w> {
    pub(super) fn new(
        options: &'w OpenApi,
        runner: &'w Runner,
        formats: Vec<&'w dyn Format>,
    ) -> Result<Self, Error> {
        let first = *formats.first().ok_or_else(|| Error::new("a document must list a format"))?;
        Ok(Self {
            options,
            runner,
            facts: facts(runner),
            formats,
            first,
            registry: Registry::default(),
        })
    }

    pub(super) fn lists_fields(&self) -> bool {
        self.facts.has_selection && self.options.lists_fields
    }

    /// Runs `describe` with the names that `format` gives things.
    pub(super) fn in_format<R>(
        &mut self,
        format: &dyn Format,
        describe: impl FnOnce(&mut Schemas<'_>) -> R,
    ) -> R {
        let selectable = Presence::always_if(!self.lists_fields());
        with_context(self.runner, format.name(), |context| {
            describe(&mut schemas(&mut self.registry, context, selectable))
        })
    }

    pub(super) fn document(mut self, routes: &Routes) -> Result<Json, Error> {
        let mut routes = routes.below(self.facts.base_path);
        routes.retain(|route| !route.operation.is_hidden);
        let paths = self.paths(&routes)?;
        let responses = object([(super::responses::PROBLEM, self.problem_response())]);
        let mut used = BTreeMap::new();
        self.gather(&paths, &mut used);
        self.gather(&responses, &mut used);

        let OpenApi { title, version, description, server, security_schemes, .. } =
            self.options.clone();
        let info = object([
            ("title", title.into()),
            ("version", version.into()),
            ("description", description.into()),
        ]);
        let server = server.unwrap_or_else(|| self.facts.base_url.to_owned());
        let servers = (!server.is_empty()).then(|| vec![object([("url", server.into())])]);
        let components = object([
            ("schemas", Map::from_iter(used).into()),
            ("responses", responses),
            (
                "securitySchemes",
                unless_empty(Value::from_serialize(&BTreeMap::from_iter(security_schemes))?),
            ),
        ]);
        Ok(object([
            ("openapi", "3.1.0".into()),
            ("info", info),
            ("servers", servers.into()),
            ("paths", paths),
            ("components", components),
        ]))
    }

    fn paths(&mut self, routes: &[Route]) -> Result<Json, Error> {
        let mut paths: IndexMap<String, Map<'static>> = IndexMap::new();
        for (route, id) in routes.iter().zip(ids(routes)?) {
            let operation = self.operation(route, id)?;
            let item = paths.entry(route.path.to_string()).or_default();
            if item.insert(route.method.as_str().to_ascii_lowercase(), operation).is_some() {
                return Err(Error::new(format!("`{route}` is declared twice")));
            }
        }
        Ok(Map::from_iter(paths).into())
    }

    fn operation(&mut self, route: &Route, id: String) -> Result<Json, Error> {
        let operation = &route.operation;
        let parameters = self.parameters(route);
        let responses = self.responses(route, &parameters);
        Ok(object([
            ("operationId", id.into()),
            ("summary", operation.summary.clone().into()),
            ("description", operation.description.clone().into()),
            ("tags", unless_empty(operation.tags.clone())),
            ("deprecated", unless_empty(operation.is_deprecated)),
            ("security", unless_empty(self.security(route)?)),
            ("parameters", unless_empty(Vec::from_iter(parameters.into_values()))),
            ("requestBody", self.request_body(route)),
            ("responses", responses),
        ]))
    }

    fn security(&self, route: &Route) -> Result<Vec<Json>, Error> {
        let requirement = |(scheme, scopes): &(String, Vec<String>)| {
            if self.options.security_schemes.iter().all(|(name, _)| name != scheme) {
                return Err(Error::new(format!(
                    "`{route}` needs the security scheme `{scheme}`; declare it with `OpenApi::security_scheme`"
                )));
            }
            Ok(Map::from_iter([(scheme.clone(), scopes.clone())]).into())
        };
        route.operation.security.iter().map(requirement).collect()
    }

    /// Adds the named schemas that `value` leads to. A format may have been told of others.
    fn gather(&self, value: &Json, used: &mut BTreeMap<String, Json>) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| self.gather(item, used)),
            Value::Object(map) => {
                let named = map
                    .get("$ref")
                    .and_then(Value::as_str)
                    .and_then(|target| self.registry.resolve(target));
                if let Some((name, schema)) = named.filter(|(name, _)| !used.contains_key(*name)) {
                    used.insert(name.clone(), schema.clone().into());
                    self.gather(&schema.clone().into(), used);
                }
                map.iter().for_each(|(_, member)| self.gather(member, used));
            }
            _ => {}
        }
    }
}

/// The application's own ids, and for the other routes one that none has.
fn ids(routes: &[Route]) -> Result<Vec<String>, Error> {
    let mut taken = HashSet::new();
    let mut given = routes.iter().filter_map(|route| route.operation.id.clone());
    if let Some(id) = given.find(|id| !taken.insert(id.clone())) {
        return Err(Error::new(format!("two operations have the id `{id}`")));
    }
    let mut made = |route: &Route| {
        let stem = route.method.as_str().to_ascii_lowercase() + &route.path.words();
        let numbered = (2_usize..).map(|number| format!("{stem}{number}"));
        [stem.clone()]
            .into_iter()
            .chain(numbered)
            .find(|id| taken.insert(id.clone()))
            .unwrap_or_default()
    };
    Ok(routes
        .iter()
        .map(|route| route.operation.id.clone().unwrap_or_else(|| made(route)))
        .collect())
}
