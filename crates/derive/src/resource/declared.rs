//! What is known of an href without a value.

use proc_macro2::TokenStream;
use quote::quote;
use relmap_uri_template::UriTemplate;
use syn::Expr;

use super::fields::Role;
use super::template::{Open, Scope, members};
use crate::options::as_string;
use crate::shape::option;

impl Scope<'_> {
    /// An expression of type `DeclaredUrl`.
    pub(super) fn declared_url(&self, source: &Expr, open: &[Open]) -> TokenStream {
        let template = option(as_string(source).map(|template| quote!(#template)));
        let presence = self.presence(source, open);
        quote!(__derived::DeclaredUrl { template: #template, presence: #presence })
    }

    /// An expression for the `Presence` of what a template or a function gives.
    pub(super) fn presence(&self, source: &Expr, open: &[Open]) -> TokenStream {
        let text = as_string(source).map(|template| template.value());
        let Some(Ok(template)) = text.as_deref().map(UriTemplate::parse) else {
            return quote!(__derived::Presence::Sometimes);
        };
        let checks = template
            .expressions()
            .filter(|expression| !expression.is_optional())
            .flat_map(|expression| expression.variables())
            .filter(|variable| open.iter().all(|open| open.name != variable.name()))
            .map(|variable| self.is_never_null(variable.name()));
        quote!(__derived::Presence::always_if(true #(&& #checks)*))
    }

    /// An expression for whether the variable `name` always has a value.
    pub(super) fn is_never_null(&self, name: &str) -> TokenStream {
        let mut steps = name.split('.');
        let head = steps.next().unwrap_or_default();
        let field = self.fields.iter().find(|field| field.is_called(head));
        match (field, members(steps)) {
            (Some(field), Some(path))
                if !self.is_computed(name)
                    && field.serde.with.is_none()
                    && (path.is_empty() || !matches!(field.role, Role::Relation(_))) =>
            {
                let ident = field.ident;
                quote!(__derived::is_never_null(|own: &Self| &own.#ident #(.#path)*))
            }
            _ => quote!(false),
        }
    }
}
