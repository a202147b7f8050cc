use std::any::TypeId;

use super::{
    Absence, Definition, Definitions, Leaf, LeafKind, Member, Object, Opaque, Shape, Shapes,
    Unknown,
};
use crate::model::{Field, Form, InputKind, LeftOut};
use crate::value::{Input, Trial, Wants};

/// Whether values are described as they are read or as they are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// As serde deserializes them.
    Input,
    /// As serde serializes them.
    Output,
}

/// What only code that knows a type, and that it is `Deserialize`, can do.
#[derive(Debug, Clone, Default)]
pub struct Hooks {
    /// Deserializes it.
    pub trial: Option<Trial>,
    /// Deserializes it and runs its `check`. That takes a context, which lies in a higher layer.
    pub check: Option<Opaque>,
    /// Deserializes an enum, and gives its variant's place.
    pub identify: Option<fn(Input<'_>) -> Option<usize>>,
}

/// Gathers the types that derived code describes.
#[derive(Debug)]
pub struct ShapeBuilder {
    direction: Direction,
    definitions: Definitions,
    /// The types being described, the outermost first.
    open: Vec<TypeId>,
    varies: bool,
    is_complete: bool,
}

impl ShapeBuilder {
    /// An empty one.
    pub fn new(direction: Direction) -> Self {
        Self {
            direction,
            definitions: Definitions::default(),
            open: Vec::new(),
            varies: false,
            is_complete: true,
        }
    }

    /// Whether values are described as they are written.
    pub fn is_output(&self) -> bool {
        self.direction == Direction::Output
    }

    /// Notes that the result may be another for the next request, and so cannot be kept.
    pub fn note_varying(&mut self) {
        self.varies = true;
    }

    pub(crate) fn varies(&self) -> bool {
        self.varies
    }

    /// Describes `T`, unless that has been done or begun.
    pub fn define<T: ?Sized>(
        &mut self,
        name: &'static str,
        hooks: Hooks,
        describe: impl FnOnce(&mut Self) -> Shape,
    ) -> Shape {
        let id = typeid::of::<T>();
        if self.definitions.get(id).is_some() {
            self.note_use(id);
            return Shape::Named(id);
        }
        let place = self.definitions.0.len();
        self.definitions.0.push(Definition {
            id,
            name,
            doc: "",
            shape: Shape::UNKNOWN,
            hooks: hooks.clone(),
            is_recursive: false,
        });
        self.open.push(id);
        let shape = match describe(self) {
            Shape::Object(object) if !object.is_positional && !self.is_output() => {
                Shape::Object(object.completed_by(hooks.trial))
            }
            Shape::Union(union) => Shape::Union(super::Union { identify: hooks.identify, ..union }),
            other => other,
        };
        self.open.pop();
        self.definitions.0[place].shape = shape;
        Shape::Named(id)
    }

    /// Gives the type that is being described its doc comment.
    pub fn document(&mut self, doc: &'static str) {
        let innermost = self.open.last().copied();
        if let Some(open) = self.definitions.0.iter_mut().find(|each| Some(each.id) == innermost) {
            open.doc = doc;
        }
    }

    fn note_use(&mut self, id: TypeId) {
        let is_open = self.open.contains(&id);
        for definition in self.definitions.0.iter_mut().filter(|definition| definition.id == id) {
            definition.is_recursive |= is_open;
        }
    }

    /// Describes a newtype, whose inner value is all there is of it. `describe` runs at each use,
    /// because it configures the field that holds the newtype.
    pub fn define_wrapper<T: ?Sized>(
        &mut self,
        name: &'static str,
        hooks: Hooks,
        describe: impl FnOnce(&mut Self) -> Shape,
    ) -> Shape {
        let id = typeid::of::<T>();
        if self.definitions.get(id).is_some() && !self.open.contains(&id) {
            describe(self);
            return Shape::Named(id);
        }
        self.define::<T>(name, hooks, describe)
    }

    /// A member whose field has what its shape implies: whether it is required, and takes a list.
    pub fn member(&self, field: Field, shape: Shape, absence: Absence) -> Member {
        let mut member = Member::new(field, shape, absence);
        let is_nullable = matches!(self.definitions.resolve(&member.shape), Shape::Nullable(_));
        let has_empty_value = match self.definitions.non_null(&member.shape) {
            Shape::List(_) => {
                member.field.is_multiple = true;
                true
            }
            Shape::Map(_) => true,
            // A required checkbox would have to be ticked.
            Shape::Leaf(leaf) => {
                leaf.kind == LeafKind::Bool && member.field.kind() == InputKind::Checkbox
            }
            _ => false,
        };
        member.field.is_required |= !is_nullable && !has_empty_value && !member.has_default();
        if absence == Absence::Custom {
            member.field.left_out = LeftOut::Other;
        } else if is_nullable {
            member.field.left_out = LeftOut::Null;
        }
        member
    }

    /// The shape of a type that declares nothing. `argument` describes its last type argument, so
    /// that what is declared inside another crate's collection or wrapper is found.
    pub fn foreign<T: ?Sized>(
        &mut self,
        field: &mut Field,
        trial: Option<Trial>,
        argument: Option<Shape>,
    ) -> Shape {
        let leaf = Leaf::of::<T>(trial);
        if let Some(kind) = leaf.format.and_then(|format| format.input_kind())
            && field.kind() == InputKind::Text
        {
            field.kind = kind;
        }
        let shape = match (argument.filter(Shape::names_a_type), trial.map(Trial::wants)) {
            (Some(inner), _) if trial.is_some_and(|trial| self.only_wraps(trial, &inner)) => {
                return inner;
            }
            (Some(item), Some(Wants::List)) => item.list(),
            (Some(value), Some(Wants::Map)) => value.map(),
            _ => Shape::Leaf(leaf),
        };
        if trial.is_some_and(Trial::is_optional) { shape.nullable() } else { shape }
    }

    /// Whether the type of `trial` reads just what its type argument does, as sqlx's `Json` would.
    fn only_wraps(&self, trial: Trial, inner: &Shape) -> bool {
        let Some((wants, levels)) = self.asks_for(inner) else { return false };
        // Many types ask for anything, or for an enum, and are something else.
        let is_telling = matches!(wants, Wants::List | Wants::Map | Wants::Struct([_, ..]));
        is_telling
            && trial.wants() == wants
            && trial.levels() <= levels
            && trial.is_optional() == matches!(inner, Shape::Nullable(_))
    }

    /// As [`Trial::wants`] and [`Trial::levels`].
    fn asks_for(&self, shape: &Shape) -> Option<(Wants, usize)> {
        let around = |inner| self.asks_for(inner).map_or(0, |(_, levels)| levels) + 1;
        match shape {
            Shape::Nullable(inner) => self.asks_for(inner),
            Shape::List(item) => Some((Wants::List, around(item))),
            Shape::Map(value) => Some((Wants::Map, around(value))),
            Shape::Named(id) => {
                let trial = self.definitions.get(*id)?.hooks.trial?;
                Some((trial.wants(), trial.levels()))
            }
            _ => None,
        }
    }

    /// The members that a `#[serde(flatten)]` field of this shape adds to its owner.
    pub fn flattened(&mut self, field: Field, shape: Shape) -> Vec<Member> {
        let legend = field.fieldset.clone();
        let mut members = match self.definitions.resolve(&shape) {
            Shape::Object(object) => object.members().to_vec(),
            resolved => {
                self.is_complete &= !matches!(resolved, Shape::Leaf(_));
                let is_published = matches!(resolved, Shape::Union(_));
                vec![Member {
                    is_flattened: true,
                    is_published,
                    ..Member::new(field, resolved.clone(), Absence::Missing)
                }]
            }
        };
        for member in members.iter_mut().filter(|_| legend.is_some()) {
            member.field.fieldset.clone_from(&legend);
        }
        members
    }

    /// The members of a form that was built by hand, perhaps out of derived ones.
    pub fn members_of(&mut self, form: &Form) -> Vec<Member> {
        self.varies = true;
        self.is_complete = false;
        form.fields().map(|field| self.member_of(field)).collect()
    }

    fn member_of(&mut self, field: &Field) -> Member {
        let Some(declared) = &field.declared else { return Member::of_field(field) };
        for definition in &declared.shapes.definitions.0 {
            if self.definitions.get(definition.id).is_none() {
                self.definitions.0.push(definition.clone());
            }
        }
        Member { field: field.clone(), rules: Default::default(), ..declared.member().clone() }
    }

    /// Ends with `shape` as the top level. Anything but a struct is one flattened member of it.
    pub fn finish(self, shape: Shape) -> Shapes {
        let own = match &shape {
            Shape::Named(id) => self.definitions.get(*id),
            _ => None,
        };
        let top = match own.map_or(shape, |definition| definition.shape.clone()) {
            Shape::Object(object) => object,
            shape => {
                let whole = Member::new(Field::new("", InputKind::Text), shape, Absence::Missing);
                Object::new(vec![Member { is_flattened: true, ..whole }], Unknown::Kept)
            }
        };
        Shapes { top, definitions: self.definitions, is_complete: self.is_complete }
    }
}

impl Object {
    /// Adds the names that its type reads and that are not declared, as with `#[serde(from)]`. Then
    /// all are known, and any other can be dropped.
    pub fn completed_by(self, trial: Option<Trial>) -> Self {
        let Some(Wants::Struct(names)) = trial.map(Trial::wants) else { return self };
        let undeclared: Vec<&str> =
            names.iter().copied().filter(|name| self.find(name).is_none()).collect();
        let unknown =
            if self.unknown == Unknown::Refused { Unknown::Refused } else { Unknown::Ignored };
        let mut members = self.into_members();
        for name in undeclared {
            let member =
                Member::new(Field::new(name, InputKind::Text), Shape::UNKNOWN, Absence::Unknown);
            members.push(Member { is_published: false, ..member });
        }
        Self::new(members, unknown)
    }
}
