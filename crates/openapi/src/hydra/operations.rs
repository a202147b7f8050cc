//! The routes that serve a URL, as Hydra's operations.

use std::collections::BTreeMap;

use relmap::Method;
use relmap::format::schema::InputType;
use relmap_core::__private::describe::{DocumentKind, input_type};
use relmap_core::__private::runner::PathPiece;
use relmap_uri_template::UriTemplate;

use super::classes::Survey;
use super::ranges::{Range, agreed};
use crate::table::{Body, Content, Route};

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Operation {
    pub(super) method: Method,
    pub(super) title: String,
    pub(super) description: Option<String>,
    /// The IRI of its input's class.
    pub(super) expects: Option<String>,
    pub(super) returns: Range,
    pub(super) statuses: BTreeMap<u16, String>,
    pub(super) is_deprecated: bool,
}

impl<'r> Survey<'r, '_> {
    /// The routes at the URLs that `template` gives.
    pub(super) fn routes_at(&self, template: &str) -> Vec<&'r Route> {
        let Some(wanted) = outline(template) else { return Vec::new() };
        let is_same = |route: &&Route| outline(&route.path.to_string()).as_ref() == Some(&wanted);
        let same: Vec<&Route> = self.routes.iter().filter(is_same).collect();
        if !same.is_empty() || wanted.contains(VARIABLE) {
            return same;
        }
        self.routes.iter().filter(|route| !route.path.matches(&wanted).is_empty()).collect()
    }

    pub(super) fn operations_at(&mut self, template: &str) -> Vec<Operation> {
        self.routes_at(template).into_iter().map(|route| self.operation(route)).collect()
    }

    fn operation(&mut self, route: &Route) -> Operation {
        let operation = &route.operation;
        Operation {
            method: route.method.clone(),
            title: operation.summary.clone().unwrap_or_else(|| route.to_string()),
            description: operation.description.clone(),
            expects: self.input(route).map(|input| self.input_class(&input)),
            returns: self.returns(route),
            statuses: operation.meanings.clone(),
            is_deprecated: operation.is_deprecated,
        }
    }

    /// `None` too for a body that needs a file, which JSON-LD cannot hold.
    pub(super) fn input(&mut self, route: &Route) -> Option<InputType> {
        let Some(Body::Form(source)) = route.operation.body.as_ref() else { return None };
        let source = source(self.schemas.context());
        let input = input_type(self.schemas, &source, &route.method, &route.path.to_string());
        (route.method != Method::GET && !input.__rest.needs_file).then_some(input)
    }

    /// What it answers with when it succeeds. One with content stands for one without.
    pub(super) fn returns(&mut self, route: &Route) -> Range {
        let answers = route.operation.answers.iter();
        let successes = answers.filter(|answer| answer.status.is_none_or(|status| status < 300));
        let mut ranges: Vec<Range> =
            successes.filter_map(|it| self.range_of(&it.content)).collect();
        if ranges.iter().any(|range| *range != Range::Nothing) {
            ranges.retain(|range| *range != Range::Nothing);
        }
        agreed(ranges).unwrap_or(Range::Unknown)
    }

    fn range_of(&mut self, content: &Content) -> Option<Range> {
        let class = content.root().and_then(|root| self.lone_class(root));
        Some(match content {
            Content::Empty => Range::Nothing,
            Content::Document { kind, .. } => match kind {
                DocumentKind::Problem => return None,
                DocumentKind::Resource | DocumentKind::OptionalResource => {
                    class.map_or(Range::Unknown, Range::Class)
                }
                DocumentKind::List | DocumentKind::Collection => Range::Collection(class),
                _ => Range::Unknown,
            },
            _ => Range::Unknown,
        })
    }
}

/// No path has it, since a URL spells it `%7B%7D`.
const VARIABLE: &str = "{}";

/// A template's path, without the names of its variables. `None` for one on another site.
fn outline(template: &str) -> Option<String> {
    let spell = |piece: PathPiece<'_>| match piece {
        PathPiece::Literal(text) => text,
        PathPiece::Variable(_) | PathPiece::Segments(_) => VARIABLE.to_owned(),
    };
    let path: String =
        UriTemplate::parse(template).ok()?.path_pieces().into_iter().map(spell).collect();
    (path.starts_with('/') && !path.starts_with("//")).then_some(path)
}
