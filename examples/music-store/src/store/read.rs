//! Reading rows, with only those relations that the client's selection includes.

use relmap::{MaybeLoaded, Page, Selection};
use rusqlite::Params;

use super::Db;
use super::tables::Table;
use crate::error::StoreError;

/// An `include` that goes back and forth multiplies the rows at each step.
const MAX_RELATED_ROWS: usize = 100_000;

/// One page of a search, among all rows or those of one parent.
pub(crate) struct Listing {
    pub(crate) parent: Option<i64>,
    pub(crate) text: String,
    pub(crate) page: Page,
}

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

    /// The rows in id order, and the page with their total.
    pub(crate) fn list<T: Table>(
        &self,
        Listing { parent, text, page }: Listing,
        selection: &Selection,
    ) -> Result<(Vec<T>, Page), StoreError> {
        let of_parent = match T::PARENT.zip(parent) {
            Some((table, id)) if self.exists(table, id)? => format!("{table}Id = ?1"),
            Some(_) => return Err(StoreError::NotFound),
            None => "?1 IS NULL".into(),
        };
        // Unlike LIKE, `instr` gives no meaning to `%` and `_`.
        let filter = format!(
            "WHERE {of_parent} AND (?2 = '' OR instr(lower({}), lower(?2)) > 0)",
            T::SEARCHED
        );
        let total = self
            .connection
            .prepare_cached(&format!("SELECT count(*) FROM {} {filter}", T::NAME))?
            .query_row((parent, &text), |row| row.get(0))?;
        let rows = self.scope(selection).rows(
            &format!("{filter} ORDER BY {}Id LIMIT ?3 OFFSET ?4", T::NAME),
            (parent, &text, page.size(), page.offset()),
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
