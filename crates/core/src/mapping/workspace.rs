use super::builder::{Place, Role};
use super::finish::map_into;
use super::{Context, Description, Mapper, ResourceBuilder};
use crate::{Error, Resource};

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

    /// Maps the head of a collection of `members`.
    pub fn head(
        members: Description,
        context: &Context<'_>,
        fill: impl FnOnce(&mut ResourceBuilder<'a, '_>) -> Result<(), Error>,
    ) -> Result<Resource<'a>, Error> {
        let mut head = Resource::empty();
        let mut builder = ResourceBuilder::start(
            &mut head,
            members.type_name.to_name(),
            context,
            Place::root(Role::Head, context),
        );
        fill(&mut builder)?;
        builder.finish()?;
        Ok(head)
    }

    /// The last resource mapped.
    pub fn into_resource(self) -> Resource<'a> {
        self.0
    }

    /// Lets go of what was borrowed and keeps the buffers.
    pub fn recycle<'b>(self) -> Workspace<'b> {
        Workspace(self.0.recycle())
    }
}
