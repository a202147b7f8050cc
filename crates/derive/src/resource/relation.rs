//! Relations, from fields and from functions.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Generics;
use syn::spanned::Spanned;

use super::calls::{call, to_value};
use super::fields::{Cardinality, Field, Role};
use super::mapping::Mapping;
use super::template::Scope;
use super::{bounds, meta, orm};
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
    let name = &field.name;
    if let Some(target) = &field.key_of {
        let target = quote!(<#target as __relmap::ToResource>::DESCRIPTION);
        let key = &field.key_name;
        let start = start(
            Declared { name, doc: &field.doc, cardinality, target: &target, key: Key::Only(key) },
            options,
            scope,
            mapping,
        );
        mapping
            .ending
            .extend(quote!(__derived::keep_key(__resource, #name, #key, const { &#target });));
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
    let is_orm = orm::is_relation(ty);
    let target = if is_orm {
        orm::describe(field, cardinality)
    } else {
        quote_spanned!(ty.span()=> __derived::#describe::<#ty, _, _>(#mapper))
    };
    let key = options.expr("key");
    let is_hidden_key = |field: &&Field<'_>| {
        field.role == Role::Skipped && field.is_called(&quote!(#key).to_string())
    };
    let hidden_key = scope.fields.iter().find(is_hidden_key).map(|field| field.key_name.as_str());
    let declared = Declared {
        name,
        doc: &field.doc,
        cardinality,
        target: &target,
        key: hidden_key.map_or(Key::None, Key::Beside),
    };
    let start = start(declared, options, scope, mapping);
    let not_loaded = match &key {
        Some(key) => {
            let mut statements = ids(cardinality, &to_value(&quote!(&self.#key), key));
            if let Some(key_name) = hidden_key {
                statements
                    .extend(quote!(__derived::keep_key(__resource, #name, #key_name, &#target);));
            }
            statements
        }
        None => quote!(relation.unloaded();),
    };
    if is_orm {
        let embed = orm::embed(field, cardinality, &not_loaded);
        return quote!(#start #embed);
    }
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
    let target = &quote!(<#target as __relmap::ToResource>::DESCRIPTION);
    let start = start(
        Declared { name: &name?.value(), doc: "", cardinality, target, key: Key::None },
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

#[derive(Clone, Copy)]
struct Declared<'d> {
    name: &'d str,
    cardinality: Cardinality,
    /// An expression for the targets' description.
    target: &'d TokenStream,
    doc: &'d str,
    key: Key<'d>,
}

/// The name of a relation's foreign key.
#[derive(Clone, Copy)]
enum Key<'k> {
    None,
    /// The relation is never more than that.
    Only(&'k str),
    /// A skipped field stands in when the relation is not loaded.
    Beside(&'k str),
}

/// Declares the association, and binds `relation` to its builder.
fn start(
    Declared { name, doc, cardinality, target, key }: Declared<'_>,
    options: &mut Options<'_>,
    scope: &Scope<'_>,
    mapping: &mut Mapping,
) -> TokenStream {
    let constructor = if cardinality == Cardinality::One { quote!(one) } else { quote!(many) };
    let rel = options.string("rel").map(|rel| quote!(.with_rel(#rel)));
    let title = options.string("title").map(|title| quote!(.with_title(#title)));
    let optional = options.flag("optional").map(|_| quote!(.optional()));
    let has_href = options.given("href").is_some();
    let mut declaration = quote!(relation.doc = #doc;);
    if let Key::Only(key) | Key::Beside(key) = key {
        declaration.extend(quote!(relation.key = ::core::option::Option::Some(#key);));
    }
    let key = match key {
        Key::Only(key) => quote!(.__with_key(#key, #has_href)),
        Key::None | Key::Beside(_) => TokenStream::new(),
    };
    let association =
        quote!(__relmap::Association::#constructor(#name, || #target) #rel #title #optional #key);
    let link_if =
        options.expr("link_if").as_ref().map(call).map(|condition| quote!(.link_if(#condition)));
    let open = scope.open_variables(options);
    // They come first, since a template may read the id from the resource.
    let mut hrefs = TokenStream::new();
    let mut setters = TokenStream::new();
    for (key, open) in [("href", &open[..]), ("linkage_href", &[])] {
        let Some(source) = options.expr(key) else { continue };
        let (href, method, variable) =
            (scope.href(&source, open), format_ident!("{key}"), format_ident!("__{key}"));
        let url = scope.declared_url(&source, open);
        declaration.extend(quote!(relation.#method = ::core::option::Option::Some(#url);));
        hrefs.extend(quote!(let #variable = #href;));
        setters.extend(quote! {
            let relation = match #variable {
                ::core::option::Option::Some(href) => relation.#method(href),
                ::core::option::Option::None => relation,
            };
        });
    }
    let meta = options.expr("meta").as_ref().map(meta::members).map(|members| {
        quote!(let relation = #members.fold(relation, |relation, (name, value)| relation.meta(name, value));)
    });
    let statements = quote!(#hrefs let relation = __resource.relation(const { &#association }) #link_if; #setters #meta);
    mapping.associations.push(association);
    mapping.declarations.extend(quote!({
        let mut relation = __derived::DeclaredRelation::default();
        #declaration
        declared.relations.push(relation);
    }));
    statements
}
