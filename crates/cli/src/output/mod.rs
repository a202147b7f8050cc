//! All that the command prints. Text from a server passes through here, and is made harmless.

mod fields;
mod json;
mod screen;
mod secrets;
mod table;
mod text;

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use relmap::Value;
use relmap_client::{Report, Representation};

pub(crate) use self::fields::{describe_choice, describe_field, listed_fields};
use self::screen::Screen;
pub(crate) use self::secrets::Secrets;
pub(crate) use self::text::{escape, is_harmful};
use crate::arguments::Style;
use crate::failure::Failure;

pub(crate) struct Output {
    program: &'static str,
    style: Style,
    secrets: Secrets,
    is_terminal: bool,
}

impl Output {
    pub(crate) fn new(program: &'static str, style: Style, secrets: Secrets) -> Self {
        Self { program, style, secrets, is_terminal: io::stdout().is_terminal() }
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    fn is_for_people(&self) -> bool {
        self.is_terminal && !self.style.json
    }

    /// Hides the password of `url` from now on, if it has one.
    pub(crate) fn keep_secret_in(&mut self, url: &str) {
        self.secrets.add_password_of(url);
    }

    pub(crate) fn holds_secret(&self, text: &str) -> bool {
        self.secrets.hide(text) != text
    }

    /// One line that is fit for a terminal.
    pub(crate) fn clean(&self, text: &str) -> String {
        escape(&self.secrets.hide(text))
    }

    pub(crate) fn show(&self, shown: &Representation) -> Result<(), Failure> {
        self.warn_of(shown);
        let is_file = shown.format().is_none() && !shown.bytes().is_empty();
        if self.style.raw || is_file && !self.is_terminal && !self.style.json {
            return self.body(shown.bytes());
        }
        if !self.is_for_people() {
            return self.json(&json::representation(shown));
        }
        Ok(anstream::stdout().write_all(Screen::of(shown, self).as_bytes())?)
    }

    pub(crate) fn item(&self, member: &Representation) -> Result<(), Failure> {
        self.json(&json::item(member.resource()))
    }

    pub(crate) fn report(&self, report: &Report) -> Result<(), Failure> {
        if !self.is_for_people() {
            return self.json(&json::report(report));
        }
        let mut stdout = io::stdout().lock();
        for finding in report.findings() {
            writeln!(stdout, "{}", self.clean(&finding.to_string()))?;
        }
        let whole = report.to_string();
        Ok(writeln!(stdout, "{}", whole.lines().next_back().unwrap_or_default())?)
    }

    /// A pipe gets the bytes as they are.
    pub(crate) fn body(&self, bytes: &[u8]) -> Result<(), Failure> {
        let mut stdout = io::stdout().lock();
        if !self.is_terminal {
            return Ok(stdout.write_all(bytes).and_then(|()| stdout.flush())?);
        }
        let text = std::str::from_utf8(bytes)
            .map_err(|_| "the body is not text: send it to a file or a pipe")?;
        Ok(text.lines().try_for_each(|line| writeln!(stdout, "{}", self.clean(line)))?)
    }

    /// The escapes are JSON's own, so they change no value.
    fn json(&self, value: &Value<'_>) -> Result<(), Failure> {
        Ok(writeln!(io::stdout(), "{}", escape(&self.secrets.hide_in(value).to_text()))?)
    }

    pub(crate) fn warn_of(&self, shown: &Representation) {
        shown.warnings().iter().for_each(|warning| self.warn(warning));
    }

    pub(crate) fn warn(&self, warning: &impl Display) {
        self.tell(&format!("warning: {warning}"));
    }

    pub(crate) fn tell(&self, message: &str) {
        // There is nowhere left to report that standard error is closed.
        let _ = writeln!(io::stderr(), "{}: {}", self.program, self.clean(message));
    }

    pub(crate) fn finish(&self, outcome: Result<(), Failure>) -> ExitCode {
        match outcome {
            Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
            Err(Failure::Message(message)) => {
                self.tell(&message);
                ExitCode::FAILURE
            }
        }
    }
}
