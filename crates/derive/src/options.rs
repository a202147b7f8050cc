//! The syntax shared by all attributes: `flag`, `key = value` and `key(nested, ...)`.

use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, LitStr, Token, Type};

use crate::errors::Errors;

/// Keys whose value is a type. `Page<T>` would not parse as an expression.
const TYPE_KEYS: &[&str] =
    &["column_type", "value_type", "input", "key_of", "of", "relation", "resource", "shape"];

struct Item {
    key: Ident,
    value: Value,
}

enum Value {
    Flag,
    Expr(Box<Expr>),
    Type(Box<Type>),
    List(Vec<Item>),
}

impl Parse for Item {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let key = Ident::parse_any(input)?;
        let value = if input.peek(syn::token::Paren) {
            let content;
            syn::parenthesized!(content in input);
            Value::List(parse_items(&content)?)
        } else if input.parse::<Option<Token![=]>>()?.is_none() {
            Value::Flag
        } else if TYPE_KEYS.iter().any(|type_key| key == type_key) {
            Value::Type(input.parse()?)
        } else {
            Value::Expr(input.parse()?)
        };
        Ok(Self { key, value })
    }
}

fn parse_items(input: ParseStream<'_>) -> syn::Result<Vec<Item>> {
    Ok(Punctuated::<Item, Token![,]>::parse_terminated(input)?.into_iter().collect())
}

pub(crate) fn as_string(expr: &Expr) -> Option<&LitStr> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        Expr::Group(group) => as_string(&group.expr),
        _ => None,
    }
}

/// Options that are taken one by one. What is left at the end is reported as unknown.
pub(crate) struct Options<'e> {
    items: Vec<Item>,
    asked: Vec<&'static str>,
    span: Span,
    errors: &'e Errors,
}

impl<'e> Options<'e> {
    pub(crate) fn from_attributes(
        attributes: &[Attribute],
        namespace: &str,
        errors: &'e Errors,
    ) -> Self {
        let mut items = Vec::new();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident(namespace))
        {
            match attribute.parse_args_with(parse_items) {
                Ok(parsed) => items.extend(parsed),
                Err(error) => errors.push(error),
            }
        }
        Self { items, asked: Vec::new(), span: Span::call_site(), errors }
    }

    fn take_all(&mut self, key: &'static str) -> Vec<Item> {
        if !self.asked.contains(&key) {
            self.asked.push(key);
        }
        self.items.extract_if(.., |item| item.key == key).collect()
    }

    fn take(&mut self, key: &'static str) -> Option<Item> {
        let mut found = self.take_all(key).into_iter();
        let first = found.next();
        found.for_each(|again| self.errors.at(again.key, format!("`{key}` is given twice")));
        first
    }

    fn misused<T>(&self, key: &Ident, shape: &str) -> Option<T> {
        self.errors.at(key, format!("expected `{key}{shape}`"));
        None
    }

    /// The key's token, without taking the option.
    pub(crate) fn given(&self, key: &str) -> Option<&Ident> {
        self.items.iter().map(|item| &item.key).find(|given| *given == key)
    }

    /// The key's string, without taking the option.
    pub(crate) fn given_string(&self, key: &str) -> Option<String> {
        match &self.items.iter().find(|item| item.key == key)?.value {
            Value::Expr(expr) => as_string(expr).map(LitStr::value),
            _ => None,
        }
    }

    pub(crate) fn has_list(&self, key: &str) -> bool {
        self.items.iter().any(|item| item.key == key && matches!(item.value, Value::List(_)))
    }

    /// The key's token, if it is given.
    pub(crate) fn flag(&mut self, key: &'static str) -> Option<Ident> {
        match self.take(key)? {
            Item { key, value: Value::Flag } => Some(key),
            Item { key, .. } => self.misused(&key, ""),
        }
    }

    /// A flag that may also be given a string: `None` inside stands for the flag alone.
    pub(crate) fn flag_or_string(&mut self, key: &'static str) -> Option<Option<LitStr>> {
        match self.take(key)? {
            Item { value: Value::Flag, .. } => Some(None),
            item => Some(self.to_string_literal(item)),
        }
    }

    /// A flag that may also be given a value, such as `required = false`.
    pub(crate) fn switch(&mut self, key: &'static str) -> Option<Expr> {
        match self.take(key)? {
            Item { value: Value::Flag, .. } => Some(syn::parse_quote!(true)),
            item => self.to_expr(item),
        }
    }

    pub(crate) fn expr(&mut self, key: &'static str) -> Option<Expr> {
        let item = self.take(key)?;
        self.to_expr(item)
    }

    fn to_expr(&self, item: Item) -> Option<Expr> {
        match item.value {
            Value::Expr(expr) => Some(*expr),
            _ => self.misused(&item.key, " = ..."),
        }
    }

    pub(crate) fn ty(&mut self, key: &'static str) -> Option<Type> {
        match self.take(key)? {
            Item { value: Value::Type(ty), .. } => Some(*ty),
            Item { key, .. } => self.misused(&key, " = Type"),
        }
    }

    pub(crate) fn string(&mut self, key: &'static str) -> Option<LitStr> {
        let item = self.take(key)?;
        self.to_string_literal(item)
    }

    pub(crate) fn strings(&mut self, key: &'static str) -> Vec<LitStr> {
        self.take_all(key).into_iter().filter_map(|item| self.to_string_literal(item)).collect()
    }

    fn to_string_literal(&self, item: Item) -> Option<LitStr> {
        match &item.value {
            Value::Expr(expr) => as_string(expr).cloned(),
            _ => None,
        }
        .or_else(|| self.misused(&item.key, " = \"...\""))
    }

    /// A string that must be one of `table`'s, and what it stands for.
    pub(crate) fn one_of<T: Copy>(&mut self, key: &'static str, table: &[(&str, T)]) -> Option<T> {
        let text = self.string(key)?;
        let found = table.iter().find(|(name, _)| *name == text.value());
        if found.is_none() {
            let names: Vec<&str> = table.iter().map(|(name, _)| *name).collect();
            self.errors.at(text, format!("`{key}` must be one of: {}", names.join(", ")));
        }
        found.map(|(_, meaning)| *meaning)
    }

    /// Reports `key` as missing if `value` is.
    pub(crate) fn required<T>(&self, key: &str, value: Option<T>) -> Option<T> {
        if value.is_none() {
            self.errors.push(syn::Error::new(self.span, format!("`{key}` is missing")));
        }
        value
    }

    pub(crate) fn lists(&mut self, key: &'static str) -> Vec<Self> {
        let found = self.take_all(key);
        let nested = |item: Item| match item.value {
            Value::List(items) => {
                Some(Self { items, asked: Vec::new(), span: item.key.span(), errors: self.errors })
            }
            _ => {
                self.errors.at(&item.key, format!("expected `{}(...)`", item.key));
                None
            }
        };
        found.into_iter().filter_map(nested).collect()
    }

    /// Every `name = value`, whatever its name.
    pub(crate) fn into_assignments(mut self) -> Vec<(Ident, Expr)> {
        let items = std::mem::take(&mut self.items);
        let assignment = |item: Item| match item.value {
            Value::Type(ty) => Some((item.key, Expr::Verbatim(ty.into_token_stream()))),
            _ => Some((item.key.clone(), self.to_expr(item)?)),
        };
        items.into_iter().filter_map(assignment).collect()
    }

    /// Reports the options that nobody took.
    pub(crate) fn finish(mut self) {
        self.asked.sort_unstable();
        for item in &self.items {
            let known = self.asked.join(", ");
            self.errors
                .at(&item.key, format!("unknown option `{}`; here you can use: {known}", item.key));
        }
    }
}
