//! Links and forms.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::calls::call;
use super::mapping::Mapping;
use super::template::{Compiled, Scope};
use crate::options::{Options, as_string};
use crate::shape::option;

/// A string literal, or the result of a function.
pub(super) fn text(source: &Expr) -> TokenStream {
    as_string(source).map_or_else(|| call(source), |literal| quote!(#literal))
}

pub(super) fn link(
    options: &mut Options<'_>,
    scope: &Scope<'_>,
    mapping: &mut Mapping,
) -> Option<TokenStream> {
    let mut properties = TokenStream::new();
    for key in ["title", "name", "media_type", "hreflang", "profile", "deprecation"] {
        let method = format_ident!("with_{key}");
        properties
            .extend(options.expr(key).as_ref().map(text).map(|value| quote!(.#method(#value))));
    }
    properties.extend(
        options.one_of("render", &[("image", "Image"), ("attachment", "Attachment")]).map(
            |render| {
                let render = format_ident!("{render}");
                quote!(.with_render(__relmap::Render::#render))
            },
        ),
    );
    let replaces = options.flag("replace").is_some();
    let open = scope.open_variables(options);
    let (rel, source) = (options.string("rel"), options.expr("href"));
    let (rel, source) = (options.required("rel", rel), options.required("href", source));
    let source = source?;
    let (href, rel) = (scope.compile(&source, &open), rel?);
    let (url, is_conditional) = (scope.declared_url(&source, &open), options.given("if").is_some());
    mapping.declarations.extend(quote!(declared.links.push(__derived::DeclaredLink {
        rel: #rel,
        url: #url,
        is_conditional: #is_conditional,
        replaces: #replaces,
    });));
    if rel.value() == "self" {
        scope.errors.at(&rel, "set a resource's own URL with `#[relmap(href = ...)]`");
    }
    let removal = replaces.then(|| quote!(__resource.remove_links(#rel);));
    let rel = quote!(const { &__derived::StaticRel::new(#rel) });
    if let (Compiled::Writer(template), true) = (&href, properties.is_empty()) {
        return Some(quote!(#removal __derived::in_place::link(__resource, #rel, #template)?;));
    }
    let href = href.into_value();
    Some(quote! {
        #removal
        if let ::core::option::Option::Some(href) = #href {
            __resource.link(__relmap::Link::new(#rel.to_rel(), href) #properties);
        }
    })
}

pub(super) fn form(
    options: &mut Options<'_>,
    scope: &Scope<'_>,
    mapping: &mut Mapping,
) -> TokenStream {
    let settings = crate::form::settings(options);
    let prefill = options.flag("prefill").map(|_| quote!(.prefilled()));
    let (input, function, action) =
        (options.ty("input"), options.expr("with"), options.expr("action"));
    let form = match (&input, &function) {
        (Some(input), with) => {
            if let Some(with) = with {
                scope.errors.at(with, "give either `input` or `with`");
            }
            quote_spanned!(input.span()=> <#input as __relmap::ToForm>::to_form(__context))
        }
        (None, Some(function)) => call(function),
        (None, None) => quote!(<() as __relmap::ToForm>::to_form(__context)),
    };
    let make = option(function.is_none().then(|| {
        quote!(|| {
            let __context = &__derived::plain_context();
            #form #settings #prefill
        })
    }));
    let url = option(action.as_ref().map(|source| scope.declared_url(source, &[])));
    mapping.declarations.extend(quote! {
        declared.forms.push(__derived::DeclaredForm { make: #make, action: #url });
    });
    match action.map(|source| scope.href(&source, &[])) {
        Some(action) => quote! {
            if let ::core::option::Option::Some(action) = #action {
                __resource.form(#form #settings #prefill .with_action(action));
            }
        },
        None => quote!(__resource.form(#form #settings #prefill);),
    }
}
