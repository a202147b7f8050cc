//! What a runner can answer with, and how it reaches a format one resource at a time.

use super::workspace::with_single;
use super::{Context, Mapper, OwnMapper, ResourceBuilder, ToResource, Workspace};
use crate::base::{Error, NoResource};
use crate::model::{Description, Document, Problem, Resource};

/// What a runner can answer with: a [`ToResource`] type; a slice, array or `Vec` of one; a
/// `Collection`; an `Option`, whose `None` is a 404 or JSON:API's `data: null`; a [`Problem`];
/// a `Result` of one of these and a problem; or a ready [`Document`].
///
/// Only relmap implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a response",
    note = "add `#[derive(ToResource)]` to the type, or to the members if it is a list",
    note = "to use a `Mapper`, wrap a value in `Mapped::new`, or a list in `Collection::new(..).with_mapper(..)`"
)]
pub trait ToDocument {
    /// What `include` is checked against. `None` when nothing is mapped.
    #[doc(hidden)]
    const ROOT: Option<&'static Description>;

    /// What it makes of resources of that type.
    #[doc(hidden)]
    const __KIND: DocumentKind = DocumentKind::Unknown;

    #[doc(hidden)]
    fn emit(&self, context: &Context<'_>, sink: &mut dyn Sink) -> Result<(), Error>;

    #[doc(hidden)]
    fn as_problem(&self) -> Option<&Problem> {
        None
    }
}

/// What a type of response holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are the implementors of `ToDocument`")]
pub enum DocumentKind {
    Resource,
    OptionalResource,
    List,
    Collection,
    Linkage,
    Problem,
    Unknown,
}

/// Takes either one resource, or a collection's head, members and end.
#[expect(missing_docs, reason = "the calls mirror those of `Format`")]
pub trait Sink {
    fn resource(&mut self, resource: &Resource<'_>) -> Result<(), Error>;
    fn begin(&mut self, head: &Resource<'_>, length: usize) -> Result<(), Error>;
    fn member(&mut self, member: &Resource<'_>) -> Result<(), Error>;
    fn end(&mut self, head: &Resource<'_>) -> Result<(), Error>;
    fn linkage(&mut self, holder: &Resource<'_>) -> Result<(), Error> {
        self.resource(holder)
    }
    fn none(&mut self) -> Result<(), Error> {
        Err(Error::new(NoResource))
    }
}

/// Maps each member into the same buffers and hands it on.
pub fn emit_collection<'a, 'h, T: 'a, M: Mapper<T>>(
    members: impl Iterator<Item = &'a T>,
    mapper: &M,
    fill_head: impl FnOnce(&mut ResourceBuilder<'h, '_>) -> Result<(), Error>,
    context: &Context<'_>,
    sink: &mut dyn Sink,
) -> Result<(), Error> {
    let head = Workspace::head(M::DESCRIPTION, context, fill_head)?;
    sink.begin(&head, members.size_hint().0)?;
    let mut workspace = Workspace::default();
    for member in members {
        sink.member(workspace.map(member, mapper, context)?)?;
    }
    sink.end(&head)
}

#[diagnostic::do_not_recommend]
impl<T: ToResource> ToDocument for T {
    const __KIND: DocumentKind = DocumentKind::Resource;
    const ROOT: Option<&'static Description> = Some(&T::DESCRIPTION);

    fn emit(&self, context: &Context<'_>, sink: &mut dyn Sink) -> Result<(), Error> {
        with_single(self, context, |resource| sink.resource(resource))
    }
}

macro_rules! lists {
    ($([$($extra:tt)*] $list:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ToResource, $($extra)*> ToDocument for $list {
            const __KIND: DocumentKind = DocumentKind::List;
            const ROOT: Option<&'static Description> = Some(&T::DESCRIPTION);

            fn emit(&self, context: &Context<'_>, sink: &mut dyn Sink) -> Result<(), Error> {
                emit_collection(self.iter(), &OwnMapper, |_| Ok(()), context, sink)
            }
        }
    )*};
}

lists!([] [T], [] Vec<T>, [const N: usize] [T; N]);

#[diagnostic::do_not_recommend]
impl<T: ToResource> ToDocument for Option<T> {
    const __KIND: DocumentKind = DocumentKind::OptionalResource;
    const ROOT: Option<&'static Description> = Some(&T::DESCRIPTION);

    fn emit(&self, context: &Context<'_>, sink: &mut dyn Sink) -> Result<(), Error> {
        match self {
            Some(value) => value.emit(context, sink),
            None => sink.none(),
        }
    }
}

impl ToDocument for Problem {
    const __KIND: DocumentKind = DocumentKind::Problem;
    const ROOT: Option<&'static Description> = None;

    fn emit(&self, _: &Context<'_>, _: &mut dyn Sink) -> Result<(), Error> {
        Err(Error::new(self.clone()))
    }

    fn as_problem(&self) -> Option<&Problem> {
        Some(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: ToDocument> ToDocument for Result<T, Problem> {
    const __KIND: DocumentKind = T::__KIND;
    const ROOT: Option<&'static Description> = T::ROOT;

    fn emit(&self, context: &Context<'_>, sink: &mut dyn Sink) -> Result<(), Error> {
        match self {
            Ok(content) => content.emit(context, sink),
            Err(problem) => problem.emit(context, sink),
        }
    }

    fn as_problem(&self) -> Option<&Problem> {
        match self {
            Ok(content) => content.as_problem(),
            Err(problem) => Some(problem),
        }
    }
}

impl ToDocument for Document<'_> {
    const ROOT: Option<&'static Description> = None;

    fn emit(&self, context: &Context<'_>, sink: &mut dyn Sink) -> Result<(), Error> {
        let subject = match self {
            Self::Resource(subject) | Self::Empty(subject) => subject,
            Self::Collection(collection) => collection.head(),
            Self::Problem(problem) => return problem.emit(context, sink),
        };
        if !context.writes_linkage() {
            subject.check_repeats(&context.settings.limits)?;
        }
        match self {
            Self::Collection(collection) => {
                sink.begin(collection.head(), collection.members().len())?;
                collection.members().try_for_each(|member| sink.member(member))?;
                sink.end(collection.head())
            }
            // Only what was kept of such a document can say `null` beside its links and meta.
            Self::Empty(_) if !context.writes_linkage() || subject.envelope().is_none() => {
                sink.none()
            }
            _ => sink.resource(subject),
        }
    }

    fn as_problem(&self) -> Option<&Problem> {
        match self {
            Self::Problem(problem) => Some(problem),
            _ => None,
        }
    }
}
