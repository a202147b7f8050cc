use axum::extract::Path;
use relmap::Problem;
use relmap_axum::Hypermedia;

use super::One;
use crate::resources::RelDescription;

const RELS: [(&str, &str); 13] = [
    ("customers", "A list of customers."),
    ("invoices", "A list of invoices."),
    ("tracks", "A list of tracks that are for sale."),
    ("playlists", "A list of playlists."),
    ("lines", "An invoice's lines."),
    ("customer", "Who an invoice is made out to."),
    ("invoice", "The invoice that a line is on."),
    ("track", "What a line sells."),
    ("create", "Adds a draft invoice."),
    ("issue", "Makes a draft final."),
    ("pay", "Marks an issued invoice as paid."),
    ("void", "Cancels an issued invoice."),
    ("delete", "Removes a draft."),
];

/// The CURIE `billing` expands to these URLs.
pub(super) async fn show(Path(name): Path<String>) -> One<RelDescription> {
    let (id, meaning) =
        RELS.into_iter().find(|(known, _)| *known == name).ok_or_else(Problem::not_found)?;
    Ok(Hypermedia(RelDescription { id, meaning }))
}
