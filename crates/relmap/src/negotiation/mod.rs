//! Choosing the format of a response.

mod accept;
mod offer;
mod problems;

use std::sync::Arc;

use relmap_core::__private::runner::{MediaType, limit_error};
use relmap_core::format::{Format, reserved};
use relmap_core::{Encoding, Problem, Request, Source, Violation};
use relmap_problem::{ProblemJson, ProblemXml};

use self::accept::Ranges;
pub(crate) use self::offer::Offer;
use self::offer::best;

/// How far the client has a say.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Mode {
    #[default]
    Strict,
    FallBack,
    Forced,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Options {
    pub(crate) mode: Mode,
    pub(crate) has_problem_resources: bool,
    pub(crate) prefers_body_format: bool,
}

pub(crate) struct Negotiator {
    /// In the server's order of preference.
    default: Offer,
    others: Vec<Offer>,
    problem_json: Offer,
    problem_xml: Offer,
    /// Each format's name and first media type.
    pub(crate) names: Vec<(&'static str, &'static str)>,
    options: Options,
    max_header: usize,
}

impl Negotiator {
    /// `None` without a format.
    pub(crate) fn new(
        formats: Vec<Arc<dyn Format>>,
        options: Options,
        max_header: usize,
    ) -> Option<Self> {
        let offered = if options.mode == Mode::Forced { formats.get(..1)? } else { &formats };
        let names = offered
            .iter()
            .filter_map(|format| Some((format.name(), *format.media_types().first()?)))
            .collect();
        let mut offers = formats.into_iter().flat_map(Offer::all);
        Some(Self {
            default: offers.next()?,
            others: offers.collect(),
            problem_json: Offer::all(Arc::new(ProblemJson::new())).next()?,
            problem_xml: Offer::all(Arc::new(ProblemXml::new())).next()?,
            names,
            options,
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
        if self.options.mode == Mode::Forced {
            return Ok(&self.default);
        }
        if !request.query().is_empty()
            && let Some(name) = request.query_param(reserved::FORMAT)
        {
            return self.choose_by_name(&name);
        }
        let header = request.header("accept").unwrap_or_default();
        // Most API clients send one type, exactly as it is offered.
        if let Some(offer) = self.offers().find(|offer| offer.content_type == header) {
            return Ok(offer);
        }
        self.choose_by_ranges(&self.ranges(header)?, request)
    }

    fn choose_by_name(&self, name: &str) -> Result<&Offer, Problem> {
        if let Some(offer) = self.offers().find(|offer| offer.format.name() == name) {
            return Ok(offer);
        }
        let message =
            format!("This is not offered as `{name}`. Choose from {}.", self.listed_names());
        self.fall_back_or_refuse(Violation::parameter(reserved::FORMAT, message))
    }

    fn choose_by_ranges(&self, ranges: &Ranges<'_>, request: &Request) -> Result<&Offer, Problem> {
        let of_body = self.preferred_for_body(request);
        if ranges.is_empty() {
            return Ok(of_body.unwrap_or(&self.default));
        }
        if let Some((offer, _)) = best(of_body.into_iter().chain(self.offers()), ranges) {
            return Ok(offer);
        }
        let message = format!(
            "None of these types is offered. Choose from {}.",
            self.media_types().join(", ")
        );
        self.fall_back_or_refuse(Violation::new(Source::Header("Accept".into()), message))
    }

    /// Only for writes: the answer to a GET may be cached, and does not vary by `Content-Type`.
    fn preferred_for_body(&self, request: &Request) -> Option<&Offer> {
        if !self.options.prefers_body_format || request.method().is_safe() {
            return None;
        }
        let content_type = request.header("content-type")?;
        // Plain JSON says nothing of the formats that a client knows.
        if Encoding::from_media_type(content_type).is_some() {
            return None;
        }
        let media_type = MediaType::parse(content_type)?;
        self.offers().find(|offer| media_type.is(offer.content_type))
    }

    /// What to serve in place of `chosen` if the document turns out to have no forms.
    #[inline]
    pub(crate) fn choose_without_forms(&self, chosen: &Offer, request: &Request) -> Option<&Offer> {
        let name = chosen.format.without_forms()?;
        if self.options.mode == Mode::Forced || request.query_param(reserved::FORMAT).is_some() {
            return None;
        }
        let header = request.header("accept").filter(|header| *header != chosen.content_type)?;
        let ranges = self.ranges(header).ok()?;
        let plain = self.offers().filter(|offer| offer.format.name() == name);
        best(plain.filter(|offer| offer.is_named_in(&ranges)), &ranges).map(|(offer, _)| offer)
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

    fn fall_back_or_refuse(&self, violation: Violation) -> Result<&Offer, Problem> {
        if self.options.mode == Mode::FallBack {
            return Ok(&self.default);
        }
        Err(Problem::new(406)
            .with_violation(violation.with_code("not_acceptable"))
            .with_attribute("offered", self.media_types()))
    }

    fn media_types(&self) -> Vec<&'static str> {
        self.offers().filter_map(|offer| offer.content_type.split(';').next()).collect()
    }

    /// The formats' names, for a message.
    pub(crate) fn listed_names(&self) -> String {
        self.names.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
    }
}
