//! SeaORM's relation fields. They are known by name, so that relmap needs no version of it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::fields::{Cardinality, Field};
use crate::shape::{arguments, innermost, type_name};

/// Whether it is a `BelongsTo`, `HasOne` or `HasMany` of an entity.
pub(super) fn is_relation(ty: &Type) -> bool {
    let is_entity = |argument: &Type| {
        type_name(innermost(argument)).is_some_and(|name| name.ends_with("Entity"))
    };
    matches!(type_name(ty).as_deref(), Some("BelongsTo" | "HasOne" | "HasMany"))
        && matches!(arguments(ty)[..], [only] if is_entity(only))
}

/// An expression for the targets' description.
pub(super) fn describe(field: &Field<'_>, cardinality: Cardinality) -> TokenStream {
    let (ty, mapper, items) = (field.ty, field.mapper(), items(cardinality));
    quote_spanned!(ty.span()=> __derived::describe_items(::core::option::Option::<&#ty>::None.map(|field| field.#items), #mapper))
}

/// Gives the field to `relation`, or else runs `not_loaded`.
pub(super) fn embed(
    field: &Field<'_>,
    cardinality: Cardinality,
    not_loaded: &TokenStream,
) -> TokenStream {
    let (ident, mapper, items) = (field.ident, field.mapper(), items(cardinality));
    quote!(if self.#ident.is_unloaded() { #not_loaded } else { relation.embed_with(self.#ident.#items, #mapper)?; })
}

fn items(cardinality: Cardinality) -> TokenStream {
    match cardinality {
        Cardinality::One => quote!(as_ref()),
        Cardinality::Many => quote!(iter()),
    }
}
