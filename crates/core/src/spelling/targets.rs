//! Related resources, nested in their owner's data.

use crate::base::Error;
use crate::model::{Cardinality, Relation, Resource};
use crate::write::JsonWriter;

/// Writes each of a relation's targets with `write`: in an array, if the relation is to-many.
///
/// # Errors
/// The first of `write`.
#[inline(always)]
pub fn write_targets<'w>(
    json: &mut JsonWriter<'w>,
    relation: &Relation<'_>,
    mut write: impl FnMut(&mut JsonWriter<'w>, &Resource<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let is_array = relation.cardinality() == Cardinality::Many;
    if is_array {
        json.begin_array();
    }
    for target in relation.targets() {
        write(json, target)?;
    }
    if is_array {
        json.end_array();
    }
    Ok(())
}
