//! One line of the shell.

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::arguments::{Crawl, RELS, Submission};
use crate::failure::Failure;

#[derive(Parser)]
#[command(multicall = true, disable_help_subcommand = true, help_template = "{subcommands}")]
pub(super) enum Line {
    /// [URL] [REL]...   Go to a URL, or follow rels; alone, show this resource
    #[command(alias = "follow", alias = "show")]
    Get {
        #[arg(value_name = "REL", help = RELS)]
        words: Vec<String>,
    },
    /// [URL] [REL]...   Print the members of every page
    Items {
        #[arg(value_name = "REL", help = RELS)]
        words: Vec<String>,
    },
    /// FORM [NAME=TEXT | NAME:=JSON | NAME=@FILE]...   Send a form; with no values, ask for them
    Submit(Submission),
    /// Crawl the API from its starting URL
    Check(Crawl),
    /// Fetch this resource anew
    Refresh,
    /// Return to the resource before this one
    Back,
    /// NAME   Ask for this format from now on
    Format { name: String },
    /// List the commands
    Help,
    /// Leave
    #[command(alias = "exit")]
    Quit,
}

impl Line {
    /// `None` for a blank line or a comment.
    pub(super) fn parse(text: &str) -> Result<Option<Self>, Failure> {
        let words = shlex::split(text.trim()).ok_or("a quote is not closed")?;
        let Some(first) = words.first() else { return Ok(None) };
        let error = match Self::try_parse_from(&words) {
            Ok(line) => return Ok(Some(line)),
            Err(error) => error,
        };
        Err(match error.kind() {
            ErrorKind::DisplayHelp => return Ok(Some(Self::Help)),
            ErrorKind::InvalidSubcommand => {
                format!("there is no command `{first}`; there are: {}", Self::names().join(", "))
            }
            _ => first_paragraph(&error.to_string()),
        }
        .into())
    }

    pub(super) fn names() -> Vec<String> {
        Self::command().get_subcommands().map(|command| command.get_name().to_owned()).collect()
    }

    pub(super) fn help() -> String {
        Self::command().render_help().to_string()
    }
}

fn first_paragraph(message: &str) -> String {
    let lines = message.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
    lines.map(str::trim).collect::<Vec<_>>().join(" ")
}
