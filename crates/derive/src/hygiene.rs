//! Keeping the generated code's variables in one scope.

use proc_macro2::{Group, Span, TokenStream, TokenTree};

/// Code is given the span of the option that it is for, so that errors point there. Inside a user's
/// `macro_rules!` that option may come from another scope, where these are not declared.
const VARIABLES: [&str; 9] = [
    "self",
    "__id",
    "__stale",
    "__builder",
    "__columns",
    "__context",
    "__field",
    "__resource",
    "__violations",
];

pub(crate) fn unify(tokens: TokenStream) -> TokenStream {
    let unify_token = |token| match token {
        TokenTree::Ident(mut ident) if VARIABLES.iter().any(|name| ident == name) => {
            ident.set_span(ident.span().resolved_at(Span::call_site()));
            TokenTree::Ident(ident)
        }
        TokenTree::Group(group) => {
            let mut unified = Group::new(group.delimiter(), unify(group.stream()));
            unified.set_span(group.span());
            TokenTree::Group(unified)
        }
        other => other,
    };
    tokens.into_iter().map(unify_token).collect()
}
