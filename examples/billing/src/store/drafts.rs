//! Writes drafts. An invoice is rows in four tables, and the caller's transaction makes them one.

use chrono::NaiveTime;
use relmap::Reference;
use sea_orm::Set;
use sea_orm::entity::prelude::*;

use super::{Transaction, tracks};
use crate::entities::{customer, invoice, invoice_status, line, line_position};
use crate::error::Error;
use crate::inputs::{InvoiceInput, LineInput};
use crate::resources::{Customer, Invoice};

use crate::values::{InvoiceState, Money};

/// Returns the new invoice's id.
pub(crate) async fn create(db: &Transaction, input: &InvoiceInput) -> Result<i64, Error> {
    let lines = price(db, &input.lines).await?;
    let id = invoice_row(db, input, &lines).await?.insert(db).await?.id;
    status_row(id, input, 1).insert(db).await?;
    insert_lines(db, id, &lines).await?;
    Ok(id)
}

pub(crate) async fn replace(
    db: &Transaction,
    draft: &Invoice,
    input: &InvoiceInput,
) -> Result<(), Error> {
    let id = draft.row.id;
    delete_lines(db, id).await?;
    let lines = price(db, &input.lines).await?;
    let row = invoice_row(db, input, &lines).await?;
    invoice::ActiveModel { id: Set(id), ..row }.update(db).await?;
    status_row(id, input, draft.revision + 1).update(db).await?;
    insert_lines(db, id, &lines).await
}

pub(crate) async fn delete(db: &Transaction, id: i64) -> Result<(), Error> {
    delete_lines(db, id).await?;
    invoice::Entity::delete_by_id(id).exec(db).await?;
    Ok(())
}

struct PricedLine {
    track_id: i64,
    unit_price: Money,
    quantity: i32,
}

async fn price(db: &Transaction, lines: &[LineInput]) -> Result<Vec<PricedLine>, Error> {
    let ids = lines.iter().filter_map(|line| line.track.id()).collect();
    let tracks = tracks::by_ids(db, ids).await?;
    let mut priced = Vec::with_capacity(lines.len());
    for (index, line) in lines.iter().enumerate() {
        let Some(track) = line.track.id::<i64>().and_then(|id| tracks.get(&id)) else {
            return Err(Error::UnknownTarget(format!("lines[{index}].track")));
        };
        let (track_id, unit_price) = (track.id, track.unit_price);
        priced.push(PricedLine { track_id, unit_price, quantity: line.quantity });
    }
    Ok(priced)
}

/// The choices have turned a URL into an id. They were loaded before this transaction began.
async fn customer_id(db: &Transaction, reference: &Reference<Customer>) -> Result<i64, Error> {
    let unknown = || Error::UnknownTarget("customer".into());
    let id: i64 = reference.id().ok_or_else(unknown)?;
    Ok(customer::Entity::find_by_id(id).one(db).await?.ok_or_else(unknown)?.id)
}

async fn invoice_row(
    db: &Transaction,
    input: &InvoiceInput,
    lines: &[PricedLine],
) -> Result<invoice::ActiveModel, Error> {
    let address = input.billing_address.clone();
    let total = lines.iter().map(|line| line.unit_price.times(line.quantity).0).sum();
    Ok(invoice::ActiveModel {
        customer_id: Set(customer_id(db, &input.customer).await?),
        invoice_date: Set(input.date.and_time(NaiveTime::MIN)),
        billing_street: Set(address.street),
        billing_city: Set(address.city),
        billing_state: Set(address.state),
        billing_postal_code: Set(address.postal_code),
        billing_country: Set(address.country),
        total: Set(Money(total)),
        ..Default::default()
    })
}

fn status_row(id: i64, input: &InvoiceInput, revision: i64) -> invoice_status::ActiveModel {
    invoice_status::ActiveModel {
        invoice_id: Set(id),
        state: Set(InvoiceState::Draft),
        payment: Set(Some(input.payment.clone())),
        revision: Set(revision),
    }
}

async fn insert_lines(db: &Transaction, id: i64, lines: &[PricedLine]) -> Result<(), Error> {
    for (number, line) in (1..).zip(lines) {
        let row = line::ActiveModel {
            invoice_id: Set(id),
            track_id: Set(line.track_id),
            unit_price: Set(line.unit_price),
            quantity: Set(line.quantity),
            ..Default::default()
        };
        let position = line_position::ActiveModel {
            invoice_line_id: Set(line::Entity::insert(row).exec(db).await?.last_insert_id),
            invoice_id: Set(id),
            number: Set(number),
        };
        line_position::Entity::insert(position).exec(db).await?;
    }
    Ok(())
}

/// The lines' positions go with them, by cascade.
async fn delete_lines(db: &Transaction, id: i64) -> Result<(), Error> {
    line::Entity::delete_many().filter(line::Column::InvoiceId.eq(id)).exec(db).await?;
    Ok(())
}
