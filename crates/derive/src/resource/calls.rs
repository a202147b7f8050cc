//! The pieces of generated code that call the user's.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use crate::options::Options;

/// Calls a user's `fn(&Self, &Context) -> T`, or a closure of that shape.
pub(super) fn call(function: &Expr) -> TokenStream {
    quote_spanned!(function.span()=> __derived::call(self, __context, #function))
}

/// Guards `statements` with the `if` option, when there is one.
pub(super) fn conditional(options: &mut Options<'_>, statements: TokenStream) -> TokenStream {
    match options.expr("if").as_ref().map(call) {
        Some(condition) => quote!(if #condition { #statements }),
        None => statements,
    }
}

/// Converts an expression to a `Value`, returning on failure.
pub(super) fn to_value(expression: &TokenStream, blame: &impl Spanned) -> TokenStream {
    quote_spanned!(blame.span()=> __derived::Probe(#expression).to_value()?)
}

/// Writes an expression over the value `__stale`, and gives a `Result`.
pub(super) fn overwrite(expression: &TokenStream, blame: &impl Spanned) -> TokenStream {
    quote_spanned!(blame.span()=> __derived::Probe(#expression).overwrite(__stale))
}
