use std::borrow::Cow;
use std::fmt::Write as _;

use crate::value::Value;

/// Writes XML, or HTML that is also XML. Text stays text, whatever it holds.
///
/// Characters that the language forbids become U+FFFD. Element and attribute names are written as
/// given; pass foreign ones through [`xml_name`](Self::xml_name).
#[derive(Debug)]
pub struct MarkupWriter<'w> {
    out: &'w mut Vec<u8>,
    is_html: bool,
}

impl<'w> MarkupWriter<'w> {
    /// Appends XML to `out`.
    pub fn xml(out: &'w mut Vec<u8>) -> Self {
        Self { out, is_html: false }
    }

    /// Appends HTML to `out`, which allows fewer characters.
    pub fn html(out: &'w mut Vec<u8>) -> Self {
        Self { out, is_html: true }
    }

    /// Appends trusted markup as it is.
    pub fn raw(&mut self, markup: &str) -> &mut Self {
        self.out.extend_from_slice(markup.as_bytes());
        self
    }

    /// Writes text.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.escaped(text, |_| None)
    }

    /// Writes a start tag. Attributes without a value are left out.
    pub fn start(&mut self, name: &str, attributes: &[(&str, Option<&str>)]) -> &mut Self {
        self.tag(name, attributes).raw(">")
    }

    /// Writes an element that has no content.
    pub fn empty(&mut self, name: &str, attributes: &[(&str, Option<&str>)]) -> &mut Self {
        self.tag(name, attributes).raw("/>")
    }

    /// Writes an end tag.
    pub fn end(&mut self, name: &str) -> &mut Self {
        self.raw("</").raw(name).raw(">")
    }

    /// Writes an element that holds only text.
    pub fn element(
        &mut self,
        name: &str,
        attributes: &[(&str, Option<&str>)],
        text: &str,
    ) -> &mut Self {
        self.start(name, attributes).text(text).end(name)
    }

    /// Writes a value as RFC 9457's XML does: an object's members are child elements, and an
    /// array's items are children called `i`. `null` is an empty element.
    pub fn xml_value(&mut self, name: &str, value: &Value<'_>) -> &mut Self {
        let name = Self::xml_name(name);
        self.start(&name, &[]);
        match value {
            Value::Array(items) => {
                for item in items {
                    self.xml_value("i", item);
                }
            }
            Value::Object(map) => {
                for (key, member) in map.iter() {
                    self.xml_value(key, member);
                }
            }
            scalar => {
                self.text(&scalar.to_text());
            }
        }
        self.end(&name)
    }

    /// `name` as an XML name. Each character that cannot stand there becomes `_xHHHH_`.
    pub fn xml_name(name: &str) -> Cow<'_, str> {
        let fits = |(index, character): (usize, char)| match character {
            // Otherwise a name could spell another's escape.
            '_' if starts_with_escape(&name[index..]) => false,
            'a'..='z'
            | 'A'..='Z'
            | '_'
            | 'À'..='Ö'
            | 'Ø'..='ö'
            | 'ø'..='ÿ'
            | '\u{4E00}'..='\u{9FA5}' => true,
            '0'..='9' | '-' | '.' => index > 0,
            _ => false,
        };
        if name.is_empty() {
            return Cow::Borrowed("_");
        }
        if name.char_indices().all(fits) {
            return Cow::Borrowed(name);
        }
        let mut encoded = String::new();
        for (index, character) in name.char_indices() {
            if fits((index, character)) {
                encoded.push(character);
            } else {
                let _ = write!(encoded, "_x{:04X}_", u32::from(character));
            }
        }
        Cow::Owned(encoded)
    }

    fn tag(&mut self, name: &str, attributes: &[(&str, Option<&str>)]) -> &mut Self {
        self.raw("<").raw(name);
        for (name, value) in attributes {
            let Some(value) = value else { continue };
            // A parser turns literal white space in an attribute into spaces.
            self.raw(" ").raw(name).raw("=\"").escaped(value, |character| match character {
                '"' => Some("&quot;"),
                '\n' => Some("&#10;"),
                '\t' => Some("&#9;"),
                _ => None,
            });
            self.raw("\"");
        }
        self
    }

    fn escaped(&mut self, text: &str, also: impl Fn(char) -> Option<&'static str>) -> &mut Self {
        let mut clean_from = 0;
        for (index, character) in text.char_indices() {
            let is_noncharacter = u32::from(character) & 0xFFFE == 0xFFFE
                || ('\u{FDD0}'..='\u{FDEF}').contains(&character);
            let replacement = match character {
                '&' => Some("&amp;"),
                '<' => Some("&lt;"),
                '>' => Some("&gt;"),
                // An XML parser turns a literal one into a line feed.
                '\r' if !self.is_html => Some("&#13;"),
                '\n' | '\r' | '\t' => also(character),
                ..' ' | '\u{FFFE}' | '\u{FFFF}' => Some("\u{FFFD}"),
                _ if self.is_html && (character.is_control() || is_noncharacter) => {
                    Some("\u{FFFD}")
                }
                _ => also(character),
            };
            if let Some(replacement) = replacement {
                self.raw(&text[clean_from..index]).raw(replacement);
                clean_from = index + character.len_utf8();
            }
        }
        self.raw(&text[clean_from..])
    }
}

/// Whether `text` starts with `_xHHHH`.
fn starts_with_escape(text: &str) -> bool {
    let code = text.strip_prefix("_x").and_then(|rest| rest.as_bytes().get(..4));
    code.is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit))
}
