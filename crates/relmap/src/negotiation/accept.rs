//! Weighing a media type against an Accept header (RFC 9110, section 12.5.1).

use relmap_core::__private::runner::{MediaType, split_list};
use relmap_core::format::Format;

/// How well a type suits the client. A greater one is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// In thousandths.
    pub(super) weight: u16,
    pub(super) fit: Fit,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Any,
    AnySubtype,
    /// Named, with a parameter that the format forbids.
    Forbidden,
    /// Named, with parameters that the format ignores.
    Qualified,
    Exact,
}

/// The weight of a range that has no `q`.
const FULL_WEIGHT: u16 = 1000;

/// The elements of an Accept header.
pub(super) struct Ranges<'h>(Vec<Range<'h>>);

struct Range<'h> {
    media_type: MediaType<'h>,
    weight: u16,
}

impl<'h> Range<'h> {
    fn parse(element: &'h str) -> Option<Self> {
        let media_type = MediaType::parse(element)?;
        let weight = match media_type.parameter("q") {
            Some(text) => parse_weight(text)?,
            None => FULL_WEIGHT,
        };
        Some(Self { media_type, weight })
    }

    fn rank(&self, media_type: &str, format: &dyn Format) -> Option<Rank> {
        match fit(self.media_type, media_type, format)? {
            Fit::Forbidden => Some(Rank { weight: 0, fit: Fit::Forbidden }),
            // It refuses a variant that we do not serve.
            Fit::Qualified if self.weight == 0 => None,
            fit => Some(Rank { weight: self.weight, fit }),
        }
    }
}

impl<'h> Ranges<'h> {
    /// Malformed elements are skipped.
    pub(super) fn parse(header: &'h str) -> Self {
        Self(split_list(header, ',').filter_map(Range::parse).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The most specific range that matches decides.
    pub(super) fn rank(&self, media_type: &str, format: &dyn Format) -> Option<Rank> {
        let ranks = self.0.iter().filter_map(|range| range.rank(media_type, format));
        ranks.max_by_key(|rank| (rank.fit, rank.weight))
    }
}

fn parse_weight(text: &str) -> Option<u16> {
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let weight: f32 = text.parse().ok()?;
    if !is_decimal || weight > 1.0 {
        return None;
    }
    let thousandths = (weight * 1000.0).round() as u16;
    // Rounding must not turn a small weight into a refusal.
    Some(if weight > 0.0 { thousandths.max(1) } else { 0 })
}

fn fit(range: MediaType<'_>, media_type: &str, format: &dyn Format) -> Option<Fit> {
    if range.essence == "*/*" {
        return Some(Fit::Any);
    }
    if let Some(kind) = range.essence.strip_suffix("/*") {
        let own_kind = media_type.split('/').next()?;
        return own_kind.eq_ignore_ascii_case(kind).then_some(Fit::AnySubtype);
    }
    if !range.is(media_type) {
        return None;
    }
    let mut fit = Fit::Exact;
    for (name, value) in range.parameters().filter(|(name, _)| name != "q") {
        if !format.allows_parameter(&name, value) {
            return Some(Fit::Forbidden);
        }
        if name != "charset" || !value.eq_ignore_ascii_case("utf-8") {
            fit = Fit::Qualified;
        }
    }
    Some(fit)
}
