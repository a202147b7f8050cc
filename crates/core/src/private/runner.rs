//! The runner's way in to what users must not depend on.

use crate::base::Error;
use crate::mapping::{Context, Policy, Selection};
use crate::model::{Description, Problem, Request};
use crate::text::Name;
use crate::write::{Base, WriteContext};

pub use crate::mapping::{Settings, Sink, Workspace, emit_collection};
pub use crate::model::PATCH_TOKEN;
pub use crate::text::{MediaType, path_step, split_list};
pub use crate::value::{ValueDeserializer, parse_bool};

#[inline]
pub fn context<'c>(
    settings: &'c Settings,
    request: &'c Request,
    selection: &'c Selection,
    format: &'c str,
) -> Context<'c> {
    Context::new(settings, request, selection, format)
}

#[inline]
pub fn write_context<'c>(
    context: Context<'c>,
    base: &'c str,
    formats: &'c [(&'static str, &'static str)],
    is_streaming: bool,
) -> WriteContext<'c> {
    let base = Base::new(base, !context.request().mount().is_empty());
    WriteContext { context, base, formats, is_streaming }
}

#[inline]
pub const fn select_all(root: Description) -> Selection {
    Selection::all(root)
}

pub fn parse_selection(root: Description, context: &Context<'_>) -> Result<Selection, Problem> {
    Selection::parse(root, context)
}

pub fn check_policy(policy: &Policy, is_format: impl Fn(&str) -> bool) -> Result<(), Error> {
    policy.check(is_format)
}

pub fn localize_problem(problem: &mut Problem, context: &Context<'_>) -> Result<(), Error> {
    problem.localize(context)
}

pub fn limit_error(what: &str, setting: &str, limit: usize) -> Error {
    Error::limit(what, setting, limit)
}

/// A declared field's name as clients see it.
pub fn public_name(declared: &str, is_relation: bool, context: &Context<'_>) -> Name {
    let mut name = Name::from(declared);
    if is_relation {
        context.rename_relation(&mut name)
    } else {
        context.rename_attribute(&mut name)
    }
    name
}

/// A type's name as clients see it.
pub fn public_type_name(declared: &str, context: &Context<'_>) -> Name {
    let mut name = Name::from(declared);
    context.rename_type(&mut name);
    name
}

/// The still encoded id in `path`, if that is the URL of one resource of the type.
pub fn id_in_path(description: Description, path: &str) -> Option<&str> {
    let (before, after) = description.href_around_id()?;
    path.strip_prefix(before)?.strip_suffix(after).filter(|id| !id.is_empty() && !id.contains('/'))
}

/// The type's name and those of its parts: an enum's resources have its variants' types.
pub fn type_names(description: Description) -> impl Iterator<Item = &'static str> {
    description.and_parts(0).into_iter().map(|part| part.type_name())
}
