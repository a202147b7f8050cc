//! An enum with data, as a union.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DataEnum, Fields, Generics, Ident, LitStr};

use super::fields::{self, Field, Owner};
use crate::docs;
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, Sides};
use crate::shape::option;

pub(super) struct Variant<'i> {
    ident: &'i Ident,
    syntax: &'i Fields,
    serde: Sides,
    label: Option<LitStr>,
    doc: String,
    fields: Vec<Field<'i>>,
}

pub(super) fn parse<'i>(
    data: &'i DataEnum,
    generics: &Generics,
    errors: &Errors,
) -> Vec<Variant<'i>> {
    let parse = |variant: &'i syn::Variant| {
        let mut options = Options::from_attributes(&variant.attrs, "form", errors);
        let label = options.string("label");
        options.finish();
        let (serde, fields) = (
            Sides::parse(&variant.attrs, errors),
            fields::parse(&variant.fields, generics, errors),
        );
        let doc = docs::text(&variant.attrs);
        Variant { ident: &variant.ident, syntax: &variant.fields, serde, label, doc, fields }
    };
    data.variants.iter().map(parse).collect()
}

fn used<'v, 'i>(
    variants: &'v [Variant<'i>],
    direction: Direction,
) -> impl Iterator<Item = &'v Variant<'i>> {
    variants.iter().filter(move |variant| variant.serde.side(direction).skip.is_none())
}

/// An expression of type `Shape`.
pub(super) fn union(
    variants: &[Variant<'_>],
    container: &Sides,
    direction: Direction,
) -> TokenStream {
    let tagging = match (&container.read.tag, &container.read.content) {
        (Some(tag), Some(content)) => quote!(Adjacent { tag: #tag, content: #content }),
        (Some(tag), None) => quote!(Internal { tag: #tag }),
        (None, _) => quote!(External),
    };
    let variants = used(variants, direction).map(|variant| variant.describe(container, direction));
    quote!(__shape::Shape::Union(__shape::Union {
        tagging: __shape::Tagging::#tagging,
        variants: ::std::vec![#(#variants),*],
        identify: ::core::option::Option::None,
    }))
}

/// The body of a function that gives the place of `self` among the variants that are read.
pub(super) fn place(variants: &[Variant<'_>]) -> TokenStream {
    let arms = used(variants, Direction::Deserialize).enumerate().map(|(place, Variant { ident, .. })| quote!(Self::#ident { .. } => ::core::option::Option::Some(#place),));
    quote!(match self { #(#arms)* _ => ::core::option::Option::None })
}

/// For each input that is flattened into a variant: its type, and a statement that runs its check.
pub(super) fn flattened_checks<'v>(
    variants: &'v [Variant<'_>],
) -> Vec<(&'v syn::Type, TokenStream)> {
    let mut checks = Vec::new();
    for Variant { ident, fields, .. } in variants {
        for (member, ty) in fields.iter().filter_map(Field::flattened_input) {
            let check = quote!(if let Self::#ident { #member: inner, .. } = self { __violations.extend(__relmap::ToForm::check(inner, __context)); });
            checks.push((ty, check));
        }
    }
    checks
}

impl Variant<'_> {
    fn describe(&self, container: &Sides, direction: Direction) -> TokenStream {
        let serde = self.serde.side(direction);
        let (name, aliases) =
            (serde.variant_name(self.ident, container.side(direction).rename_all), &serde.aliases);
        let role = if container.read.is_untagged || serde.is_untagged {
            quote!(Untagged)
        } else if serde.is_other {
            quote!(Other)
        } else {
            quote!(Tagged)
        };
        let (label, content) = (
            option(self.label.as_ref().map(|label| quote!(#label))),
            option(self.content(container, direction)),
        );
        let doc = &self.doc;
        quote!(__shape::Variant {
            name: #name,
            aliases: &[#(#aliases),*],
            label: #label,
            doc: #doc,
            role: __shape::VariantRole::#role,
            content: #content,
        })
    }

    fn content(&self, container: &Sides, direction: Direction) -> Option<TokenStream> {
        let rule = |direction| {
            self.serde.side(direction).rename_all.or(container.side(direction).rename_all_fields)
        };
        let owner = Owner {
            serde: container,
            resource: None,
            rules: [rule(Direction::Deserialize), rule(Direction::Serialize)],
        };
        match (self.syntax, &self.fields[..]) {
            (Fields::Unit, _) => None,
            (Fields::Unnamed(_), [_]) => {
                Some(fields::used(&self.fields, direction).first()?.member("", owner, direction))
            }
            _ => Some(crate::shape::member(
                "",
                &quote!(Text),
                &fields::object(&self.fields, owner, direction),
                &quote!(Missing),
            )),
        }
    }
}
