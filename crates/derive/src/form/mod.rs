//! `#[derive(Form)]`: a description of the type, from which its form is made.

mod constraints;
mod fields;
mod variants;
mod warnings;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Fields, Ident, Type};

use self::fields::{Field, Owner};
use self::variants::Variant;
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, Sides, default_name};
use crate::{docs, shape};

enum Body<'i> {
    Struct(Vec<Field<'i>>),
    /// A newtype, or a struct that serde reads as its one field.
    Wrapper(Vec<Field<'i>>),
    Enum(Vec<Variant<'i>>),
}

pub(crate) fn derive(
    input: &DeriveInput,
    mut options: Options<'_>,
    errors: &Errors,
) -> TokenStream {
    let container = Sides::parse(&input.attrs, errors);
    let Some(body) = Body::parse(input, &container, errors) else { return TokenStream::new() };
    let resource =
        options.ty("resource").map(|ty| quote!(<#ty as __relmap::ToResource>::DESCRIPTION));
    let form = empty_form(input, resource.as_ref(), &mut options, errors);
    let check = check(&body, &mut options);
    options.finish();

    let ident = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let describe = body.describe(input, &container, resource.as_ref());
    let hooks = shape::hooks(&quote!(Self));
    let cache = if input.generics.params.is_empty() {
        quote!({
            static CACHE: __derived::ShapeCache = __derived::ShapeCache::new();
            &CACHE
        })
    } else {
        quote!(__derived::ShapeCache::of::<Self>())
    };
    let variant = match &body {
        Body::Enum(variants) => variants::place(variants),
        _ => quote!(::core::option::Option::None),
    };
    quote! {
        #[automatically_derived]
        #[allow(unused_variables, unused_mut, unreachable_patterns, irrefutable_let_patterns)]
        impl #impl_generics __relmap::ToForm for #ident #type_generics #where_clause {
            fn to_form(__context: &__relmap::Context<'_>) -> __relmap::Form {
                __derived::with_fields::<Self>(#form, __context)
            }

            #check

            fn __describe(
                __builder: &mut __shape::ShapeBuilder,
                __context: &__relmap::Context<'_>,
                __field: &mut __relmap::Field,
                __hooks: __shape::Hooks,
            ) -> __shape::Shape {
                #describe
            }

            #[inline]
            fn __shapes(
                __context: &__relmap::Context<'_>,
            ) -> ::core::option::Option<::std::borrow::Cow<'static, ::std::sync::Arc<__shape::Shapes>>> {
                ::core::option::Option::Some(#cache.get::<Self>(__context, || #hooks))
            }

            fn __variant(&self) -> ::core::option::Option<usize> {
                #variant
            }
        }
    }
}

impl<'i> Body<'i> {
    fn parse(input: &'i DeriveInput, container: &Sides, errors: &Errors) -> Option<Self> {
        match &input.data {
            Data::Struct(data) => {
                let fields = fields::parse(&data.fields, &input.generics, errors);
                let is_newtype = matches!(data.fields, Fields::Unnamed(_)) && fields.len() == 1;
                Some(if is_newtype || container.read.is_transparent {
                    Self::Wrapper(fields)
                } else {
                    Self::Struct(fields)
                })
            }
            Data::Enum(data) => Some(Self::Enum(variants::parse(data, &input.generics, errors))),
            Data::Union(_) => {
                errors.at(&input.ident, "`Form` needs a struct or an enum");
                None
            }
        }
    }

    /// The code for both directions, once where they are the same.
    fn describe(
        &self,
        input: &DeriveInput,
        container: &Sides,
        resource: Option<&TokenStream>,
    ) -> TokenStream {
        let (read, written) = (
            self.shape(container, resource, Direction::Deserialize),
            self.shape(container, resource, Direction::Serialize),
        );
        let shape = if read.to_string() == written.to_string() {
            read
        } else {
            quote!(if __builder.is_output() { #written } else { #read })
        };
        let define =
            if matches!(self, Self::Wrapper(_)) { quote!(define_wrapper) } else { quote!(define) };
        let (name, doc) = (input.ident.to_string(), docs::text(&input.attrs));
        quote!(__builder.#define::<Self>(#name, __hooks, |__builder| {
            __builder.document(#doc);
            #shape
        }))
    }

    fn shape(
        &self,
        container: &Sides,
        resource: Option<&TokenStream>,
        direction: Direction,
    ) -> TokenStream {
        let owner = Owner {
            serde: container,
            resource,
            rules: [container.read.rename_all, container.written.rename_all],
        };
        match self {
            _ if direction == Direction::Serialize && container.written.into.is_some() => {
                quote!(__shape::Shape::UNKNOWN)
            }
            Self::Struct(fields) => fields::object(fields, owner, direction),
            Self::Wrapper(fields) => match fields::used(fields, direction).first() {
                Some(only) => only.wrapped(direction),
                None => quote!(__shape::Shape::UNKNOWN),
            },
            Self::Enum(variants) => variants::union(variants, container, direction),
        }
    }

    /// For each flattened input: its type, and a statement that runs its check.
    fn flattened_checks(&self) -> Vec<(&Type, TokenStream)> {
        match self {
            Self::Struct(fields) => {
                let check = |member| quote!(__violations.extend(__relmap::ToForm::check(&self.#member, __context)););
                fields
                    .iter()
                    .filter_map(Field::flattened_input)
                    .map(|(member, ty)| (ty, check(member)))
                    .collect()
            }
            Self::Wrapper(_) => Vec::new(),
            Self::Enum(variants) => variants::flattened_checks(variants),
        }
    }
}

/// An expression for the form without its fields.
fn empty_form(
    input: &DeriveInput,
    resource: Option<&TokenStream>,
    options: &mut Options<'_>,
    errors: &Errors,
) -> TokenStream {
    let (name, settings) = (default_name(&input.ident), settings(options));
    let action = options.string("action");
    if let Some(action) = &action
        && action.value().contains('{')
    {
        errors.at(
            action,
            "an input has no values to expand; put the template in `#[relmap(form(action = ...))]`",
        );
    }
    let action = action.map(|action| quote!(.with_action(#action)));
    let resource = resource.map(|description| quote!(.with_resource(#description)));
    quote!(__relmap::Form::new(#name) #settings #action #resource)
}

/// The methods `check` and `__has_check`. A submission runs those of nested inputs itself.
fn check(body: &Body<'_>, options: &mut Options<'_>) -> TokenStream {
    let own = options.expr("check").map(|check| {
        let found = quote!(__derived::call(self, __context, #check));
        quote_spanned!(check.span()=> __violations.extend(__derived::violations(#found));)
    });
    let has_own = own.is_some();
    let (types, flattened): (Vec<_>, Vec<_>) = body.flattened_checks().into_iter().unzip();
    quote! {
        fn check(&self, __context: &__relmap::Context<'_>) -> ::std::vec::Vec<__relmap::Violation> {
            let mut __violations = ::std::vec::Vec::new();
            #(#flattened)*
            #own
            __violations
        }

        fn __has_check() -> bool {
            #has_own #(|| <#types as __relmap::ToForm>::__has_check())*
        }
    }
}

/// The `with_` calls for what an input and a mapper that publishes it may both set.
pub(crate) fn settings(options: &mut Options<'_>) -> TokenStream {
    const ENCODINGS: &[(&str, &str)] =
        &[("json", "Json"), ("urlencoded", "UrlEncoded"), ("multipart", "Multipart")];
    const METHODS: &[(&str, &str)] = &[
        ("GET", "GET"),
        ("POST", "POST"),
        ("PUT", "PUT"),
        ("PATCH", "PATCH"),
        ("DELETE", "DELETE"),
    ];
    let name = options.string("name").map(|name| quote!(.with_name(#name)));
    let title = options.string("title").map(|title| quote!(.with_title(#title)));
    let method = options.one_of("method", METHODS).map(|method| quote!(.with_method(#method)));
    let encoding = options.one_of("encoding", ENCODINGS).map(|variant| {
        let variant = Ident::new(variant, Span::call_site());
        quote!(.with_encoding(__relmap::Encoding::#variant))
    });
    quote!(#name #title #method #encoding)
}
