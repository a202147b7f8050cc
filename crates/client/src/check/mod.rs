//! Crawling an API for faults.

mod crawl;
mod leads;
mod report;
mod routes;

use std::fmt;

use futures_util::future::BoxFuture;

use self::crawl::Crawl;
pub use self::report::{Finding, FindingKind, Report};
use crate::{Client, Error, ErrorKind};

/// A crawl of an API. Await it for the [`Report`].
///
/// It fetches every URL that links, embedded resources and GET forms lead to, once in each format.
/// It asks about other forms with OPTIONS, and never submits one.
#[must_use = "it does nothing until it is awaited"]
pub struct Check {
    client: Client,
    max_urls: usize,
    on_progress: Box<dyn FnMut(Progress) + Send>,
}

/// How far a [`Check`] is in one format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The name of the format.
    pub format: &'static str,
    /// The URLs that it has fetched.
    pub fetched: usize,
    /// The URLs that it knows of so far.
    pub known: usize,
}

impl Check {
    pub(crate) fn new(client: Client) -> Self {
        Self { client, max_urls: 100_000, on_progress: Box::new(|_| {}) }
    }

    /// The URLs in one format: 100,000. To find more is a [finding](FindingKind::Unfinished).
    pub fn max_urls(mut self, urls: usize) -> Self {
        self.max_urls = urls;
        self
    }

    /// Calls `observe` after each URL.
    pub fn on_progress(mut self, observe: impl FnMut(Progress) + Send + 'static) -> Self {
        self.on_progress = Box::new(observe);
        self
    }

    async fn run(mut self) -> Result<Report, Error> {
        let mut report = Report::default();
        let mut routes = routes::Routes::default();
        for (client, format) in offers(&self.client).await? {
            report.formats.push(format);
            let crawl = Crawl::new(client, format, self.max_urls, &mut routes, &mut report);
            crawl.run(&mut self.on_progress).await;
        }
        routes.probe(&self.client, &mut report).await;
        Ok(report)
    }
}

/// A client for each format that the starting URL is served in.
async fn offers(any: &Client) -> Result<Vec<(Client, &'static str)>, Error> {
    let usual = match any.get("").await {
        Ok(start) => Some(start.format().ok_or_else(|| start.lacks("links", "none"))?),
        Err(error) if error.kind() == ErrorKind::Unreadable => None,
        Err(error) => return Err(error),
    };
    if let Some(only) = &any.only_format {
        return Ok(vec![(any.clone(), usual.unwrap_or(only.name()))]);
    }
    let mut offers = Vec::new();
    for format in any.formats().collect::<Vec<_>>() {
        let client = any.in_format(format)?;
        if is_served_in(&client, format).await {
            offers.push((client, format));
        }
    }
    // A server may answer `application/json`, and refuse the name of the format that this is.
    if let Some(usual) = usual.filter(|usual| offers.iter().all(|(_, own)| own != usual)) {
        offers.insert(0, (any.clone(), usual));
    }
    if offers.is_empty() {
        offers.push((any.clone(), "json"));
    }
    Ok(offers)
}

/// A failure in one format is for the crawl to report. A server that ignores Accept answers in
/// another format, which is crawled once.
async fn is_served_in(client: &Client, format: &str) -> bool {
    match client.get("").await {
        Ok(start) => start.format() == Some(format),
        Err(error) => !matches!(error.status(), Some(406 | 415)),
    }
}

impl IntoFuture for Check {
    /// The error is that the starting URL cannot be fetched.
    type Output = Result<Report, Error>;
    type IntoFuture = BoxFuture<'static, Self::Output>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(self.run())
    }
}

impl fmt::Debug for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Check").field("client", &self.client).finish_non_exhaustive()
    }
}
