//! One pass over an API, in one format.

use std::collections::{HashMap, HashSet, VecDeque};

use futures_util::stream::{FuturesOrdered, StreamExt};
use relmap_core::format::reserved;
use url::Url;

use super::leads::{self, Lead};
use super::routes::Routes;
use super::{Finding, FindingKind, Progress, Report};
use crate::formats::HTML;
use crate::walk::next_url;
use crate::{Client, Error, ErrorKind, Representation};

/// Requests at a time.
pub(super) const AT_ONCE: usize = 4;

pub(super) struct Crawl<'c> {
    client: Client,
    format: &'static str,
    max_urls: usize,
    routes: &'c mut Routes,
    report: &'c mut Report,
    known: HashSet<Url>,
    waiting: VecDeque<Visit>,
    /// Each list's page, and its `next`.
    next_pages: HashMap<Url, Url>,
}

struct Visit {
    url: Url,
    found_on: Option<Url>,
}

impl<'c> Crawl<'c> {
    pub(super) fn new(
        client: Client,
        format: &'static str,
        max_urls: usize,
        routes: &'c mut Routes,
        report: &'c mut Report,
    ) -> Self {
        let (known, waiting, next_pages) = Default::default();
        Self { client, format, max_urls, routes, report, known, waiting, next_pages }
    }

    pub(super) async fn run(mut self, on_progress: &mut (dyn FnMut(Progress) + Send)) {
        self.plan(self.client.url().clone(), None);
        let (mut running, mut fetched) = (FuturesOrdered::new(), 0);
        loop {
            while running.len() < AT_ONCE
                && let Some(visit) = self.waiting.pop_front()
            {
                running.push_back(fetch(self.client.clone(), visit));
            }
            let Some((visit, outcome)) = running.next().await else { break };
            match outcome {
                Ok(page) => self.examine(&visit, &page),
                Err(error) => self.fail(visit, &error),
            }
            fetched += 1;
            on_progress(Progress { format: self.format, fetched, known: self.known.len() });
        }
        self.report.fetched += fetched;
        self.find_loops();
    }

    fn plan(&mut self, url: Url, found_on: Option<&Url>) {
        let url = plain(url);
        if self.known.contains(&url) {
            return;
        }
        if self.client.shared.agent.origins.admit(&url).is_err() {
            self.report.skipped.insert(url.into());
        } else if self.known.len() >= self.max_urls {
            let message = format!("there are more than {} URLs", self.max_urls);
            self.find(FindingKind::Unfinished, self.client.url().to_string(), message, None);
        } else {
            self.known.insert(url.clone());
            self.waiting.push_back(Visit { url, found_on: found_on.cloned() });
        }
    }

    fn examine(&mut self, visit: &Visit, page: &Representation) {
        // Another origin's documents are not this API's.
        let origins = &self.client.shared.agent.origins;
        if !page.url().is_some_and(|url| origins.is_start(url)) {
            return;
        }
        // A web page always has more than is read, and belongs to the API only when that is crawled as HTML.
        let is_web_page = page.format() == Some(HTML);
        if is_web_page && self.format != HTML {
            return;
        }
        for warning in page.warnings().iter().filter(|_| !is_web_page) {
            self.find(
                FindingKind::FaultyDocument,
                visit.url.to_string(),
                warning.to_string(),
                None,
            );
        }
        if let (Some(_), Ok(Some(next))) = (page.list(), next_url(page)) {
            self.next_pages.insert(visit.url.clone(), plain(next));
        }
        for lead in leads::of(page) {
            self.pursue(&lead, page, &visit.url);
        }
    }

    fn pursue(&mut self, lead: &Lead<'_>, page: &Representation, found_on: &Url) {
        let Some(href) = lead.href.to_url() else {
            self.report.skipped.insert(lead.href.to_string());
            return;
        };
        match (page.resolve(href.as_str()), &lead.write) {
            (Ok(url), None) => self.plan(url, Some(found_on)),
            (Ok(url), Some(write)) => self.routes.note(url, write, found_on, self.format),
            (Err(error), _) => {
                let (url, message) = (href.to_string(), error.message().to_owned());
                self.find(FindingKind::DeadLink, url, message, Some(found_on.clone()));
            }
        }
    }

    fn fail(&mut self, Visit { url, found_on }: Visit, error: &Error) {
        let kind = match (error.kind(), error.status()) {
            (ErrorKind::Unreadable, _) => FindingKind::FaultyDocument,
            (ErrorKind::Limit, Some(200..300)) => FindingKind::Unfinished,
            // A redirect to an origin that is not allowed.
            (ErrorKind::Url, _)
                if error.url().is_some_and(|last| last.origin() != url.origin()) =>
            {
                self.report.skipped.insert(url.into());
                return;
            }
            _ => FindingKind::DeadLink,
        };
        // Formats differ in the rest of a problem, and a 5xx has a new id each time.
        let message = match (error.problem(), error.status()) {
            (Some(problem), Some(status)) => format!("{status} {}", problem.title()),
            _ => error.message().to_owned(),
        };
        self.find(kind, url.into(), message, found_on);
    }

    fn find_loops(&mut self) {
        let mut starts: Vec<Url> = self.next_pages.keys().cloned().collect();
        starts.sort();
        for mut page in starts {
            let mut trail = HashSet::new();
            while let Some(next) = self.next_pages.remove(&page) {
                trail.insert(page.clone());
                if trail.contains(&next) {
                    let message = format!("its `next` leads back to {next}");
                    self.find(FindingKind::FaultyDocument, page.into(), message, None);
                    break;
                }
                page = next;
            }
        }
    }

    fn find(&mut self, kind: FindingKind, url: String, message: String, found_on: Option<Url>) {
        self.report.add(Finding { kind, url, message, found_on, formats: vec![self.format] });
    }
}

/// What is no hypermedia, such as an image, may refuse the format that is being crawled.
async fn fetch(client: Client, visit: Visit) -> (Visit, Result<Representation, Error>) {
    let mut outcome = client.fetch(visit.url.clone()).await;
    if outcome.as_ref().is_err_and(|error| error.status() == Some(406)) {
        outcome = Client { only_format: None, ..client }.fetch(visit.url.clone()).await;
    }
    (visit, outcome)
}

/// Without its fragment, and without a choice of format, since each format has a pass of its own.
fn plain(mut url: Url) -> Url {
    url.set_fragment(None);
    let is_choice = |pair: &&str| pair.split('=').next() == Some(reserved::FORMAT);
    let pairs = url.query().unwrap_or_default().split('&');
    let query = pairs.filter(|pair| !is_choice(pair)).collect::<Vec<_>>().join("&");
    url.set_query((!query.is_empty()).then_some(&query));
    url
}
