//! What happens around a mapper's call: limits before; cycles, hooks, forms and checks after.

use super::builder::{Place, Role};
use super::prefill::prefill;
use super::publish::publish;
use super::{Context, Mapper, ResourceBuilder};
use crate::base::Error;
use crate::model::{Form, Href, Resource};
use crate::text::reserved;

#[inline]
pub(super) fn map_into<'a, T: ?Sized, M: Mapper<T>>(
    resource: &mut Resource<'a>,
    value: &'a T,
    mapper: &M,
    context: &Context<'_>,
    place: Place<'_>,
) -> Result<(), Error> {
    let description = const { &M::DESCRIPTION };
    let mut builder =
        ResourceBuilder::start(resource, description.type_name.to_name(), context, place);
    builder.is_derived = M::__IS_DERIVED;
    builder.resource.described.0 = Some(|| M::DESCRIPTION);
    builder.admit(description.capacity())?;
    mapper.map(value, &mut builder)?;
    builder.finish()
}

impl ResourceBuilder<'_, '_> {
    #[inline(always)]
    fn admit(&mut self, (attributes, relations): (usize, usize)) -> Result<(), Error> {
        let limits = &self.context.settings.limits;
        let mapped = self.context.resources_mapped.get() + 1;
        self.context.resources_mapped.set(mapped);
        if self.is_reference() {
            return limits.check_resource(mapped, 0);
        }
        limits.check_resource(mapped, self.place.depth)?;
        self.resource.attributes.reserve(attributes);
        self.resource.relations.reserve(relations);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        if self.is_reference() {
            return Ok(());
        }
        if self.place.has_ancestor(&self.resource.identity) {
            self.become_reference();
            return Ok(());
        }
        if !self.context.settings.hooks.is_empty()
            || self.resource.extras.is_some()
            || self.place.role == Role::Head
        {
            self.complete()?;
        }
        self.resource.check_names()
    }

    fn complete(&mut self) -> Result<(), Error> {
        for hook in &self.context.settings.hooks {
            hook(self)?;
        }
        if self.resource.extras.is_some() {
            self.finish_extras()?;
        }
        if self.place.role == Role::Head {
            self.resource.turn_relations_into_links();
        }
        Ok(())
    }

    /// Relations stay: it has any only where `include` goes on through it.
    fn become_reference(&mut self) {
        self.resource.is_reference = true;
        self.resource.attributes.clear();
        self.resource.links.clear();
        if let Some(extras) = &mut self.resource.extras {
            extras.forms.clear();
            extras.problem = None;
        }
    }

    fn finish_extras(&mut self) -> Result<(), Error> {
        let resource = &mut *self.resource;
        let mut forms = std::mem::take(&mut resource.extras_mut().forms);
        forms.retain_mut(|form| {
            if form.action.is_none() {
                form.action = default_action(resource, self.place.role);
            }
            carry_version(form, resource);
            if std::mem::take(&mut form.is_prefilled)
                && prefill(form, resource, self.context).is_none()
            {
                return false;
            }
            publish(form, self.context);
            true
        });
        let extras = resource.extras_mut();
        extras.forms = forms;
        if let Some(problem) = &mut extras.problem {
            problem.localize(self.context)?;
        }
        resource.extras.take_if(|extras| {
            extras.forms.is_empty()
                && extras.map_keys.0.is_empty()
                && **extras == Default::default()
        });
        Ok(())
    }
}

/// The resource's URL. A collection's has the query of this page, which its forms must not repeat.
fn default_action(resource: &Resource<'_>, role: Role) -> Option<Href> {
    let url = resource.href()?;
    if role == Role::Head
        && let Some((path, _)) = url.as_str().split_once('?')
    {
        return Some(path.into());
    }
    Some(url.clone())
}

/// In the action, since a browser sends no `If-Match` and some clients send no hidden inputs.
fn carry_version(form: &mut Form, resource: &Resource<'_>) {
    let (Some(version), Some(own)) = (resource.version(), resource.href()) else { return };
    let Some(rest) = form.action().as_str().strip_prefix(own.as_str()) else { return };
    let changes_resource = rest.is_empty() || rest.starts_with(['/', '?']);
    if changes_resource && !form.method().is_safe() {
        form.action = Some(form.action().clone().with_query(&[(reserved::VERSION, version)]));
    }
}
