//! Tolerant reading of XML and HTML, with a path for everything that is refused or dropped.

mod parse;
mod value;

use std::cell::RefCell;
use std::collections::BTreeMap;

use self::parse::Piece;
use super::ReadContext;
use super::warnings::MAX_WARNINGS;
use crate::base::Error;

/// The rules by which markup is parsed. Under neither is a DTD or an outside entity read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Well-formed XML. The root is its one top-level element.
    Xml,
    /// XHTML, or HTML with names in any case, bare attributes, and end tags left out. The root has no
    /// name, and holds whatever is at the top level.
    Html,
}

/// An element of a document being read.
#[derive(Debug, Clone, Copy)]
pub struct Element<'e> {
    place: usize,
    tree: &'e Tree,
}

#[derive(Debug)]
struct Tree {
    pieces: Vec<Piece>,
    warnings: RefCell<BTreeMap<usize, String>>,
}

impl ReadContext<'_> {
    /// Parses `text` as markup and gives its root to `read`.
    ///
    /// # Errors
    /// When it cannot be parsed or nests too deep, or the error of `read`.
    pub fn markup<T>(
        &self,
        text: &str,
        syntax: Syntax,
        read: impl FnOnce(Element<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let pieces = parse::parse(text, syntax, self.limits())?;
        let tree = Tree { pieces, warnings: RefCell::default() };
        let top = Element { place: 0, tree: &tree };
        let root = match (syntax, top.children().next()) {
            (Syntax::Html, _) => top,
            (_, Some(root)) if top.children().count() == 1 && top.own_text().trim().is_empty() => {
                root
            }
            _ => return Err(Error::new("invalid XML: expected one root element")),
        };
        let outcome = read(root);
        for (place, message) in tree.warnings.take() {
            self.warn(root.at(place).path(), message);
        }
        outcome
    }
}

impl<'e> Element<'e> {
    fn piece(self) -> &'e Piece {
        &self.tree.pieces[self.place]
    }

    fn at(self, place: usize) -> Self {
        Self { place, ..self }
    }

    /// The name, with its prefix. In HTML it is in lower case.
    pub fn name(self) -> &'e str {
        &self.piece().name
    }

    /// The name without its prefix.
    pub fn local_name(self) -> &'e str {
        self.name().split_once(':').map_or(self.name(), |(_, local)| local)
    }

    /// The attributes, namespace declarations too.
    pub fn attributes(self) -> impl Iterator<Item = (&'e str, &'e str)> {
        self.piece().attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The value of the attribute called `name`.
    pub fn attribute(self, name: &str) -> Option<&'e str> {
        self.attributes().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// Whether `class` is among the words of its attribute `class`, unless that has over 4 KiB.
    pub fn has_class(self, class: &str) -> bool {
        self.attribute("class").is_some_and(|all| {
            all.len() <= 4096 && all.split_ascii_whitespace().any(|word| word == class)
        })
    }

    /// The element that holds it.
    pub fn parent(self) -> Option<Self> {
        (self.place > 0).then(|| self.at(self.piece().parent))
    }

    /// Elements and runs of text.
    fn content(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |place| (place < self.piece().end).then(|| self.at(place));
        std::iter::successors(within(self.place + 1), move |child| within(child.piece().end))
    }

    /// The elements directly in it.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.content().filter(|child| !child.name().is_empty())
    }

    /// The elements in it at any depth, in document order.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        let all = (self.place + 1..self.piece().end).map(move |place| self.at(place));
        all.filter(|inner| !inner.name().is_empty())
    }

    /// Roughly how much it holds: one for each element and run of text in it, and for each 64 bytes of
    /// that. It stops counting at 256, so it is quick whatever the element.
    pub fn size(self) -> usize {
        let pieces = self.tree.pieces[self.place..self.piece().end].iter().take(256);
        pieces.map(|piece| 1 + piece.text.len() / 64).sum::<usize>().min(256)
    }

    /// All the text in it.
    pub fn text(self) -> String {
        self.tree.pieces[self.place..self.piece().end]
            .iter()
            .map(|piece| piece.text.as_str())
            .collect()
    }

    /// The text in it that is in none of its children.
    pub fn own_text(self) -> String {
        self.content().map(|child| child.piece().text.as_str()).collect()
    }

    /// Reports that something here was not kept. One read reports at most 100 places.
    pub fn warn(self, message: impl Into<String>) {
        let mut warnings = self.tree.warnings.borrow_mut();
        let message = message.into();
        let earlier = warnings.entry(self.place).or_default();
        if earlier.len() < 256 {
            earlier.push_str(if earlier.is_empty() { "" } else { "; " });
            earlier.push_str(&message);
        }
        if warnings.len() > MAX_WARNINGS + 1 {
            warnings.pop_last();
        }
    }

    /// An error that points here.
    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(message.into()).with_pointer(self.path())
    }

    /// As XPath spells it: `/resource/link[2]`.
    fn path(self) -> String {
        let Some(parent) = self.parent() else { return String::new() };
        let namesakes = parent.children().filter(|sibling| sibling.name() == self.name());
        let path = format!("{}/{}", parent.path(), self.name());
        if namesakes.clone().nth(1).is_none() {
            return path;
        }
        format!("{path}[{}]", namesakes.take_while(|sibling| sibling.place <= self.place).count())
    }
}
