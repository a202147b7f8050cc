//! Sorting and filtering: what a type declares (`column`), what a handler gets (`terms`), how a query
//! becomes that (`read`, `parameter`), and how the options are published (`form`).

mod column;
mod described;
mod form;
mod operator;
mod parameter;
mod read;
mod terms;
mod value_kind;

use std::fmt;

use relmap_core::__private::runner::context;
use relmap_core::{Problem, Request, Selection, ToResource};

pub use column::{Column, Columns, Declaration, Filtering, Key, Spelling, bind};
pub use described::list_parameters;
pub(crate) use form::ListForm;
pub use operator::Operator;
pub use terms::{Condition, Direction, Sort, Test};

use crate::{Page, Runner};

/// What a client asks of a list of `T`: its order, conditions, page and selection.
///
/// Nothing in it is the client's text, except inside a value.
pub struct Listing<T: Columns> {
    sort: Vec<Sort<T::Column>>,
    conditions: Vec<Condition<T::Column, T::Value>>,
    page: Page,
    selection: Selection,
}

impl<T: Columns> Listing<T> {
    /// The keys of `sort`, the most significant first. Add a unique column after them, so that
    /// pages do not overlap.
    pub fn sort(&self) -> &[Sort<T::Column>] {
        &self.sort
    }

    /// The conditions, all of which a member must meet.
    pub fn conditions(&self) -> &[Condition<T::Column, T::Value>] {
        &self.conditions
    }

    /// The page. Given to [`Collection::with_page`](crate::Collection::with_page), it also publishes
    /// the form for sorting and filtering.
    pub fn page(&self) -> Page {
        self.page.clone()
    }

    /// What `include` and `fields` ask for.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }
}

impl<T: Columns<Column: fmt::Debug, Value: fmt::Debug>> fmt::Debug for Listing<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listing")
            .field("sort", &self.sort)
            .field("conditions", &self.conditions)
            .field("page", &self.page)
            .finish_non_exhaustive()
    }
}

impl Runner {
    /// Reads the request's whole query for a list of `T`.
    ///
    /// # Errors
    /// A 400 that names each parameter that is unknown, has a value of the wrong type, or passes a
    /// limit.
    pub fn listing<T: ToResource + Columns>(
        &self,
        request: &Request,
    ) -> Result<Listing<T>, Problem> {
        let selection = self.selection::<T>(request)?;
        let format = self.naming_offer(request).format.name();
        let context = context(&self.0.settings, request, &selection, format);
        let declaration = T::__declaration(&context);
        let asked = read::read(&declaration, &self.0.settings.limits, &context)?;
        let mut page = declaration.paging.read(request)?;
        page.form = Some(ListForm::new(declaration, asked.given).into());
        Ok(Listing { sort: asked.sort, conditions: asked.conditions, page, selection })
    }
}
