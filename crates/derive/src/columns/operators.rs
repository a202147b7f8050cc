//! The operators that `filter` and `bare` name.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::LitStr;

use crate::errors::Errors;

const NAMES: [&str; 9] = ["eq", "ne", "lt", "lte", "gt", "gte", "in", "contains", "null"];

/// An expression of type `Operator`. `name` is a part of `token`.
pub(super) fn one(name: &str, token: &LitStr, errors: &Errors) -> Option<TokenStream> {
    if !NAMES.contains(&name) {
        errors.at(token, format!("`{name}` is no operator; they are: {}", NAMES.join(", ")));
        return None;
    }
    let variant = format_ident!("{}", heck::ToUpperCamelCase::to_upper_camel_case(name));
    Some(quote!(__list::Operator::#variant))
}

/// An expression for a slice of the operators in a comma-separated list.
pub(super) fn list(token: &LitStr, errors: &Errors) -> TokenStream {
    let text = token.value();
    let names: Vec<&str> = text.split(',').map(str::trim).collect();
    if let Some((_, name)) =
        names.iter().enumerate().find(|(place, name)| names[..*place].contains(name))
    {
        errors.at(token, format!("`{name}` is given twice"));
    }
    let operators = names.iter().filter_map(|name| one(name, token, errors));
    quote!(&[#(#operators),*])
}
