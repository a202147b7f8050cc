use proc_macro2::TokenStream;
use syn::{LitStr, WherePredicate};

/// What the options come to: statements for `to_resource`, and entries for the description.
#[derive(Default)]
pub(super) struct Mapping {
    pub(super) body: TokenStream,
    /// Statements that need all the rest to have run.
    pub(super) ending: TokenStream,
    /// The href, if its only variable is the id.
    pub(super) id_href: Option<LitStr>,
    /// Statements that set what the type declares in `address`.
    pub(super) address: TokenStream,
    /// Whether its own href is a template, if it has one.
    pub(super) has_template: Option<bool>,
    /// Whether it `extends` a mapper.
    pub(super) has_base: bool,
    /// The description of the type that it is a view of.
    pub(super) view_of: Option<TokenStream>,
    /// The description whose id and URL it has, unless it sets its own.
    pub(super) inherits: Option<TokenStream>,
    /// Statements that fill in `declared`, its `Declarations`.
    pub(super) declarations: TokenStream,
    /// Items beside the impl.
    pub(super) items: TokenStream,
    pub(super) attributes: Vec<String>,
    /// Statements that add the attributes' shapes to `members`.
    pub(super) shapes: TokenStream,
    pub(super) associations: Vec<TokenStream>,
    pub(super) parts: Vec<TokenStream>,
    pub(super) bounds: Vec<WherePredicate>,
}
