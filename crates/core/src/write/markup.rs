use std::borrow::Cow;
use std::fmt::Write as _;

use crate::text::all_bytes;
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
    #[inline(always)]
    pub fn xml(out: &'w mut Vec<u8>) -> Self {
        Self { out, is_html: false }
    }

    /// Appends HTML to `out`, which allows fewer characters.
    #[inline(always)]
    pub fn html(out: &'w mut Vec<u8>) -> Self {
        Self { out, is_html: true }
    }

    /// Appends trusted markup as it is.
    #[inline(always)]
    pub fn raw(&mut self, markup: &str) -> &mut Self {
        self.out.extend_from_slice(markup.as_bytes());
        self
    }

    /// Writes text.
    #[inline(always)]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.escaped(text, Within::Element)
    }

    /// Writes a value [as text](Value::to_text).
    #[inline]
    pub fn scalar(&mut self, value: &Value<'_>) -> &mut Self {
        match value {
            Value::String(text) => _ = self.text(text),
            Value::Number(number) => number.append_json(self.out),
            Value::Bool(_) => value.append_json(self.out),
            other => _ = self.text(&other.to_text()),
        }
        self
    }

    /// Writes the start tag of an `a`, whose `href` is [in two parts](super::WriteContext::url_parts).
    #[inline(always)]
    pub fn start_link(
        &mut self,
        href: [&str; 2],
        attributes: &[(&str, Option<&str>)],
    ) -> &mut Self {
        self.raw("<a href=\"")
            .escaped(href[0], Within::Attribute)
            .escaped(href[1], Within::Attribute);
        self.raw("\"").attributes(attributes).raw(">")
    }

    /// Writes a start tag. Attributes without a value are left out.
    #[inline(always)]
    pub fn start(&mut self, name: &str, attributes: &[(&str, Option<&str>)]) -> &mut Self {
        self.tag(name, attributes).raw(">")
    }

    /// Writes an element that has no content.
    #[inline(always)]
    pub fn empty(&mut self, name: &str, attributes: &[(&str, Option<&str>)]) -> &mut Self {
        self.tag(name, attributes).raw("/>")
    }

    /// Writes an end tag.
    #[inline(always)]
    pub fn end(&mut self, name: &str) -> &mut Self {
        self.raw("</").raw(name).raw(">")
    }

    /// Writes an element that holds only text.
    #[inline(always)]
    pub fn element(
        &mut self,
        name: &str,
        attributes: &[(&str, Option<&str>)],
        text: &str,
    ) -> &mut Self {
        self.start(name, attributes).text(text).end(name)
    }

    /// Writes a value as RFC 9457's XML does: an object's members are child elements, and an
    /// array's items are children called `i`. `null` is an empty element with `xsi:nil`.
    pub fn xml_value(&mut self, name: &str, value: &Value<'_>) -> &mut Self {
        let name = Self::xml_name(name);
        if value.is_null() {
            let schema_instance = Some("http://www.w3.org/2001/XMLSchema-instance");
            return self.empty(&name, &[("xmlns:xsi", schema_instance), ("xsi:nil", Some("true"))]);
        }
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
                self.scalar(scalar);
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

    #[inline(always)]
    fn tag(&mut self, name: &str, attributes: &[(&str, Option<&str>)]) -> &mut Self {
        self.raw("<").raw(name).attributes(attributes)
    }

    #[inline(always)]
    fn attributes(&mut self, attributes: &[(&str, Option<&str>)]) -> &mut Self {
        for (name, value) in attributes {
            if let Some(value) = value {
                self.raw(" ").raw(name).raw("=\"").escaped(value, Within::Attribute).raw("\"");
            }
        }
        self
    }

    fn escaped(&mut self, text: &str, within: Within) -> &mut Self {
        if is_plain_ascii(text.as_bytes()) {
            return self.raw(text);
        }
        let mut clean_from = 0;
        for (index, character) in text.char_indices() {
            if let Some(replacement) = self.replacement(character, within) {
                self.raw(&text[clean_from..index]).raw(replacement);
                clean_from = index + character.len_utf8();
            }
        }
        self.raw(&text[clean_from..])
    }

    #[inline]
    fn replacement(&self, character: char, within: Within) -> Option<&'static str> {
        let is_noncharacter = || {
            u32::from(character) & 0xFFFE == 0xFFFE
                || ('\u{FDD0}'..='\u{FDEF}').contains(&character)
        };
        match (character, within) {
            ('&', _) => Some("&amp;"),
            ('<', _) => Some("&lt;"),
            ('>', _) => Some("&gt;"),
            ('"', Within::Attribute) => Some("&quot;"),
            // A parser turns literal white space in an attribute into spaces.
            ('\n', Within::Attribute) => Some("&#10;"),
            ('\t', Within::Attribute) => Some("&#9;"),
            // An XML parser turns a literal one into a line feed.
            ('\r', _) if !self.is_html => Some("&#13;"),
            (' '..='~' | '\n' | '\r' | '\t', _) => None,
            (..' ' | '\u{FFFE}' | '\u{FFFF}', _) => Some("\u{FFFD}"),
            _ if self.is_html && (character.is_control() || is_noncharacter()) => Some("\u{FFFD}"),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Within {
    Element,
    Attribute,
}

/// Whether it is printable ASCII with no character that markup gives a meaning.
#[inline]
fn is_plain_ascii(text: &[u8]) -> bool {
    all_bytes(text, |byte| {
        (byte.wrapping_sub(b' ') < 0x5F)
            & (byte != b'<')
            & (byte != b'>')
            & (byte != b'&')
            & (byte != b'"')
    })
}

/// Whether `text` starts with `_xHHHH`.
fn starts_with_escape(text: &str) -> bool {
    let code = text.strip_prefix("_x").and_then(|rest| rest.as_bytes().get(..4));
    code.is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit))
}
