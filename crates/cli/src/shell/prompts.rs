//! Asks a person for a form's values.

use relmap::{Field, InputKind, Method, Value};
use relmap_client::FilledForm;

use super::completion::Completion;
use super::editor::Editor;
use crate::arguments::Submission;
use crate::assignments;
use crate::failure::Failure;
use crate::output::{Output, describe_field, listed_fields};

/// What was typed, as the word that the command line would take.
struct Answer {
    name: String,
    word: String,
}

/// Asks for each field, and then again for those that the form's constraints refuse.
pub(super) fn ask(
    published: FilledForm,
    submission: &Submission,
    editor: &mut Editor,
    output: &Output,
) -> Result<FilledForm, Failure> {
    let form = published.form();
    let is_editable = |field: &&Field| field.kind() != InputKind::Hidden && !field.is_read_only();
    let listed = listed_fields(form);
    let mut asked: Vec<&Field> = listed.iter().map(|own| own.field).filter(is_editable).collect();
    let has_refinements = listed.iter().any(|own| !own.refinements.is_empty());
    let has_rows = form.fields().any(|field| field.name().contains("[0]"));
    let is_open = asked.is_empty() && [Method::PUT, Method::PATCH].contains(form.method())
        || form.name() == Method::POST.as_str();
    let mut answers: Vec<Answer> = Vec::new();
    let mut more: Option<Vec<String>> = (!has_rows && !has_refinements && !is_open).then(Vec::new);
    loop {
        for field in &asked {
            answers.retain(|answer| *field.name() != *answer.name);
            answers.extend(ask_field(field, editor, output)?);
        }
        let more = match &more {
            Some(words) => words,
            None => more.insert(ask_more(editor)?),
        };
        let words = answers.iter().map(|answer| &answer.word).chain(more);
        let filled = assignments::apply(published.clone(), &words.cloned().collect::<Vec<_>>())?;
        let error = match filled.check() {
            Err(error) if !submission.unchecked => error,
            _ => return Ok(filled),
        };
        let violations = error.problem().into_iter().flat_map(|problem| problem.violations());
        let fields = violations.map(|own| form.field(own.source().name()?).filter(is_editable));
        let Some(refused) = fields.collect() else { return Err(error.into()) };
        output.tell(&error.to_string());
        asked = refused;
    }
}

/// `None` when the published value is left as it is.
fn ask_field(
    field: &Field,
    editor: &mut Editor,
    output: &Output,
) -> Result<Option<Answer>, Failure> {
    let name = field.name();
    let prompt = output.clean(&format!("{name} ({}): ", describe_field(field)));
    let initial = output.clean(&field.value().map(Value::to_text).unwrap_or_default());
    let choices = field.choices().unwrap_or_default().to_vec();
    let text = match field.kind() {
        InputKind::Password => rpassword::prompt_password(prompt)?,
        InputKind::File => editor.read_value(&prompt, "", Completion::Path)?,
        _ => editor.read_value(&prompt, &initial, Completion::Choices(choices))?,
    };
    let word = match field.kind() {
        _ if text == initial => return Ok(None),
        InputKind::File => format!("{name}=@{}", text.trim()),
        _ if field.is_multiple() && text.starts_with('[') => format!("{name}:={text}"),
        _ if text.is_empty() && !field.is_multiple() => format!("{name}:=null"),
        // As JSON, so that a leading `@` names no file.
        _ if text.starts_with('@') => format!("{name}:={}", serde_json::Value::from(text)),
        _ => format!("{name}={text}"),
    };
    Ok(Some(Answer { name: name.to_string(), word }))
}

/// For further rows and operators, and for a request whose fields the server does not list.
fn ask_more(editor: &mut Editor) -> Result<Vec<String>, Failure> {
    let prompt = "more values (NAME=TEXT ..., or none): ";
    let text = editor.read_value(prompt, "", Completion::Choices(Vec::new()))?;
    Ok(shlex::split(&text).ok_or("a quote is not closed")?)
}
