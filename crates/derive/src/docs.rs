//! Doc comments, which become descriptions in OpenAPI.

use syn::{Attribute, Meta};

use crate::options::as_string;

/// The text of the comment, without the space after each `///`. An included file is left out.
pub(crate) fn text(attributes: &[Attribute]) -> String {
    let mut lines = Vec::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("doc")) {
        if let Meta::NameValue(pair) = &attribute.meta
            && let Some(line) = as_string(&pair.value).map(|literal| literal.value())
        {
            lines.push(line.strip_prefix(' ').unwrap_or(&line).to_owned());
        }
    }
    lines.join("\n").trim().to_owned()
}
