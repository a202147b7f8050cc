//! The `relmap` command: browse, script, check and convert hypermedia APIs.
//!
//! Install it with `cargo install relmap-cli`, and see `relmap --help`. This crate has no API for
//! programs, which use [relmap-client](https://docs.rs/relmap-client).

mod actions;
mod arguments;
mod assignments;
mod connection;
mod convert;
mod failure;
mod output;
mod rels;
mod shell;

use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Action, Arguments, Command};
#[doc(hidden)]
pub use self::convert::Conversion;
use self::failure::Failure;
use self::output::{Output, Secrets};

/// Runs the command with the arguments of the process. Exempt from semantic versioning.
#[doc(hidden)]
pub fn run() -> ExitCode {
    let Arguments { command, connection, style } = Arguments::parse();
    let mut output = Output::new("relmap", style, Secrets::of(&connection));
    let outcome = match command {
        Command::Convert(conversion) => conversion.convert(&output),
        Command::Shell { url } => block_on(shell::run(url, &connection, &mut output)),
        Command::Get { url, rels } => once(&url, Action::Get { rels }, &connection, &mut output),
        Command::Items { url, rels } => {
            once(&url, Action::Items { rels }, &connection, &mut output)
        }
        Command::Submit { url, submission } => {
            once(&url, Action::Submit(submission), &connection, &mut output)
        }
        Command::Check { url, crawl } => once(&url, Action::Check(crawl), &connection, &mut output),
    };
    output.finish(outcome)
}

fn once(
    url: &str,
    action: Action,
    connection: &connection::Connection,
    output: &mut Output,
) -> Result<(), Failure> {
    output.keep_secret_in(url);
    let client = connection.client(url)?;
    block_on(async {
        if let Action::Check(crawl) = &action {
            return actions::check(&client, crawl, output).await;
        }
        actions::perform(action, &client, &client.get("").await?, output).await.map(drop)
    })
}

fn block_on(work: impl Future<Output = Result<(), Failure>>) -> Result<(), Failure> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(work)
}
