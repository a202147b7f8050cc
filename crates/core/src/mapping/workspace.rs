use super::builder::{Place, Role};
use super::finish::map_into;
use super::{Context, Mapper, ResourceBuilder};
use crate::base::Error;
use crate::model::{Description, Resource};

/// The buffers that the members of a collection are mapped into, one after another.
#[derive(Debug)]
pub struct Workspace<'a>(Resource<'a>);

impl Default for Workspace<'_> {
    #[inline]
    fn default() -> Self {
        Self(Resource::empty())
    }
}

impl<'a> Workspace<'a> {
    /// Maps a top-level resource or a member, in place of the one before.
    #[inline]
    pub fn map<T: ?Sized>(
        &mut self,
        value: &'a T,
        mapper: &impl Mapper<T>,
        context: &Context<'_>,
    ) -> Result<&Resource<'a>, Error> {
        map_into(&mut self.0, value, mapper, context, Place::root(Role::Whole, context))?;
        Ok(&self.0)
    }

    /// Maps the head of a collection of `members`. Unless `fill` says otherwise, its URL is the
    /// request's.
    pub fn head(
        members: Description,
        context: &Context<'_>,
        fill: impl FnOnce(&mut ResourceBuilder<'a, '_>) -> Result<(), Error>,
    ) -> Result<Resource<'a>, Error> {
        let mut head = Resource::empty();
        let mut builder = ResourceBuilder::start(
            &mut head,
            members.type_name.copy_to_name(),
            context,
            Place::root(Role::Head, context),
        );
        fill(&mut builder)?;
        let request = context.request();
        let takes_request_url = match builder.resource().href() {
            Some(own) => own.as_str() == request.path() && !request.query().is_empty(),
            None => !request.target().is_empty(),
        };
        if takes_request_url {
            builder.href(request.target());
        }
        builder.finish()?;
        Ok(head)
    }

    /// Drops it. Clearing first is quicker than the destructors alone.
    pub(crate) fn discard(mut self) {
        fn clear_all(resource: &mut Resource<'_>) {
            for relation in resource.relations.iter_mut() {
                relation.targets.iter_mut().for_each(clear_all);
            }
            resource.clear();
        }
        clear_all(&mut self.0);
    }

    /// Lets go of what was borrowed and keeps the buffers.
    pub fn recycle<'b>(self) -> Workspace<'b> {
        Workspace(self.0.recycle())
    }
}
