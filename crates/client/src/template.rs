//! URI templates, filled by the decoded names of their variables.

use relmap_core::format::plain::variable_text;
use relmap_core::{Href, Value};
use relmap_uri_template::UriTemplate;

use crate::{Error, ErrorKind};

/// A URL is left as it is. A variable may lack a value only where that leaves no hole.
pub(crate) fn expand<'v>(
    href: &Href,
    value_of: impl Fn(&str) -> Option<&'v Value<'static>>,
) -> Result<Href, Error> {
    if !href.is_template() {
        return Ok(href.clone());
    }
    let invalid = |message: String| Error::new(ErrorKind::Invalid, message);
    let template =
        UriTemplate::parse(href.as_str()).map_err(|error| invalid(format!("`{href}`: {error}")))?;
    let mut values = Vec::new();
    for expression in template.expressions() {
        for variable in expression.variables() {
            let name = variable_text(variable.name());
            let value = value_of(&name).map_or(Value::Null, Value::from);
            if value.is_null() && !expression.is_optional() {
                return Err(invalid(format!("`{href}` needs a value for `{name}`")));
            }
            values.push((variable.name(), value));
        }
    }
    Href::template(href.as_str(), &values).map_err(|error| invalid(error.to_string()))
}
