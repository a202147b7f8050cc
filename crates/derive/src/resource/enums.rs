//! An enum of resources: each variant is mapped as the value that it holds.

use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DataEnum, DeriveInput, Fields};

use super::bounds;
use super::mapping::Mapping;
use crate::errors::Errors;
use crate::serde_attrs::{Direction, Serde};

pub(super) fn map(input: &DeriveInput, data: &DataEnum, errors: &Errors) -> Mapping {
    let mut mapping = Mapping::default();
    let mut arms = Vec::new();
    for variant in &data.variants {
        let ident = &variant.ident;
        if let Some(attribute) =
            variant.attrs.iter().find(|attribute| attribute.path().is_ident("relmap"))
        {
            errors.at(attribute, "a variant takes no options; put them on the type that it holds");
        }
        if Serde::parse(&variant.attrs, Direction::Serialize, errors).skip.is_some() {
            let message =
                format!("`{}::{ident}` is skipped by serde, so it cannot be mapped", input.ident);
            arms.push(quote!(Self::#ident { .. } => ::core::result::Result::Err(__relmap::Error::new(#message))));
            continue;
        }
        match &variant.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
                let ty = &fields.unnamed[0].ty;
                mapping.bounds.extend(bounds::to_resource(ty, &input.generics));
                mapping
                    .parts
                    .push(quote_spanned!(ty.span()=> <#ty as __relmap::ToResource>::DESCRIPTION));
                arms.push(
                    quote!(Self::#ident(ref value) => __derived::variant::<#ty>(__resource, value)),
                );
            }
            _ => errors.at(
                variant,
                format!("each variant must hold one resource, as in `{ident}({ident})`"),
            ),
        }
    }
    mapping.body = quote! {
        let outcome: ::core::result::Result<(), __relmap::Error> = match *self { #(#arms,)* };
        outcome?;
    };
    mapping
}
