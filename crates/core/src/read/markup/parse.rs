//! From quick-xml's events to a flat list of elements and text.

use compact_str::CompactString;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::Syntax;
use crate::base::{Error, Limits, first_repeat};

/// They are looked up one by one.
const MAX_ATTRIBUTES: usize = 1024;
/// HTML's elements that have no content, and so no end tag.
const VOID: [&str; 13] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track",
    "wbr",
];
/// HTML's elements in which `<` starts no tag.
const RAW_TEXT: [&str; 4] = ["script", "style", "textarea", "title"];

/// An element, followed in the list by what is in it; or, with no name, a run of text.
#[derive(Debug, Default)]
pub(super) struct Piece {
    pub(super) name: CompactString,
    pub(super) attributes: Vec<(CompactString, CompactString)>,
    pub(super) text: CompactString,
    pub(super) parent: usize,
    /// The place after its last descendant.
    pub(super) end: usize,
}

/// The first piece holds the whole document.
pub(super) fn parse(text: &str, syntax: Syntax, limits: &Limits) -> Result<Vec<Piece>, Error> {
    let mut parser = Parser { syntax, limits, pieces: vec![Piece::default()], open: Vec::new() };
    let mut rest = Some(text.trim_start_matches('\u{FEFF}'));
    while let Some(markup) = rest {
        rest = parser.run(markup)?;
    }
    if let (Syntax::Xml, Some(&unclosed)) = (syntax, parser.open.last()) {
        return Err(parser.fault(format!("`<{}>` is never closed", parser.pieces[unclosed].name)));
    }
    parser.close_from(0);
    parser.pieces[0].end = parser.pieces.len();
    Ok(parser.pieces)
}

struct Parser<'p> {
    syntax: Syntax,
    limits: &'p Limits,
    pieces: Vec<Piece>,
    /// The places of the elements that have not ended.
    open: Vec<usize>,
}

impl Parser<'_> {
    /// Reads until HTML has something that is no XML, and returns what comes after that.
    fn run<'t>(&mut self, markup: &'t str) -> Result<Option<&'t str>, Error> {
        let is_html = self.syntax == Syntax::Html;
        let mut reader = Reader::from_str(markup);
        let config = reader.config_mut();
        (config.allow_dangling_amp, config.allow_unmatched_ends) = (is_html, is_html);
        config.check_end_names = !is_html;
        let rest = |reader: &Reader<&[u8]>| {
            let position = usize::try_from(reader.buffer_position()).ok();
            position.and_then(|position| markup.get(position..)).unwrap_or_default()
        };
        loop {
            if let Some(after) = rest(&reader).strip_prefix('<')
                && is_html
                && !after
                    .starts_with(|next: char| next.is_ascii_alphabetic() || "/!?".contains(next))
            {
                self.text("<");
                return Ok(Some(after));
            }
            match reader.read_event().map_err(|error| self.fault(error))? {
                Event::Start(tag) => {
                    let name = self.start(&tag)?;
                    if is_html && VOID.contains(&name.as_str()) {
                        self.end(&name);
                    } else if is_html && RAW_TEXT.contains(&name.as_str()) {
                        return Ok(Some(self.raw_text(&name, rest(&reader))));
                    }
                }
                Event::Empty(tag) => {
                    let name = self.start(&tag)?;
                    self.end(&name);
                }
                Event::End(tag) => self.end(&self.name(tag.name().0)),
                Event::Text(text) if is_html => self.text(&text),
                Event::Text(text) => self.text(&text.xml10_content()),
                Event::CData(text) => self.text(&text.xml10_content()),
                Event::GeneralRef(name) => match entity(&name, self.syntax) {
                    Some(character) => self.text(character.encode_utf8(&mut [0; 4])),
                    None if is_html => self.text(&format!("&{};", &*name)),
                    None => return Err(self.fault(format!("unknown entity `&{};`", &*name))),
                },
                Event::DocType(declaration) if declaration.contains('[') => {
                    return Err(self.fault("a DTD is not read"));
                }
                Event::Eof => return Ok(None),
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
            }
        }
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(format!(
            "invalid {}: {cause}",
            if self.syntax == Syntax::Html { "HTML" } else { "XML" }
        ))
    }

    fn name(&self, spelled: &str) -> CompactString {
        let mut name = CompactString::from(spelled);
        if self.syntax == Syntax::Html {
            name.make_ascii_lowercase();
        }
        name
    }

    fn start(&mut self, tag: &BytesStart<'_>) -> Result<CompactString, Error> {
        let name = self.name(tag.name().0);
        if name.is_empty() {
            return Err(self.fault("a tag has no name"));
        }
        if self.syntax == Syntax::Html {
            self.close_implied(&name);
        }
        if self.open.len() >= self.limits.nesting() {
            return Err(Error::limit("levels of nesting", "nesting", self.limits.nesting()));
        }
        let (attributes, parent) = (self.attributes(tag)?, self.parent());
        if attributes.len() > MAX_ATTRIBUTES {
            return Err(self.fault(format!("`<{name}>` has more than {MAX_ATTRIBUTES} attributes")));
        }
        self.open.push(self.pieces.len());
        self.pieces.push(Piece { name: name.clone(), attributes, parent, ..Piece::default() });
        Ok(name)
    }

    fn attributes(
        &self,
        tag: &BytesStart<'_>,
    ) -> Result<Vec<(CompactString, CompactString)>, Error> {
        let mut all = Vec::new();
        if self.syntax == Syntax::Html {
            for attribute in tag.html_attributes().with_checks(false).flatten() {
                all.push((self.name(attribute.key.0), unescape_html(&attribute.value)));
            }
            return Ok(all);
        }
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| self.fault(error))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            all.push((attribute.key.0.into(), value.map_err(|error| self.fault(error))?.into()));
        }
        match first_repeat(all.iter().map(|(name, _)| name.as_str())) {
            Some(name) => Err(self.fault(format!("the attribute `{name}` is given twice"))),
            None => Ok(all),
        }
    }

    fn parent(&self) -> usize {
        self.open.last().copied().unwrap_or(0)
    }

    fn text(&mut self, text: &str) {
        let (parent, end) = (self.parent(), self.pieces.len() + 1);
        match self.pieces[1..].last_mut() {
            Some(run) if run.name.is_empty() && run.parent == parent => run.text.push_str(text),
            _ => self.pieces.push(Piece { text: text.into(), parent, end, ..Piece::default() }),
        }
    }

    /// Takes the content of the element `name` from `rest`, and returns its end tag and what follows.
    fn raw_text<'t>(&mut self, name: &str, rest: &'t str) -> &'t str {
        let ends_it = |(start, _): &(usize, &str)| {
            rest[start + 2..].get(..name.len()).is_some_and(|tag| tag.eq_ignore_ascii_case(name))
        };
        let length = rest.match_indices("</").find(ends_it).map_or(rest.len(), |(start, _)| start);
        let (content, after) = rest.split_at(length);
        if !matches!(name, "script" | "style") {
            self.text(&unescape_html(content));
        }
        after
    }

    /// Ends the innermost element called `name`, and those that are open inside it.
    fn end(&mut self, name: &str) {
        if let Some(level) = self.open.iter().rposition(|place| self.pieces[*place].name == name) {
            self.close_from(level);
        }
    }

    /// Ends what HTML lets the start of `name` end, such as the `li` before an `li`.
    fn close_implied(&mut self, name: &str) {
        let (ended, container): (&[&str], &[&str]) = match name {
            "li" => (&["li"], &["ul", "ol", "menu"]),
            "dt" | "dd" => (&["dt", "dd"], &["dl"]),
            "option" => (&["option"], &["select", "datalist"]),
            "optgroup" => (&["option", "optgroup"], &["select"]),
            "td" | "th" => (&["td", "th"], &["table"]),
            "tr" => (&["tr"], &["table"]),
            "p" => (&["p"], &["form", "table"]),
            "a" => (&["a"], &["form", "table"]),
            _ => return,
        };
        let name_at = |level: &usize| self.pieces[self.open[*level]].name.as_str();
        let levels =
            (0..self.open.len()).rev().take_while(|level| !container.contains(&name_at(level)));
        if let Some(level) = levels.filter(|level| ended.contains(&name_at(level))).last() {
            self.close_from(level);
        }
    }

    fn close_from(&mut self, level: usize) {
        let end = self.pieces.len();
        for place in self.open.drain(level..) {
            self.pieces[place].end = end;
        }
    }
}

/// The character that `&name;` stands for. Of HTML's own names, the usual ones are known.
fn entity(name: &str, syntax: Syntax) -> Option<char> {
    #[rustfmt::skip]
    const HTML: [(&str, char); 16] = [
        ("nbsp", '\u{A0}'), ("copy", '©'), ("reg", '®'), ("trade", '™'), ("laquo", '«'), ("raquo", '»'),
        ("lsquo", '‘'), ("rsquo", '’'), ("ldquo", '“'), ("rdquo", '”'), ("ndash", '–'), ("mdash", '—'),
        ("hellip", '…'), ("middot", '·'), ("times", '×'), ("euro", '€'),
    ];
    if name.starts_with('#') {
        return BytesRef::new(name).resolve_char_ref().ok()?;
    }
    let of_html = HTML.iter().find(|(known, _)| syntax == Syntax::Html && *known == name);
    of_html.map(|(_, character)| *character).or_else(|| resolve_xml_entity(name)?.chars().next())
}

/// An ampersand that starts no known reference stands for itself, as in `?a=1&b=2`.
fn unescape_html(escaped: &str) -> CompactString {
    let mut runs = escaped.split('&');
    let mut text = CompactString::from(runs.next().unwrap_or_default());
    for run in runs {
        let known =
            run.split_once(';').and_then(|(name, rest)| Some((entity(name, Syntax::Html)?, rest)));
        let (character, rest) = known.unwrap_or(('&', run));
        text.push(character);
        text.push_str(rest);
    }
    text
}
