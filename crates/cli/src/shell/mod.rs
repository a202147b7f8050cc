//! `relmap shell`: the same commands, step by step.

mod completion;
mod editor;
mod line;
mod prompts;
mod session;

use std::io::{self, BufRead, IsTerminal};

use self::editor::Editor;
use self::line::Line;
use self::session::Session;
use crate::connection::Connection;
use crate::failure::Failure;
use crate::output::Output;

pub(crate) async fn run(
    url: Option<String>,
    connection: &Connection,
    output: &mut Output,
) -> Result<(), Failure> {
    let mut session = Session::new(connection, output);
    if let Some(url) = url {
        session.open(&url).await?;
    }
    if io::stdin().is_terminal() { converse(session).await } else { run_script(session).await }
}

/// A script stops at its first failure, since the next line would act on the wrong resource.
async fn run_script(mut session: Session<'_>) -> Result<(), Failure> {
    for (index, text) in io::stdin().lock().lines().enumerate() {
        let outcome = match Line::parse(text?.trim_start_matches('\u{FEFF}')) {
            Ok(Some(Line::Quit)) => break,
            Ok(Some(line)) => session.execute(line).await,
            Ok(None) => Ok(()),
            Err(failure) => Err(failure),
        };
        if let Err(Failure::Message(message)) = outcome {
            return Err(format!("line {}: {message}", index + 1).into());
        }
        outcome?;
    }
    Ok(())
}

async fn converse(mut session: Session<'_>) -> Result<(), Failure> {
    let mut editor = Editor::new()?;
    if let Ok(here) = session.here() {
        session.output.show(here)?;
    }
    session.output.tell("`help` lists the commands, and Tab completes");
    while let Some(text) = editor.read_command(&session.prompt(), session.here().ok())? {
        let parsed = Line::parse(&text);
        if !session.is_secret(&text, parsed.as_ref().ok().and_then(Option::as_ref)) {
            editor.remember(&text);
        }
        let outcome = match parsed {
            Ok(Some(Line::Quit)) => break,
            Ok(Some(line)) => tokio::select! {
                outcome = execute_or_ask(line, &mut session, &mut editor) => outcome,
                _ = tokio::signal::ctrl_c() => Err("interrupted".into()),
            },
            Ok(None) => Ok(()),
            Err(failure) => Err(failure),
        };
        match outcome {
            Err(Failure::Message(message)) => {
                session.output.tell(&message);
                editor.drop_pasted_lines();
            }
            other => other?,
        }
    }
    Ok(())
}

/// A form that is given no values is asked for, field by field.
async fn execute_or_ask(
    line: Line,
    session: &mut Session<'_>,
    editor: &mut Editor,
) -> Result<(), Failure> {
    match line {
        Line::Submit(submission) if submission.values.is_empty() => {
            let form = crate::actions::fill(session.here()?, &submission).await?;
            let answer = prompts::ask(form, &submission, editor, session.output)?.submit().await?;
            session.output.show(&answer)?;
            session.go_on_from(answer).await;
            Ok(())
        }
        line => session.execute(line).await,
    }
}
