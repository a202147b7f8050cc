//! JSON text as one flat list of tokens, which borrow from it.
//!
//! A tree of values would allocate for every object, only for a reader to copy it into the model.
//! What is rare is left to serde_json: escapes, exponents, and the wording of every error.

use std::collections::HashMap;

use bumpalo::Bump;

use crate::base::{Error, Limits};
use crate::value::parse_json;

/// An object with more members than this gets an index, so that no lookup is linear in a document.
const FEW_MEMBERS: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Null,
    Bool,
    Number,
    String,
    Array,
    Object,
}

/// One value. Those inside it follow it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'t> {
    /// Empty unless it is an object's member.
    pub(super) key: &'t str,
    /// A string's content, or a number or boolean as it was written.
    pub(super) text: &'t str,
    /// How many tokens it takes, with those inside it.
    pub(super) span: u32,
    /// How many items or members it has, up to `u16::MAX`.
    pub(super) count: u16,
    pub(super) kind: Kind,
    /// Whether a later member has its key, and so takes its place.
    pub(super) is_shadowed: bool,
}

#[derive(Debug)]
pub(super) struct Tape<'t> {
    pub(super) tokens: Vec<Token<'t>>,
    /// The members of each large object, by their keys.
    indexes: HashMap<usize, HashMap<&'t str, usize>>,
    pub(super) shadowed: Vec<usize>,
}

impl<'t> Tape<'t> {
    /// Strings that have escapes are decoded into `arena`.
    pub(super) fn parse(
        text: &'t str,
        arena: &'t Bump,
        limits: &Limits,
        max_values: usize,
    ) -> Result<Self, Error> {
        if u32::try_from(text.len()).is_err() {
            return Err(Error::new("the document has more than 4 GiB"));
        }
        let tokens = Vec::with_capacity((text.len() / 12).min(max_values) + 1);
        let tape = Self { tokens, indexes: HashMap::new(), shadowed: Vec::new() };
        let mut scanner = Scanner { text, position: 0, arena, max_values, tape };
        if scanner.value("", limits.nesting()).is_some() && scanner.peek().is_none() {
            return Ok(scanner.tape);
        }
        drop(scanner);
        let explained = parse_json(text, limits, max_values).err();
        Err(explained.unwrap_or_else(|| Error::new("invalid JSON")))
    }

    /// The places of the items or members of the token at `parent`.
    #[inline]
    pub(super) fn children(&self, parent: usize) -> Children<'_> {
        let end = parent + self.tokens[parent].span as usize;
        Children { tokens: &self.tokens[..end], next: parent + 1 }
    }

    /// The token at `place`, as a list of one.
    #[inline]
    pub(super) fn alone(&self, place: usize) -> Children<'_> {
        Children { tokens: &self.tokens[..=place], next: place }
    }

    /// The place of the member `key` of the object at `parent`.
    #[inline(always)]
    pub(super) fn find(&self, parent: usize, key: &str) -> Option<usize> {
        if usize::from(self.tokens[parent].count) > FEW_MEMBERS {
            return self.find_indexed(parent, key);
        }
        self.children(parent).find(|(_, token)| token.key == key).map(|(place, _)| place)
    }

    #[cold]
    fn find_indexed(&self, parent: usize, key: &str) -> Option<usize> {
        self.indexes.get(&parent)?.get(key).copied()
    }

    /// Shadows the member of the open object at `parent` that has `key`, if there is one.
    fn shadow_earlier(&mut self, parent: usize, key: &str) {
        let mut members = Children { tokens: &self.tokens, next: parent + 1 };
        if let Some((place, _)) = members.find(|(_, token)| token.key == key) {
            self.shadow(place);
        }
    }

    fn shadow(&mut self, place: usize) {
        self.tokens[place].is_shadowed = true;
        self.shadowed.push(place);
    }

    #[cold]
    fn index(&mut self, parent: usize) {
        let mut index = HashMap::new();
        let mut repeated = Vec::new();
        for (place, _) in self.children(parent) {
            repeated.extend(index.insert(self.tokens[place].key, place));
        }
        for place in repeated {
            self.shadow(place);
        }
        self.indexes.insert(parent, index);
    }
}

#[derive(Debug, Clone)]
pub(super) struct Children<'n> {
    tokens: &'n [Token<'n>],
    next: usize,
}

impl Children<'_> {
    pub(super) const NONE: Self = Self { tokens: &[], next: 0 };
}

impl<'n> Iterator for Children<'n> {
    type Item = (usize, &'n Token<'n>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let place = self.next;
            let token = self.tokens.get(place)?;
            self.next += token.span as usize;
            if !token.is_shadowed {
                return Some((place, token));
            }
        }
    }
}

/// Each method gives `None` at a fault or a limit.
struct Scanner<'t> {
    text: &'t str,
    position: usize,
    arena: &'t Bump,
    max_values: usize,
    tape: Tape<'t>,
}

impl<'t> Scanner<'t> {
    #[inline(always)]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    /// The next byte that is not white space.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            let byte = self.byte()?;
            if byte > b' ' || !matches!(byte, b' ' | b'\n' | b'\r' | b'\t') {
                return Some(byte);
            }
            self.position += 1;
        }
    }

    /// Moves past `expected` if it is next.
    #[inline(always)]
    fn skip(&mut self, expected: u8) -> bool {
        let is_next = self.peek() == Some(expected);
        self.position += usize::from(is_next);
        is_next
    }

    #[inline(always)]
    fn push(&mut self, key: &'t str, kind: Kind, text: &'t str) -> Option<()> {
        if self.tape.tokens.len() > self.max_values {
            return None;
        }
        self.tape.tokens.push(Token { key, text, span: 1, count: 0, kind, is_shadowed: false });
        Some(())
    }

    /// `levels` is how many more arrays and objects may be opened.
    #[inline(always)]
    fn value(&mut self, key: &'t str, levels: usize) -> Option<()> {
        let (kind, text) = match self.peek()? {
            b'"' => {
                self.position += 1;
                (Kind::String, self.string()?)
            }
            b'{' => return self.object(key, levels.checked_sub(1)?),
            b'[' => return self.array(key, levels.checked_sub(1)?),
            b't' => (Kind::Bool, self.word("true")?),
            b'f' => (Kind::Bool, self.word("false")?),
            b'n' => (Kind::Null, self.word("null")?),
            _ => (Kind::Number, self.number()?),
        };
        self.push(key, kind, text)
    }

    fn array(&mut self, key: &'t str, levels: usize) -> Option<()> {
        let place = self.open(key, Kind::Array)?;
        let mut count = 0;
        while !self.skip(b']') {
            if count > 0 && !self.skip(b',') {
                return None;
            }
            self.value("", levels)?;
            count += 1;
        }
        self.close(place, count)
    }

    fn object(&mut self, key: &'t str, levels: usize) -> Option<()> {
        let place = self.open(key, Kind::Object)?;
        let mut count = 0;
        let mut seen = 0;
        while !self.skip(b'}') {
            if (count > 0 && !self.skip(b',')) || !self.skip(b'"') {
                return None;
            }
            let key = self.string()?;
            if !self.skip(b':') {
                return None;
            }
            let bit = key_bit(key);
            if seen & bit != 0 && count < FEW_MEMBERS {
                self.tape.shadow_earlier(place, key);
            }
            seen |= bit;
            self.value(key, levels)?;
            count += 1;
        }
        self.close(place, count)?;
        if count > FEW_MEMBERS {
            self.tape.index(place);
        }
        Some(())
    }

    #[inline(always)]
    fn open(&mut self, key: &'t str, kind: Kind) -> Option<usize> {
        self.position += 1;
        self.push(key, kind, "")?;
        Some(self.tape.tokens.len() - 1)
    }

    #[inline(always)]
    fn close(&mut self, place: usize, count: usize) -> Option<()> {
        let span = u32::try_from(self.tape.tokens.len() - place).ok()?;
        let token = self.tape.tokens.get_mut(place)?;
        token.span = span;
        token.count = u16::try_from(count).unwrap_or(u16::MAX);
        Some(())
    }

    fn word(&mut self, word: &'static str) -> Option<&'static str> {
        let is_next = self.text.get(self.position..)?.starts_with(word);
        self.position += word.len();
        is_next.then_some(word)
    }

    /// Starts after the opening quote.
    #[inline(always)]
    fn string(&mut self) -> Option<&'t str> {
        let start = self.position;
        self.position += plain_length(self.text.as_bytes().get(start..)?);
        if self.byte()? != b'"' {
            return self.escaped_string(start);
        }
        self.position += 1;
        self.text.get(start..self.position - 1)
    }

    fn escaped_string(&mut self, start: usize) -> Option<&'t str> {
        while self.byte()? == b'\\' {
            self.position += 2;
            self.position += plain_length(self.text.as_bytes().get(self.position..)?);
        }
        self.position += 1;
        let decoded: String =
            serde_json::from_str(self.text.get(start - 1..self.position)?).ok()?;
        Some(self.arena.alloc_str(&decoded))
    }

    fn number(&mut self) -> Option<&'t str> {
        let start = self.position;
        self.position += usize::from(self.byte()? == b'-');
        let has_leading_zero = self.byte()? == b'0';
        if self.digits()? > 1 && has_leading_zero {
            return None;
        }
        if self.byte() == Some(b'.') {
            self.position += 1;
            self.digits()?;
        }
        let has_exponent = matches!(self.byte(), Some(b'e' | b'E'));
        if has_exponent {
            self.position += 1;
            self.position += usize::from(matches!(self.byte()?, b'+' | b'-'));
            self.digits()?;
        }
        let number = self.text.get(start..self.position)?;
        if has_exponent || number.len() > f64::MAX_10_EXP as usize {
            // It may be out of range.
            parse_json(number, &Limits::new(), 1).ok()?;
        }
        Some(number)
    }

    /// Moves past one digit or more, and counts them.
    #[inline(always)]
    fn digits(&mut self) -> Option<usize> {
        let start = self.position;
        while self.byte().is_some_and(|byte| byte.is_ascii_digit()) {
            self.position += 1;
        }
        (self.position > start).then_some(self.position - start)
    }
}

/// One of 64 bits. Keys with different ones differ.
#[inline(always)]
fn key_bit(key: &str) -> u64 {
    let first = usize::from(key.as_bytes().first().copied().unwrap_or(0));
    1 << ((first + key.len() * 11) % 64)
}

/// How many bytes come before the first quote, backslash or control character.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    // Sets the high bit of the first byte that is below `limit`, and of no byte before that.
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    let mut rest = bytes;
    while let Some((block, after)) = rest.split_first_chunk() {
        let word = u64::from_le_bytes(*block);
        let found = (below(word, b' ') | equal(word, b'"') | equal(word, b'\\')) & (ONES << 7);
        if found != 0 {
            return bytes.len() - rest.len() + found.trailing_zeros() as usize / 8;
        }
        rest = after;
    }
    let tail = rest.iter().take_while(|byte| !matches!(byte, ..b' ' | b'"' | b'\\')).count();
    bytes.len() - rest.len() + tail
}
