//! A struct that takes its identity from another resource inside it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use super::fields::{Field, Role};
use super::mapping::Mapping;
use crate::errors::Errors;

/// Notes whose type, id and URL the struct has, unless it declares its own.
pub(super) fn inherit(
    input: &DeriveInput,
    fields: &[Field<'_>],
    mapping: &mut Mapping,
    errors: &Errors,
) {
    let mut views = fields.iter().filter_map(|field| Some((field, field.view_flag.as_ref()?)));
    let Some((row, _)) = views.next() else {
        // A later part's identity replaces an earlier one's, if it has any.
        let mut parts = fields.iter().filter(|field| field.role == Role::Flattened);
        mapping.inherits = parts.next().filter(|_| parts.next().is_none()).map(description);
        return;
    };
    views.for_each(|(_, flag)| errors.at(flag, "only one field can be the `view`"));
    if let Some(other) = fields
        .iter()
        .skip_while(|field| field.view_flag.is_none())
        .skip(1)
        .find(|field| field.role == Role::Flattened && field.view_flag.is_none())
    {
        errors.at(
            other.ident,
            "put the flattened fields before the `view`, so that its id and href are the ones kept",
        );
    }
    mapping.view_of = Some(description(row));
    mapping.inherits = Some(description(row));
    if fields.len() > 1 {
        mapping.items.extend(from_tuple(input, fields));
    }
}

fn description(field: &Field<'_>) -> TokenStream {
    let ty = field.ty;
    quote!(<#ty as __relmap::ToResource>::DESCRIPTION)
}

/// ORMs give a join as a tuple.
fn from_tuple(input: &DeriveInput, fields: &[Field<'_>]) -> TokenStream {
    let (names, types): (Vec<_>, Vec<_>) =
        fields.iter().map(|field| (field.ident, field.ty)).unzip();
    let places = (0..fields.len()).map(syn::Index::from);
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let ident = &input.ident;
    quote! {
        #[automatically_derived]
        impl #impl_generics ::core::convert::From<(#(#types),*)> for #ident #type_generics #where_clause {
            fn from(row: (#(#types),*)) -> Self {
                Self { #(#names: row.#places),* }
            }
        }
    }
}
