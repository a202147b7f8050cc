//! A type's href as a router's path.

use relmap_core::__private::runner::{PathPiece, path_pieces};
use relmap_core::ToResource;

/// How a router spells a path.
#[derive(Debug, Clone, Copy)]
pub struct RouteSyntax {
    /// Spells percent-encoded text.
    pub literal: fn(&str) -> String,
    /// Spells a variable that may hold slashes.
    pub segments: fn(&str) -> String,
}

/// The path of `T`'s href template, which it must have.
pub fn route<T: ToResource>(syntax: RouteSyntax) -> String {
    const {
        assert!(
            T::DESCRIPTION.__has_template(),
            "this type has no route: give it `#[relmap(href = \"/path/{{id}}\")]`"
        )
    };
    let identifier = |name: &str| name.replace(|each: char| !each.is_ascii_alphanumeric(), "_");
    let spell = |piece| match piece {
        PathPiece::Literal(text) => (syntax.literal)(&text),
        PathPiece::Variable(name) => format!("{{{}}}", identifier(name)),
        PathPiece::Segments(name) => (syntax.segments)(&identifier(name)),
    };
    let url: String = path_pieces(T::DESCRIPTION).into_iter().map(spell).collect();
    match url.split_once("://").filter(|_| !url.starts_with('/')) {
        Some((_, rest)) => format!("/{}", rest.split_once('/').map_or("", |(_, path)| path)),
        None => url,
    }
}
