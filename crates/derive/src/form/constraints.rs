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
    /// Whether any value is computed, and so may be another for the next request.
    may_vary: bool,
}

impl Constraints {
    pub(super) fn parse(options: &mut Options<'_>) -> Self {
        let mut own = Self::default();
        if let Some(choices) = options.expr("choices") {
            let choices = match &choices {
                Expr::Array(_) => {
                    let values = own.value(&choices);
                    quote!(#values.map(__relmap::Choice::new))
                }
                function => own.call(function),
            };
            own.set("choices", &choices);
        }
        if let Some(kind) = options.one_of("kind", &KINDS.map(|kind| (kind, kind))) {
            let kind = format_ident!("{}", kind.to_upper_camel_case());
            own.set("kind", &quote!(__relmap::InputKind::#kind));
        }
        for key in SETTERS {
            if let Some(value) = options.expr(key) {
                let value = own.value(&value);
                own.set(key, &value);
            }
        }
        if let Some(value) = options.expr("value") {
            let value = own.value(&value);
            own.statements.extend(quote!(field = __derived::with_initial_value(field, #value);));
        }
        if let Some(fixed) = options.expr("fixed") {
            let value = if matches!(fixed, Expr::Path(_) | Expr::Closure(_)) {
                own.call(&fixed)
            } else {
                own.value(&fixed)
            };
            own.set("fixed_value", &value);
        }
        for key in ["required", "read_only"] {
            if let Some(flag) = options.switch(key) {
                let flag = own.value(&flag);
                own.set(key, &flag);
            }
        }
        if let Some(ty) = options.ty("relation") {
            own.set("relation", &quote!(<#ty as __relmap::ToResource>::DESCRIPTION));
        }
        own
    }

    /// A flattened input's fields have their own.
    pub(super) fn of_flattened(options: &mut Options<'_>) -> Self {
        let mut own = Self::default();
        if let Some(legend) = options.string("fieldset") {
            own.set("fieldset", &quote!(#legend));
        }
        own
    }

    fn set(&mut self, key: &str, value: &TokenStream) {
        let method = format_ident!("with_{key}");
        self.statements.extend(quote!(field = field.#method(#value);));
    }

    fn value(&mut self, value: &Expr) -> TokenStream {
        self.may_vary |= !is_constant(value);
        quote!(#value)
    }

    fn call(&mut self, function: &Expr) -> TokenStream {
        self.may_vary = true;
        quote!(__derived::call_with_context(__context, #function))
    }

    /// An expression for `field` with these constraints.
    pub(super) fn applied_to(&self, field: &TokenStream) -> TokenStream {
        let statements = &self.statements;
        let varying =
            self.may_vary.then(|| quote!(__builder.note_varying(); let context = __context;));
        quote!({
            #varying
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
