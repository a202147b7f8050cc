//! `#[derive(ToResource)]`.
//!
//! Each module reads its own options and returns a [`Mapping`]: statements for `to_resource`, and
//! entries for the description. In the statements, `__resource` is the builder and `__context` its
//! context.

mod attribute;
mod bounds;
mod calls;
mod controls;
mod declared;
mod enums;
mod fields;
mod identity;
mod mapping;
mod meta;
mod orm;
mod relation;
mod structs;
mod template;
mod view;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Data, DataStruct, DeriveInput, Fields, LitStr};

pub(crate) use self::fields::{Shown, shown_fields};
use self::mapping::Mapping;
use crate::docs;
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::default_name;

pub(crate) fn derive(
    input: &DeriveInput,
    mut options: Options<'_>,
    errors: &Errors,
) -> TokenStream {
    let declared_name = options.string("type");
    let mapping = match &input.data {
        Data::Struct(DataStruct { fields: fields @ (Fields::Named(_) | Fields::Unit), .. }) => {
            structs::map(input, fields, &mut options, errors)
        }
        Data::Enum(data) => enums::map(input, data, errors),
        _ => {
            errors.at(
                &input.ident,
                "`ToResource` needs a struct with named fields, or an enum of resources",
            );
            return TokenStream::new();
        }
    };
    options.finish();

    let description = description(input, declared_name, &mapping, errors);
    // Of two parts, the second could look at the forms of the first.
    let is_derived =
        !mapping.has_base && (mapping.parts.len() < 2 || matches!(input.data, Data::Enum(_)));
    let Mapping { body, ending, bounds, items, .. } = mapping;

    let mut generics = input.generics.clone();
    generics.make_where_clause().predicates.extend(bounds);
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let ident = &input.ident;
    quote! {
        #[automatically_derived]
        impl #impl_generics __relmap::ToResource for #ident #type_generics #where_clause {
            const DESCRIPTION: __relmap::Description = #description;
            const __IS_DERIVED: bool = #is_derived;

            #[allow(unused_labels)]
            fn to_resource<'__a>(
                &'__a self,
                __resource: &mut __relmap::ResourceBuilder<'__a, '_>,
            ) -> ::core::result::Result<(), __relmap::Error> {
                let __context = __resource.context();
                #body
                #ending
                ::core::result::Result::Ok(())
            }
        }

        #items
    }
}

/// An expression of type `Description`.
fn description(
    input: &DeriveInput,
    name: Option<LitStr>,
    mapping: &Mapping,
    errors: &Errors,
) -> TokenStream {
    let Mapping { id_href, address, attributes, shapes, associations, parts, .. } = mapping;
    let (declarations, doc) = (&mapping.declarations, docs::text(&input.attrs));
    let own_origin = quote!(::core::any::type_name::<Self>);
    let (start, origin) = match (name, &mapping.view_of) {
        (Some(name), Some(_)) => {
            errors.at(&name, "a `view` has the type of its row; to give it another, use `flatten`");
            return TokenStream::new();
        }
        (Some(name), None) => (quote!(__relmap::Description::new(#name)), own_origin),
        (None, Some(row)) if address.is_empty() => {
            (quote!(#row.__view()), quote!(|| __derived::origin_of(#row)))
        }
        (None, Some(row)) => (
            quote!(__relmap::Description::new(#row.type_name())),
            quote!(|| __derived::origin_of(#row)),
        ),
        (None, None) => {
            let name = default_name(&input.ident);
            if input.ident == "Model" || input.ident == "ModelEx" {
                errors.warn(&input.ident, format!("every struct called `{}` has the type `{name}`; name this one with `#[relmap(type = \"...\")]`", input.ident));
            }
            (quote!(__relmap::Description::new(#name)), own_origin)
        }
    };
    let id_href = id_href.as_ref().map(|template| quote!(.with_href(#template)));
    let inherited = match &mapping.inherits {
        Some(part) => quote!(__derived::address_of(#part)),
        None => quote!((__derived::Derived::NOTHING.address)()),
    };
    let has_template = match (mapping.has_template, &mapping.inherits) {
        (None, Some(part)) => quote!(#part.__has_template()),
        (own, _) => own.unwrap_or(false).to_token_stream(),
    };
    let is_union = matches!(input.data, Data::Enum(_));
    quote! {
        #start
            #id_href
            .with_attributes(&[#(#attributes),*])
            .with_associations(const { &[#(#associations),*] })
            .with_parts(const { &[#(|| #parts),*] })
            .__derived(const { &__derived::Derived {
                address: || {
                    #[allow(unused_mut)]
                    let mut address = #inherited;
                    #address
                    address
                },
                has_template: #has_template,
                is_union: #is_union,
                origin: #origin,
                shapes: ::core::option::Option::Some(|__builder| {
                    let __context = &__derived::plain_context();
                    #[allow(unused_mut)]
                    let mut members = ::std::vec::Vec::new();
                    #shapes
                    members
                }),
                declarations: ::core::option::Option::Some(|| {
                    #[allow(unused_mut)]
                    let mut declared = __derived::Declarations {
                        rust_name: ::core::any::type_name::<Self>(),
                        doc: #doc,
                        ..::core::default::Default::default()
                    };
                    #declarations
                    declared
                }),
            } })
    }
}
