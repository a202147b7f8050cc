use std::cell::RefCell;
use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;

/// Gathers mistakes, so that one compilation reports them all.
#[derive(Default)]
pub(crate) struct Errors {
    errors: RefCell<Vec<syn::Error>>,
    warnings: RefCell<TokenStream>,
}

impl Errors {
    pub(crate) fn at(&self, tokens: impl ToTokens, message: impl Display) {
        self.push(syn::Error::new_spanned(tokens, message));
    }

    pub(crate) fn push(&self, error: syn::Error) {
        self.errors.borrow_mut().push(error);
    }

    /// For code that an earlier release accepted. On stable Rust, a macro can warn only by using
    /// something deprecated.
    pub(crate) fn warn(&self, tokens: impl ToTokens, message: impl Display) {
        let message = message.to_string();
        self.warnings.borrow_mut().extend(quote_spanned! {tokens.span()=>
            const _: () = {
                #[deprecated = #message]
                struct RelmapWarning;
                let _ = RelmapWarning;
            };
        });
    }

    /// The errors or, if there are none, `output` with the warnings.
    pub(crate) fn report(self, mut output: TokenStream) -> TokenStream {
        let errors = self.errors.into_inner();
        if !errors.is_empty() {
            return errors.iter().map(syn::Error::to_compile_error).collect();
        }
        output.extend(self.warnings.into_inner());
        output
    }
}
