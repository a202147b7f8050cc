//! The customers and tracks that the invoice form offers. A form does no I/O, so they are loaded
//! into the request before the form is shown or checked.

use relmap::{Choice, Context};
use relmap_axum::CurrentRequest;
use sea_orm::{EntityTrait, QueryOrder};

use crate::entities::{customer, track};
use crate::error::Error;
use crate::store::Transaction;

struct Offered {
    customers: Vec<Choice>,
    tracks: Vec<Choice>,
}

pub(crate) async fn load(db: &Transaction, request: &mut CurrentRequest) -> Result<(), Error> {
    let customers =
        customer::Entity::find().order_by_asc(customer::Column::FirstName).all(db).await?;
    let tracks = track::Entity::find().order_by_asc(track::Column::Name).all(db).await?;
    request.insert(Offered {
        customers: customers.iter().map(customer_choice).collect(),
        tracks: tracks.iter().map(track_choice).collect(),
    });
    Ok(())
}

fn customer_choice(customer: &customer::Model) -> Choice {
    Choice::new(customer.id).with_label(format!("{} ({})", customer.name(), customer.email))
}

fn track_choice(track: &track::Model) -> Choice {
    Choice::new(track.id).with_label(format!("{} ({})", track.name, track.unit_price))
}

pub(crate) fn customers(context: &Context<'_>) -> Vec<Choice> {
    context.value::<Offered>().map(|offered| offered.customers.clone()).unwrap_or_default()
}

pub(crate) fn tracks(context: &Context<'_>) -> Vec<Choice> {
    context.value::<Offered>().map(|offered| offered.tracks.clone()).unwrap_or_default()
}
