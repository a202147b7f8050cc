//! `#[derive(ToResource)]`.
//!
//! Each module reads its own options and returns a [`Mapping`]: statements for `to_resource`, and
//! entries for the description. In the statements, `__resource` is the builder and `__context` its
//! context.

mod attribute;
mod bounds;
mod calls;
mod controls;
mod enums;
mod fields;
mod mapping;
mod relation;
mod structs;
mod template;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DataStruct, DeriveInput, Fields};

use self::mapping::Mapping;
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::default_name;

pub(crate) fn derive(
    input: &DeriveInput,
    mut options: Options<'_>,
    errors: &Errors,
) -> TokenStream {
    let type_name =
        options.string("type").map_or_else(|| default_name(&input.ident), |name| name.value());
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

    let Mapping { body, id_href, attributes, shapes, associations, parts, bounds } = mapping;
    let id_href = id_href.map(|template| quote!(.with_href(#template)));
    let mut generics = input.generics.clone();
    generics.make_where_clause().predicates.extend(bounds);
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let ident = &input.ident;
    quote! {
        #[automatically_derived]
        impl #impl_generics __relmap::ToResource for #ident #type_generics #where_clause {
            const DESCRIPTION: __relmap::Description = __relmap::Description::new(#type_name)
                #id_href
                .with_attributes(&[#(#attributes),*])
                .__with_shapes(|__builder| {
                    let __context = &__derived::plain_context();
                    #[allow(unused_mut)]
                    let mut members = ::std::vec::Vec::new();
                    #shapes
                    members
                })
                .with_associations(const { &[#(#associations),*] })
                .with_parts(const { &[#(|| #parts),*] });

            #[allow(unused_labels)]
            fn to_resource<'__a>(
                &'__a self,
                __resource: &mut __relmap::ResourceBuilder<'__a, '_>,
            ) -> ::core::result::Result<(), __relmap::Error> {
                let __context = __resource.context();
                #body
                ::core::result::Result::Ok(())
            }
        }
    }
}
