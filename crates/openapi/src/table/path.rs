//! A route's path, in either framework's syntax.

use std::fmt;

use relmap_core::__private::describe::pascal_case;
use relmap_uri_template::UriTemplate;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct RoutePath(Vec<Piece>);

#[derive(Debug, Clone, PartialEq, Eq)]
enum Piece {
    Literal(String),
    Variable { name: String, takes_slashes: bool },
}

impl RoutePath {
    /// Reads axum's `{id}` and `{*rest}`, and actix-web's `{id:[0-9]{4}}` and `{rest}*`.
    pub(crate) fn new(mut path: &str) -> Self {
        let mut pieces = Vec::new();
        while let Some((before, inside, after)) = first_variable(path) {
            let (name, pattern) = inside.split_once(':').unwrap_or((inside, ""));
            let is_tail = after == "*" || name.starts_with('*') || [".*", ".+"].contains(&pattern);
            pieces.push(Piece::Literal(before.to_owned()));
            pieces.push(Piece::Variable {
                name: name.trim_start_matches('*').to_owned(),
                takes_slashes: is_tail,
            });
            path = if after == "*" { "" } else { after };
        }
        pieces.push(Piece::Literal(path.to_owned()));
        Self(pieces)
    }

    /// As a router that is nested at `prefix` serves it.
    pub(crate) fn under(self, prefix: &str) -> Self {
        let mut joined = Self::new(prefix);
        if self.0 != [Piece::Literal("/".into())] {
            joined = Self::new(prefix.trim_end_matches('/'));
            joined.0.extend(self.0);
        }
        joined
    }

    pub(crate) fn without(&self, prefix: &str) -> Self {
        let whole = self.spelled(|name, takes_slashes| {
            format!("{{{}{name}}}", if takes_slashes { "*" } else { "" })
        });
        match whole.strip_prefix(prefix) {
            Some("") => Self::new("/"),
            Some(rest) if rest.starts_with('/') => Self::new(rest),
            _ => self.clone(),
        }
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Variable { name, .. } => Some(name.as_str()),
            Piece::Literal(_) => None,
        })
    }

    /// The values of its variables, in each way that it matches `path`.
    pub(crate) fn matches(&self, path: &str) -> Vec<Vec<String>> {
        let mut places = 0..;
        let template = self.spelled(|_, takes_slashes| {
            format!(
                "{{{}v{}}}",
                if takes_slashes { "+" } else { "" },
                places.next().unwrap_or_default()
            )
        });
        let splits = UriTemplate::parse(&template)
            .map(|template| template.match_path(path))
            .unwrap_or_default();
        splits
            .iter()
            .map(|split| split.iter().map(|(_, value)| (*value).to_owned()).collect())
            .collect()
    }

    /// `AlbumsByIdTracks` for `/albums/{id}/tracks`.
    pub(crate) fn words(&self) -> String {
        let words = pascal_case(&self.spelled(|name, _| format!("/by/{name}/")));
        if words.is_empty() { "Root".into() } else { words }
    }

    fn spelled(&self, mut variable: impl FnMut(&str, bool) -> String) -> String {
        let spell = |piece: &Piece| match piece {
            Piece::Literal(text) => text.clone(),
            Piece::Variable { name, takes_slashes } => variable(name, *takes_slashes),
        };
        let text: String = self.0.iter().map(spell).collect();
        // actix-web supplies a missing slash.
        if text.starts_with('/') { text } else { format!("/{text}") }
    }
}

/// What stands before, inside and after the first pair of braces. A pattern may have braces of its own.
fn first_variable(path: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = path.split_once('{')?;
    let mut depth = 1_usize;
    let end = rest.find(|each| {
        match each {
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
        depth == 0
    })?;
    Some((before, &rest[..end], &rest[end + 1..]))
}

/// As OpenAPI spells it.
impl fmt::Display for RoutePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(|name, _| format!("{{{name}}}")))
    }
}
