//! Creates, replaces and deletes drafts.

use axum::Extension;
use axum::extract::{FromRequestParts, Path};
use axum::http::request::Parts;
use axum::response::NoContent;
use relmap::Problem;
use relmap_axum::{Created, CurrentRequest, Hypermedia, Precondition, Selected, Submission};
use relmap_openapi::{DescribeInput, Operation};
use sea_orm::DatabaseConnection;

use super::{Db, One, refusal};
use crate::choices;
use crate::error::Error;
use crate::inputs::InvoiceInput;
use crate::resources::{Invoice, InvoiceDetail, NewInvoice};
use crate::rules::{Action, Role};
use crate::store::{Transaction, Wanted, begin_read, begin_write, commit, drafts, invoices};

/// A caller who may fill in the invoice form. Extractors run in order, so this refuses any other,
/// and loads the form's choices, before `Submission` checks the body.
pub(super) struct Drafter;

impl DescribeInput for Drafter {
    fn describe(operation: &mut Operation) {
        operation.response(403, "The caller's role may not write drafts.");
    }
}

impl FromRequestParts<DatabaseConnection> for Drafter {
    type Rejection = Problem;

    async fn from_request_parts(
        parts: &mut Parts,
        db: &DatabaseConnection,
    ) -> Result<Self, Problem> {
        let role = parts.extensions.get::<Role>().ok_or(Error::Forbidden)?;
        Action::Draft.check_role(*role)?;
        let mut request = CurrentRequest::from_request_parts(parts, db).await?;
        choices::load(&begin_read(db).await?, &mut request).await?;
        Ok(Self)
    }
}

pub(super) async fn form(_: Drafter) -> Hypermedia<NewInvoice> {
    Hypermedia(NewInvoice)
}

pub(super) async fn create(
    db: Db,
    _: Drafter,
    selected: Selected<Invoice>,
    input: Submission<InvoiceInput>,
) -> Result<Created<InvoiceDetail>, Problem> {
    let db = begin_write(&db).await?;
    let id = drafts::create(&db, &input).await.map_err(|error| refusal(error, &input))?;
    let invoice = invoices::get(&db, id, &Wanted::for_one(&selected)).await?;
    commit(db).await?;
    Ok(Created(InvoiceDetail { invoice }))
}

pub(super) async fn replace(
    db: Db,
    Path(id): Path<i64>,
    _: Drafter,
    selected: Selected<Invoice>,
    precondition: Precondition,
    input: Submission<InvoiceInput>,
) -> One<InvoiceDetail> {
    let db = begin_write(&db).await?;
    let draft = draft_as_expected(&db, id, precondition).await?;
    drafts::replace(&db, &draft, &input).await.map_err(|error| refusal(error, &input))?;
    let invoice = invoices::get(&db, id, &Wanted::for_one(&selected)).await?;
    commit(db).await?;
    Ok(Hypermedia(InvoiceDetail { invoice }))
}

pub(super) async fn delete(
    db: Db,
    Path(id): Path<i64>,
    Extension(role): Extension<Role>,
    precondition: Precondition,
) -> Result<NoContent, Problem> {
    Action::Draft.check_role(role)?;
    let db = begin_write(&db).await?;
    draft_as_expected(&db, id, precondition).await?;
    drafts::delete(&db, id).await?;
    commit(db).await?;
    Ok(NoContent)
}

/// A write that replaces or removes a draft must say which version of it the client saw.
async fn draft_as_expected(
    db: &Transaction,
    id: i64,
    precondition: Precondition,
) -> Result<Invoice, Problem> {
    let current = InvoiceDetail { invoice: invoices::get(db, id, &Wanted::NOTHING).await? };
    Action::Draft.apply(current.invoice.state)?;
    precondition.required().check(&current)?;
    Ok(current.invoice)
}
