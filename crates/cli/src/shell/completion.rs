//! What Tab offers.

use relmap::Choice;
use relmap_client::Representation;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::line::Line;
use crate::output::{describe_choice, escape, is_harmful};

pub(super) enum Completion {
    /// Commands, and the rels, forms and fields of this resource.
    Command(Option<Representation>),
    /// One of these, as the whole line.
    Choices(Vec<Choice>),
    Path,
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        end: usize,
        context: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = line.get(..end).unwrap_or(line);
        let (word, mut offers): (_, Vec<Pair>) = match self {
            Self::Path => return FilenameCompleter::new().complete(line, end, context),
            Self::Choices(choices) => {
                let offer = |choice: &Choice| Pair {
                    display: escape(&describe_choice(choice)),
                    replacement: choice.value().to_text().into(),
                };
                (typed, choices.iter().map(offer).collect())
            }
            Self::Command(here) => {
                let (before, word) = typed.rsplit_once(' ').unwrap_or(("", typed));
                let before: Vec<&str> = before.split_whitespace().collect();
                let offer =
                    |name: String| Pair { display: name.trim_end().into(), replacement: name };
                (word, next_words(&before, here.as_ref()).into_iter().map(offer).collect())
            }
        };
        offers.retain(|own| {
            own.replacement.starts_with(word) && !own.replacement.contains(is_harmful)
        });
        Ok((typed.len() - word.len(), offers))
    }
}

fn next_words(before: &[&str], here: Option<&Representation>) -> Vec<String> {
    let names = match (before, here) {
        ([], _) => Line::names(),
        (["get" | "follow" | "items"], Some(here)) => here.rels(),
        (["submit"], Some(here)) => form_names(here),
        (["submit", name, ..], Some(here)) => {
            let Ok(form) = here.form(name) else { return Vec::new() };
            return form.form().fields().map(|field| quoted(field.name()) + "=").collect();
        }
        _ => Vec::new(),
    };
    names.iter().map(|name| quoted(name) + " ").collect()
}

/// Those that the resource publishes, and those that its links or its format imply.
fn form_names(here: &Representation) -> Vec<String> {
    let published = here.forms().map(|form| form.name());
    let linked = here.links().map(|link| link.rel().local_name());
    let mut names: Vec<&str> = linked.chain(["create", "edit", "delete"]).collect();
    names.retain(|name| here.form(name).is_ok());
    names.extend(published);
    names.sort_unstable();
    names.dedup();
    names.into_iter().map(Into::into).collect()
}

fn quoted(name: &str) -> String {
    let needs_quotes = name.contains([' ', '\'', '"', '\\']) || name.starts_with('#');
    match shlex::try_quote(name) {
        Ok(quoted) if needs_quotes => quoted.into_owned(),
        _ => name.to_owned(),
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
