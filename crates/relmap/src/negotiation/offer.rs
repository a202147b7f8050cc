//! What a client can choose from.

use std::sync::Arc;

use relmap_core::format::Format;

use super::accept::{Fit, Ranges, Rank};

/// One media type of one format.
#[derive(Clone)]
pub(crate) struct Offer {
    pub(crate) format: Arc<dyn Format>,
    pub(crate) content_type: &'static str,
    pub(crate) headers: Option<Arc<[(&'static str, String)]>>,
}

impl Offer {
    pub(super) fn all(format: Arc<dyn Format>) -> impl Iterator<Item = Self> {
        let headers = format.headers();
        let headers = if headers.is_empty() { None } else { Some(Arc::from(headers)) };
        format.media_types().iter().map(move |content_type| Self {
            format: format.clone(),
            content_type,
            headers: headers.clone(),
        })
    }

    /// `None` when the client does not accept it. A refusal of a format's first type also holds
    /// for its others, unless they are named.
    pub(super) fn rank(&self, ranges: &Ranges<'_>) -> Option<Rank> {
        let format = &*self.format;
        let mut rank = ranges.rank(self.content_type, format)?;
        let is_named = rank.fit >= Fit::Forbidden;
        if !is_named
            && let Some(first_type) = format.media_types().first()
            && let Some(of_first_type) = ranges.rank(first_type, format)
        {
            rank.weight = rank.weight.min(of_first_type.weight);
        }
        (rank.weight > 0).then_some(rank)
    }

    /// Whether the client accepts it by name, and not only through a wildcard.
    pub(super) fn is_named_in(&self, ranges: &Ranges<'_>) -> bool {
        self.rank(ranges).is_some_and(|rank| rank.fit >= Fit::Qualified)
    }
}

/// The offer that suits the client best. Named types tie, whatever their parameters, and the first
/// of equals wins.
pub(super) fn best<'o>(
    offers: impl Iterator<Item = &'o Offer>,
    ranges: &Ranges<'_>,
) -> Option<(&'o Offer, Rank)> {
    let ranked = offers.filter_map(|offer| Some((offer, offer.rank(ranges)?)));
    ranked.min_by_key(|(_, rank)| std::cmp::Reverse((rank.weight, rank.fit.min(Fit::Qualified))))
}
