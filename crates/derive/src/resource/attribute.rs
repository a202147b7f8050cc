//! Attributes, from fields and from functions.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Generics;

use super::bounds;
use super::calls::{call, to_value};
use super::fields::Field;
use super::mapping::Mapping;
use crate::options::Options;

pub(super) fn from_field(
    field: &Field<'_>,
    options: &mut Options<'_>,
    generics: &Generics,
    mapping: &mut Mapping,
) -> TokenStream {
    if field.serde.serialize_with.is_none() {
        mapping.bounds.extend(bounds::serialize(field.ty, generics));
    }
    let (name, value) = (&field.name, field.value());
    if field.serde.is_flattened {
        return quote!(__relmap::__private::derived::flatten_value(__resource, #name, #value)?;);
    }
    add(name, &value, options, mapping)
}

pub(super) fn computed(options: &mut Options<'_>, mapping: &mut Mapping) -> Option<TokenStream> {
    let name = options.string("name");
    let fallible = options.expr("try_with").map(|function| {
        let result = call(&function);
        to_value(&quote!(#result.map_err(__relmap::Error::new)?), &function)
    });
    let value = fallible
        .or_else(|| options.expr("with").map(|function| to_value(&call(&function), &function)));
    let (name, value) = (options.required("name", name), options.required("with", value));
    Some(add(&name?.value(), &value?, options, mapping))
}

fn add(
    name: &str,
    value: &TokenStream,
    options: &mut Options<'_>,
    mapping: &mut Mapping,
) -> TokenStream {
    mapping.attributes.push(name.to_owned());
    let label = options.string("label").map(|label| quote!(.with_label(#label)));
    quote! {
        if __resource.wants(#name) {
            __resource.add_attribute(__relmap::Attribute::new(const { &__relmap::__private::derived::StaticName::new(#name) }.to_name(), #value) #label);
        }
    }
}
