//! Choosing the format of a problem.

use relmap_core::Request;
use relmap_core::format::reserved;

use super::offer::best;
use super::{Negotiator, Offer};

impl Negotiator {
    pub(crate) fn choose_for_problem(&self, request: &Request) -> &Offer {
        let details = match request.query_param(reserved::FORMAT) {
            Some(name) => self.problem_offers().find(|offer| offer.format.name() == name),
            None => self.preferred_details(request),
        };
        if let Some(details) = details {
            return details;
        }
        match self.choose(request) {
            Ok(chosen) => self.for_problem(chosen),
            Err(_) => &self.problem_json,
        }
    }

    /// Problem details, if the client names them with at least the weight of its chosen format.
    fn preferred_details(&self, request: &Request) -> Option<&Offer> {
        let ranges = self.ranges(request.header("accept")?).ok()?;
        let named = self.problem_offers().filter(|offer| offer.is_named_in(&ranges));
        let (details, rank) = best(named, &ranges)?;
        match best(self.offers(), &ranges) {
            Some((_, of_chosen)) if of_chosen.weight > rank.weight => None,
            _ => Some(details),
        }
    }

    /// What a client of `chosen` gets problems in.
    pub(crate) fn for_problem<'n>(&'n self, chosen: &'n Offer) -> &'n Offer {
        match chosen.format.problem_media_type() {
            Some(media_type) if !self.options.has_problem_resources => {
                self.find(media_type).unwrap_or(&self.problem_json)
            }
            _ => chosen,
        }
    }
}
