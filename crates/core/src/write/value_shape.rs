//! What a value's Rust type says of it, for formats that have more types than JSON.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::WriteContext;
use crate::model::{
    Definitions, Description, Member, Object, Resource, Shape, Shapes, TextFormat, Union,
    VariantRole,
};
use crate::value::{Map, Value};

/// What a value's Rust type says of it, all the way down. The default knows nothing.
///
/// Start at [`WriteContext::attribute_shape`], and follow the value inwards.
#[derive(Debug, Clone, Copy, Default)]
pub struct ValueShape(Option<(&'static Shape, &'static Definitions)>);

impl WriteContext<'_> {
    /// The shape of the attribute that clients know as `name`. Only a derive declares any.
    pub fn attribute_shape(&self, resource: &Resource<'_>, name: &str) -> ValueShape {
        let Some(describe) = resource.described.0 else { return ValueShape::default() };
        let Shapes { top, definitions, .. } = shapes_of(describe);
        let is_named = |member: &Member| {
            let mut spelled = member.field.name().clone();
            self.rename_attribute(&mut spelled);
            spelled.as_str() == name
        };
        let tag = |tag: &str| resource.attribute(&self.attribute_name(tag))?.as_str();
        Search { key: name, is_named: &is_named, tag: &tag, definitions }.in_object(top)
    }
}

impl ValueShape {
    fn new(shape: &'static Shape, definitions: &'static Definitions) -> Self {
        Self(Some((definitions.non_null(shape), definitions)))
    }

    /// What the type's text means. A hook or a feature of its crate may have spelled the value
    /// otherwise, which [`TextFormat::matches`] tells.
    pub fn text_format(self) -> Option<TextFormat> {
        match self.0? {
            (Shape::Leaf(leaf), _) => leaf.format,
            _ => None,
        }
    }

    /// The shape of an item of this list or tuple.
    #[must_use]
    pub fn item(self, index: usize) -> Self {
        match self.0 {
            Some((Shape::List(item), definitions)) => Self::new(item, definitions),
            Some((Shape::Object(tuple), definitions)) if tuple.is_positional => {
                let item = tuple.members().get(index);
                item.map(|item| Self::new(&item.shape, definitions)).unwrap_or_default()
            }
            _ => Self::default(),
        }
    }

    /// The shape of the member `key` of `object`, which has this shape. An enum's tag is looked up
    /// there, so nothing is known inside an untagged one.
    #[must_use]
    pub fn member(self, object: &Map<'_>, key: &str) -> Self {
        let Some((shape, definitions)) = self.0 else { return self };
        let is_named = |member: &Member| member.written_name.unwrap_or(member.name()) == key;
        let tag = |tag: &str| object.get(tag).and_then(Value::as_str);
        Search { key, is_named: &is_named, tag: &tag, definitions }.within(shape)
    }
}

/// The search for one member of one object.
struct Search<'s> {
    key: &'s str,
    is_named: &'s dyn Fn(&Member) -> bool,
    /// The text of the object's member that is declared under a name.
    tag: &'s dyn Fn(&str) -> Option<&'s str>,
    definitions: &'static Definitions,
}

impl Search<'_> {
    fn within(&self, shape: &'static Shape) -> ValueShape {
        match self.definitions.non_null(shape) {
            Shape::Map(value) => ValueShape::new(value, self.definitions),
            Shape::Object(object) => self.in_object(object),
            Shape::Union(union) => self.in_union(union).unwrap_or_default(),
            _ => ValueShape::default(),
        }
    }

    fn in_object(&self, object: &'static Object) -> ValueShape {
        let mut own = object.members().iter().filter(|member| !member.is_flattened);
        if let Some(member) = own.find(|member| (self.is_named)(member)) {
            return ValueShape::new(&member.shape, self.definitions);
        }
        if !object.has_flattened() {
            return ValueShape::default();
        }
        let flattened = self.definitions.flattened(object);
        let mut found = flattened.into_iter().map(|member| self.within(&member.shape));
        found.find(|shape| shape.0.is_some()).unwrap_or_default()
    }

    fn in_union(&self, union: &'static Union) -> Option<ValueShape> {
        let name = match union.tagging.tag() {
            Some(tag) => (self.tag)(tag)?,
            None => self.key,
        };
        let variant = union.named(name).filter(|variant| variant.role != VariantRole::Untagged)?;
        let content = &variant.content.as_ref()?.shape;
        match union.content_key(variant) {
            Some(key) => (key == self.key).then(|| ValueShape::new(content, self.definitions)),
            None => Some(self.within(content)),
        }
    }
}

/// By the address of the function that describes the type. A program has only so many of those, so
/// the shapes are never freed.
type Known = BTreeMap<usize, &'static Shapes>;

/// Each type's shapes are built once. A thread remembers where they are, so as to take no lock.
fn shapes_of(describe: fn() -> Description) -> &'static Shapes {
    thread_local! {
        static OF_THREAD: RefCell<Known> = const { RefCell::new(Known::new()) };
    }
    let address = describe as usize;
    if let Ok(Some(shapes)) = OF_THREAD.try_with(|known| known.borrow().get(&address).copied()) {
        return shapes;
    }
    let shapes = shared_shapes_of(describe);
    let _ = OF_THREAD.try_with(|known| known.borrow_mut().insert(address, shapes));
    shapes
}

#[cold]
fn shared_shapes_of(describe: fn() -> Description) -> &'static Shapes {
    static OF_PROCESS: Mutex<Known> = Mutex::new(Known::new());
    let known = || OF_PROCESS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(shapes) = known().get(&(describe as usize)) {
        return shapes;
    }
    // Building runs the application's code, so it holds no lock.
    let built = describe().attribute_shapes();
    known().entry(describe as usize).or_insert_with(|| Box::leak(Box::new(built)))
}
