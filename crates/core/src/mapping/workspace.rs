use std::cell::Cell;

use super::builder::{Level, Place, Role};
use super::finish::map_into;
use super::{Context, Mapper, OwnMapper, ResourceBuilder, ToResource};
use crate::base::Error;
use crate::model::{Buffers, Description, Resource};
use crate::value::SpareBudget;

/// The buffers that the members of a collection are mapped into, one after another.
#[derive(Debug)]
pub struct Workspace<'a> {
    resource: Resource<'a>,
}

impl Default for Workspace<'_> {
    #[inline]
    fn default() -> Self {
        Self { resource: Resource::empty() }
    }
}

impl<'a> Workspace<'a> {
    /// Maps a member, in place of the one before.
    #[inline]
    pub fn map<T: ?Sized>(
        &mut self,
        value: &'a T,
        mapper: &impl Mapper<T>,
        context: &Context<'_>,
    ) -> Result<&Resource<'a>, Error> {
        let place = Place { level: Level::Inside, ..Place::root(Role::Whole, context) };
        map_into(&mut self.resource, value, mapper, context, place)?;
        Ok(&self.resource)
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

    /// Lets go of what was borrowed and keeps the buffers.
    pub fn recycle<'b>(mut self) -> Workspace<'b> {
        let buffers = Buffers::take(&mut self.resource, &mut SpareBudget::new(KEPT_BY_STREAM));
        Workspace { resource: buffers.into_resource() }
    }
}

/// Maps a single resource into the buffers that the last on this thread left. It would otherwise spend
/// a quarter of its time making and freeing them.
#[inline]
pub(super) fn with_single<T: ToResource>(
    value: &T,
    context: &Context<'_>,
    receive: impl FnOnce(&Resource<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut resource = LEFT_OVER.try_with(Cell::take).unwrap_or_default().into_resource();
    map_into(&mut resource, value, &OwnMapper, context, Place::root(Role::Whole, context))?;
    receive(&resource)?;
    let buffers = Buffers::take(&mut resource, &mut SpareBudget::new(KEPT_BY_THREAD));
    let _ = LEFT_OVER.try_with(|left_over| left_over.set(buffers));
    Ok(())
}

/// Bytes of buffers.
const KEPT_BY_STREAM: usize = 1 << 20;
const KEPT_BY_THREAD: usize = 16 << 10;

thread_local! {
    static LEFT_OVER: Cell<Buffers> = const { Cell::new(Buffers::NONE) };
}
