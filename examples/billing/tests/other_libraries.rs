//! What docs/databases.md says of Diesel and sqlx, on the sample database's tables.

use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use relmap::{MaybeLoaded, Request, Runner, ToResource};
use serde_json::{Value, json};

const SAMPLE: &str = include_str!("../src/database/sample.sql");

diesel::table! {
    #[sql_name = "Customer"]
    customers (id) {
        #[sql_name = "CustomerId"]
        id -> BigInt,
        #[sql_name = "Email"]
        email -> Text,
    }
}

diesel::table! {
    #[sql_name = "Invoice"]
    invoices (id) {
        #[sql_name = "InvoiceId"]
        id -> BigInt,
        #[sql_name = "CustomerId"]
        customer_id -> BigInt,
    }
}

diesel::joinable!(invoices -> customers (customer_id));
diesel::allow_tables_to_appear_in_same_query!(customers, invoices);

#[derive(Queryable, Selectable, Identifiable, sqlx::FromRow, ToResource)]
#[relmap(type = "customers", href = "/customers/{id}")]
struct Customer {
    #[sqlx(rename = "CustomerId")]
    id: i64,
    #[sqlx(rename = "Email")]
    email: String,
}

#[derive(Queryable, Selectable, Identifiable, Associations, sqlx::FromRow, ToResource)]
#[diesel(belongs_to(Customer))]
#[relmap(type = "invoices", href = "/invoices/{id}")]
struct Invoice {
    #[sqlx(rename = "InvoiceId")]
    id: i64,
    #[sqlx(rename = "CustomerId")]
    #[relmap(has_one, key_of = Customer)]
    customer_id: i64,
}

#[derive(sqlx::FromRow, ToResource)]
struct Joined {
    #[sqlx(flatten)]
    #[relmap(view)]
    row: Invoice,
    #[sqlx(flatten)]
    #[relmap(has_one)]
    customer: Customer,
}

#[derive(ToResource)]
struct Account {
    #[relmap(view)]
    row: Customer,
    #[relmap(has_many)]
    invoices: MaybeLoaded<Vec<Invoice>>,
}

fn json_api(rows: &[impl ToResource]) -> Result<Value, Box<dyn std::error::Error>> {
    Ok(Runner::builder().build()?.write(rows, "json-api", &Request::new("/"))?.json()?)
}

fn assert_joined(document: &Value) {
    let second = &document["data"][1];
    assert_eq!(
        (&second["type"], &second["links"]["self"]),
        (&json!("invoices"), &json!("/invoices/2"))
    );
    assert_eq!(
        second["relationships"]["customer"]["data"],
        json!({"type": "customers", "id": "2"})
    );
    assert_eq!(document["included"][1]["attributes"], json!({"email": "zoe@example.com"}));
}

#[test]
fn diesels_joins_and_groups_are_views() -> Result<(), Box<dyn std::error::Error>> {
    let db = &mut SqliteConnection::establish(":memory:")?;
    db.batch_execute(SAMPLE)?;
    let query = invoices::table.inner_join(customers::table).order(invoices::id);
    let rows: Vec<(Invoice, Customer)> =
        query.select((Invoice::as_select(), Customer::as_select())).load(db)?;
    assert_joined(&json_api(&rows.into_iter().map(Joined::from).collect::<Vec<_>>())?);

    let parents: Vec<Customer> = customers::table.order(customers::id).load(db)?;
    let groups = Invoice::belonging_to(&parents).load::<Invoice>(db)?.grouped_by(&parents);
    let accounts: Vec<Account> = parents
        .into_iter()
        .zip(groups.into_iter().map(MaybeLoaded::Loaded))
        .map(Account::from)
        .collect();
    let document = json_api(&accounts)?;
    let invoices_of = |place: usize| &document["data"][place]["relationships"]["invoices"]["data"];
    assert_eq!(
        (invoices_of(0), invoices_of(2)),
        (&json!([{"type": "invoices", "id": "1"}]), &json!([]))
    );
    Ok(())
}

#[tokio::test]
async fn sqlx_reads_a_join_into_a_view() -> Result<(), Box<dyn std::error::Error>> {
    let db = &mut <sqlx::SqliteConnection as sqlx::Connection>::connect(":memory:").await?;
    sqlx::raw_sql(SAMPLE).execute(&mut *db).await?;
    let query = "SELECT InvoiceId, CustomerId, Email FROM Invoice JOIN Customer USING (CustomerId) ORDER BY InvoiceId";
    let rows: Vec<Joined> = sqlx::query_as(query).fetch_all(db).await?;
    assert_joined(&json_api(&rows)?);
    Ok(())
}
