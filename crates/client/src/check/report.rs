use std::collections::HashSet;
use std::fmt;

use indexmap::IndexMap;
use url::Url;

/// What a [`Check`](crate::Check) found. `Display` gives a line for each finding, and a summary.
#[derive(Debug, Clone, Default)]
pub struct Report {
    /// A fault that several formats show is one finding.
    findings: IndexMap<(FindingKind, String, String), Finding>,
    pub(super) formats: Vec<&'static str>,
    pub(super) fetched: usize,
    pub(super) skipped: HashSet<String>,
}

/// One fault of an API.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Finding {
    pub(super) kind: FindingKind,
    pub(super) url: String,
    pub(super) message: String,
    pub(super) found_on: Option<Url>,
    pub(super) formats: Vec<&'static str>,
}

/// The kinds of [`Finding`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// A link is malformed, or leads to a failure.
    DeadLink,
    /// A document cannot be read, or not whole, or its `next` links are a loop.
    FaultyDocument,
    /// The server has no route for a form's method at its action.
    UnroutedForm,
    /// A limit kept the crawl from looking at everything.
    Unfinished,
}

impl Report {
    pub(super) fn add(&mut self, finding: Finding) {
        let key = (finding.kind, finding.url.clone(), finding.message.clone());
        let formats = finding.formats.clone();
        let known = &mut self.findings.entry(key).or_insert(finding).formats;
        for format in formats {
            if !known.contains(&format) {
                known.push(format);
            }
        }
    }

    /// Whether there are no findings.
    pub fn is_ok(&self) -> bool {
        self.findings.is_empty()
    }

    /// The faults, in the order in which they were found.
    pub fn findings(&self) -> impl ExactSizeIterator<Item = &Finding> {
        self.findings.values()
    }

    /// The names of the formats that were crawled.
    pub fn formats(&self) -> &[&'static str] {
        &self.formats
    }

    /// How many URLs were fetched, counting each once for every format.
    pub fn fetched(&self) -> usize {
        self.fetched
    }

    /// How many links and forms could not be tried: templates that need values, origins that are
    /// not allowed, and forms of a server that does not tell its methods.
    pub fn skipped(&self) -> usize {
        self.skipped.len()
    }
}

impl Finding {
    /// What kind of fault it is.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The URL that is at fault. It is text, since it may be malformed.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The first document that was seen to point at [`url`](Self::url).
    pub fn found_on(&self) -> Option<&Url> {
        self.found_on.as_ref()
    }

    /// The names of the formats that it shows in.
    pub fn formats(&self) -> &[&'static str] {
        &self.formats
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DeadLink => "dead link",
            Self::FaultyDocument => "faulty document",
            Self::UnroutedForm => "form without a route",
            Self::Unfinished => "unfinished",
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: {} (", self.kind, self.url, self.message)?;
        if let Some(page) = &self.found_on {
            write!(f, "on {page}, ")?;
        }
        write!(f, "in {})", self.formats.join(", "))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings().try_for_each(|finding| writeln!(f, "{finding}"))?;
        let (found, formats) = (self.findings.len(), self.formats.join(", "));
        let noun = if found == 1 { "finding" } else { "findings" };
        write!(
            f,
            "{found} {noun}; {} fetched, {} skipped; in {formats}",
            self.fetched,
            self.skipped()
        )
    }
}
