//! The customers and tracks that the invoice form offers. A form does no I/O, so they are loaded
//! into the request before the form is shown or checked.

use relmap::{Choice, Context, Problem, ToResource};
use relmap_axum::CurrentRequest;

use crate::resources::Customer;
use crate::store::{self, Transaction};

struct Offered {
    customers: Vec<Choice>,
    tracks: Vec<Choice>,
}

pub(crate) async fn load(db: &Transaction, request: &mut CurrentRequest) -> Result<(), Problem> {
    let customers = store::customers::all_by_name(db).await?;
    let tracks = store::tracks::all_by_name(db).await?;
    let customer_label =
        |Customer { row, .. }: &Customer| format!("{} ({})", row.name(), row.email);
    request.insert(Offered {
        customers: choices(&customers, customer_label)?,
        tracks: choices(&tracks, |track| format!("{} ({})", track.name, track.unit_price))?,
    });
    Ok(())
}

fn choices<T: ToResource>(
    targets: &[T],
    label: impl Fn(&T) -> String,
) -> Result<Vec<Choice>, Problem> {
    targets.iter().map(|target| Ok(Choice::of(target)?.with_label(label(target)))).collect()
}

pub(crate) fn customers(context: &Context<'_>) -> Vec<Choice> {
    context.value::<Offered>().map(|offered| offered.customers.clone()).unwrap_or_default()
}

pub(crate) fn tracks(context: &Context<'_>) -> Vec<Choice> {
    context.value::<Offered>().map(|offered| offered.tracks.clone()).unwrap_or_default()
}
