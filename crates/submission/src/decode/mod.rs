//! The first stage: bytes to named values, by media type.

mod browser;
mod charset;
mod content_type;
mod decoded;
mod json;
mod limit;
mod multipart;
mod parts;
mod problems;
mod urlencoded;

use relmap_core::__private::runner::{MediaType, public_field_name};
use relmap_core::__private::shape::Shapes;
use relmap_core::{Encoding, Error, Method, Problem};

pub(crate) use self::browser::requested_edit;
pub use self::charset::decode;
pub use self::content_type::ContentType;
pub(crate) use self::decoded::{Decoded, Medium, Storage};
pub use self::limit::BodyLimit;
pub(crate) use self::problems::malformed;
use self::problems::{unknown_media_type, unsupported};
use crate::environment::Environment;
use crate::name::split_first;

/// The values of the body or, where a request has none there, of its query.
#[inline]
pub(crate) fn read<'a>(
    bytes: &'a [u8],
    shapes: &Shapes,
    storage: &'a Storage,
    environment: &Environment<'a>,
) -> Result<Decoded<'a>, Problem> {
    let request = environment.context.request();
    let query = || {
        let values =
            urlencoded::read(request.query().as_bytes(), None, &storage.arena, environment.limits);
        Ok(Decoded::new(values.map_err(malformed)?, Medium::Query))
    };
    if bytes.is_empty() && request.method().is_safe() {
        return query();
    }
    if *request.method() != Method::DELETE {
        return read_body(bytes, shapes, storage, environment);
    }
    // HAL-FORMS has clients put the values of a DELETE in its query.
    let is_field = |name: &str| {
        let mut names = shapes
            .top
            .members()
            .iter()
            .map(|member| public_field_name(&member.field, environment.context));
        names.any(|known| known == *name || known == *split_first(name).0)
            || shapes.top.find(name).is_some()
    };
    let has_fields = request.query_pairs().any(|(name, _)| is_field(&name));
    if bytes.is_empty() && has_fields {
        return query();
    }
    let body = read_body(bytes, shapes, storage, environment)?;
    if has_fields && !body.values.iter().any(|(name, _)| is_field(name)) {
        query()
    } else {
        Ok(body)
    }
}

#[inline]
fn read_body<'a>(
    bytes: &'a [u8],
    shapes: &Shapes,
    storage: &'a Storage,
    environment: &Environment<'a>,
) -> Result<Decoded<'a>, Problem> {
    let request = environment.context.request();
    let ContentType { header, media_type, .. } = environment.content_type;
    let encoding = environment.content_type.syntax();
    BodyLimit::for_encoding(encoding, environment.limits).check(bytes.len())?;
    if let Some(coding) = request.header("content-encoding")
        && !coding.eq_ignore_ascii_case("identity")
    {
        return Err(unsupported(
            "Content-Encoding",
            format!("A body encoded as `{coding}` cannot be read."),
        ));
    }
    if bytes.is_empty()
        && (header.is_none() || !shapes.top.members().iter().any(|member| member.is_published))
    {
        return Ok(Decoded::new(&[], Medium::Json));
    }
    let media_type = media_type.ok_or_else(|| unknown_media_type(environment))?;
    let charset = media_type.parameter("charset");
    if let Some(label) = charset
        && !charset::is_known(label)
    {
        return Err(unsupported("Content-Type", format!("The charset `{label}` is not known.")));
    }
    let text = || charset::decode_in(bytes, charset, &storage.arena).map_err(malformed);
    match encoding {
        Some(Encoding::Multipart) => {
            multipart::read(bytes, media_type, shapes, &storage.arena, environment.limits)
        }
        // That is the type that curl sends unless it is told another.
        Some(Encoding::UrlEncoded) if bytes.starts_with(b"{\"") => {
            Err(malformed(Error::new("it looks like JSON, but its Content-Type is that of a form")))
        }
        Some(Encoding::UrlEncoded) => {
            let values = urlencoded::read(bytes, charset, &storage.arena, environment.limits);
            Ok(Decoded::new(values.map_err(malformed)?, Medium::Form))
        }
        Some(_) => json::read(text()?, shapes, storage, environment),
        None => {
            check_parameters(media_type, environment)?;
            json::read_envelope(text()?, storage, environment)
                .ok_or_else(|| unknown_media_type(environment))?
        }
    }
}

fn check_parameters(
    media_type: MediaType<'_>,
    environment: &Environment<'_>,
) -> Result<(), Problem> {
    let format = environment.body_format.ok_or_else(|| unknown_media_type(environment))?;
    match media_type.parameters().find(|(name, value)| !format.allows_parameter(name, value)) {
        Some((name, _)) => Err(unsupported(
            "Content-Type",
            format!("The parameter `{name}` is not supported on {}.", media_type.essence),
        )),
        None => Ok(()),
    }
}
