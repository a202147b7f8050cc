//! What the two JSON parsers share: the limits, and the digits that serde_json would round away.

use serde::de;

use crate::base::{Error, Limits};

/// The state of one parse.
#[derive(Debug)]
pub(super) struct Scan<'t> {
    /// The text after the last number, unless no number in it is long.
    rest: Option<&'t str>,
    levels: usize,
    max_levels: usize,
    values: usize,
    max_values: usize,
    passed_limit: Option<Error>,
}

impl<'t> Scan<'t> {
    pub(super) fn new(text: &'t str, limits: &Limits, max_values: usize) -> Self {
        let rest = may_have_long_number(text).then_some(text);
        Self {
            rest,
            levels: 0,
            max_levels: limits.nesting(),
            values: 0,
            max_values,
            passed_limit: None,
        }
    }

    #[inline]
    pub(super) fn enter<E: de::Error>(&mut self) -> Result<(), E> {
        self.levels += 1;
        if self.levels > self.max_levels {
            return Err(self.stop(Error::limit("levels of nesting", "nesting", self.max_levels)));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        self.levels -= 1;
    }

    #[inline]
    pub(super) fn count_value<E: de::Error>(&mut self) -> Result<(), E> {
        self.values += 1;
        if self.values > self.max_values {
            return Err(self.stop(Error::too_many_values(self.max_values)));
        }
        Ok(())
    }

    pub(super) fn values(&self) -> usize {
        self.values
    }

    #[cold]
    fn stop<E: de::Error>(&mut self, limit: Error) -> E {
        self.passed_limit = Some(limit);
        E::custom("past a limit")
    }

    #[cold]
    pub(super) fn explain(&mut self, error: &serde_json::Error) -> Error {
        self.passed_limit.take().unwrap_or_else(|| Error::new(format!("invalid JSON: {error}")))
    }

    /// Moves past the next number. Call this or [`long_digits`](Self::long_digits) for each one.
    #[inline]
    pub(super) fn skip_number(&mut self) {
        if self.rest.is_some() {
            self.next_number();
        }
    }

    /// The text of the next number, which was read as `value`, if a float may not hold all of it.
    #[inline]
    pub(super) fn long_digits(&mut self, value: f64) -> Option<&'t str> {
        self.rest?;
        self.next_number()
            .filter(|digits| digits.len() > EXACT_DIGITS && digits.parse() == Ok(value))
    }

    fn next_number(&mut self) -> Option<&'t str> {
        let text = self.rest?;
        let mut bytes = text.bytes().enumerate();
        let mut is_quoted = false;
        let start = loop {
            match bytes.next()? {
                (_, b'"') => is_quoted = !is_quoted,
                (_, b'\\') => {
                    bytes.next();
                }
                (index, b'-' | b'0'..=b'9') if !is_quoted => break index,
                _ => {}
            }
        };
        let number = &text[start..];
        let length = number.find(|next: char| !next.is_ascii_digit() && !"+-.eE".contains(next));
        let (number, rest) = number.split_at(length.unwrap_or(number.len()));
        self.rest = Some(rest);
        Some(number)
    }
}

/// An `f64` holds every decimal of this many digits.
pub(super) const EXACT_DIGITS: usize = 15;

/// A run of more than [`EXACT_DIGITS`] covers a whole block of eight, wherever it starts.
fn may_have_long_number(text: &str) -> bool {
    let (blocks, _) = text.as_bytes().as_chunks::<8>();
    blocks.iter().any(|block| block.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.')))
}
