//! Which formats to ask for, and which one a response is in.

use std::collections::HashMap;
use std::sync::Arc;

use mime::Mime;
use relmap_core::format::{Format, ReadContext, Warning};
use relmap_core::{Document, Limits, Map, Problem, Value};
use relmap_problem::{ProblemJson, ProblemXml};
use relmap_submission::__private::decode;
use serde::de::IgnoredAny;

use crate::error::listed;
use crate::http::Response;
use crate::{Error, ErrorKind};

pub(crate) const COLLECTION_JSON: &str = "collection-json";
pub(crate) const HAL: &str = "hal";
pub(crate) const HAL_FORMS: &str = "hal-forms";
pub(crate) const HTML: &str = "html";
pub(crate) const JSON_API: &str = "json-api";
pub(crate) const JSON_LD: &str = "json-ld";
pub(crate) const MASON: &str = "mason";
const PROBLEM: &str = "problem";
const SIREN: &str = "siren";
const UBER: &str = "uber";
const UNIFIED: &str = "unified";

/// Labels that servers use in place of the registered ones.
const ALIASES: [(&str, &str); 2] =
    [("application/vnd.hal+json", HAL), ("application/siren+json", SIREN)];

pub(crate) struct Formats {
    /// In the order of preference.
    wanted: Vec<Wanted>,
    problems: [Arc<dyn Format>; 2],
    pub(crate) limits: Limits,
}

struct Wanted {
    format: Arc<dyn Format>,
    /// What follows its media type in Accept.
    weight: &'static str,
}

/// A body that is in a known format.
pub(crate) struct Reading {
    pub(crate) format: &'static str,
    pub(crate) document: Document<'static>,
    pub(crate) warnings: Vec<Warning>,
}

impl Formats {
    /// Those with forms come first. JSON:API has no weight, since some servers refuse it with one.
    pub(crate) fn built_in() -> Self {
        let all: [(Arc<dyn Format>, &str); _] = [
            (Arc::new(relmap_hal::HalForms::new()), ""),
            (Arc::new(relmap_json_api::JsonApi::new()), ""),
            (Arc::new(relmap_siren::Siren::new()), ";q=0.9"),
            (Arc::new(relmap_mason::Mason::new()), ";q=0.9"),
            (Arc::new(relmap_hal::Halo::new()), ";q=0.9"),
            (Arc::new(relmap_collection_json::CollectionJson::new()), ";q=0.8"),
            (Arc::new(relmap_json_ld::JsonLd::new()), ";q=0.8"),
            (Arc::new(relmap_uber::Uber::new()), ";q=0.8"),
            (Arc::new(relmap_transit::Transit::new()), ";q=0.8"),
            (Arc::new(relmap_unified::Unified::new()), ";q=0.8"),
            (Arc::new(relmap_hal::Hal::new()), ";q=0.7"),
            (Arc::new(relmap_argo::Argo::new()), ";q=0.6"),
            (Arc::new(relmap_hal::HalXml::new()), ";q=0.4"),
            (Arc::new(relmap_html::Html::new()), ";q=0.3"),
        ];
        Self {
            wanted: all.into_iter().map(|(format, weight)| Wanted { format, weight }).collect(),
            problems: [Arc::new(ProblemJson::new()), Arc::new(ProblemXml::new())],
            limits: Limits::new(),
        }
    }

    pub(crate) fn add(&mut self, format: Arc<dyn Format>) {
        self.wanted.retain(|known| known.format.name() != format.name());
        self.wanted.insert(0, Wanted { format, weight: "" });
    }

    fn readable(&self) -> impl Iterator<Item = &Wanted> {
        self.wanted.iter().filter(|wanted| wanted.format.reader().is_some())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.readable().map(|wanted| wanted.format.name())
    }

    pub(crate) fn named(&self, name: &str) -> Result<Arc<dyn Format>, Error> {
        let found = self.readable().find(|wanted| wanted.format.name() == name);
        found.map(|wanted| wanted.format.clone()).ok_or_else(|| {
            let known = listed(self.names());
            let message = format!("no format called `{name}` is read; there are: {known}");
            Error::new(ErrorKind::Settings, message)
        })
    }

    pub(crate) fn accept(&self, only: Option<&dyn Format>) -> String {
        if let Some(format) = only {
            return first_type(format).into();
        }
        let named = self.readable().map(|each| [first_type(&*each.format), each.weight].concat());
        let others = ["application/json;q=0.5".to_owned(), "*/*;q=0.1".to_owned()];
        named.chain(others).collect::<Vec<_>>().join(", ")
    }

    /// `None` for a body that is empty, or no hypermedia.
    pub(crate) fn read(&self, response: &Response) -> Result<Option<Reading>, Error> {
        let Some(media_type) = response.media_type().filter(|_| !response.body.is_empty()) else {
            return Ok(None);
        };
        let labelled = self.labelled(&media_type);
        if labelled.is_none() && !is_json(&media_type) {
            return Ok(None);
        }
        let charset = media_type.get_param(mime::CHARSET);
        let unreadable = |error: relmap_core::Error| {
            let kind = if error.is_limit() { ErrorKind::Limit } else { ErrorKind::Unreadable };
            let message = format!("cannot be read as {}: {error}", media_type.essence_str());
            response.blame(Error::new(kind, message))
        };
        let mut text = decode(&response.body, charset.map(Into::into)).map_err(unreadable)?;
        if labelled.is_none() && text.trim_start().starts_with('[') {
            text = format!(r#"{{"_embedded":{{"items":{text}}}}}"#).into();
        }

        let guessed = || self.by_name(format_of_members(&text, response).unwrap_or(HAL));
        let Some(format) = labelled.or_else(guessed) else { return Ok(None) };
        let Some(reader) = format.reader() else { return Ok(None) };
        let context = ReadContext::new(&self.limits);
        let document = match reader.read(&text, &context) {
            Ok(document) => document,
            // Frameworks give this label to any text, such as `OK`.
            Err(error) if media_type.essence_str() == "text/html" && !error.is_limit() => {
                return Ok(None);
            }
            Err(error) => return Err(unreadable(error)),
        };
        Ok(Some(Reading { format: format.name(), document, warnings: context.into_warnings() }))
    }

    /// The error for a response that is no success, whatever its body.
    pub(crate) fn failure(&self, response: &Response) -> Error {
        let status = response.status;
        if !(400..600).contains(&status) {
            let location = response.header(http::header::LOCATION);
            let target =
                location.map(|url| format!(", which points to {url},")).unwrap_or_default();
            let message = format!("the status {status}{target} is not followed");
            return response.blame(Error::new(ErrorKind::Status, message));
        }
        let problem = match self.read(response) {
            Ok(Some(reading)) => reading.document.into_problem(status),
            _ => problem_of_text(response),
        };
        let message = describe(&problem);
        response.blame(Error::of_problem(ErrorKind::Status, problem).with_message(message))
    }

    fn all(&self) -> impl Iterator<Item = &dyn Format> {
        self.wanted.iter().map(|wanted| &wanted.format).chain(&self.problems).map(|each| &**each)
    }

    fn by_name(&self, name: &str) -> Option<&dyn Format> {
        self.all().find(|format| format.name() == name)
    }

    fn labelled(&self, media_type: &Mime) -> Option<&dyn Format> {
        let label = media_type.essence_str();
        // It says nothing, although HAL is served as that too.
        if label == "application/json" {
            return None;
        }
        if let Some((_, name)) = ALIASES.iter().find(|(alias, _)| *alias == label) {
            return self.by_name(name);
        }
        self.all().find(|format| format.media_types().iter().any(|own| essence(own) == label))
    }
}

fn essence(media_type: &str) -> &str {
    media_type.split(';').next().unwrap_or_default()
}

fn first_type(format: &dyn Format) -> &'static str {
    format.media_types().first().map_or("", |own| essence(own))
}

fn is_json(media_type: &Mime) -> bool {
    media_type.subtype() == mime::JSON || media_type.suffix() == Some(mime::JSON)
}

/// The format that JSON with a general label is in. Each test needs more than an ordinary object
/// would have by chance.
fn format_of_members(text: &str, response: &Response) -> Option<&'static str> {
    let members: HashMap<String, IgnoredAny> = serde_json::from_str(text).ok()?;
    let has = |name: &str| members.contains_key(name);
    let has_only = |names: &[&str]| members.keys().all(|key| names.contains(&key.as_str()));
    let holds = |pointers: &[&str]| {
        let root: serde_json::Value = serde_json::from_str(text).unwrap_or_default();
        pointers.iter().any(|pointer| root.pointer(pointer).is_some())
    };
    if has_only(&["_meta", "_links", "_curies", "_data", "_embedded", "_forms"])
        && (has("_data") || has("_forms"))
    {
        Some(UNIFIED)
    } else if has_only(&["uber"]) && holds(&["/uber/data/0", "/uber/error/data"]) {
        Some(UBER)
    } else if has("_links") || has("_embedded") || has("_templates") {
        Some(HAL)
    } else if has("@context") && (has("@id") || has("@type")) {
        Some(JSON_LD)
    } else if has("@controls") || has("@error") {
        Some(MASON)
    } else if has_only(&["collection"]) && holds(&["/collection/version", "/collection/href"]) {
        Some(COLLECTION_JSON)
    } else if has_only(&["class", "title", "properties", "entities", "actions", "links"])
        && holds(&["/class/0", "/links/0/rel/0", "/entities/0/rel/0"])
    {
        Some(SIREN)
    } else if has_only(&["jsonapi", "data", "included", "links", "meta", "errors"])
        && holds(&["/jsonapi", "/data/attributes", "/data/0/attributes", "/errors/0/status"])
    {
        Some(JSON_API)
    } else if !response.is_success() && (has("title") || has("type")) {
        Some(PROBLEM)
    } else {
        None
    }
}

/// A server that has no standard for errors may say everything in members of its own.
fn describe(problem: &Problem) -> String {
    let members: Map<'_> = problem.attributes().map(|(name, own)| (name.as_str(), own)).collect();
    if members.is_empty() || problem.messages().len() + problem.violations().len() > 0 {
        return problem.to_string();
    }
    format!("{problem}: {}", start_of(&Value::Object(members).to_text()))
}

fn start_of(text: &str) -> String {
    const MAX_CHARACTERS: usize = 500;
    text.trim().chars().take(MAX_CHARACTERS).collect()
}

/// Frameworks explain their own refusals in plain text.
fn problem_of_text(response: &Response) -> Problem {
    let problem = Problem::new(response.status);
    let is_text = response.media_type().is_none_or(|own| own.essence_str() == "text/plain");
    let text = String::from_utf8_lossy(&response.body);
    if !is_text || text.trim().is_empty() {
        return problem;
    }
    problem.with_message(start_of(&text))
}
