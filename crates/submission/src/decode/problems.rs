//! The answers to a body that cannot be read at all.

use relmap_core::format::ReadContext;
use relmap_core::{Encoding, Error, Problem, Source, Violation};

use super::content_type::ENCODINGS;
use crate::environment::Environment;

#[cold]
pub(crate) fn malformed(error: Error) -> Problem {
    let code = if error.is_limit() { "limit_exceeded" } else { "malformed" };
    let message = format!("The request cannot be read: {error}.");
    match error.pointer() {
        Some(pointer) => Problem::new(400).with_violation(
            Violation::new(Source::Request, message).with_code(code).with_pointer(pointer),
        ),
        None => Problem::new(400).with_code(code).with_message(message),
    }
}

#[cold]
pub(super) fn unsupported(header: &str, message: String) -> Problem {
    let violation = Violation::new(Source::Header(header.into()), message);
    Problem::new(415).with_violation(violation.with_code("unsupported_media_type"))
}

#[cold]
pub(super) fn unknown_media_type(environment: &Environment<'_>) -> Problem {
    let request = environment.context.request();
    let given = match environment.content_type.header {
        Some(header) => format!("of the type `{header}`"),
        None => "with no media type".into(),
    };
    let mut readable = ENCODINGS.map(Encoding::media_type).to_vec();
    (environment.formats)(&mut |format| {
        let context = ReadContext::new(environment.limits);
        if format.reader().is_some_and(|reader| reader.read_body("", request, &context).is_some()) {
            readable.extend(format.media_types().first());
        }
    });
    readable.dedup();
    unsupported(
        "Content-Type",
        format!("A body {given} cannot be read. Send {}.", readable.join(", ")),
    )
}
