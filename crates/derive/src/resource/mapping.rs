use proc_macro2::TokenStream;
use syn::{LitStr, WherePredicate};

/// What the options come to: statements for `to_resource`, and entries for the description.
#[derive(Default)]
pub(super) struct Mapping {
    pub(super) body: TokenStream,
    pub(super) id_href: Option<LitStr>,
    pub(super) attributes: Vec<String>,
    /// Statements that add the attributes' shapes to `members`.
    pub(super) shapes: TokenStream,
    pub(super) associations: Vec<TokenStream>,
    pub(super) parts: Vec<TokenStream>,
    pub(super) bounds: Vec<WherePredicate>,
}
