//! Choosing the format of a response.

mod accept;

use std::sync::Arc;

use relmap_core::__private::runner::{MediaType, limit_error};
use relmap_core::format::{Format, reserved};
use relmap_core::{Problem, Request, Source, Violation};
use relmap_problem::{ProblemJson, ProblemXml};

use self::accept::{Fit, Ranges, Rank};

/// One media type of one format.
#[derive(Clone)]
pub(crate) struct Offer {
    pub(crate) format: Arc<dyn Format>,
    pub(crate) content_type: &'static str,
    pub(crate) headers: Option<Arc<[(&'static str, String)]>>,
}

impl Offer {
    fn all(format: Arc<dyn Format>) -> impl Iterator<Item = Self> {
        let headers = Some(format.headers()).filter(|headers| !headers.is_empty()).map(Arc::from);
        format.media_types().iter().map(move |content_type| Self {
            format: format.clone(),
            content_type,
            headers: headers.clone(),
        })
    }

    /// A refusal of a format's first type also holds for its others, unless they are named.
    fn rank(&self, ranges: &Ranges<'_>) -> Option<Rank> {
        let mut rank = ranges.rank(self.content_type, &*self.format)?;
        if rank.fit < Fit::Forbidden
            && let Some(first) = self
                .format
                .media_types()
                .first()
                .and_then(|first| ranges.rank(first, &*self.format))
        {
            rank.weight = rank.weight.min(first.weight);
        }
        (rank.weight > 0).then_some(rank)
    }
}

/// How far the client has a say.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Mode {
    #[default]
    Strict,
    FallBack,
    Forced,
}

pub(crate) struct Negotiator {
    /// In the server's order of preference.
    default: Offer,
    others: Vec<Offer>,
    problem_json: Offer,
    problem_xml: Offer,
    /// Each format's name and first media type.
    pub(crate) names: Vec<(&'static str, &'static str)>,
    mode: Mode,
    has_problem_resources: bool,
    max_header: usize,
}

impl Negotiator {
    /// `None` without a format.
    pub(crate) fn new(
        formats: Vec<Arc<dyn Format>>,
        mode: Mode,
        has_problem_resources: bool,
        max_header: usize,
    ) -> Option<Self> {
        let offered = if mode == Mode::Forced { formats.get(..1)? } else { &formats };
        let names = offered
            .iter()
            .filter_map(|format| Some((format.name(), *format.media_types().first()?)))
            .collect();
        let mut offers = formats.into_iter().flat_map(Offer::all);
        let (problem_json, problem_xml) = Offer::all(Arc::new(ProblemJson::new()))
            .zip(Offer::all(Arc::new(ProblemXml::new())))
            .next()?;
        Some(Self {
            default: offers.next()?,
            others: offers.collect(),
            problem_json,
            problem_xml,
            names,
            mode,
            has_problem_resources,
            max_header,
        })
    }

    pub(crate) fn offers(&self) -> impl Iterator<Item = &Offer> + Clone {
        [&self.default].into_iter().chain(&self.others)
    }

    pub(crate) fn problem_json(&self) -> &Offer {
        &self.problem_json
    }

    fn problem_offers(&self) -> impl Iterator<Item = &Offer> {
        [&self.problem_json, &self.problem_xml].into_iter()
    }

    /// By its name or one of its media types, problem details included.
    pub(crate) fn find(&self, key: &str) -> Option<&Offer> {
        let media_type = MediaType::parse(key);
        let mut all = self.offers().chain(self.problem_offers());
        all.find(|offer| {
            offer.format.name() == key
                || media_type.is_some_and(|wanted| wanted.is(offer.content_type))
        })
    }

    #[inline]
    pub(crate) fn choose(&self, request: &Request) -> Result<&Offer, Problem> {
        if self.mode == Mode::Forced {
            return Ok(&self.default);
        }
        if !request.query().is_empty()
            && let Some(name) = request.query_param(reserved::FORMAT)
        {
            let names = || self.names.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
            let refusal = || {
                Violation::parameter(
                    reserved::FORMAT,
                    format!("This is not offered as `{name}`. Choose from {}.", names()),
                )
            };
            return self
                .or_refuse(self.offers().find(|offer| offer.format.name() == name), refusal);
        }
        let header = request.header("accept").unwrap_or_default();
        // Most API clients send one type, exactly as it is offered.
        if let Some(offer) = self.offers().find(|offer| offer.content_type == header) {
            return Ok(offer);
        }
        let refusal = || {
            Violation::new(
                Source::Header("Accept".into()),
                format!(
                    "None of these types is offered. Choose from {}.",
                    self.media_types().join(", ")
                ),
            )
        };
        self.or_refuse(self.best(&self.ranges(header)?).map(|(offer, _)| offer), refusal)
    }

    fn ranges<'h>(&self, header: &'h str) -> Result<Ranges<'h>, Problem> {
        if header.len() > self.max_header {
            let message =
                format!("It has {}.", limit_error("bytes", "accept_bytes", self.max_header));
            return Err(Problem::new(431).with_violation(
                Violation::new(Source::Header("Accept".into()), message)
                    .with_code("limit_exceeded"),
            ));
        }
        Ok(Ranges::parse(header))
    }

    fn best(&self, ranges: &Ranges<'_>) -> Option<(&Offer, u16)> {
        if ranges.is_empty() {
            return Some((&self.default, 1000));
        }
        let ranked = self.offers().filter_map(|offer| Some((offer, offer.rank(ranges)?)));
        // Named types tie, whatever their parameters, and the first of equals wins.
        let (offer, rank) = ranked.min_by_key(|(_, rank)| {
            std::cmp::Reverse((rank.weight, rank.fit.min(Fit::Qualified)))
        })?;
        Some((offer, rank.weight))
    }

    fn or_refuse<'n>(
        &'n self,
        found: Option<&'n Offer>,
        refusal: impl FnOnce() -> Violation,
    ) -> Result<&'n Offer, Problem> {
        let fallback = (self.mode == Mode::FallBack).then_some(&self.default);
        found.or(fallback).ok_or_else(|| {
            Problem::new(406)
                .with_violation(refusal().with_code("not_acceptable"))
                .with_attribute("offered", self.media_types())
        })
    }

    fn media_types(&self) -> Vec<&'static str> {
        self.offers().filter_map(|offer| offer.content_type.split(';').next()).collect()
    }

    pub(crate) fn choose_for_problem(&self, request: &Request) -> &Offer {
        let named = match request.query_param(reserved::FORMAT) {
            Some(name) => self.problem_offers().find(|offer| offer.format.name() == name),
            None => self
                .ranges(request.header("accept").unwrap_or_default())
                .ok()
                .and_then(|ranges| self.preferred_problem(&ranges)),
        };
        named.unwrap_or_else(|| {
            self.choose(request).map_or(&self.problem_json, |chosen| self.for_problem(chosen))
        })
    }

    /// Problem details, if the client names them with at least the weight of its chosen format.
    fn preferred_problem(&self, ranges: &Ranges<'_>) -> Option<&Offer> {
        let least = self.best(ranges).map_or(1, |(_, weight)| weight);
        let ranked = self.problem_offers().filter_map(|offer| Some((offer, offer.rank(ranges)?)));
        let wanted = ranked.filter(|(_, rank)| rank.fit >= Fit::Qualified && rank.weight >= least);
        wanted.min_by_key(|(_, rank)| std::cmp::Reverse(rank.weight)).map(|(offer, _)| offer)
    }

    /// What a client of `chosen` gets problems in.
    pub(crate) fn for_problem<'n>(&'n self, chosen: &'n Offer) -> &'n Offer {
        match chosen.format.problem_media_type().filter(|_| !self.has_problem_resources) {
            Some(media_type) => self.find(media_type).unwrap_or(&self.problem_json),
            None => chosen,
        }
    }
}
