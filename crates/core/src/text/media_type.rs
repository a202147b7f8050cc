//! Media types and ranges as clients write them. The `mime` crate refuses some that are valid, such
//! as one with a space before a semicolon.

use std::borrow::Cow;

/// A media type or range, borrowed from a header.
#[derive(Debug, Clone, Copy)]
pub struct MediaType<'h> {
    /// `type/subtype`, in the client's letter case.
    pub essence: &'h str,
    parameters: &'h str,
}

impl<'h> MediaType<'h> {
    /// `None` when it is not `type/subtype` or a bare `*`, which stands for `*/*`.
    pub fn parse(text: &'h str) -> Option<Self> {
        let (essence, parameters) = text.split_once(';').unwrap_or((text, ""));
        let essence = if essence.trim() == "*" { "*/*" } else { essence.trim() };
        let (kind, subtype) = essence.split_once('/')?;
        if !is_token(kind) || !is_token(subtype) || (kind == "*" && subtype != "*") {
            return None;
        }
        Some(Self { essence, parameters })
    }

    /// One that is known to be `type/subtype` and nothing else.
    #[inline]
    pub fn bare(essence: &'static str) -> Self {
        Self { essence, parameters: "" }
    }

    /// Whether it is `media_type`, whatever the letter case and parameters of either.
    pub fn is(&self, media_type: &str) -> bool {
        self.essence.eq_ignore_ascii_case(media_type.split(';').next().unwrap_or(media_type))
    }

    /// The parameters, with names in lower case and values unquoted.
    pub fn parameters(&self) -> impl Iterator<Item = (Cow<'h, str>, &'h str)> + use<'h> {
        split_list(self.parameters, ';').map(|parameter| {
            let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            let name = name.trim();
            let name = if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
                name.to_ascii_lowercase().into()
            } else {
                name.into()
            };
            (name, value.trim().trim_matches('"'))
        })
    }

    /// The value of the first parameter called `name`.
    #[inline]
    pub fn parameter(&self, name: &str) -> Option<&'h str> {
        if self.parameters.is_empty() {
            return None;
        }
        self.parameters().find(|(known, _)| known == name).map(|(_, value)| value)
    }
}

fn is_token(text: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    !text.is_empty() && text.bytes().all(is_allowed)
}

/// The non-empty, trimmed parts of a header between separators that are not inside quotes.
pub fn split_list(header: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let is_separator = move |character: char| {
        let was_escaped = std::mem::take(&mut is_escaped);
        match character {
            '\\' if is_quoted && !was_escaped => is_escaped = true,
            '"' if !was_escaped => is_quoted = !is_quoted,
            _ => {}
        }
        character == separator && !is_quoted
    };
    header.split(is_separator).map(str::trim).filter(|part| !part.is_empty())
}
