//! The where-clauses that a generic type needs.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Generics, Ident, Type, WherePredicate, parse_quote};

pub(super) fn serialize(ty: &Type, generics: &Generics) -> Option<WherePredicate> {
    parameters_in(ty, generics).next().map(|_| parse_quote!(#ty: __derived::serde::Serialize))
}

/// Bounds the parameters and not the field's type, which may be a wrapper or recursive.
pub(super) fn to_resource(ty: &Type, generics: &Generics) -> Vec<WherePredicate> {
    parameters_in(ty, generics)
        .map(|parameter| parse_quote!(#parameter: __relmap::ToResource))
        .collect()
}

fn parameters_in<'g>(ty: &Type, generics: &'g Generics) -> impl Iterator<Item = &'g Ident> {
    let tokens = ty.to_token_stream();
    generics
        .type_params()
        .map(|parameter| &parameter.ident)
        .filter(move |ident| mentions(tokens.clone(), ident))
}

fn mentions(tokens: TokenStream, wanted: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *wanted,
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        _ => false,
    })
}
