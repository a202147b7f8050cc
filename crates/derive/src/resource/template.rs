//! Hrefs: templates are checked and taken apart here, at compile time.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use relmap_uri_template::{Part, UriTemplate};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, Ident, LitStr};

use super::fields::{Cardinality, Field, Role};

use super::calls::{call, to_value};
use super::orm;
use crate::errors::Errors;
use crate::options::{Options, as_string};

/// What a template's variables may name.
pub(super) struct Scope<'s> {
    pub(super) fields: &'s [Field<'s>],
    pub(super) variables: Vec<(Ident, Expr)>,
    /// The field that the resource's id is set from, if nothing can change that afterwards.
    pub(super) settled_id: Option<&'s Ident>,
    pub(super) errors: &'s Errors,
}

/// A variable that is left for the client, with the token that says so.
pub(super) struct Open {
    pub(super) name: String,
    token: LitStr,
}

/// The code for an href.
pub(super) enum Compiled {
    /// A closure that writes it, for the functions of `in_place`.
    Writer(TokenStream),
    /// An expression of type `Option<Href>`.
    Value(TokenStream),
}

impl Compiled {
    /// An expression of type `Option<Href>`.
    pub(super) fn into_value(self) -> TokenStream {
        match self {
            Self::Writer(template) => quote!(__derived::in_place::href(__resource, #template)?),
            Self::Value(href) => href,
        }
    }
}

impl Scope<'_> {
    pub(super) fn open_variables(&self, options: &mut Options<'_>) -> Vec<Open> {
        let Some(token) = options.string("open") else { return Vec::new() };
        token
            .value()
            .split(',')
            .map(|name| Open { name: name.trim().to_owned(), token: token.clone() })
            .collect()
    }

    /// Whether the template's only expression is plainly this field.
    pub(super) fn is_only(&self, template: &LitStr, field: &Field<'_>) -> bool {
        let text = template.value();
        let Ok(template) = UriTemplate::parse(&text) else { return false };
        let names: Vec<_> =
            template.expressions().map(|expression| expression.as_simple()).collect();
        matches!(names[..], [Some(name)] if field.is_called(name) && self.computed(name).is_none())
    }

    /// An expression of type `Option<Href>`, from a template or a function.
    pub(super) fn href(&self, source: &Expr, open: &[Open]) -> TokenStream {
        self.compile(source, open).into_value()
    }

    pub(super) fn compile(&self, source: &Expr, open: &[Open]) -> Compiled {
        let Some(literal) = as_string(source) else {
            let result = call(source);
            return Compiled::Value(
                quote_spanned!(source.span()=> __derived::MaybeHref::into_href(#result)?),
            );
        };
        let text = literal.value();
        let template = match UriTemplate::parse(&text) {
            Ok(template) => template,
            Err(error) => {
                self.errors.at(literal, format!("malformed URI template: {error}"));
                return Compiled::Value(TokenStream::new());
            }
        };
        for Open { name, token } in open {
            if !template
                .expressions()
                .flat_map(|expression| expression.variables())
                .any(|variable| variable.name() == name)
            {
                self.errors.at(token, format!("the template has no variable `{name}`"));
            }
        }
        let is_simple = |part| match part {
            Part::Literal(text) => text.is_ascii() && !text.contains(['[', ']', '#']),
            Part::Expression(expression) => expression.as_simple().is_some(),
        };
        if open.is_empty() && template.parts().all(is_simple) {
            Compiled::Writer(self.simple(template, literal))
        } else {
            Compiled::Value(self.general(template, literal, open))
        }
    }

    /// Straight-line code, for the templates that most links have.
    fn simple(&self, template: UriTemplate<'_>, literal: &LitStr) -> TokenStream {
        let segments = template.segment_variables();
        let steps = template.parts().map(|part| match part {
            Part::Literal(text) => quote!(writer.literal(#text);),
            Part::Expression(expression) => {
                self.simple_variable(expression.as_simple().unwrap_or_default(), &segments, literal)
            }
        });
        quote!(|writer: &mut __derived::HrefWriter<'_>, __id: &__relmap::Value<'_>| {
            #(#steps)*
            ::core::result::Result::Ok(::core::option::Option::Some(()))
        })
    }

    fn simple_variable(&self, name: &str, segments: &[&str], literal: &LitStr) -> TokenStream {
        let mut value = self.variable(name, literal);
        if segments.contains(&name) {
            value = quote!(__derived::segment(#name, #value)?);
        }
        quote!(if writer.variable(#value).is_none() {
            return ::core::result::Result::Ok(::core::option::Option::None);
        })
    }

    fn general(&self, template: UriTemplate<'_>, literal: &LitStr, open: &[Open]) -> TokenStream {
        let mut bindings = Vec::new();
        for expression in template.expressions() {
            for name in expression.variables().map(|variable| variable.name()) {
                if open.iter().any(|open| open.name == name) {
                    continue;
                }
                let value = self.variable(name, literal);
                bindings.push(if expression.is_optional() {
                    quote!((#name, #value))
                } else {
                    quote!((#name, match #value {
                        __relmap::Value::Null => break 'href ::core::option::Option::None,
                        value => value,
                    }))
                });
            }
        }
        let bind =
            |name: &str| (!open.iter().any(|open| open.name == name)).then(|| "sample".into());
        if let Err(error) = template.expand_partial(bind) {
            self.errors.at(literal, error);
        }
        quote!(('href: {
            let __id = __derived::in_place::id(__resource);
            ::core::option::Option::Some(__relmap::Href::template(#literal, &[#(#bindings),*])?)
        }))
    }

    pub(super) fn is_computed(&self, name: &str) -> bool {
        self.computed(name).is_some()
    }

    fn computed(&self, name: &str) -> Option<&Expr> {
        self.variables.iter().find(|(ident, _)| ident.unraw() == name).map(|(_, function)| function)
    }

    /// An expression of type `Value` for `name`: a `var`, a field, or a path such as `artist.id`.
    pub(super) fn variable(&self, name: &str, literal: &LitStr) -> TokenStream {
        if let Some(function) = self.computed(name) {
            return to_value(&call(function), function);
        }
        let mut steps = name.split('.');
        let head = steps.next().unwrap_or_default();
        let path = members(steps);
        let (Some(field), Some(mut path)) =
            (self.fields.iter().find(|field| field.is_called(head)), path)
        else {
            let fields: Vec<String> =
                self.fields.iter().map(|field| field.ident.unraw().to_string()).collect();
            let help = format!(
                "compute it with `var({head} = function)`, or leave it to the client with `open = \"{name}\"`"
            );
            self.errors.at(
                literal,
                format!("`{name}` names no field; the fields are: {}\n{help}", fields.join(", ")),
            );
            return TokenStream::new();
        };
        if let Some(skip) = &field.serde.skip {
            let message = format!(
                "`{name}` is hidden by `#[serde({skip})]`; to show it in a URL all the same, declare `var({head} = function)`"
            );
            self.errors.at(literal, message);
        }
        for step in &mut path {
            if let syn::Member::Named(ident) = step {
                ident.set_span(literal.span());
            }
        }
        let (ident, mapper) = (field.ident, field.mapper());
        match field.role {
            _ if path.is_empty() && self.settled_id == Some(ident) => {
                quote!(__derived::Probe(&self.#ident).or_known(__id)?)
            }
            _ if path.is_empty() => field.value(),
            Role::Relation(Cardinality::One) if orm::is_relation(field.ty) => {
                to_value(&quote!(self.#ident.as_ref().map(|target| &target #(.#path)*)), literal)
            }
            Role::Relation(Cardinality::One) if field.key_of.is_none() => to_value(
                &quote!(__derived::target_of(&self.#ident, #mapper).map(|target| &target #(.#path)*)),
                literal,
            ),
            _ => to_value(&quote!(&self.#ident #(.#path)*), literal),
        }
    }
}

/// The steps of a variable such as `artist.id`, as fields.
pub(super) fn members<'s>(steps: impl Iterator<Item = &'s str>) -> Option<Vec<syn::Member>> {
    let member =
        |step: &str| syn::parse_str(step).or_else(|_| syn::parse_str(&format!("r#{step}"))).ok();
    steps.map(member).collect()
}
