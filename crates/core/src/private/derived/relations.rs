//! Seeing through the wrappers around a relation's field.
//!
//! `K` only tells the impls apart, and is inferred: it spells out the path to the mapped type.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet, VecDeque};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use crate::base::Error;
use crate::mapping::{Mapper, MaybeLoaded, RelationBuilder, ResourceBuilder};
use crate::model::Description;
use crate::value::Value;

#[derive(Debug)]
pub struct Here;
#[derive(Debug)]
pub struct Inside<K>(PhantomData<K>);

/// A mapper named by `mapper = ...`. Unlike a type's own mapping, it does not see through pointers
/// by itself.
#[derive(Debug)]
pub struct Named<M>(pub M);

impl<T: ?Sized, M: Mapper<T>> Mapper<T> for Named<M> {
    const DESCRIPTION: Description = M::DESCRIPTION;

    #[inline]
    fn map<'a>(&self, value: &'a T, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        self.0.map(value, resource)
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `has_one` relation",
    label = "not a resource",
    note = "derive `ToResource` for the related type, or name a `mapper`; it may be inside `Option`, `Box`, `Rc`, `Arc` or `MaybeLoaded`",
    note = "for a list use `has_many`, and for a foreign key add `key_of = RelatedType`"
)]
pub trait One<M, K> {
    type Target;

    /// `None` when not loaded.
    fn loaded(&self) -> Option<Option<&Self::Target>>;
    fn describe() -> Description;
    fn embed<'a>(
        relation: RelationBuilder<'a, '_, '_>,
        targets: impl Iterator<Item = &'a Self::Target>,
        mapper: &M,
    ) -> Result<(), Error>
    where
        Self::Target: 'a;
}

#[diagnostic::do_not_recommend]
impl<T, M: Mapper<T>> One<M, Here> for T {
    type Target = T;

    #[inline]
    fn loaded(&self) -> Option<Option<&T>> {
        Some(Some(self))
    }

    fn describe() -> Description {
        M::DESCRIPTION
    }

    #[inline]
    fn embed<'a>(
        relation: RelationBuilder<'a, '_, '_>,
        targets: impl Iterator<Item = &'a T>,
        mapper: &M,
    ) -> Result<(), Error>
    where
        T: 'a,
    {
        relation.embed_with(targets, mapper)
    }
}

macro_rules! one_inside {
    ($($wrapper:ty, $mapper:ty, |$this:ident| $loaded:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<R: One<$mapper, K>, M, K> One<$mapper, Inside<K>> for $wrapper {
            type Target = R::Target;

            #[inline]
            fn loaded(&self) -> Option<Option<&R::Target>> {
                let $this = self;
                $loaded
            }

            fn describe() -> Description {
                R::describe()
            }

            #[inline]
            fn embed<'a>(relation: RelationBuilder<'a, '_, '_>, targets: impl Iterator<Item = &'a R::Target>, mapper: &$mapper) -> Result<(), Error> where R::Target: 'a {
                R::embed(relation, targets, mapper)
            }
        }
    )*};
}

one_inside! {
    Option<R>, M, |this| this.as_ref().map_or(Some(None), R::loaded);
    MaybeLoaded<R>, M, |this| R::loaded(this.get()?);
    &R, Named<M>, |this| R::loaded(this);
    Box<R>, Named<M>, |this| R::loaded(this);
    Rc<R>, Named<M>, |this| R::loaded(this);
    Arc<R>, Named<M>, |this| R::loaded(this);
}

/// A list, or a wrapper around one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `has_many` relation",
    label = "not a list",
    note = "use a `Vec`, slice, array or set, which may be inside `Option`, `Box`, `Rc`, `Arc` or `MaybeLoaded`"
)]
pub trait Many {
    type Item;

    /// `None` when not loaded.
    fn items(&self) -> Option<impl Iterator<Item = &Self::Item>>;
}

macro_rules! lists {
    ($([$($extra:tt)*] $list:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($extra)*> Many for $list {
            type Item = T;

            #[inline]
            fn items(&self) -> Option<impl Iterator<Item = &T>> {
                Some(self.iter())
            }
        }
    )*};
}

lists!([] [T], [] Vec<T>, [] VecDeque<T>, [] BTreeSet<T>, [S] HashSet<T, S>, [const N: usize] [T; N]);

macro_rules! many_inside {
    ($([$($bound:tt)*] $wrapper:ty, |$this:ident| $inner:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<L: Many $($bound)*> Many for $wrapper {
            type Item = L::Item;

            #[inline]
            fn items(&self) -> Option<impl Iterator<Item = &L::Item>> {
                let $this = self;
                L::items($inner)
            }
        }
    )*};
}

many_inside! {
    [] Option<L>, |this| this.as_ref()?;
    [] MaybeLoaded<L>, |this| this.get()?;
    [+ ?Sized] &L, |this| this;
    [+ ?Sized] Box<L>, |this| this;
    [+ ?Sized] Rc<L>, |this| this;
    [+ ?Sized] Arc<L>, |this| this;
    [+ ToOwned + ?Sized] Cow<'_, L>, |this| this;
}

/// Gives a to-one field to the relation, or hands the relation back if it is not loaded.
#[inline]
pub fn embed_one<'a, 'm, 'b, R: One<M, K>, M, K>(
    relation: RelationBuilder<'a, 'm, 'b>,
    field: &'a R,
    mapper: &M,
) -> Result<Option<RelationBuilder<'a, 'm, 'b>>, Error>
where
    R::Target: 'a,
{
    match field.loaded() {
        Some(target) => R::embed(relation, target.into_iter(), mapper).map(|()| None),
        None => Ok(Some(relation)),
    }
}

/// As [`embed_one`], for a list.
#[inline]
pub fn embed_many<'a, 'm, 'b, L: Many<Item: One<M, K, Target: 'a> + 'a> + ?Sized, M, K>(
    relation: RelationBuilder<'a, 'm, 'b>,
    field: &'a L,
    mapper: &M,
) -> Result<Option<RelationBuilder<'a, 'm, 'b>>, Error> {
    match field.items() {
        Some(items) => {
            L::Item::embed(relation, items.filter_map(|item| item.loaded().flatten()), mapper)
                .map(|()| None)
        }
        None => Ok(Some(relation)),
    }
}

/// Gives a list of foreign keys to the relation. `None` means not loaded, as for a list of targets.
pub fn many_ids<'a>(relation: RelationBuilder<'a, '_, '_>, ids: Value<'a>) -> Result<(), Error> {
    match ids {
        Value::Array(ids) => return relation.ids(ids),
        Value::Null => relation.unloaded(),
        id => return relation.ids([id]),
    }
    Ok(())
}

pub fn describe_one<R: One<M, K>, M, K>(_: &M) -> Description {
    R::describe()
}

pub fn describe_many<L: Many<Item: One<M, K>> + ?Sized, M, K>(_: &M) -> Description {
    L::Item::describe()
}

pub fn describe_mapper<T: ?Sized, M: Mapper<T>>(_: &M) -> Description {
    M::DESCRIPTION
}

/// The target of a to-one field, for a template variable such as `{artist.id}`.
#[inline]
pub fn target_of<'a, R: One<M, K>, M, K>(field: &'a R, _: &M) -> Option<&'a R::Target> {
    field.loaded().flatten()
}

/// Describes what a field of an ORM's own type holds. `items` is always `None`, and only has a type.
pub fn describe_items<'a, T: 'a, M: Mapper<T>>(
    _items: Option<impl IntoIterator<Item = &'a T>>,
    _: &M,
) -> Description {
    M::DESCRIPTION
}
