//! How derived code fills a resource: each value and URL is written where it will lie.
//!
//! The public builder takes finished values. Moving one that was only just made stalls the processor,
//! and leaves no way to reuse the buffers of the member before.

use super::ResourceBuilder;
use super::builder::AttributePath;
use crate::base::Error;
use crate::model::{Href, HrefWriter, Link, Rel, StaticRel};
use crate::text::{Name, StaticName};
use crate::value::Value;

/// The name that an attribute gets, if it is wanted.
#[inline(always)]
pub fn wanted(builder: &ResourceBuilder<'_, '_>, declared: &'static StaticName) -> Option<Wanted> {
    match builder.attribute_path {
        AttributePath::Direct => Some(Wanted::Static(declared)),
        AttributePath::Cased(_) if declared.to_name().is_one_word() => {
            Some(Wanted::Static(declared))
        }
        _ => examine(builder, declared),
    }
}

#[inline(never)]
fn examine(builder: &ResourceBuilder<'_, '_>, declared: &'static StaticName) -> Option<Wanted> {
    if let AttributePath::Cased(case) = builder.attribute_path
        && let Some(spelled) = case.known_spelling(declared)
    {
        return Some(Wanted::Static(spelled));
    }
    let name = Wanted::Renamed(declared).name(builder);
    let is_wanted = !builder.is_reference() && builder.is_selected(&name);
    is_wanted.then(|| name.as_static().map_or(Wanted::Renamed(declared), Wanted::Static))
}

/// An attribute's name. Unlike a `Name`, it fits in two registers.
#[derive(Debug, Clone, Copy)]
pub enum Wanted {
    /// As clients see it.
    Static(&'static StaticName),
    /// As declared, since what clients see is no constant.
    Renamed(&'static StaticName),
}

impl Wanted {
    #[inline(never)]
    fn name(self, builder: &ResourceBuilder<'_, '_>) -> Name {
        let (Self::Static(name) | Self::Renamed(name)) = self;
        let mut name = name.to_name();
        if matches!(self, Self::Renamed(_)) {
            builder.context.rename_attribute(&mut name);
        }
        name
    }

    /// Adds the attribute, and returns its stale value beside the resource's id.
    #[inline(always)]
    fn open<'b, 'a>(
        self,
        builder: &'b mut ResourceBuilder<'a, '_>,
    ) -> (&'b mut Value<'a>, &'b Value<'a>) {
        let Self::Static(name) = self else { return self.open_renamed(builder) };
        let resource = &mut *builder.resource;
        (&mut resource.attributes.open(name).value, &resource.identity.id)
    }

    #[inline(never)]
    fn open_renamed<'b, 'a>(
        self,
        builder: &'b mut ResourceBuilder<'a, '_>,
    ) -> (&'b mut Value<'a>, &'b Value<'a>) {
        let name = self.name(builder);
        let resource = &mut *builder.resource;
        (&mut resource.attributes.open_anew(name).value, &resource.identity.id)
    }
}

/// Adds an attribute. `write` gets the value to overwrite, and the resource's id.
#[inline(always)]
pub fn attribute<'a>(
    builder: &mut ResourceBuilder<'a, '_>,
    name: Wanted,
    write: impl FnOnce(&mut Value<'a>, &Value<'a>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (stale, id) = name.open(builder);
    write(stale, id).inspect_err(|_| builder.resource.attributes.cancel())
}

/// Labels the attribute that was added last.
pub fn label(builder: &mut ResourceBuilder<'_, '_>, label: &str) {
    if let Some(attribute) = builder.resource.attributes.last_mut() {
        attribute.details.get_or_insert_default().label =
            Some(builder.context.translate(label).as_ref().into());
    }
}

/// Sets the id. `write` gets the value to overwrite.
#[inline(always)]
pub fn identity<'a>(
    builder: &mut ResourceBuilder<'a, '_>,
    write: impl FnOnce(&mut Value<'a>) -> Result<(), Error>,
) -> Result<(), Error> {
    let resource = &mut *builder.resource;
    resource.spare_id.lend_to(&mut resource.identity.id);
    write(&mut resource.identity.id).inspect_err(|_| resource.identity.id = Value::Null)
}

/// The resource's id, or `null`.
#[inline(always)]
pub fn id<'b, 'a>(builder: &'b ResourceBuilder<'a, '_>) -> &'b Value<'a> {
    &builder.resource.identity.id
}

/// Expands a template, given the resource's id. `None` when a variable has no value.
pub trait Template: FnOnce(&mut HrefWriter<'_>, &Value<'_>) -> Result<Option<()>, Error> {}

impl<F: FnOnce(&mut HrefWriter<'_>, &Value<'_>) -> Result<Option<()>, Error>> Template for F {}

/// A URL for any use.
#[inline(always)]
pub fn href(
    builder: &ResourceBuilder<'_, '_>,
    template: impl Template,
) -> Result<Option<Href>, Error> {
    let mut href = Href::EMPTY;
    Ok(template(&mut HrefWriter::new(&mut href), id(builder))?.map(|()| href))
}

/// Sets the resource's own URL, if the template gives one.
#[inline(always)]
pub fn own_href(
    builder: &mut ResourceBuilder<'_, '_>,
    template: impl Template,
) -> Result<(), Error> {
    let identity = &mut builder.resource.identity;
    let earlier =
        if identity.self_link.is_some() { set_aside(&mut identity.self_link) } else { None };
    // What it replaces is `None`. Dropping that would have the link built elsewhere, and moved.
    std::mem::forget(identity.self_link.replace(Link::new(Rel::SELF, Href::blank())));
    let Some(link) = &mut identity.self_link else { return Ok(()) };
    let written = template(&mut HrefWriter::new(&mut link.href), &identity.id);
    if !matches!(written, Ok(Some(()))) {
        identity.self_link = earlier.map(|link| *link);
    }
    written.map(drop)
}

#[cold]
fn set_aside(link: &mut Option<Link>) -> Option<Box<Link>> {
    link.take().map(Box::new)
}

/// Adds a link that has nothing but its rel, if the template gives a URL.
#[inline(always)]
pub fn link(
    builder: &mut ResourceBuilder<'_, '_>,
    rel: &'static StaticRel,
    template: impl Template,
) -> Result<(), Error> {
    if builder.is_reference() {
        return Ok(());
    }
    let resource = &mut *builder.resource;
    let place = resource.links.len();
    // Unlike `push`, this is compiled for each caller, and so builds the link in the list.
    resource.links.resize_with(place + 1, || Link::new(rel.to_rel(), Href::blank()));
    let written =
        template(&mut HrefWriter::new(&mut resource.links[place].href), &resource.identity.id);
    if !matches!(written, Ok(Some(()))) {
        resource.links.truncate(place);
    }
    written.map(drop)
}
