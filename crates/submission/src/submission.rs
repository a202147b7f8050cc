use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::panic::AssertUnwindSafe;

use relmap_core::format::Entry;
use relmap_core::{Problem, Violation};

use crate::identity::id_mismatch;

/// A request body that met the constraints of the form `F`, as a `T`. It dereferences to `T`.
///
/// `F` is usually `T` itself. With `()` there is no form, and only `T`'s types are checked.
pub struct Submission<T, F = T> {
    value: T,
    claimed_id: Option<Box<Entry>>,
    refuse: AssertUnwindSafe<Box<Refuse>>,
    form: PhantomData<fn() -> F>,
}

/// Reads the request again to refuse it, so that an accepted one pays nothing for that.
type Refuse = dyn Fn(Rejection) -> Problem + Send + Sync;

/// A handler's reason to refuse a submission.
#[derive(Debug)]
pub enum Rejection {
    /// Faults in fields.
    Violations(Vec<Violation>),
    /// A relation's target does not exist.
    UnknownTarget(Violation),
}

/// Joins a checked value and the way to refuse it after all.
pub fn submission<T, F>(
    value: T,
    claimed_id: Option<Box<Entry>>,
    refuse: Box<Refuse>,
) -> Submission<T, F> {
    Submission { value, claimed_id, refuse: AssertUnwindSafe(refuse), form: PhantomData }
}

impl<T, F> Submission<T, F> {
    /// The value.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// Compares the id that a JSON:API body claims with the resource's own. That is done before the
    /// handler runs where the URL holds the id; call this where it does not, as with a slug.
    ///
    /// # Errors
    /// 409 when they differ.
    pub fn check_id(&self, id: impl fmt::Display) -> Result<(), Problem> {
        let id = id.to_string();
        match &self.claimed_id {
            Some(claim) if claim.value.to_text() != id => {
                Err(id_mismatch(claim, format!("The id must be `{id}`.")))
            }
            _ => Ok(()),
        }
    }

    /// Refuses the submission after all, for a reason that only the handler can know. The problem
    /// is like any other failed submission's: it points into the body and has the form refilled.
    pub fn reject(&self, violations: impl IntoIterator<Item = Violation>) -> Problem {
        (self.refuse.0)(Rejection::Violations(violations.into_iter().collect()))
    }

    /// Refuses the submission because the id in the relation `field` is no resource's. That is a
    /// 422 like any other, but a 404 for a JSON:API body, as its specification demands.
    pub fn reject_unknown_target(&self, field: &str) -> Problem {
        let violation =
            Violation::field(field, "There is no such resource.").with_code("not_found");
        (self.refuse.0)(Rejection::UnknownTarget(violation))
    }
}

impl<T, F> Deref for Submission<T, F> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: fmt::Debug, F> fmt::Debug for Submission<T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Submission").field(&self.value).finish()
    }
}
