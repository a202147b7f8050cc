//! Relations, from fields and from functions.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Generics;
use syn::spanned::Spanned;

use super::bounds;
use super::calls::{call, to_value};
use super::fields::{Cardinality, Field};
use super::mapping::Mapping;
use super::template::Scope;
use crate::options::Options;

pub(super) fn from_field(
    field: &Field<'_>,
    cardinality: Cardinality,
    options: &mut Options<'_>,
    scope: &Scope<'_>,
    generics: &Generics,
    mapping: &mut Mapping,
) -> TokenStream {
    let (ident, ty, mapper) = (field.ident, field.ty, field.mapper());
    if let Some(target) = &field.key_of {
        let start = start(
            &field.name,
            cardinality,
            &quote!(<#target as __relmap::ToResource>::DESCRIPTION),
            options,
            scope,
            mapping,
        );
        let ids = ids(cardinality, &field.value());
        return quote!(#start #ids);
    }
    if field.mapper.is_none() {
        mapping.bounds.extend(bounds::to_resource(ty, generics));
    }
    let (describe, embed) = match cardinality {
        Cardinality::One => {
            (quote_spanned!(ty.span()=> describe_one), quote_spanned!(ty.span()=> embed_one))
        }
        Cardinality::Many => {
            (quote_spanned!(ty.span()=> describe_many), quote_spanned!(ty.span()=> embed_many))
        }
    };
    let target = quote_spanned!(ty.span()=> __derived::#describe::<#ty, _, _>(#mapper));
    let start = start(&field.name, cardinality, &target, options, scope, mapping);
    let not_loaded = match options.expr("key") {
        Some(key) => ids(cardinality, &to_value(&quote!(&self.#key), &key)),
        None => quote!(relation.unloaded();),
    };
    quote! {
        #start
        if let ::core::option::Option::Some(relation) = __derived::#embed::<#ty, _, _>(relation, &self.#ident, #mapper)? {
            #not_loaded
        }
    }
}

pub(super) fn computed(
    cardinality: Cardinality,
    options: &mut Options<'_>,
    scope: &Scope<'_>,
    mapping: &mut Mapping,
) -> Option<TokenStream> {
    let (name, target, function) = (options.string("name"), options.ty("of"), options.expr("with"));
    let (name, target, function) = (
        options.required("name", name),
        options.required("of", target),
        options.required("with", function),
    );
    let (target, targets) = (target?, call(&function?));
    let start = start(
        &name?.value(),
        cardinality,
        &quote!(<#target as __relmap::ToResource>::DESCRIPTION),
        options,
        scope,
        mapping,
    );
    Some(quote! {
        #start
        if relation.wants_targets() { relation.embed_owned(#targets)?; } else { relation.unloaded(); }
    })
}

fn ids(cardinality: Cardinality, value: &TokenStream) -> TokenStream {
    match cardinality {
        Cardinality::One => quote!(relation.ids([#value])?;),
        Cardinality::Many => quote!(__derived::many_ids(relation, #value)?;),
    }
}

/// Declares the association, and binds `relation` to its builder.
fn start(
    name: &str,
    cardinality: Cardinality,
    target: &TokenStream,
    options: &mut Options<'_>,
    scope: &Scope<'_>,
    mapping: &mut Mapping,
) -> TokenStream {
    let constructor = if cardinality == Cardinality::One { quote!(one) } else { quote!(many) };
    let rel = options.string("rel").map(|rel| quote!(.with_rel(#rel)));
    let title = options.string("title").map(|title| quote!(.with_title(#title)));
    let optional = options.flag("optional").map(|_| quote!(.optional()));
    let association =
        quote!(__relmap::Association::#constructor(#name, || #target) #rel #title #optional);
    let link_if =
        options.expr("link_if").as_ref().map(call).map(|condition| quote!(.link_if(#condition)));
    let open = scope.open_variables(options);
    let href = options.expr("href").map(|source| {
        let href = scope.href(&source, &open);
        quote! {
            let relation = match #href {
                ::core::option::Option::Some(href) => relation.href(href),
                ::core::option::Option::None => relation,
            };
        }
    });
    let statements =
        quote!(let relation = __resource.relation(const { &#association }) #link_if; #href);
    mapping.associations.push(association);
    statements
}
