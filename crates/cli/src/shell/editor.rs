//! The terminal: line editing and history.

use std::collections::VecDeque;
use std::path::PathBuf;

use relmap_client::Representation;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config};

use super::completion::Completion;
use crate::failure::Failure;

pub(super) struct Editor {
    lines: rustyline::Editor<Completion, FileHistory>,
    history: Option<PathBuf>,
    /// The lines after the first of what was pasted.
    pasted: VecDeque<String>,
}

impl From<ReadlineError> for Failure {
    fn from(error: ReadlineError) -> Self {
        match error {
            ReadlineError::Interrupted | ReadlineError::Eof => "nothing was sent".into(),
            other => format!("cannot use the terminal: {other}").into(),
        }
    }
}

impl Editor {
    pub(super) fn new() -> Result<Self, Failure> {
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.history_ignore_space(true).max_history_size(1000)?.build();
        let mut lines = rustyline::Editor::with_config(config)?;
        let history = history_path();
        if let Some(path) = &history {
            // The shell is of use without a history, and the first run has none.
            let _ = lines.load_history(path);
        }
        Ok(Self { lines, history, pasted: VecDeque::new() })
    }

    /// `None` at the end of input. Ctrl-C only drops the line.
    pub(super) fn read_command(
        &mut self,
        prompt: &str,
        here: Option<&Representation>,
    ) -> Result<Option<String>, Failure> {
        if let Some(text) = self.pasted.pop_front() {
            return Ok(Some(text));
        }
        self.lines.set_helper(Some(Completion::Command(here.cloned())));
        match self.lines.readline(prompt) {
            Ok(text) => {
                self.pasted.extend(text.lines().map(Into::into));
                Ok(Some(self.pasted.pop_front().unwrap_or_default()))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    /// After a failure, they would act on the wrong resource.
    pub(super) fn drop_pasted_lines(&mut self) {
        self.pasted.clear();
    }

    pub(super) fn read_value(
        &mut self,
        prompt: &str,
        initial: &str,
        completion: Completion,
    ) -> Result<String, Failure> {
        self.lines.set_helper(Some(completion));
        Ok(self.lines.readline_with_initial(prompt, (initial, ""))?)
    }

    pub(super) fn remember(&mut self, text: &str) {
        if let (Ok(true), Some(path)) = (self.lines.add_history_entry(text), &self.history) {
            let _ = self.lines.append_history(path);
        }
    }
}

fn history_path() -> Option<PathBuf> {
    let state = match std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty()) {
        Some(folder) => PathBuf::from(folder),
        None => std::env::home_dir()?.join(".local/state"),
    };
    let folder = state.join("relmap");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
