//! JSON:API's `meta`, from functions that return a struct or a map.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Expr;

use super::calls::{call, to_value};
use crate::options::Options;

/// An expression that iterates over the names and values of what `function` returns.
pub(super) fn members(function: &Expr) -> TokenStream {
    let value = to_value(&call(function), function);
    quote!(__derived::meta_members(#value)?)
}

/// Statements for the option `key`. `about` is a variant of `Meta`.
pub(super) fn of_resource(
    options: &mut Options<'_>,
    key: &'static str,
    about: &TokenStream,
) -> Option<TokenStream> {
    let members = members(&options.expr(key)?);
    Some(quote!(for (name, value) in #members {
        __resource.meta(__relmap::Meta::#about, name, value);
    }))
}
