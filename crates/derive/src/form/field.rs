use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Expr, Field};

use super::shape::Shape;
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, Serde};

const KINDS: [&str; 20] = [
    "checkbox",
    "color",
    "date",
    "datetime-local",
    "email",
    "file",
    "hidden",
    "month",
    "number",
    "password",
    "radio",
    "range",
    "search",
    "select",
    "tel",
    "text",
    "textarea",
    "time",
    "url",
    "week",
];

/// Options that become a `with_` call of the same name.
const SETTERS: [&str; 11] = [
    "label",
    "placeholder",
    "fieldset",
    "pattern",
    "accept",
    "min",
    "max",
    "step",
    "min_length",
    "max_length",
    "value",
];

/// The statement that adds the field to `form`, and the one that runs a flattened input's checks.
pub(super) fn emit(
    field: &Field,
    container: &Serde,
    errors: &Errors,
) -> Option<(TokenStream, TokenStream)> {
    let ident = field.ident.as_ref()?;
    let serde = Serde::parse(&field.attrs, Direction::Deserialize, errors);
    let mut options = Options::from_attributes(&field.attrs, "form", errors);
    let emitted = if options.flag("skip").is_some() || serde.skip.is_some() {
        None
    } else if serde.is_flattened {
        let ty = &field.ty;
        let fieldset = options.string("fieldset").map(|legend| quote!(.with_fieldset(#legend)));
        let addition = quote! {
            for field in <#ty as __relmap::ToForm>::to_form(context).fields() {
                form = form.with_field(field.clone() #fieldset);
            }
        };
        Some((addition, quote!(violations.extend(__relmap::ToForm::check(&self.#ident, context));)))
    } else {
        let name = serde.field_name(ident, container.rename_all);
        let shape = Shape::of(&field.ty);
        let (inferred, is_nullable) =
            (infer(&name, &shape, serde.has_default || container.has_default), shape.is_nullable);
        let (declared, aliases) = (declared(&mut options), &serde.aliases);
        let addition = quote!(form = form.with_field(__relmap::__private::derived::declare(#inferred #declared, &[#(#aliases),*], #is_nullable)););
        Some((addition, TokenStream::new()))
    };
    options.finish();
    emitted
}

fn infer(name: &str, shape: &Shape<'_>, has_default: bool) -> TokenStream {
    let (inner, is_list) = (shape.inner, shape.is_list);
    let is_required = !shape.is_nullable && !is_list && !has_default;
    let kind = format_ident!("{}", shape.kind_by_name());
    quote! {
        (&&&__relmap::__private::derived::TypeProbe::<#inner>(::core::marker::PhantomData)).configure(
            __relmap::Field::new(#name, __relmap::InputKind::#kind).with_required(#is_required).with_multiple(#is_list)
        )
    }
}

fn declared(options: &mut Options<'_>) -> TokenStream {
    let mut calls = TokenStream::new();
    calls.extend(options.expr("choices").map(|choices| match choices {
        Expr::Array(values) => quote!(.with_choices(#values.map(__relmap::Choice::new))),
        function => {
            quote!(.with_choices(__relmap::__private::derived::call_with_context(context, #function)))
        }
    }));
    calls.extend(options.one_of("kind", &KINDS.map(|kind| (kind, kind))).map(|kind| {
        let kind = format_ident!("{}", kind.to_upper_camel_case());
        quote!(.with_kind(__relmap::InputKind::#kind))
    }));
    for key in SETTERS {
        let method = format_ident!("with_{key}");
        calls.extend(options.expr(key).map(|value| quote!(.#method(#value))));
    }
    calls.extend(options.switch("required").map(|flag| quote!(.with_required(#flag))));
    calls.extend(options.switch("read_only").map(|flag| quote!(.with_read_only(#flag))));
    calls.extend(
        options
            .ty("relation")
            .map(|ty| quote!(.with_relation(<#ty as __relmap::ToResource>::DESCRIPTION))),
    );
    calls
}
