//! Bytes to named values, by media type.

mod charset;
mod multipart;
mod urlencoded;

use relmap_core::__private::runner::{MediaType, limit_error};
use relmap_core::format::{Body, Format, ReadContext};
use relmap_core::{Encoding, Error, Form, Limits, Problem, Request, Source, Violation};

pub use charset::decode;

use crate::Upload;

/// A body's values and files.
pub(crate) struct Parts {
    pub(crate) body: Body,
    pub(crate) files: Vec<(String, Upload)>,
}

/// The most bytes that a request's body may have.
#[derive(Debug, Clone, Copy)]
pub struct BodyLimit {
    bytes: usize,
    setting: &'static str,
}

impl BodyLimit {
    /// The limit for the request's media type.
    pub fn of(request: &Request, limits: &Limits) -> Self {
        match request.header("content-type").and_then(Encoding::from_media_type) {
            Some(Encoding::Multipart) => {
                Self { bytes: limits.upload_bytes(), setting: "upload_bytes" }
            }
            _ => Self::without_files(limits),
        }
    }

    fn without_files(limits: &Limits) -> Self {
        Self { bytes: limits.body_bytes(), setting: "body_bytes" }
    }

    /// A 413 if `length` is too much.
    pub fn check(self, length: usize) -> Result<(), Problem> {
        if length <= self.bytes {
            return Ok(());
        }
        let message = format!("The body has {}.", limit_error("bytes", self.setting, self.bytes));
        Err(Problem::new(413).with_code("limit_exceeded").with_message(message))
    }
}

pub(crate) fn read<'f>(
    bytes: &[u8],
    form: &Form,
    request: &Request,
    limits: &Limits,
    formats: impl Iterator<Item = &'f dyn Format> + Clone,
) -> Result<Parts, Problem> {
    let without_files = |body| Parts { body, files: Vec::new() };
    if request.method().is_safe() && bytes.is_empty() {
        return urlencoded::read(request.query().as_bytes(), None)
            .map(without_files)
            .map_err(malformed);
    }
    BodyLimit::of(request, limits).check(bytes.len())?;
    if let Some(coding) =
        request.header("content-encoding").filter(|coding| !coding.eq_ignore_ascii_case("identity"))
    {
        return Err(unsupported(
            "Content-Encoding",
            format!("A body encoded as `{coding}` cannot be read."),
        ));
    }
    let header = request.header("content-type");
    if bytes.is_empty() && (header.is_none() || form.fields().len() == 0) {
        return Ok(without_files(Body::new(Vec::new())));
    }
    let unknown = || {
        let given = header.map_or_else(
            || "with no media type".into(),
            |header| format!("of the type `{header}`"),
        );
        unsupported(
            "Content-Type",
            format!(
                "A body {given} cannot be read. Send {}.",
                readable_types(formats.clone(), request, limits).join(", ")
            ),
        )
    };
    let media_type = header.and_then(MediaType::parse).ok_or_else(unknown)?;
    let charset = media_type.parameter("charset");
    if let Some(label) = charset.filter(|label| !charset::is_known(label)) {
        return Err(unsupported("Content-Type", format!("The charset `{label}` is not known.")));
    }
    let context = ReadContext::new(limits);
    let encoding = if media_type.is("application/merge-patch+json") {
        Some(Encoding::Json)
    } else {
        Encoding::from_media_type(media_type.essence)
    };
    let format = formats
        .clone()
        .find(|format| format.media_types().iter().any(|offered| media_type.is(offered)));
    let body = match encoding {
        Some(Encoding::Multipart) => return multipart::read(bytes, media_type, form, &context),
        // That is the type that curl sends unless it is told another.
        Some(Encoding::UrlEncoded) if bytes.starts_with(b"{\"") => {
            Err(Error::new("it looks like JSON, but its Content-Type is that of a form"))
        }
        Some(Encoding::UrlEncoded) => urlencoded::read(bytes, charset),
        // A format that is served as plain JSON, as HAL is, gets its documents back as that.
        Some(_) => decode(bytes, charset).and_then(|text| {
            let own =
                format.and_then(|format| format.reader()?.read_body(&text, request, &context));
            own.unwrap_or_else(|| json(&text, &context))
        }),
        None => {
            let format = format.ok_or_else(unknown)?;
            if let Some((name, _)) =
                media_type.parameters().find(|(name, value)| !format.allows_parameter(name, value))
            {
                return Err(unsupported(
                    "Content-Type",
                    format!("The parameter `{name}` is not supported on {}.", media_type.essence),
                ));
            }
            let text = decode(bytes, charset).map_err(malformed)?;
            format
                .reader()
                .and_then(|reader| reader.read_body(&text, request, &context))
                .ok_or_else(unknown)?
        }
    };
    body.map(without_files).map_err(malformed)
}

fn json(text: &str, context: &ReadContext<'_>) -> Result<Body, Error> {
    context.json(text, |root| Ok(Body::from_object(root, |_| true)))
}

fn readable_types<'f>(
    formats: impl Iterator<Item = &'f dyn Format>,
    request: &Request,
    limits: &Limits,
) -> Vec<&'static str> {
    let has_body = |format: &&dyn Format| {
        format
            .reader()
            .and_then(|reader| reader.read_body("", request, &ReadContext::new(limits)))
            .is_some()
    };
    let own = formats.filter(has_body).filter_map(|format| format.media_types().first().copied());
    [Encoding::Json, Encoding::UrlEncoded, Encoding::Multipart]
        .map(Encoding::media_type)
        .into_iter()
        .chain(own)
        .collect()
}

fn unsupported(header: &str, message: String) -> Problem {
    Problem::new(415).with_violation(
        Violation::new(Source::Header(header.into()), message).with_code("unsupported_media_type"),
    )
}

fn malformed(error: Error) -> Problem {
    let code = if error.is_limit() { "limit_exceeded" } else { "malformed" };
    let message = format!("The request cannot be read: {error}.");
    match error.pointer() {
        Some(pointer) => Problem::new(400).with_violation(
            Violation::new(Source::Request, message).with_code(code).with_pointer(pointer),
        ),
        None => Problem::new(400).with_code(code).with_message(message),
    }
}
