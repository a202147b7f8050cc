//! What a description of the API needs to know of a runner.

use relmap_core::__private::describe::describing;
use relmap_core::__private::runner::{context, select_all, write_context};
use relmap_core::format::schema::Schema;
use relmap_core::format::{Format, FormsWritten, WriteContext};
use relmap_core::{Limits, Request};

use crate::Runner;
use crate::runner::NO_TYPE;

/// A parameter of the query that relmap reads.
#[derive(Debug, Clone)]
pub struct QueryParameter {
    /// As clients spell it.
    pub name: String,
    /// An array is one value with commas.
    pub schema: Schema,
    /// What it does.
    pub description: String,
}

/// The runner's settings.
#[derive(Debug, Clone, Copy)]
#[expect(missing_docs, reason = "each is documented where the runner's builder sets it")]
pub struct Facts<'r> {
    pub base_url: &'r str,
    pub base_path: &'r str,
    pub has_etags: bool,
    pub has_selection: bool,
    pub limits: &'r Limits,
}

/// Those of `runner`.
pub fn facts(runner: &Runner) -> Facts<'_> {
    Facts {
        base_url: runner.0.base_url.url(),
        base_path: runner.0.base_url.path(),
        has_etags: runner.0.has_etags,
        has_selection: !runner.0.ignores_selection,
        limits: &runner.0.settings.limits,
    }
}

/// The formats that a client can get, the default first.
pub fn formats(runner: &Runner) -> Vec<&dyn Format> {
    let negotiator = &runner.0.negotiator;
    negotiator.names.iter().filter_map(|(name, _)| Some(&*negotiator.find(name)?.format)).collect()
}

/// The formats that clients of `listed` can get problems in.
pub fn problem_formats<'r>(runner: &'r Runner, listed: &[&dyn Format]) -> Vec<&'r dyn Format> {
    let negotiator = &runner.0.negotiator;
    let offers = listed.iter().filter_map(|format| negotiator.find(format.name()));
    let mut formats = vec![&*negotiator.problem_json().format];
    for offer in offers.map(|offer| negotiator.for_problem(offer)) {
        if formats.iter().all(|known| known.name() != offer.format.name()) {
            formats.push(&*offer.format);
        }
    }
    formats
}

/// Runs `describe` with the names of the format `format`, outside any client's request.
pub fn with_context<R>(
    runner: &Runner,
    format: &str,
    describe: impl FnOnce(&WriteContext<'_>) -> R,
) -> R {
    let (request, selection) = (Request::new("/"), select_all(NO_TYPE));
    let context = describing(context(&runner.0.settings, &request, &selection, format));
    describe(&write_context(
        context,
        FormsWritten::All,
        runner.0.base_url.url(),
        &runner.0.negotiator.names,
        false,
    ))
}
