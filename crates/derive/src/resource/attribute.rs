//! Attributes, from fields and from functions.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Generics;
use syn::spanned::Spanned;

use super::bounds;
use super::calls::{call, overwrite};
use super::fields::Field;
use super::mapping::Mapping;
use super::template::Scope;
use crate::options::Options;
use crate::serde_attrs::Direction;
use crate::shape;

pub(super) fn from_field(
    field: &Field<'_>,
    options: &mut Options<'_>,
    scope: &Scope<'_>,
    generics: &Generics,
    mapping: &mut Mapping,
) -> TokenStream {
    if field.serde.with.is_none() {
        mapping.bounds.extend(bounds::serialize(field.ty, generics));
    }
    if options.flag("attribute").is_none() && field.serde.with.is_none() {
        let held = shape::innermost(field.ty);
        mapping.shapes.extend(quote_spanned!(held.span()=> (&&__derived::TypeProbe::<#held>(::core::marker::PhantomData)).used_as_attribute();));
    }
    let name = &field.name;
    let shape =
        shape::of_field(field.ty, options.ty("shape").as_ref(), &field.serde, Direction::Serialize);
    let absence = if field.serde.skip_if.is_some() { quote!(Empty) } else { absence(options) };
    if field.serde.is_flattened {
        mapping.shapes.extend(quote!({
            let mut field = __relmap::Field::new(#name, __relmap::InputKind::Text);
            let __field = &mut field;
            let shape = #shape;
            members.extend(__derived::with_absence(__builder.flattened(field, shape), __shape::Absence::#absence));
        }));
        let value = field.value();
        let flatten =
            if shape::is_map(field.ty) { quote!(flatten_map) } else { quote!(flatten_value) };
        return quote!(__derived::#flatten(__resource, #name, #value)?;);
    }
    describe(name, &field.doc, &shape, &absence, mapping);
    let write = if scope.settled_id == Some(field.ident) {
        let ident = field.ident;
        quote!(__derived::Probe(&self.#ident).overwrite_or_copy(__stale, __id))
    } else {
        field.overwrite()
    };
    add(name, &write, options, mapping)
}

pub(super) fn computed(options: &mut Options<'_>, mapping: &mut Mapping) -> Option<TokenStream> {
    let name = options.string("name");
    let fallible = options.expr("try_with").map(|function| {
        let result = call(&function);
        overwrite(&quote!(#result.map_err(__relmap::Error::new)?), &function)
    });
    let value = fallible
        .or_else(|| options.expr("with").map(|function| overwrite(&call(&function), &function)));
    let (name, value) = (options.required("name", name), options.required("with", value));
    let shape = options
        .ty("shape")
        .map_or_else(|| quote!(__shape::Shape::UNKNOWN), |ty| shape::of_type(&ty));
    let name = name?.value();
    describe(&name, "", &shape, &absence(options), mapping);
    Some(add(&name, &value?, options, mapping))
}

/// The variant of `Absence`.
fn absence(options: &Options<'_>) -> TokenStream {
    if options.given("if").is_some() { quote!(Empty) } else { quote!(Missing) }
}

fn describe(
    name: &str,
    doc: &str,
    shape: &TokenStream,
    absence: &TokenStream,
    mapping: &mut Mapping,
) {
    let member = shape::documented(shape::member(name, &quote!(Text), shape, absence), doc);
    mapping.shapes.extend(quote!(members.push(#member);));
}

/// `write` overwrites the value `__stale`.
fn add(
    name: &str,
    write: &TokenStream,
    options: &mut Options<'_>,
    mapping: &mut Mapping,
) -> TokenStream {
    mapping.attributes.push(name.to_owned());
    let label = options
        .string("label")
        .map(|label| quote!(__derived::in_place::label(__resource, #label);));
    quote! {
        if let ::core::option::Option::Some(__name) = __derived::in_place::wanted(__resource, const { &__derived::StaticName::new(#name) }) {
            __derived::in_place::attribute(__resource, __name, |__stale, __id| #write)?;
            #label
        }
    }
}
