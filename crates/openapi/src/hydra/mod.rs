//! Hydra's `ApiDocumentation`, from the table of routes and a runner.

mod classes;
mod nodes;
mod operations;
mod ranges;
mod responders;

use std::sync::Arc;

use relmap::__private::describe::{facts, formats, with_context};
use relmap::format::Format;
use relmap::format::schema::Presence;
use relmap::json_ld::JsonLd;
use relmap::{Error, Runner};
use relmap_core::__private::describe::{Registry, schemas};

use self::classes::Survey;
use crate::Routes;

/// Hydra's `ApiDocumentation`, where JSON-LD clients look up classes, properties and operations. It is
/// cheap to clone, and a handler can return it.
///
/// Serve it at the URL that the runner's [`JsonLd::with_documentation`] names.
#[derive(Debug, Clone)]
pub struct HydraDocument(Arc<str>);

impl HydraDocument {
    /// Describes `routes`. `entry_point` is the path of the resource that links to the others, usually `/`.
    ///
    /// # Errors
    /// When the runner has no [`JsonLd`] with documentation, or no route answers a GET of `entry_point`
    /// with one resource.
    pub fn new(
        title: &str,
        entry_point: &str,
        runner: &Runner,
        routes: &Routes,
    ) -> Result<Self, Error> {
        let name = JsonLd::new().name();
        let format = formats(runner).into_iter().find(|format| format.name() == name);
        let own_url = format.and_then(|format| format.header_links().first()).ok_or_else(|| {
            Error::new(
                "no client would find the Hydra document: give the runner's builder \
                 `.format(JsonLd::new().with_documentation(url))`",
            )
        })?;
        let mut routes = routes.below(facts(runner).base_path);
        routes.retain(|route| !route.operation.is_hidden);
        let mut registry = Registry::default();
        let classes = with_context(runner, name, |context| {
            let schemas = &mut schemas(&mut registry, context, Presence::Always);
            Survey::classes(schemas, &routes, entry_point)
        })?;
        let entry_point = relative(entry_point, own_url.href().as_str())
            .unwrap_or_else(|| [facts(runner).base_url, entry_point].concat());
        let document = nodes::document(title, entry_point, &classes, &registry);
        Ok(Self(serde_json::to_string_pretty(&document).map_err(Error::new)?.into()))
    }

    /// Its JSON-LD.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl AsRef<[u8]> for HydraDocument {
    fn as_ref(&self) -> &[u8] {
        self.as_str().as_bytes()
    }
}

/// `path` as seen from `own_url`, so that one document is true under any host and any proxy's prefix.
/// `None` if `own_url` is on another site.
fn relative(path: &str, own_url: &str) -> Option<String> {
    let own_path = own_url.split(['?', '#']).next()?.strip_prefix('/')?;
    let up = match own_path.matches('/').count() {
        _ if own_path.starts_with('/') => return None,
        0 => "./".to_owned(),
        depth => "../".repeat(depth),
    };
    Some(up + path.trim_start_matches('/'))
}
