//! Full and partial expansion.

use std::borrow::Cow;

use crate::operator::Operator;
use crate::{Error, Expression, Part, UriTemplate, Variable, encode_component, encode_reserved};

/// The value of a variable.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Binding<'a> {
    /// No value: the variable is dropped, also by a partial expansion.
    Undefined,
    /// A string.
    Text(Cow<'a, str>),
    /// A list. An empty one is undefined.
    List(Vec<Cow<'a, str>>),
    /// Name and value pairs. None at all is undefined.
    Map(Vec<(Cow<'a, str>, Cow<'a, str>)>),
}

impl<'a> From<&'a str> for Binding<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl Binding<'_> {
    fn is_defined(&self) -> bool {
        match self {
            Self::Undefined => false,
            Self::Text(_) => true,
            Self::List(items) => !items.is_empty(),
            Self::Map(pairs) => !pairs.is_empty(),
        }
    }
}

impl UriTemplate<'_> {
    /// Expands to a URI. Variables for which `bind` gives `None` are undefined. For a name that is
    /// percent-encoded, `bind` is asked a second time with the decoded one.
    ///
    /// # Errors
    /// When a prefix modifier (`{var:3}`) meets a list or a map.
    pub fn expand<'v>(
        self,
        mut bind: impl FnMut(&str) -> Option<Binding<'v>>,
    ) -> Result<String, Error> {
        self.expand_partial(|name| {
            bind(name).or_else(|| bind(&decoded(name)?)).or(Some(Binding::Undefined))
        })
    }

    /// Expands to a template in which the variables for which `bind` gives `None` stay open.
    /// Expanding that later equals expanding once, up to the order of query parameters.
    ///
    /// # Errors
    /// When a prefix modifier meets a list or a map, or when a comma-separated expression such as
    /// `{a,b}` is only partly bound, which no template can express.
    pub fn expand_partial<'v>(
        self,
        mut bind: impl FnMut(&str) -> Option<Binding<'v>>,
    ) -> Result<String, Error> {
        let mut out = String::with_capacity(self.as_str().len() + 16);
        for part in self.parts() {
            match part {
                Part::Literal(text) => encode_reserved(text, |piece| out.push_str(piece)),
                Part::Expression(expression) => expression.expand(&mut bind, &mut out)?,
            }
        }
        Ok(out)
    }
}

/// `page[size]` for `page%5Bsize%5D`, if `name` has anything to decode.
fn decoded(name: &str) -> Option<String> {
    if !name.contains('%') {
        return None;
    }
    Some(percent_encoding::percent_decode_str(name).decode_utf8().ok()?.into_owned())
}

impl Expression<'_> {
    fn expand<'v>(
        self,
        bind: &mut impl FnMut(&str) -> Option<Binding<'v>>,
        out: &mut String,
    ) -> Result<(), Error> {
        let operator = self.operator;
        let mut lead = operator.first();
        let mut open = Vec::new();
        for variable in self.variables() {
            match bind(variable.name).or_else(|| bind(&decoded(variable.name)?)) {
                None => open.push(variable.text),
                Some(binding) if binding.is_defined() => {
                    // Query parameters may change places. Everything else keeps its order.
                    if !self.is_query() {
                        self.reopen(&mut open, operator.separator(), out)?;
                    }
                    out.push_str(lead);
                    lead = operator.separator();
                    self.write(variable, &binding, out)?;
                }
                Some(_) => {}
            }
        }
        if operator == Operator::Reserved && lead.is_empty() {
            lead = "+";
        }
        self.reopen(&mut open, lead, out)
    }

    /// Writes the `open` variables as an expression of their own.
    fn reopen(self, open: &mut Vec<&str>, operator: &str, out: &mut String) -> Result<(), Error> {
        if open.is_empty() {
            return Ok(());
        }
        if operator == "," {
            let message = format!("bind all of `{}` or none of it", self.text);
            return Err(Error::new(self.offset, message));
        }
        out.extend(["{", operator, &open.join(","), "}"]);
        open.clear();
        Ok(())
    }

    fn write(
        self,
        variable: Variable<'_>,
        binding: &Binding<'_>,
        out: &mut String,
    ) -> Result<(), Error> {
        let mut writer = ValueWriter { operator: self.operator, out };
        let separator = self.operator.separator();
        match binding {
            Binding::Undefined => {}
            Binding::Text(text) => {
                let cut = variable.prefix.and_then(|length| text.char_indices().nth(length));
                writer.named(variable.name, cut.map_or(text, |(end, _)| &text[..end]));
            }
            _ if variable.prefix.is_some() => {
                let message = format!("`{}` takes a prefix of a list or map", variable.text);
                return Err(Error::new(self.offset, message));
            }
            Binding::List(items) if variable.explode => {
                writer.joined(items, separator, |writer, item| writer.named(variable.name, item));
            }
            Binding::Map(pairs) if variable.explode => {
                writer.joined(pairs, separator, |writer, (key, value)| {
                    writer.text(key);
                    writer.assignment(value);
                });
            }
            Binding::List(items) => writer.list(variable.name, items),
            Binding::Map(pairs) => {
                writer.list(variable.name, pairs.iter().flat_map(|(key, value)| [key, value]));
            }
        }
        Ok(())
    }
}

struct ValueWriter<'o> {
    operator: Operator,
    out: &'o mut String,
}

impl ValueWriter<'_> {
    fn text(&mut self, text: &str) {
        if self.operator.allows_reserved() {
            encode_reserved(text, |piece| self.out.push_str(piece));
        } else {
            encode_component(text, |piece| self.out.push_str(piece));
        }
    }

    fn assignment(&mut self, value: &str) {
        if !(value.is_empty() && self.operator == Operator::Parameter) {
            self.out.push('=');
        }
        self.text(value);
    }

    fn named(&mut self, name: &str, value: &str) {
        if self.operator.is_named() {
            self.out.push_str(name);
            self.assignment(value);
        } else {
            self.text(value);
        }
    }

    fn list<'i>(&mut self, name: &str, items: impl IntoIterator<Item = &'i Cow<'i, str>>) {
        if self.operator.is_named() {
            self.out.extend([name, "="]);
        }
        self.joined(items, ",", |writer, item| writer.text(item));
    }

    fn joined<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.out.push_str(separator);
            }
            write(self, item);
        }
    }
}
