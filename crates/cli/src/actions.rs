//! What the commands do.

use indicatif::{ProgressBar, ProgressStyle};
use relmap_client::{Client, FilledForm, Items, Representation};

use crate::arguments::{Action, Crawl, Submission};
use crate::failure::Failure;
use crate::output::Output;
use crate::{assignments, rels};

/// Returns where it has gone, if it moves.
pub(crate) async fn perform(
    action: Action,
    client: &Client,
    here: &Representation,
    output: &Output,
) -> Result<Option<Representation>, Failure> {
    let landed = match action {
        Action::Get { rels } => match rels::way(here, &rels)? {
            Some(way) => way.await?,
            None => here.clone(),
        },
        Action::Submit(submission) => fill(here, &submission).await?.submit().await?,
        Action::Items { rels } => {
            let items = rels::way(here, &rels)?.map_or_else(|| here.items(), |way| way.items());
            return print_items(items, output).await.map(|()| None);
        }
        Action::Check(crawl) => return check(client, &crawl, output).await.map(|()| None),
    };
    output.show(&landed)?;
    Ok(Some(landed))
}

pub(crate) async fn fill(
    here: &Representation,
    submission: &Submission,
) -> Result<FilledForm, Failure> {
    let name = submission.form.as_str();
    let form = match here.form(name) {
        Ok(form) => form,
        Err(_) if matches!(name, "POST" | "PUT" | "PATCH" | "DELETE") => here.request(name)?,
        Err(_) if here.is_embedded() && here.url().is_some() => here.refresh().await?.form(name)?,
        Err(error) => return Err(error.into()),
    };
    assignments::apply(
        if submission.unchecked { form.unchecked() } else { form },
        &submission.values,
    )
}

async fn print_items(mut items: Items, output: &Output) -> Result<(), Failure> {
    // On a terminal the lines themselves show the progress.
    let progress =
        if output.is_terminal() { ProgressBar::hidden() } else { bar("{spinner} {pos} items") };
    let mut previous: Option<Representation> = None;
    while let Some(member) = items.next().await {
        let member = member?;
        let is_same_page = previous.is_some_and(|last| std::ptr::eq(last.bytes(), member.bytes()));
        if !is_same_page {
            progress.suspend(|| output.warn_of(&member));
        }
        output.item(&member)?;
        progress.inc(1);
        previous = Some(member);
    }
    Ok(())
}

pub(crate) async fn check(client: &Client, crawl: &Crawl, output: &Output) -> Result<(), Failure> {
    let shown = bar("{msg:16} {wide_bar} {pos}/{len}");
    let check = client.check().max_urls(crawl.max_urls).on_progress(move |progress| {
        shown.set_message(progress.format);
        shown.set_length(progress.known as u64);
        shown.set_position(progress.fetched as u64);
    });
    let report = check.await?;
    // A closed pipe must not turn findings into a success.
    let printed = output.report(&report);
    let Some(first) = report.findings().next() else { return printed };
    let more = match report.findings().len() - 1 {
        0 => String::new(),
        others => format!(", and {others} more"),
    };
    Err(format!("the check failed: {}: {}{more}", first.kind(), first.url()).into())
}

/// It shows only where standard error is a terminal, and goes when it is dropped.
fn bar(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_spinner());
    ProgressBar::no_length().with_style(style)
}
