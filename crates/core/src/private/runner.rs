//! The runner's way in to what users must not depend on.

use crate::base::{Error, Limits};
use crate::mapping::{Context, FormsWritten, Policy, ResourceBuilder, Selection, ToResource};
use crate::model::{Choice, Description, Field, Form, Problem, Request, ValueRole};
use crate::read::ReadContext;
use crate::text::Name;
use crate::value::Value;
use crate::write::{Base, WriteContext};

pub use crate::mapping::{
    Refusal, Settings, Sink, Workspace, carry_entries, emit_collection, emit_linkage, mistakes,
    reachable,
};
pub use crate::model::{Address, ChoiceIndex, Edit, Variables, is_url};
pub use crate::text::{MediaType, split_list};
pub use crate::value::parse_bool;
pub use relmap_uri_template::PathPiece;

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
    mut context: Context<'c>,
    forms_written: FormsWritten,
    base: &'c str,
    formats: &'c [(&'static str, &'static str)],
    is_streaming: bool,
) -> WriteContext<'c> {
    context.forms_written = forms_written;
    let base = Base::new(base, !context.request().mount().is_empty());
    WriteContext { context, base, formats, is_streaming }
}

#[inline]
pub const fn select_all(root: &'static Description) -> Selection {
    Selection::all(root)
}

pub fn parse_selection(
    root: &'static Description,
    context: &Context<'_>,
) -> Result<Selection, Problem> {
    Selection::parse(root, context)
}

/// Fills a collection's head from a value of the application's.
pub fn fill_head<'a, T: ToResource>(
    head: &mut ResourceBuilder<'a, '_>,
    value: &'a T,
) -> Result<(), Error> {
    head.describe_by(|| T::DESCRIPTION);
    value.to_resource(head)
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

/// A field's name as clients see it.
pub fn public_field_name(field: &Field, context: &Context<'_>) -> Name {
    context.field_name(field)
}

/// A declared attribute's name as clients see it.
pub fn public_name(declared: &str, context: &Context<'_>) -> Name {
    context.attribute_name(declared)
}

/// Whether any name is spelled otherwise than it was declared.
#[inline]
pub fn renames(context: &Context<'_>) -> bool {
    context.renames()
}

pub fn relation_stem(field: &Field) -> Option<String> {
    field.relation_stem()
}

/// The only value that a field allows, if it is fixed.
#[inline]
pub fn fixed_value(field: &Field) -> Option<&Value<'static>> {
    matches!(field.value_role, ValueRole::Fixed).then_some(&field.value)
}

pub fn with_edit(mut form: Form, edit: Edit) -> Form {
    form.edit = Some(Box::new(edit));
    form
}

pub fn body_context(limits: &Limits) -> ReadContext<'_> {
    ReadContext::for_body(limits)
}

#[inline]
pub fn body_values(limits: &Limits) -> usize {
    limits.body_values()
}

pub fn too_many_values(limit: usize) -> Error {
    Error::too_many_values(limit)
}

/// A type's name as clients see it.
pub fn public_type_name(declared: &str, context: &Context<'_>) -> Name {
    let mut name = Name::from(declared);
    context.rename_type(&mut name);
    name
}

pub fn address(description: Description) -> Address {
    description.address()
}

pub fn locate(description: Description, url: &str) -> Option<(Description, Variables)> {
    description.locate(url)
}

/// The types that resources of a description can have.
pub fn types(description: Description) -> Vec<Description> {
    description.types()
}

#[inline]
pub fn takes_reference(field: &Field) -> bool {
    field.takes_reference
}

/// The type's name and those of its parts: an enum's resources have its variants' types.
pub fn type_names(description: Description) -> impl Iterator<Item = &'static str> {
    description.and_parts(0).into_iter().map(|part| part.type_name())
}

/// The path of a type's href template.
pub fn path_pieces(description: Description) -> Vec<PathPiece<'static>> {
    let template = description
        .address()
        .template
        .and_then(|text| relmap_uri_template::UriTemplate::parse(text).ok());
    template.map(|template| template.path_pieces()).unwrap_or_default()
}

pub fn choice_url(choice: &Choice) -> Option<&str> {
    choice.url.as_deref()
}

pub fn relation_key(field: &Field) -> Option<&'static str> {
    field.relation_key
}

/// A declared relation's name as clients see it.
pub fn public_relation_name(declared: &str, context: &Context<'_>) -> Name {
    context.relation_name(declared)
}

/// Adds a form whose names and words are as clients see them already.
pub fn add_spelled_form(resource: &mut ResourceBuilder<'_, '_>, form: Form) {
    resource.spelled_form(form);
}

/// A translated copy of `field` under another name.
pub fn renamed(field: &Field, name: &str, context: &Context<'_>) -> Field {
    let mut field = field.clone();
    field.name = name.into();
    context.translate_field(&mut field);
    field
}

/// The name of the first query parameter that is not UTF-8, which `query_pairs` would have mended.
pub fn undecodable_parameter(request: &Request) -> Option<String> {
    let is_broken = |pair: &&str| percent_encoding::percent_decode_str(pair).decode_utf8().is_err();
    let pair = request.query().split('&').find(is_broken)?;
    form_urlencoded::parse(pair.as_bytes()).next().map(|(name, _)| name.into_owned())
}

/// Whether a form that is added after all mappers have run could be seen.
pub fn shows_last_form(resource: &ResourceBuilder<'_, '_>) -> bool {
    resource.has_form_readers()
}
