//! An input as one format's clients send it.

use super::members::Property;
use super::registry::short_name;
use super::values::{Level, Use, Values};
use super::{Schema, Schemas};
use crate::mapping::{Context, ToForm};
use crate::model::{
    Cardinality, Description, Direction, Field, Form, Hooks, InputKind, Member, Method, Presence,
    Shape, ShapeBuilder, Shapes,
};

/// A type's form and shapes, as they are outside any request.
#[derive(Debug)]
pub struct InputSource {
    name: String,
    doc: &'static str,
    shapes: Shapes,
    /// Whether the body is read as the type that declares the form.
    is_own_form: bool,
    /// The form, without the options that are worked out for each request.
    pub form: Form,
}

impl InputSource {
    /// For a `T` that is checked by the form `F`.
    pub fn of<T, F: ToForm>(context: &Context<'_>) -> Self {
        let mut builder = ShapeBuilder::new(Direction::Input);
        let shape = F::__describe(
            &mut builder,
            context,
            &mut Field::new("", InputKind::Text),
            Hooks::default(),
        );
        let shapes = builder.finish(shape.clone());
        let definition =
            if let Shape::Named(id) = shape { shapes.definitions.get(id) } else { None };
        Self {
            name: short_name(std::any::type_name::<F>()),
            doc: definition.map_or("", |definition| definition.doc),
            is_own_form: typeid::of::<T>() == typeid::of::<F>(),
            form: F::to_form(context),
            shapes,
        }
    }
}

/// What a request's body may hold, with its names as the policy spells them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct InputType {
    /// The request's method.
    pub method: Method,
    /// Its route, such as `/albums/{id}`.
    pub path: String,
    /// The type that it makes or changes, if the input names one.
    pub resource: Option<Description>,
    /// The whole input as plain JSON.
    pub plain: Schema,
    /// The same without its relations and its `id`.
    pub attributes: Schema,
    /// Its named fields, without files and what an enum flattens into it.
    pub fields: Vec<Property>,
    /// Those of the fields that set relations.
    pub relations: Vec<InputRelation>,
    #[doc(hidden)]
    pub __rest: InputRest,
}

/// What a description needs of an input, and a format does not.
#[derive(Debug, Clone)]
pub struct InputRest {
    pub name: String,
    /// The input with its files.
    pub multipart: Schema,
    /// The media types that each file may have, by its name.
    pub accepted: Vec<(String, String)>,
    pub needs_file: bool,
    /// Whether a request with no body is refused.
    pub needs_body: bool,
}

/// A field of an [`InputType`] that sets a relation.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct InputRelation {
    /// The relation's name: `artist` for the field `artist_id`.
    pub name: String,
    /// One or many.
    pub cardinality: Cardinality,
    /// The type of its targets.
    pub target: Description,
    /// Whether a body must have it.
    pub presence: Presence,
    /// Whether it may be `null`.
    pub is_nullable: bool,
    /// The field, for its constraints.
    pub field: Field,
}

impl Schemas<'_> {
    pub(crate) fn input_type(
        &mut self,
        source: &InputSource,
        method: &Method,
        path: &str,
    ) -> InputType {
        let used = match (*method == Method::PATCH, source.is_own_form) {
            (false, _) => Use::Input,
            (true, true) => Use::Patch,
            (true, false) => Use::PatchByOtherType,
        };
        let name = if used == Use::PatchByOtherType {
            used.name(&source.name)
        } else {
            source.name.clone()
        };
        let (top, definitions) = (&source.shapes.top, &source.shapes.definitions);
        let context = self.context();
        let mut values = Values { schemas: self, definitions, used };
        let mut object = |is_wanted: fn(&Member) -> bool| match source.shapes.whole() {
            Some(whole) => values.whole(whole),
            None => values.read_object(Schema::object(), top, Level::Top, is_wanted),
        };
        let plain = object(|member| !is_file(member)).described(source.doc);
        let attributes = object(|member| {
            !is_file(member) && member.field.relation().is_none() && member.name() != "id"
        });
        let with_files = object(|_| true).described(source.doc);

        let named =
            top.members().iter().filter(|member| member.is_published && !member.is_flattened);
        let files: Vec<&Member> = named.clone().filter(|member| is_file(member)).collect();
        let needs_file = files.iter().any(|file| values.presence(file) == Presence::Always);
        let accepted = files.iter().filter_map(|file| {
            Some((context.field_name(&file.field).to_string(), file.field.accept()?.to_owned()))
        });
        let needs_body = with_files.get("type") != Some(&"object".into())
            || ["required", "allOf"].iter().any(|keyword| with_files.get(keyword).is_some());
        let (mut fields, mut relations) = (Vec::new(), Vec::new());
        for member in named.filter(|member| !is_file(member)) {
            fields.push(Property {
                name: context.field_name(&member.field).to_string(),
                ..values.property(member)
            });
            relations.extend(values.relation(member));
        }
        let plain = self.registry.share(&name, plain);
        let multipart = if files.is_empty() {
            plain.clone()
        } else {
            self.registry.share(&format!("{name}Multipart"), with_files)
        };
        InputType {
            method: method.clone(),
            path: path.to_owned(),
            resource: source.form.resource(),
            plain,
            attributes,
            fields,
            relations,
            __rest: InputRest {
                name,
                multipart,
                accepted: accepted.collect(),
                needs_file,
                needs_body,
            },
        }
    }
}

fn is_file(member: &Member) -> bool {
    member.field.kind() == InputKind::File
}

impl Values<'_, '_> {
    /// An input that is no struct.
    fn whole(&mut self, whole: &Member) -> Schema {
        match self.definitions.resolve(&whole.shape) {
            Shape::Union(union) => self.union(union, Level::Top),
            Shape::Object(object) if !object.is_positional => {
                self.read_object(Schema::object(), object, Level::Top, |_| true)
            }
            _ => self.value(&whole.shape, &whole.field),
        }
    }

    fn relation(&self, member: &Member) -> Option<InputRelation> {
        let field = &member.field;
        let name = field.relation_stem().unwrap_or_else(|| field.name().to_string());
        Some(InputRelation {
            name: self.schemas.context().relation_name(&name).to_string(),
            cardinality: if field.is_multiple() { Cardinality::Many } else { Cardinality::One },
            target: field.relation()?,
            presence: self.presence(member),
            is_nullable: !field.is_required()
                && matches!(self.definitions.resolve(&member.shape), Shape::Nullable(_)),
            field: field.clone(),
        })
    }
}
