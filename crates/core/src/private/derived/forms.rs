//! A derived form: its shapes, built once, and its fields.

use std::any::TypeId;
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, OnceLock, PoisonError, RwLock};

use crate::mapping::{Context, ToForm};
use crate::model::{
    Association, Cardinality, Choice, Declared, Description, Direction, Field, Form, Hooks,
    InputKind, Member, ShapeBuilder, Shapes, ValueRole,
};
use crate::value::Value;

/// One type's shapes. `None` inside means that they depend on the request.
#[derive(Debug, Default)]
pub struct ShapeCache(OnceLock<Option<Arc<Shapes>>>);

impl ShapeCache {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// That of a generic type, whose instances would all share a `static` of its own.
    pub fn of<T: ?Sized>() -> &'static Self {
        static CACHES: LazyLock<RwLock<HashMap<TypeId, &'static ShapeCache>>> =
            LazyLock::new(RwLock::default);
        let id = typeid::of::<T>();
        let known = CACHES.read().unwrap_or_else(PoisonError::into_inner).get(&id).copied();
        known.unwrap_or_else(|| {
            CACHES
                .write()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(id)
                .or_insert_with(|| Box::leak(Box::default()))
        })
    }

    /// The shapes of `T`, whose cache this is.
    #[inline]
    pub fn get<T: ToForm>(
        &'static self,
        context: &Context<'_>,
        hooks: impl FnOnce() -> Hooks,
    ) -> Cow<'static, Arc<Shapes>> {
        if let Some(Some(shapes)) = self.0.get() {
            return Cow::Borrowed(shapes);
        }
        let mut builder = ShapeBuilder::new(Direction::Input);
        let shape =
            T::__describe(&mut builder, context, &mut Field::new("", InputKind::Text), hooks());
        let varies = builder.varies();
        let shapes = Arc::new(builder.finish(shape));
        self.0.get_or_init(|| (!varies).then(|| shapes.clone()));
        Cow::Owned(shapes)
    }
}

/// Gives `form` a field for each published member of `T`.
pub fn with_fields<T: ToForm>(mut form: Form, context: &Context<'_>) -> Form {
    let Some(shapes) = T::__shapes(context) else { return form };
    form.fields.reserve_exact(shapes.top.members().len());
    for (index, member) in
        shapes.top.members().iter().enumerate().filter(|(_, member)| member.is_published)
    {
        form.fields.extend_from_slice(std::slice::from_ref(&member.field));
        if let Some(field) = form.fields.last_mut() {
            field.declared = Some(Declared { shapes: Arc::clone(&shapes), index });
        }
    }
    form
}

/// Sets the value that a field has in an empty form.
pub fn with_initial_value<'v>(field: Field, value: impl Into<Value<'v>>) -> Field {
    let mut field = field.with_value(value);
    field.value_role = ValueRole::Initial;
    field
}

/// Marks a field as fixed, whether or not its value is then worked out.
pub fn fixed(mut field: Field) -> Field {
    field.value_role = ValueRole::Fixed;
    field
}

pub fn with_aliases(mut choice: Choice, aliases: &'static [&'static str]) -> Choice {
    choice.aliases = aliases;
    choice
}

/// Declarations are described outside any request.
pub fn plain_context() -> Context<'static> {
    Context::plain().describing()
}

/// Whether to work out an option that is a call. Outside a request its result would be true of
/// none, and the function may need what only a request has.
pub fn computes(builder: &mut ShapeBuilder, context: &Context<'_>) -> bool {
    builder.note_varying();
    !context.is_describing
}

/// Ties an input's members to the relations of its resource: by the name of a foreign key or, for a
/// list such as `category_ids`, by its plural in English.
pub fn find_relations(members: &mut [Member], resource: Description) {
    for field in members.iter_mut().map(|member| &mut member.field) {
        let by_key = resource.associations().find(|known| known.key == Some(field.name().as_str()));
        if let Some(association) = by_key.or_else(|| by_plural(field, resource)) {
            field.relation.get_or_insert_with(|| association.target());
            field.relation_name = Some(association.name());
        }
        if field.relation.is_some() {
            field.relation_key = resource
                .associations()
                .filter(|known| field.name() == known.name())
                .find_map(|known| known.key);
        }
    }
}

fn by_plural(field: &Field, resource: Description) -> Option<&'static Association> {
    let stem = field.relation_stem()?;
    let singular = stem.strip_suffix('s')?;
    let plurals = [format!("{singular}es"), format!("{}ies", singular.trim_end_matches('y'))];
    resource.associations().find(|known| {
        known.cardinality() == Cardinality::Many
            && Some(known.target()) == field.relation
            && plurals.iter().any(|plural| plural == known.name())
    })
}
