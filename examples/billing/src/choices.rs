//! The customers and tracks that the invoice form offers. A form does no I/O, so they are loaded
//! into the request before the form is shown or checked.

use relmap::{Choice, Context, Href, Problem};
use relmap_axum::CurrentRequest;

use crate::resources::{Customer, Track};
use crate::store::{self, Transaction};

struct Offered {
    customers: Vec<Choice>,
    tracks: Vec<Choice>,
}

pub(crate) async fn load(db: &Transaction, request: &mut CurrentRequest) -> Result<(), Problem> {
    let customers = store::customers::all_by_name(db).await?;
    let tracks = store::tracks::all_by_name(db).await?;
    request.insert(Offered {
        customers: customers.iter().map(customer_choice).collect::<Result<_, _>>()?,
        tracks: tracks.iter().map(track_choice).collect(),
    });
    Ok(())
}

/// A customer's URL does not hold the id. The choice has both, so that a client may send either.
fn customer_choice(Customer { row, profile }: &Customer) -> Result<Choice, Problem> {
    let url = Href::template("/customers/{slug}", &[("slug", profile.slug.as_str().into())])
        .map_err(Problem::internal)?;
    Ok(Choice::new(row.id).with_url(url).with_label(format!("{} ({})", row.name(), row.email)))
}

fn track_choice(track: &Track) -> Choice {
    Choice::new(track.id).with_label(format!("{} ({})", track.name, track.unit_price))
}

pub(crate) fn customers(context: &Context<'_>) -> Vec<Choice> {
    context.value::<Offered>().map(|offered| offered.customers.clone()).unwrap_or_default()
}

pub(crate) fn tracks(context: &Context<'_>) -> Vec<Choice> {
    context.value::<Offered>().map(|offered| offered.tracks.clone()).unwrap_or_default()
}
