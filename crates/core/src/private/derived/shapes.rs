//! Describing a field's type, by the method lookup that `values` explains. The more references a
//! trait's impl is behind, the earlier it is tried.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::echo::{Echo, directed};
use super::relations::{Here, Inside};
use crate::mapping::{Context, Reference, ToForm, ToResource};
use crate::model::{
    Absence, Choices, Enumeration, Field, Hooks, InputKind, Leaf, LeafKind, Member, Opaque, Patch,
    Shape, ShapeBuilder, Violation,
};
use crate::value::{Input, Trial, Wants};

/// Deserializes a nested value and runs its `check`.
pub type NestedCheck = fn(Input<'_>, &Context<'_>) -> Vec<Violation>;

/// Stands for a type.
#[derive(Debug)]
pub struct TypeProbe<T: ?Sized>(pub PhantomData<T>);

/// Where a type is being described.
#[derive(Debug)]
pub struct Site<'s> {
    pub builder: &'s mut ShapeBuilder,
    pub context: &'s Context<'s>,
    /// The field that holds it, which it may configure.
    pub field: &'s mut Field,
    pub hooks: Hooks,
    pub echo: Option<Echo>,
    /// The shape of its last type argument, if it has one.
    pub argument: Option<Shape>,
}

pub trait HooksByForm {
    fn hooks(&self) -> Hooks;
}

impl<T: ToForm + DeserializeOwned> HooksByForm for &&TypeProbe<T> {
    fn hooks(&self) -> Hooks {
        // A value that does not fit its type is reported for that.
        let check: NestedCheck = |input, context| {
            T::deserialize(input).map(|value| value.check(context)).unwrap_or_default()
        };
        Hooks {
            trial: Some(Trial::of::<T>()),
            check: if T::__has_check() { Some(Opaque::new(check)) } else { None },
            identify: Some(|input| T::deserialize(input).ok()?.__variant()),
        }
    }
}

pub trait HooksBySerde {
    fn hooks(&self) -> Hooks;
}

impl<T: DeserializeOwned> HooksBySerde for &TypeProbe<T> {
    fn hooks(&self) -> Hooks {
        Hooks { trial: Some(Trial::of::<T>()), ..Hooks::default() }
    }
}

pub trait NoHooks {
    fn hooks(&self) -> Hooks {
        Hooks::default()
    }
}

impl<T: ?Sized> NoHooks for TypeProbe<T> {}

pub trait ShapeByChoices {
    fn describe(&self, site: Site<'_>) -> Shape;
}

impl<T: Choices> ShapeByChoices for &&&&TypeProbe<T> {
    fn describe(&self, site: Site<'_>) -> Shape {
        if T::__may_vary() {
            site.builder.note_varying();
        }
        *site.field = site.field.clone().with_choices(T::choices());
        let mut leaf = Leaf::of::<T>(site.hooks.trial);
        if matches!(leaf.kind, LeafKind::Any | LeafKind::Unknown) && !T::__may_vary() {
            leaf.kind = LeafKind::Text;
        }
        if leaf.trial.is_none() && !T::__may_vary() {
            let values = T::choices().iter().map(|choice| choice.value().clone()).collect();
            let (rust_name, doc) = (std::any::type_name::<T>(), T::__doc());
            leaf.enumeration = Some(Box::new(Enumeration { rust_name, doc, values }));
        }
        Shape::Leaf(directed::<T>(leaf, T::__doc(), &site))
    }
}

pub trait ShapeByForm {
    fn describe(&self, site: Site<'_>) -> Shape;
}

impl<T: ToForm> ShapeByForm for &&&TypeProbe<T> {
    fn describe(&self, site: Site<'_>) -> Shape {
        T::__describe(site.builder, site.context, site.field, site.hooks)
    }
}

pub trait ShapeByKnown<K> {
    fn describe(&self, site: Site<'_>) -> Shape;
}

impl<T: Known<K> + ?Sized, K> ShapeByKnown<K> for &&TypeProbe<T> {
    fn describe(&self, mut site: Site<'_>) -> Shape {
        T::describe(&mut site)
    }
}

pub trait ShapeBySchema {
    fn describe(&self, site: Site<'_>) -> Shape;
}

#[cfg(feature = "schemars")]
impl<T: schemars::JsonSchema + ?Sized> ShapeBySchema for &TypeProbe<T> {
    fn describe(&self, site: Site<'_>) -> Shape {
        let settings = schemars::generate::SchemaSettings::draft07().with(|settings| {
            settings.inline_subschemas = true;
            settings.meta_schema = None;
        });
        let settings = if site.builder.is_output() { settings.for_serialize() } else { settings };
        let schema = settings.into_generator().into_root_schema_for::<T>();
        // That of a type which contains itself refers to a root that it would not have here.
        let is_whole = !schema.as_value().to_string().contains(r#""$ref":"#);
        match foreign::<T>(site) {
            Shape::Leaf(leaf) if is_whole => Shape::Leaf(Leaf {
                schema: crate::value::Value::from_serialize(&schema).ok().map(Box::new),
                ..leaf
            }),
            other => other,
        }
    }
}

pub trait ShapeByTrial {
    fn describe(&self, site: Site<'_>) -> Shape;
}

impl<T: ?Sized> ShapeByTrial for TypeProbe<T> {
    fn describe(&self, site: Site<'_>) -> Shape {
        foreign::<T>(site)
    }
}

fn foreign<T: ?Sized>(mut site: Site<'_>) -> Shape {
    match site.builder.foreign::<T>(site.field, site.hooks.trial, site.argument.take()) {
        Shape::Leaf(leaf) => Shape::Leaf(directed::<T>(leaf, "", &site)),
        other => other,
    }
}

/// A type that relmap knows. The derive sees containers by their names; this sees them behind an
/// alias. `K` only tells the impls apart.
pub trait Known<K> {
    fn describe(site: &mut Site<'_>) -> Shape;
}

/// The `K` of a type that is known by itself.
#[derive(Debug)]
pub struct Scalar;

/// The `K` of a type that has choices.
#[derive(Debug)]
pub struct Chosen;

macro_rules! scalars {
    ($($($ty:ty),+ => $kind:ident, |$field:ident| $configure:expr;)*) => {$($(
        impl Known<Scalar> for $ty {
            fn describe(site: &mut Site<'_>) -> Shape {
                let $field = site.field.clone();
                *site.field = $configure;
                let trial = Some(Trial::of::<<Self as ToOwned>::Owned>());
                Shape::Leaf(Leaf { trial, ..Leaf::new(LeafKind::$kind) })
            }
        }
    )+)*};
}

scalars! {
    u8, u16, i8, i16 => Integer, |field| integer(field).with_min(Self::MIN).with_max(Self::MAX);
    u32, u64, u128, usize => Integer, |field| integer(field).with_min(0);
    i32, i64, i128, isize => Integer, |field| integer(field);
    f32, f64 => Number, |field| field.with_kind(InputKind::Number);
    bool => Bool, |field| field.with_kind(InputKind::Checkbox);
    str, String, char => Text, |field| field;
}

impl<T: ToResource> Known<Scalar> for Reference<T> {
    fn describe(site: &mut Site<'_>) -> Shape {
        site.field.relation = Some(T::DESCRIPTION);
        site.field.takes_reference = true;
        Shape::Leaf(Leaf { trial: Some(Trial::of::<Self>()), ..Leaf::new(LeafKind::Text) })
    }
}

fn integer(field: Field) -> Field {
    field.with_kind(InputKind::Number).with_step(1)
}

impl<T: ToForm + DeserializeOwned> Known<Here> for T {
    fn describe(site: &mut Site<'_>) -> Shape {
        let hooks = HooksByForm::hooks(&&&TypeProbe::<T>(PhantomData));
        T::__describe(site.builder, site.context, site.field, hooks)
    }
}

impl<T: Choices + DeserializeOwned> Known<Chosen> for T {
    fn describe(site: &mut Site<'_>) -> Shape {
        let hooks = HooksBySerde::hooks(&&TypeProbe::<T>(PhantomData));
        let site = Site {
            builder: site.builder,
            context: site.context,
            field: site.field,
            hooks,
            echo: None,
            argument: None,
        };
        ShapeByChoices::describe(&&&&&TypeProbe::<T>(PhantomData), site)
    }
}

macro_rules! containers {
    ($($([$($extra:tt)*] $container:ty),+ => $wrap:expr;)*) => {$($(
        impl<T: Known<K>, K, $($extra)*> Known<Inside<K>> for $container {
            fn describe(site: &mut Site<'_>) -> Shape {
                $wrap(T::describe(site))
            }
        }
    )+)*};
}

containers! {
    [] Option<T>, [] Patch<T> => Shape::nullable;
    [] Box<T>, [] Rc<T>, [] Arc<T> => std::convert::identity;
    [] Vec<T>, [] VecDeque<T>, [] BTreeSet<T>, [S] HashSet<T, S> => Shape::list;
    [Key] BTreeMap<Key, T>, [Key, S] HashMap<Key, T, S> => Shape::map;
}

/// The shape of a field that has a `deserialize_with` or `serialize_with` function. What its type
/// declares inside is kept, so that those constraints hold.
pub fn converted<T: ?Sized>(own: Shape, trial: Option<Trial>) -> Shape {
    if own.names_a_type() && trial.is_some() {
        return own;
    }
    let is_nullable = matches!(own, Shape::Nullable(_));
    let inner = match &own {
        Shape::Nullable(inner) => inner,
        other => other,
    };
    let shape = match (inner, trial.map(Trial::wants)) {
        (Shape::List(_), Some(Wants::List)) => Shape::UNKNOWN.list(),
        (_, None) => Shape::UNKNOWN,
        _ => Shape::Leaf(Leaf::of::<T>(trial)),
    };
    if is_nullable { shape.nullable() } else { shape }
}

/// The shape of a tuple, which is one value unless something is declared inside it.
pub fn tuple(described: Shape, whole: Shape) -> Shape {
    if described.names_a_type() { described } else { whole }
}

/// The members of a flattened attribute, which may be left out if that may.
pub fn with_absence(mut members: Vec<Member>, absence: Absence) -> Vec<Member> {
    if absence != Absence::Missing {
        members.iter_mut().for_each(|member| member.absence = absence);
    }
    members
}
