//! Syntax: checking a template and walking its parts, without allocating.

use crate::Error;
use crate::encode::{is_uri_character, starts_with_triplet};
use crate::operator::Operator;

/// A well-formed URI template.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct UriTemplate<'a>(&'a str);

/// A piece of a template.
#[derive(Debug, Clone, Copy)]
pub enum Part<'a> {
    /// Text outside braces, as written.
    Literal(&'a str),
    /// A pair of braces.
    Expression(Expression<'a>),
}

/// An operator and its variables, such as `{?a,b}`.
#[derive(Debug, Clone, Copy)]
pub struct Expression<'a> {
    pub(crate) operator: Operator,
    pub(crate) text: &'a str,
    pub(crate) offset: usize,
    list: &'a str,
}

/// A variable in an expression.
#[derive(Debug, Clone, Copy)]
pub struct Variable<'a> {
    /// The name with its modifier.
    pub(crate) text: &'a str,
    pub(crate) name: &'a str,
    pub(crate) prefix: Option<usize>,
    pub(crate) explode: bool,
}

impl<'a> UriTemplate<'a> {
    /// Checks `text`.
    ///
    /// # Errors
    /// When it breaks the grammar of RFC 6570.
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let template = Self(text);
        let mut offset = 0;
        for part in template.parts() {
            offset += match part {
                Part::Literal(literal) => check_literal(literal, offset).map(|()| literal.len())?,
                Part::Expression(expression) => {
                    expression.check().map(|()| expression.text.len())?
                }
            };
        }
        Ok(template)
    }

    /// The template as written.
    pub fn as_str(self) -> &'a str {
        self.0
    }

    /// The literals and expressions, in order.
    pub fn parts(self) -> impl Iterator<Item = Part<'a>> {
        let mut offset = 0;
        std::iter::from_fn(move || {
            let rest = &self.0[offset..];
            let start = offset;
            let close = rest.strip_prefix('{').and_then(|body| body.find('}'));
            if let Some(close) = close {
                offset += close + 2;
                let (operator, list) = Operator::split(&rest[1..=close]);
                let text = &rest[..close + 2];
                return Some(Part::Expression(Expression { operator, text, offset: start, list }));
            }
            // An unclosed brace stays in the literal, where `parse` reports it.
            let length = rest.find('{').filter(|&open| open > 0).unwrap_or(rest.len());
            offset += length;
            (length > 0).then(|| Part::Literal(&rest[..length]))
        })
    }

    /// The expressions, in order.
    pub fn expressions(self) -> impl Iterator<Item = Expression<'a>> {
        self.parts().filter_map(|part| match part {
            Part::Expression(expression) => Some(expression),
            Part::Literal(_) => None,
        })
    }
}

impl<'a> Expression<'a> {
    /// The variables, in order.
    pub fn variables(self) -> impl Iterator<Item = Variable<'a>> {
        self.list.split(',').map(Variable::split)
    }

    /// Whether the operator is `?` or `&`.
    pub fn is_query(self) -> bool {
        matches!(self.operator, Operator::Query | Operator::Continuation)
    }

    /// Whether it writes its own leading delimiter, so that the URI is still whole when its
    /// variables are undefined. Only `{var}` and `{+var}` do not.
    pub fn is_optional(self) -> bool {
        !self.operator.first().is_empty()
    }

    /// The variable's name, if this is a level 1 expression such as `{id}`.
    pub fn as_simple(self) -> Option<&'a str> {
        let simple = self.operator == Operator::Simple && !self.list.contains([',', ':', '*']);
        simple.then_some(self.list)
    }

    fn check(self) -> Result<(), Error> {
        match self.variables().find(|variable| !is_variable_name(variable.name)) {
            None => Ok(()),
            Some(variable) if variable.text.is_empty() => {
                Err(Error::new(self.offset, format!("`{}` lacks a variable name", self.text)))
            }
            Some(variable) => Err(Error::new(
                self.offset,
                format!("`{}` is not a valid variable in `{}`", variable.text, self.text),
            )),
        }
    }
}

impl<'a> Variable<'a> {
    /// The name, without a modifier.
    pub fn name(self) -> &'a str {
        self.name
    }

    /// A malformed modifier stays in the name, where `check` reports it.
    fn split(text: &'a str) -> Self {
        let plain = Self { text, name: text, prefix: None, explode: false };
        if let Some(name) = text.strip_suffix('*') {
            return Self { name, explode: true, ..plain };
        }
        match text.split_once(':') {
            Some((name, digits)) if digits.len() <= 4 && !digits.starts_with(['0', '+']) => {
                digits.parse().map_or(plain, |length| Self { name, prefix: Some(length), ..plain })
            }
            _ => plain,
        }
    }
}

fn is_variable_name(name: &str) -> bool {
    name.split('.').map(str::as_bytes).all(|word| {
        let allowed = |(index, byte): (usize, &u8)| {
            byte.is_ascii_alphanumeric() || *byte == b'_' || starts_with_triplet(&word[index..])
        };
        !word.is_empty() && word.iter().enumerate().all(allowed)
    })
}

fn check_literal(literal: &str, offset: usize) -> Result<(), Error> {
    let bytes = literal.as_bytes();
    for (index, &byte) in bytes.iter().enumerate() {
        if byte.is_ascii() && !is_uri_character(byte) && !starts_with_triplet(&bytes[index..]) {
            let message = match byte {
                b'{' => "`{` is never closed".to_owned(),
                b'}' => "`}` closes nothing".to_owned(),
                _ => format!("{:?} must be written as %{byte:02X}", char::from(byte)),
            };
            return Err(Error::new(offset + index, message));
        }
    }
    Ok(())
}
