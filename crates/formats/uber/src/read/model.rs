//! The parameters of the body that a `model` spells.

use relmap_core::format::{Node, plain};
use relmap_core::{Field, InputKind};

pub(super) struct Parameter<'n> {
    pub(super) name: String,
    pub(super) source: Source<'n>,
}

pub(super) enum Source<'n> {
    Variable(&'n str),
    /// A variable whose values are each sent under its name.
    List,
    Fixed(String),
}

impl<'n> Parameter<'n> {
    pub(super) fn variable(&self) -> Option<&'n str> {
        match self.source {
            Source::Variable(variable) => Some(variable),
            Source::List | Source::Fixed(_) => None,
        }
    }

    pub(super) fn to_field(&self) -> Field {
        let field = Field::new(self.name.as_str(), InputKind::Text);
        match &self.source {
            Source::Variable(variable) if decode(variable) == self.name => field,
            Source::Variable(variable) => field.with_label(decode(variable)),
            Source::List => field.with_multiple(true),
            Source::Fixed(value) => field.with_kind(InputKind::Hidden).with_value(value.as_str()),
        }
    }
}

/// Takes `a={b}`, `a=b` and `{&a,b*}`, and warns of any other template.
pub(super) fn parameters(model: Node<'_>) -> Vec<Parameter<'_>> {
    let mut parameters = Vec::new();
    let mut rest = model.as_str().unwrap_or_default().trim_start_matches(['?', '&']);
    while !rest.is_empty() {
        let Some(after) =
            read_query(rest, &mut parameters).or_else(|| read_pair(rest, &mut parameters))
        else {
            model.warn("not read as fields from where it is no list of names and values");
            break;
        };
        rest = after.trim_start_matches('&');
    }
    parameters
}

/// Reads `{&a,b*}`, and returns what follows.
fn read_query<'n>(text: &'n str, parameters: &mut Vec<Parameter<'n>>) -> Option<&'n str> {
    let (variables, rest) = text.strip_prefix('{')?.strip_prefix(['?', '&'])?.split_once('}')?;
    for variable in variables.split(',').filter(|variable| !["", "*"].contains(variable)) {
        parameters.push(match variable.strip_suffix('*') {
            Some(list) => Parameter { name: decode(list), source: Source::List },
            None => Parameter { name: decode(variable), source: Source::Variable(variable) },
        });
    }
    Some(rest)
}

/// Reads `a={b}` or `a=b`, and returns what follows.
fn read_pair<'n>(text: &'n str, parameters: &mut Vec<Parameter<'n>>) -> Option<&'n str> {
    let end = match text.find('&') {
        Some(end) if text[..end].ends_with('{') => end - 1,
        end => end.unwrap_or(text.len()),
    };
    let (pair, rest) = text.split_at(end);
    let (name, value) =
        pair.split_once('=').filter(|(name, _)| !name.is_empty() && !name.contains(['{', '}']))?;
    let source = match value.strip_prefix('{').and_then(|inner| inner.strip_suffix('}')) {
        Some(variable) if !variable.contains(['{', '}', ',']) => Source::Variable(variable),
        _ if value.contains(['{', '}']) => return None,
        _ => Source::Fixed(decode(value)),
    };
    parameters.push(Parameter { name: decode(name), source });
    Some(rest)
}

fn decode(text: &str) -> String {
    plain::variable_text(&text.replace('+', " "))
}
