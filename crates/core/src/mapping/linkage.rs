//! A document about one relation: which resources it holds, and not what they are.

use std::fmt;

use super::builder::{Place, Role};
use super::{Context, ResourceBuilder, Sink, ToResource, Workspace};
use crate::base::{Error, NoResource};
use crate::model::{Attribute, Link, Meta, Problem, Rel, Relation, Resource, Violation};

/// The cause of an error that is the client's, and so is no 500.
#[derive(Debug)]
pub struct Refusal(pub Problem);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Refusal {}

/// Maps `owner`, and hands on a resource that holds only its relation `name`.
pub fn emit_linkage<'a, T: ToResource>(
    owner: &'a T,
    name: &str,
    fill_head: impl FnOnce(&mut ResourceBuilder<'a, '_>) -> Result<(), Error>,
    context: &Context<'_>,
    sink: &mut dyn Sink,
) -> Result<(), Error> {
    check_include(name, context).map_err(|problem| Error::new(Refusal(problem)))?;
    let owner = map_owner(owner, name, context)?;
    let mut relation = loaded_relation(&owner, name, context)?.clone();
    let mut holder = Workspace::head(T::DESCRIPTION, context, |head| {
        if let Some(own) = relation.linkage_href().filter(|_| context.request().target().is_empty())
        {
            head.href(own);
        }
        // With an href of its own, most formats would link to that and not to each target.
        if let Some(related) = relation.href.take() {
            head.link(Link::new(Rel::RELATED, related));
        }
        if let Some(href) = owner.href().filter(|_| !context.writes_linkage()) {
            head.link(Link::new("up", href));
        }
        head.version(owner.version());
        fill_head(head)
    })?;
    for (name, value) in owner.meta(Meta::Document).chain(relation.meta()) {
        holder.set_meta(Meta::Document, name.clone(), value.clone());
    }
    let lacks_url = |target: &Resource<'_>| target.is_reference() && target.href().is_none();
    if !context.writes_linkage() && relation.targets().any(lacks_url) {
        holder.attributes.push(Attribute::new(relation.name(), relation.to_data().into_owned()));
    } else {
        holder.relations.push(relation);
    }
    sink.linkage(&holder)
}

fn map_owner<'a, T: ToResource>(
    owner: &'a T,
    name: &str,
    context: &Context<'_>,
) -> Result<Resource<'a>, Error> {
    let mut resource = Resource::empty();
    let type_name = T::DESCRIPTION.type_name.copy_to_name();
    let mut builder = ResourceBuilder::start(
        &mut resource,
        type_name,
        context,
        Place::root(Role::Whole, context),
    );
    builder.linkage_of = Some(name);
    owner.to_resource(&mut builder)?;
    builder.finish()?;
    Ok(resource)
}

/// A relation that a condition or a hook hides is as absent as one that was never declared.
fn loaded_relation<'r, 'a>(
    owner: &'r Resource<'a>,
    name: &str,
    context: &Context<'_>,
) -> Result<&'r Relation<'a>, Error> {
    match owner.relation(&context.relation_name(name)) {
        Some(relation) if relation.is_loaded() => Ok(relation),
        Some(_) => Err(Error::new(format!(
            "the relation `{name}` of `{}` is not loaded, so its linkage is unknown",
            owner.type_name()
        ))),
        None => Err(Error::new(NoResource)),
    }
}

/// Nothing in the document would lead to what another relation holds.
fn check_include(name: &str, context: &Context<'_>) -> Result<(), Problem> {
    let mut starts = context.selection().include().into_iter().flat_map(|include| include.names());
    if !context.request().method().is_safe() || starts.all(|start| start == name) {
        return Ok(());
    }
    let message = format!("Here each path must start with `{}`.", context.relation_name(name));
    Err(Problem::new(400)
        .with_violation(Violation::parameter("include", message).with_code("unknown_relation")))
}
