//! The way back: from a path to the variables that it was expanded from.

use crate::encode::encode_reserved;
use crate::operator::Operator;
use crate::template::{Expression, Part, UriTemplate};

/// Bounds the work on a path that can be split in very many ways.
const MAX_STEPS: usize = 4096;

/// Variables' names with their text, which is still percent-encoded.
type Split<'t, 'p> = Vec<(&'t str, &'p str)>;

/// A piece of a template's path.
#[doc(hidden)]
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum PathPiece<'t> {
    /// Percent-encoded text.
    Literal(String),
    /// A variable that holds no slash.
    Variable(&'t str),
    /// A variable that may hold slashes.
    Segments(&'t str),
}

#[doc(hidden)]
impl<'t> UriTemplate<'t> {
    /// What comes before the query and fragment, with every variable taken as defined.
    pub fn path_pieces(self) -> Vec<PathPiece<'t>> {
        let mut pieces = Vec::new();
        for part in self.parts() {
            match part {
                Part::Literal(text) => {
                    let end = text.find(['?', '#']);
                    push_literal(&mut pieces, &text[..end.unwrap_or(text.len())]);
                    if end.is_some() {
                        break;
                    }
                }
                Part::Expression(each)
                    if each.is_query() || each.operator == Operator::Fragment =>
                {
                    break;
                }
                Part::Expression(expression) => push_expression(&mut pieces, expression),
            }
        }
        pieces
    }

    /// The variables that are each a whole segment of the path.
    pub fn segment_variables(self) -> Vec<&'t str> {
        let pieces = self.path_pieces();
        let is_edge = |place: usize, has_slash: fn(&str) -> bool| match pieces.get(place) {
            Some(PathPiece::Literal(text)) => has_slash(text),
            other => other.is_none(),
        };
        let whole = |(place, piece): (usize, &PathPiece<'t>)| match piece {
            PathPiece::Variable(name)
                if is_edge(place.checked_sub(1)?, |text| text.ends_with('/'))
                    && is_edge(place + 1, |text| text.starts_with('/')) =>
            {
                Some(*name)
            }
            _ => None,
        };
        pieces.iter().enumerate().filter_map(whole).collect()
    }

    /// Every way that `path` is an expansion of the template's path. `{a}-{b}` splits `x-y-z` in two.
    pub fn match_path<'p>(self, path: &'p str) -> Vec<Split<'t, 'p>> {
        let mut search = Search { found: Vec::new(), split: Vec::new(), steps_left: MAX_STEPS };
        search.visit(&self.path_pieces(), path);
        if search.steps_left == 0 { Vec::new() } else { search.found }
    }
}

fn push_literal(pieces: &mut Vec<PathPiece<'_>>, text: &str) {
    let mut encoded = String::new();
    encode_reserved(text, |piece| encoded.push_str(piece));
    match pieces.last_mut() {
        Some(PathPiece::Literal(before)) => before.push_str(&encoded),
        _ if encoded.is_empty() => {}
        _ => pieces.push(PathPiece::Literal(encoded)),
    }
}

fn push_expression<'t>(pieces: &mut Vec<PathPiece<'t>>, expression: Expression<'t>) {
    let operator = expression.operator;
    for (index, variable) in expression.variables().enumerate() {
        push_literal(pieces, if index == 0 { operator.first() } else { operator.separator() });
        if operator.is_named() {
            push_literal(pieces, &format!("{}=", variable.name));
        }
        let has_slashes =
            operator.allows_reserved() || variable.explode && operator == Operator::Path;
        // A prefix is not the variable's value, so it goes by its name with the modifier.
        let name = if variable.prefix.is_some() { variable.text } else { variable.name };
        pieces.push(if has_slashes {
            PathPiece::Segments(name)
        } else {
            PathPiece::Variable(name)
        });
    }
}

struct Search<'t, 'p> {
    found: Vec<Split<'t, 'p>>,
    split: Split<'t, 'p>,
    steps_left: usize,
}

impl<'t, 'p> Search<'t, 'p> {
    fn visit(&mut self, pieces: &[PathPiece<'t>], path: &'p str) {
        match pieces {
            [] if path.is_empty() => self.found.push(self.split.clone()),
            [] => {}
            [PathPiece::Literal(text), after @ ..] => {
                if let Some(rest) = path.strip_prefix(text.as_str()) {
                    self.visit(after, rest);
                }
            }
            [PathPiece::Variable(name), after @ ..] => {
                self.bind(name, path.find('/').unwrap_or(path.len()), after, path)
            }
            [PathPiece::Segments(name), after @ ..] => self.bind(name, path.len(), after, path),
        }
    }

    /// Tries each value of up to `longest` bytes for a variable.
    fn bind(&mut self, name: &'t str, longest: usize, after: &[PathPiece<'t>], path: &'p str) {
        for (value, rest) in (1..=longest).filter_map(|end| path.split_at_checked(end)) {
            let may_go_on = match after.first() {
                Some(PathPiece::Literal(text)) => rest.starts_with(text.as_str()),
                next => next.is_none() == rest.is_empty(),
            };
            if !may_go_on || self.split.iter().any(|known| known.0 == name && known.1 != value) {
                continue;
            }
            let Some(left) = self.steps_left.checked_sub(1) else { return };
            self.steps_left = left;
            self.split.push((name, value));
            self.visit(after, rest);
            self.split.pop();
        }
    }
}
