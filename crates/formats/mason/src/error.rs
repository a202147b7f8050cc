//! A problem as `@error`.

use relmap_core::format::{JsonWriter, WriteContext};
use relmap_core::{Error, Problem};

use crate::controls;

/// A riding problem is given no `status`.
pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    problem: &Problem,
    status: Option<u16>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.key("@error").object(|json| {
        json.member("@id", problem.id());
        json.member("@message", problem.title());
        json.member("@code", problem.code());
        json.optional_array("@messages", |json| {
            for message in problem.messages() {
                json.string(message);
            }
            for violation in problem.violations() {
                json.string(&violation.to_string());
            }
        });
        json.member("@details", problem.developer_message());
        json.member("@httpStatusCode", status);
        json.member("@time", problem.time());
        for (name, value) in problem.attributes() {
            json.name_key(name).value(value);
        }
        controls::write(json, &problem.to_resource()?, context)
    })
}
