//! The `Link` header (RFC 8288).

use http::header::{HeaderMap, LINK};
use relmap_core::Link;
use relmap_core::format::plain::apply;

/// Bounds the copies of one target.
const MAX_RELS: usize = 16;

/// A link for each rel of each element. A malformed element ends its header.
pub(crate) fn header_links(headers: &HeaderMap) -> Vec<Link> {
    let mut links = Vec::new();
    for value in headers.get_all(LINK) {
        let text = String::from_utf8_lossy(value.as_bytes());
        let mut rest = Cursor(&text);
        while let Some(element) = rest.element() {
            links.extend(element.links());
        }
    }
    links
}

struct Element<'h> {
    target: &'h str,
    parameters: Vec<(&'h str, String)>,
}

impl Element<'_> {
    fn parameter(&self, name: &str) -> Option<&str> {
        let found = self.parameters.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }

    fn links(&self) -> Vec<Link> {
        // With an anchor, it is a link from something else.
        if self.parameter("anchor").is_some_and(|anchor| !anchor.is_empty()) {
            return Vec::new();
        }
        let link = |rel: &str| {
            let rel = if rel.contains(':') { rel.to_owned() } else { rel.to_ascii_lowercase() };
            let link = Link::new(rel, self.target);
            let link = apply(link, self.parameter("title"), Link::with_title);
            let link = apply(link, self.parameter("type"), Link::with_media_type);
            apply(link, self.parameter("hreflang"), Link::with_hreflang)
        };
        let rels = self.parameter("rel").unwrap_or_default().split_ascii_whitespace();
        rels.take(MAX_RELS).map(link).collect()
    }
}

struct Cursor<'h>(&'h str);

impl<'h> Cursor<'h> {
    fn element(&mut self) -> Option<Element<'h>> {
        let start = self.0.trim_start_matches([',', ' ', '\t']);
        let (target, rest) = start.strip_prefix('<')?.split_once('>')?;
        self.0 = rest;
        let mut parameters = Vec::new();
        while self.skip(';') {
            let name = self.until(&['=', ';', ',']);
            let value = if self.skip('=') { self.value() } else { String::new() };
            parameters.push((name, value));
        }
        Some(Element { target, parameters })
    }

    fn skip(&mut self, mark: char) -> bool {
        let Some(rest) = self.0.trim_start().strip_prefix(mark) else { return false };
        self.0 = rest;
        true
    }

    fn until(&mut self, ends: &[char]) -> &'h str {
        let (taken, rest) = self.0.split_at(self.0.find(ends).unwrap_or(self.0.len()));
        self.0 = rest;
        taken.trim()
    }

    fn value(&mut self) -> String {
        if !self.skip('"') {
            return self.until(&[';', ',']).to_owned();
        }
        let (mut value, mut characters) = (String::new(), self.0.chars());
        while let Some(character) = characters.next() {
            match character {
                '"' => break,
                '\\' => value.extend(characters.next()),
                other => value.push(other),
            }
        }
        self.0 = characters.as_str();
        value
    }
}
