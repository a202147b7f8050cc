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

pub(super) struct Ranges<'h>(Vec<(MediaType<'h>, u16)>);

impl<'h> Ranges<'h> {
    /// Malformed elements are skipped.
    pub(super) fn parse(header: &'h str) -> Self {
        let weighed =
            |range: MediaType<'h>| Some((range, range.parameter("q").map_or(Some(1000), weight)?));
        Self(split_list(header, ',').filter_map(MediaType::parse).filter_map(weighed).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The most specific range that matches decides.
    pub(super) fn rank(&self, media_type: &str, format: &dyn Format) -> Option<Rank> {
        let matches =
            self.0.iter().filter_map(|&(range, weight)| match fit(range, media_type, format)? {
                Fit::Forbidden => Some((Fit::Forbidden, 0)),
                // It refuses a variant that we do not serve.
                Fit::Qualified if weight == 0 => None,
                fit => Some((fit, weight)),
            });
        matches.max().map(|(fit, weight)| Rank { weight, fit })
    }
}

fn weight(text: &str) -> Option<u16> {
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let weight = text.parse::<f32>().ok().filter(|weight| is_decimal && *weight <= 1.0)?;
    Some(if weight > 0.0 { ((weight * 1000.0).round() as u16).max(1) } else { 0 })
}

fn fit(range: MediaType<'_>, media_type: &str, format: &dyn Format) -> Option<Fit> {
    if let Some(kind) = range.essence.strip_suffix("/*") {
        let is_kind =
            media_type.split('/').next().is_some_and(|own| own.eq_ignore_ascii_case(kind));
        return if kind == "*" { Some(Fit::Any) } else { is_kind.then_some(Fit::AnySubtype) };
    }
    if !range.is(media_type) {
        return None;
    }
    let fits = range.parameters().filter(|(name, _)| name != "q").map(|(name, value)| match format
        .allows_parameter(&name, value)
    {
        false => Fit::Forbidden,
        true if name == "charset" && value.eq_ignore_ascii_case("utf-8") => Fit::Exact,
        true => Fit::Qualified,
    });
    Some(fits.min().unwrap_or(Fit::Exact))
}
