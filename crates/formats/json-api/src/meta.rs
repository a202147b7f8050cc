//! The application's own members of `meta`.

use relmap_core::format::JsonWriter;
use relmap_core::{Error, Name, Value};

use crate::names;

/// `fault` says why a name cannot stand in this `meta`.
pub(crate) fn members<'m>(
    json: &mut JsonWriter<'_>,
    members: impl Iterator<Item = (&'m Name, &'m Value<'static>)>,
    fault: impl Fn(&Name) -> Option<&'static str>,
) -> Result<(), Error> {
    for (name, value) in members {
        if let Some(why) = fault(name) {
            return Err(Error::new(format!(
                "json-api cannot write the meta `{name}`: its name {why}"
            )));
        }
        json.name_key(name).value(value);
    }
    Ok(())
}

/// Writes a `meta` that holds nothing of relmap's, unless it would be empty.
#[inline]
pub(crate) fn write<'m>(
    json: &mut JsonWriter<'_>,
    own: impl Iterator<Item = (&'m Name, &'m Value<'static>)>,
) -> Result<(), Error> {
    let mut own = own.peekable();
    if own.peek().is_none() {
        return Ok(());
    }
    let fault = |name: &Name| (!names::is_valid(name)).then_some(names::NOT_A_MEMBER_NAME);
    json.key("meta").object(|json| members(json, own, fault))
}
