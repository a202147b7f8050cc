//! A field's `#[form(...)]` options, as calls on its `Field`.

use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Expr;

use crate::options::Options;

#[rustfmt::skip]
const KINDS: [&str; 20] = [
    "checkbox", "color", "date", "datetime-local", "email", "file", "hidden", "month", "number", "password",
    "radio", "range", "search", "select", "tel", "text", "textarea", "time", "url", "week",
];

/// Options that become a `with_` call of the same name.
#[rustfmt::skip]
const SETTERS: [&str; 13] = [
    "label", "placeholder", "fieldset", "pattern", "accept", "min", "max", "step", "min_length", "max_length",
    "min_items", "max_items", "choices_href",
];

/// Statements that change the variable `field`.
#[derive(Default)]
pub(super) struct Constraints {
    statements: TokenStream,
}

/// An option's value.
enum Given {
    Constant(TokenStream),
    /// It may be another for the next request.
    Computed(TokenStream),
}

impl Given {
    fn value(value: &Expr) -> Self {
        if is_constant(value) {
            Self::Constant(quote!(#value))
        } else {
            Self::Computed(quote!(#value))
        }
    }

    fn call(function: &Expr) -> Self {
        Self::Computed(quote!(__derived::call_with_context(__context, #function)))
    }
}

impl Constraints {
    pub(super) fn parse(options: &mut Options<'_>) -> Self {
        let mut own = Self::default();
        if let Some(choices) = options.expr("choices") {
            match &choices {
                Expr::Array(_) => own.apply(
                    Given::value(&choices),
                    |values| quote!(field.with_choices(#values.map(__relmap::Choice::new))),
                ),
                function => own.set("choices", Given::call(function)),
            }
        }
        if let Some(kind) = options.one_of("kind", &KINDS.map(|kind| (kind, kind))) {
            let kind = format_ident!("{}", kind.to_upper_camel_case());
            own.set("kind", Given::Constant(quote!(__relmap::InputKind::#kind)));
        }
        for key in SETTERS {
            if let Some(value) = options.expr(key) {
                own.set(key, Given::value(&value));
            }
        }
        if let Some(value) = options.expr("value") {
            own.apply(
                Given::value(&value),
                |value| quote!(__derived::with_initial_value(field, #value)),
            );
        }
        if let Some(fixed) = options.expr("fixed") {
            let value = if matches!(fixed, Expr::Path(_) | Expr::Closure(_)) {
                Given::call(&fixed)
            } else {
                Given::value(&fixed)
            };
            own.statements.extend(quote!(field = __derived::fixed(field);));
            own.set("fixed_value", value);
        }
        for key in ["required", "read_only"] {
            if let Some(flag) = options.switch(key) {
                own.set(key, Given::value(&flag));
            }
        }
        if let Some(ty) = options.ty("relation") {
            own.set(
                "relation",
                Given::Constant(quote!(<#ty as __relmap::ToResource>::DESCRIPTION)),
            );
        }
        own
    }

    /// A flattened input's fields have their own.
    pub(super) fn of_flattened(options: &mut Options<'_>) -> Self {
        let mut own = Self::default();
        if let Some(legend) = options.string("fieldset") {
            own.set("fieldset", Given::Constant(quote!(#legend)));
        }
        own
    }

    fn set(&mut self, key: &str, given: Given) {
        let method = format_ident!("with_{key}");
        self.apply(given, |value| quote!(field.#method(#value)));
    }

    /// `change` makes an expression for the field with the value.
    fn apply(&mut self, given: Given, change: impl FnOnce(TokenStream) -> TokenStream) {
        self.statements.extend(match given {
            Given::Constant(value) => {
                let changed = change(value);
                quote!(field = #changed;)
            }
            Given::Computed(value) => {
                let changed = change(value);
                quote!(if __derived::computes(__builder, __context) {
                    let context = __context;
                    field = #changed;
                })
            }
        });
    }

    /// An expression for `field` with these constraints.
    pub(super) fn applied_to(&self, field: &TokenStream) -> TokenStream {
        let statements = &self.statements;
        quote!({
            let mut field = #field;
            #statements
            field
        })
    }
}

fn is_constant(expr: &Expr) -> bool {
    match expr {
        Expr::Lit(_) | Expr::Path(_) | Expr::Const(_) => true,
        Expr::Array(array) => array.elems.iter().all(is_constant),
        Expr::Binary(binary) => is_constant(&binary.left) && is_constant(&binary.right),
        Expr::Cast(cast) => is_constant(&cast.expr),
        Expr::Group(group) => is_constant(&group.expr),
        Expr::Paren(inner) => is_constant(&inner.expr),
        Expr::Unary(unary) => is_constant(&unary.expr),
        _ => false,
    }
}
