//! A problem as `@error`.

use relmap_core::format::JsonWriter;
use relmap_core::{Error, Problem};

use crate::write::Writer;

impl Writer<'_> {
    /// A riding problem is given no `status`.
    pub(crate) fn error(
        &self,
        json: &mut JsonWriter<'_>,
        problem: &Problem,
        status: Option<u16>,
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
            self.controls(json, &problem.to_resource()?)
        })
    }
}
