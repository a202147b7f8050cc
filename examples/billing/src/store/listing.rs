//! A listing as a query. Columns are the expressions that the entities declare, and every value is bound.

use relmap::{Columns, Direction, Listing, Test};
use sea_orm::sea_query::{Expr, ExprTrait, Func};
use sea_orm::{Condition, Order, QueryOrder, QuerySelect, Value};

/// What a row must meet to be in the list.
pub(super) fn condition<T>(listing: &Listing<T>) -> Condition
where
    T: Columns<Column = Expr, Value = Value>,
{
    let tests =
        listing.conditions().iter().map(|each| test(each.column.clone(), each.test.clone()));
    tests.fold(Condition::all(), Condition::add)
}

fn test(column: Expr, test: Test<Value>) -> Expr {
    match test {
        Test::Eq(value) => column.eq(value),
        // Unlike `<>`, it keeps the rows that have no value.
        Test::Ne(value) => column.is_not(value),
        Test::Lt(value) => column.lt(value),
        Test::Lte(value) => column.lte(value),
        Test::Gt(value) => column.gt(value),
        Test::Gte(value) => column.gte(value),
        Test::In(values) => column.is_in(values),
        // Not LIKE, in which a client's `%` and `_` would be wildcards.
        Test::Contains(text) => {
            Func::cust("instr").arg(Func::lower(column)).arg(Func::lower(text)).gt(0)
        }
        Test::IsNull => column.is_null(),
        Test::IsNotNull => column.is_not_null(),
    }
}

/// Orders `query` as asked and then by the column `unique`, and cuts out the page.
pub(super) fn page_of<Q, T>(mut query: Q, listing: &Listing<T>, unique: Expr) -> Q
where
    Q: QueryOrder + QuerySelect,
    T: Columns<Column = Expr>,
{
    for key in listing.sort() {
        let order = match key.direction {
            Direction::Ascending => Order::Asc,
            Direction::Descending => Order::Desc,
        };
        query = query.order_by(key.column.clone(), order);
    }
    let page = listing.page();
    query.order_by_asc(unique).offset(page.offset()).limit(page.size())
}
