//! From the table of routes and a runner to the OpenAPI document.

mod bodies;
mod finished;
pub(crate) mod json;
mod merge;
mod parameters;
mod responses;
mod selection;
mod writer;

use relmap::__private::describe::formats;
use relmap::format::Format;
use relmap::{Error, Runner};

pub use self::finished::ApiDocument;
use self::writer::Writer;
use crate::Routes;

/// Configures an OpenAPI 3.1 document.
#[derive(Debug, Clone)]
#[must_use]
pub struct OpenApi {
    title: String,
    version: String,
    description: Option<String>,
    server: Option<String>,
    formats: Option<Vec<String>>,
    lists_fields: bool,
    security_schemes: Vec<(String, serde_json::Value)>,
}

impl OpenApi {
    /// `version` is that of your API.
    pub fn new(title: impl Into<String>, version: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            version: version.into(),
            description: None,
            server: None,
            formats: None,
            lists_fields: true,
            security_schemes: Vec::new(),
        }
    }

    /// Introduces the API, in Markdown.
    pub fn description(mut self, text: impl Into<String>) -> Self {
        self.description = Some(text.into());
        self
    }

    /// Sets the URL that the paths are below. By default, the runner's base URL.
    pub fn server(mut self, url: impl Into<String>) -> Self {
        self.server = Some(url.into());
        self
    }

    /// Lists only these of the runner's formats, in this order.
    pub fn only_formats<'n>(mut self, names: impl IntoIterator<Item = &'n str>) -> Self {
        self.formats = Some(names.into_iter().map(str::to_owned).collect());
        self
    }

    /// Leaves out the `fields[type]` parameters, so that attributes can be required. The document
    /// is then true of the requests that do not send them.
    pub fn without_fields(mut self) -> Self {
        self.lists_fields = false;
        self
    }

    /// Declares a scheme that [operations](crate::Operation::security) can name. `scheme` is
    /// OpenAPI's own object, such as `json!({"type": "http", "scheme": "bearer"})`.
    pub fn security_scheme(mut self, name: impl Into<String>, scheme: serde_json::Value) -> Self {
        self.security_schemes.push((name.into(), scheme));
        self
    }

    /// Makes the document. The same routes and runner always give the same bytes.
    ///
    /// # Errors
    /// When a name is no format's or no security scheme's, or two operations have one id or one route.
    pub fn build(&self, runner: &Runner, routes: &Routes) -> Result<ApiDocument, Error> {
        let writer = Writer::new(self, runner, self.listed_formats(runner)?)?;
        ApiDocument::new(writer.document(routes)?)
    }

    fn listed_formats<'r>(&self, runner: &'r Runner) -> Result<Vec<&'r dyn Format>, Error> {
        let offered = formats(runner);
        let Some(names) = &self.formats else { return Ok(offered) };
        let find = |name: &String| {
            offered.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
                let known: Vec<&str> = offered.iter().map(|format| format.name()).collect();
                Error::new(format!("no format is called `{name}`; there are: {}", known.join(", ")))
            })
        };
        names.iter().map(find).collect()
    }
}
