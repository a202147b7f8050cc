//! Structured input: nested structs, lists, maps and enums.

mod clients;
mod entries;
mod faults;
mod laws;
mod limits;
mod nested;
pub mod order;
mod published;
mod samples;
mod shapes;

use relmap::{Method, Problem, Submission, ToForm};
use serde::de::DeserializeOwned;

use crate::support::{runner, sending};

pub const JSON: &str = "application/json";

pub fn send<T: DeserializeOwned + ToForm + 'static>(
    method: Method,
    content_type: &str,
    body: impl AsRef<[u8]>,
) -> Result<T, Problem> {
    runner()
        .submit::<T, T>(body.as_ref(), &sending(method, "/things", content_type))
        .map(Submission::into_inner)
}

pub fn post<T: DeserializeOwned + ToForm + 'static>(
    content_type: &str,
    body: impl AsRef<[u8]>,
) -> Result<T, Problem> {
    send(Method::POST, content_type, body)
}

/// Each violation as "pointer code".
pub fn faults<T: std::fmt::Debug>(outcome: Result<T, Problem>) -> Vec<String> {
    let problem = outcome.unwrap_err();
    assert_eq!(problem.status(), 422, "{problem}");
    problem
        .violations()
        .map(|each| format!("{} {}", each.pointer().unwrap_or("-"), each.code().unwrap_or("-")))
        .collect()
}
