//! The command line.

use clap::{Args, Parser, Subcommand};

use crate::connection::Connection;
use crate::convert::Conversion;

pub(crate) const RELS: &str = "Rels to follow in turn: a short name, a CURIE or a URI. REL[0] picks a \
    target by its place, REL[name] by its name or title, and REL[id=7] by its id. NAME=VALUE after a \
    rel fills its template";

/// Browse, script, check and convert hypermedia APIs.
#[derive(Parser)]
#[command(name = "relmap", version)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten, next_help_heading = "Requests")]
    pub(crate) connection: Connection,
    #[command(flatten, next_help_heading = "Output")]
    pub(crate) style: Style,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Follow rels in turn, and show where that lands
    Get {
        /// Where to start
        url: String,
        #[arg(value_name = "REL", help = RELS)]
        rels: Vec<String>,
    },
    /// Print the members of every page, one JSON object a line
    Items {
        /// Where to start
        url: String,
        #[arg(value_name = "REL", help = RELS)]
        rels: Vec<String>,
    },
    /// Fill a form and send it; fields left out keep their published values
    Submit {
        /// The resource that has the form
        url: String,
        #[command(flatten)]
        submission: Submission,
    },
    /// Crawl an API, and report dead links, faulty documents and forms without a route
    Check {
        /// Where to start
        url: String,
        #[command(flatten)]
        crawl: Crawl,
    },
    /// Read a document in one format and write it in another
    Convert(Conversion),
    /// Do the same step by step, or run a script from standard input
    Shell {
        /// Where to start
        url: Option<String>,
    },
}

/// What the command line and the shell can both do, once they are at a resource.
pub(crate) enum Action {
    Get { rels: Vec<String> },
    Items { rels: Vec<String> },
    Submit(Submission),
    Check(Crawl),
}

#[derive(Args)]
pub(crate) struct Submission {
    /// The form's name or rel; or POST, PUT, PATCH or DELETE, where the server has no forms
    pub(crate) form: String,
    /// NAME=TEXT, NAME:=JSON or NAME=@FILE; repeat a name for a list. @FILE alone is the whole body
    #[arg(value_name = "VALUE")]
    pub(crate) values: Vec<String>,
    /// Leave all checks to the server, and send names that the form lacks too
    #[arg(long)]
    pub(crate) unchecked: bool,
}

#[derive(Args)]
pub(crate) struct Crawl {
    /// The most URLs to fetch in one format
    #[arg(long, value_name = "COUNT", default_value_t = 100_000)]
    pub(crate) max_urls: usize,
}

#[derive(Args, Clone, Copy, Default)]
pub(crate) struct Style {
    /// Print JSON on a terminal too
    #[arg(long, global = true, conflicts_with = "raw")]
    pub(crate) json: bool,
    /// Print a response's body as the server sent it
    #[arg(long, global = true)]
    pub(crate) raw: bool,
}
