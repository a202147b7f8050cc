//! The fields of a struct or a variant, as the members of a shape.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, Type};

use super::constraints::Constraints;
use super::warnings;
use crate::docs;
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, Fallback, RenameAll, Serde, Sides};
use crate::shape::{self, Outer};

pub(super) struct Field<'i> {
    member: syn::Member,
    ty: &'i Type,
    doc: String,
    serde: Sides,
    is_published: bool,
    explicit_shape: Option<Type>,
    constraints: Constraints,
}

/// What a struct or variant says of all its fields.
#[derive(Clone, Copy)]
pub(super) struct Owner<'o> {
    pub(super) serde: &'o Sides,
    /// An expression for the description of what the input makes or changes.
    pub(super) resource: Option<&'o TokenStream>,
    pub(super) rules: [Option<RenameAll>; 2],
}

impl Owner<'_> {
    fn rule(self, direction: Direction) -> Option<RenameAll> {
        let [read, written] = self.rules;
        match direction {
            Direction::Deserialize => read,
            Direction::Serialize => written,
        }
    }
}

pub(super) fn parse<'i>(
    fields: &'i syn::Fields,
    generics: &Generics,
    errors: &Errors,
) -> Vec<Field<'i>> {
    let parse = |(field, member): (&'i syn::Field, syn::Member)| {
        let serde = Sides::parse(&field.attrs, errors);
        let mut options = Options::from_attributes(&field.attrs, "form", errors);
        let is_published = options.flag("skip").is_none() && serde.read.skip.is_none();
        let mut parsed = Field {
            member,
            ty: &field.ty,
            doc: docs::text(&field.attrs),
            serde,
            is_published,
            explicit_shape: None,
            constraints: Constraints::default(),
        };
        if is_published && parsed.serde.read.is_flattened {
            parsed.constraints = Constraints::of_flattened(&mut options);
        } else if is_published {
            parsed.explicit_shape = options.ty("shape");
            warnings::check(
                parsed.explicit_shape.as_ref().unwrap_or(&field.ty),
                &options,
                generics,
                errors,
            );
            parsed.constraints = Constraints::parse(&mut options);
        }
        options.finish();
        parsed
    };
    fields.iter().zip(fields.members()).map(parse).collect()
}

/// Those that serde reads or writes.
pub(super) fn used<'f, 'i>(fields: &'f [Field<'i>], direction: Direction) -> Vec<&'f Field<'i>> {
    fields.iter().filter(|field| field.serde.side(direction).skip.is_none()).collect()
}

/// An expression of type `Shape` for named fields, or for a tuple's.
pub(super) fn object(fields: &[Field<'_>], owner: Owner<'_>, direction: Direction) -> TokenStream {
    let is_tuple = fields.iter().any(|field| matches!(field.member, syn::Member::Unnamed(_)));
    let additions = used(fields, direction).into_iter().enumerate().map(|(place, field)| {
        if field.serde.side(direction).is_flattened {
            return field.flattened(direction);
        }
        let member = field.member(
            &if is_tuple { place.to_string() } else { field.name(owner, direction) },
            owner,
            direction,
        );
        quote!(members.push(#member);)
    });
    let object = match (is_tuple, owner.serde.read.denies_unknown) {
        (true, _) => quote!(__shape::Object::tuple(members)),
        (false, true) => quote!(__shape::Object::new(members, __shape::Unknown::Refused)),
        (false, false) => quote!(__shape::Object::new(members, __shape::Unknown::Kept)),
    };
    let relations =
        owner.resource.map(|resource| quote!(__derived::find_relations(&mut members, #resource);));
    quote!({
        let mut members = ::std::vec::Vec::new();
        #(#additions)*
        #relations
        __shape::Shape::Object(#object)
    })
}

impl Field<'_> {
    fn name(&self, owner: Owner<'_>, direction: Direction) -> String {
        match &self.member {
            syn::Member::Named(ident) => {
                self.serde.side(direction).field_name(ident, owner.rule(direction))
            }
            syn::Member::Unnamed(_) => String::new(),
        }
    }

    fn shape(&self, direction: Direction) -> TokenStream {
        shape::of_field(
            self.ty,
            self.explicit_shape.as_ref(),
            self.serde.side(direction),
            direction,
        )
    }

    /// An expression of type `Member`.
    pub(super) fn member(&self, name: &str, owner: Owner<'_>, direction: Direction) -> TokenStream {
        let serde = self.serde.side(direction);
        let absence = absence(self.ty, serde, owner.serde.side(direction), direction);
        let member = shape::member(name, &kind_by_name(self.ty), &self.shape(direction), &absence);
        let member = shape::documented(member, &self.doc);
        let (field, is_published, aliases) =
            (self.constraints.applied_to(&quote!(member.field)), self.is_published, &serde.aliases);
        let written = self.name(owner, Direction::Serialize);
        let written = (written != self.name(owner, direction))
            .then(|| quote!(member.written_name = ::core::option::Option::Some(#written);));
        quote!({
            let mut member = #member;
            member.field = #field;
            member.aliases = &[#(#aliases),*];
            member.is_published = #is_published;
            #written
            member
        })
    }

    /// An expression of type `Shape` for the only field of a newtype, which also configures the
    /// field that holds that.
    pub(super) fn wrapped(&self, direction: Direction) -> TokenStream {
        let (shape, field) =
            (self.shape(direction), self.constraints.applied_to(&quote!(__field.clone())));
        quote!({
            let shape = #shape;
            *__field = #field;
            shape
        })
    }

    fn flattened(&self, direction: Direction) -> TokenStream {
        let shape = match self.json_map_values() {
            _ if !self.is_published => quote!(__shape::Shape::UNKNOWN),
            Some(values) => {
                let values = shape::of_type(values);
                quote!(#values.map())
            }
            None => self.shape(direction),
        };
        let name = quote::ToTokens::to_token_stream(&self.member).to_string();
        let field = self
            .constraints
            .applied_to(&quote!(__relmap::Field::new(#name, __relmap::InputKind::Text)));
        quote!({
            let mut field = #field;
            let __field = &mut field;
            let shape = #shape;
            members.extend(__builder.flattened(field, shape));
        })
    }

    /// The type of the values, if this is serde_json's `Map`. Unless flattened, that is JSON text.
    fn json_map_values(&self) -> Option<&Type> {
        let [_, values] = shape::arguments(self.ty)[..] else { return None };
        let is_map = shape::type_name(self.ty).as_deref() == Some("Map");
        (is_map && shape::type_name(values).as_deref() == Some("Value")).then_some(values)
    }

    /// A flattened input's name and type. Its `check` is a part of its owner's.
    pub(super) fn flattened_input(&self) -> Option<(&syn::Member, &Type)> {
        let is_input = self.is_published
            && self.serde.read.is_flattened
            && !matches!(Outer::of(self.ty), Outer::Map(_))
            && self.json_map_values().is_none();
        is_input.then_some((&self.member, self.ty))
    }
}

/// The variant of `Absence`.
fn absence(ty: &Type, serde: &Serde, owner: &Serde, direction: Direction) -> TokenStream {
    if direction == Direction::Serialize {
        return if serde.skip_if.is_some() { quote!(Empty) } else { quote!(Missing) };
    }
    match (serde.default, owner.default) {
        (Some(Fallback::OfType), _) => quote!(Empty),
        (Some(Fallback::Function), _) | (None, Some(_)) => quote!(Custom),
        (None, None)
            if serde.with.is_some() && shape::type_name(ty).as_deref() == Some("Option") =>
        {
            quote!(NeedsNull)
        }
        (None, None) => quote!(Missing),
    }
}

/// The variant of `InputKind` that a type's name suggests, whichever crate it is from.
fn kind_by_name(ty: &Type) -> TokenStream {
    match shape::type_name(shape::innermost(ty)).as_deref() {
        Some("Date" | "NaiveDate") => quote!(Date),
        Some("NaiveTime") => quote!(Time),
        Some("NaiveDateTime") => quote!(DatetimeLocal),
        Some("Url") => quote!(Url),
        _ => quote!(Text),
    }
}
