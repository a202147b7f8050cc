//! Reading rows, with only those relations that the client's selection includes.

use relmap::{Listing, MaybeLoaded, Page, Selection, Test};
use rusqlite::{Params, ToSql, params_from_iter};

use super::Db;
use super::clauses::{Filter, order};
use super::tables::Table;
use crate::error::StoreError;

/// An `include` that goes back and forth multiplies the rows at each step.
const MAX_RELATED_ROWS: usize = 100_000;

/// A place in the tree of `include` paths.
pub(crate) struct Scope<'s> {
    pub(super) db: &'s Db<'s>,
    selection: &'s Selection,
    /// Empty, or a path and a dot.
    prefix: String,
}

impl Db<'_> {
    pub(crate) fn get<T: Table>(&self, id: i64, selection: &Selection) -> Result<T, StoreError> {
        self.scope(selection)
            .rows(&format!("WHERE {}Id = ?1", T::NAME), [id])?
            .pop()
            .ok_or(StoreError::NotFound)
    }

    /// One page of all rows or of one parent's, and the page with their total.
    pub(crate) fn list<T: Table>(
        &self,
        parent: Option<i64>,
        listing: &Listing<T>,
    ) -> Result<(Vec<T>, Page), StoreError> {
        let mut filter = Filter::of(listing.conditions());
        if let Some((table, id)) = T::PARENT.zip(parent) {
            if !self.exists(table, id)? {
                return Err(StoreError::NotFound);
            }
            filter.add(&format!("{table}Id"), &Test::Eq(id.into()));
        }
        let (page, clause) = (listing.page(), filter.clause());
        let total = self
            .connection
            .prepare_cached(&format!("SELECT count(*) FROM {} {clause}", T::NAME))?
            .query_row(params_from_iter(&filter.values), |row| row.get(0))?;
        let order = order(listing.sort(), &format!("{}Id", T::NAME));
        let (size, offset) = (page.size(), page.offset());
        let values = filter.values.iter().map(|value| value as &dyn ToSql);
        let rows = self.scope(listing.selection()).rows(
            &format!("{clause} {order} LIMIT ? OFFSET ?"),
            params_from_iter(values.chain([&size as &dyn ToSql, &offset])),
        )?;
        Ok((rows, page.with_total(total)))
    }

    pub(super) fn exists(&self, table: &str, id: i64) -> Result<bool, StoreError> {
        Ok(self
            .connection
            .prepare_cached(&format!("SELECT 1 FROM {table} WHERE {table}Id = ?1"))?
            .exists([id])?)
    }

    fn scope<'s>(&'s self, selection: &'s Selection) -> Scope<'s> {
        Scope { db: self, selection, prefix: String::new() }
    }
}

impl Scope<'_> {
    fn rows<T: Table>(&self, clauses: &str, parameters: impl Params) -> Result<Vec<T>, StoreError> {
        let query = format!("{} {clauses}", T::select());
        let mut rows: Vec<T> = self
            .db
            .connection
            .prepare_cached(&query)?
            .query_map(parameters, T::from_row)?
            .collect::<Result<_, _>>()?;
        rows.iter_mut().try_for_each(|row| row.load(self))?;
        Ok(rows)
    }

    /// The rows whose `<table>Id` is `id`, if the relation `name` is included.
    pub(super) fn many<T: Table>(
        &self,
        name: &str,
        table: &str,
        id: Option<i64>,
    ) -> Result<MaybeLoaded<Vec<T>>, StoreError> {
        let path = [&self.prefix, name].concat();
        if !self.selection.includes(&path) {
            return Ok(MaybeLoaded::NotLoaded);
        }
        let rows = Scope { prefix: path + ".", ..*self }
            .rows(&format!("WHERE {table}Id = ?1 ORDER BY {}Id", T::NAME), [id])?;
        self.db.related_rows.set(self.db.related_rows.get() + rows.len());
        if self.db.related_rows.get() > MAX_RELATED_ROWS {
            return Err(StoreError::TooManyRows { limit: MAX_RELATED_ROWS });
        }
        Ok(MaybeLoaded::Loaded(rows))
    }

    pub(super) fn one<T: Table>(
        &self,
        name: &str,
        id: Option<i64>,
    ) -> Result<MaybeLoaded<Option<T>>, StoreError> {
        Ok(self.many(name, T::NAME, id)?.map(|mut rows| rows.pop()))
    }
}
