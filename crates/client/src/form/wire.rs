//! A filled form as a request: what goes in the URL, and under which condition.

use std::collections::HashSet;

use http::header::{CONTENT_TYPE, HeaderValue, IF_MATCH};
use relmap_core::Method;
use relmap_core::format::reserved;
use url::Url;

use super::values::Entry;
use super::{FilledForm, body};
use crate::builder::header_map;
use crate::formats::{HAL, HAL_FORMS};
use crate::http::Request;
use crate::{Error, ErrorKind, Representation, template};

pub(super) fn request(filled: &FilledForm) -> Result<Request, Error> {
    let (form, owner) = (filled.form(), &filled.owner);
    let action = template::expand(form.action(), |name| filled.values.get(name))?;
    let url = match action.as_str() {
        "" => owner.own_url()?,
        action => owner.resolve(action)?,
    };
    let variables: HashSet<_> = form.action().variables().collect();
    let entries = filled.values.entries.iter();
    let entries: Vec<&Entry> = entries.filter(|entry| !variables.contains(&*entry.name)).collect();

    let mut request = Request::new(form.method().clone(), url);
    request.private_headers = header_map(&filled.headers)?;
    if let Some(tag) = owner.strong_tag().filter(|_| changes(&request, owner)) {
        request.headers.insert(IF_MATCH, tag.clone());
    }
    if has_values_in_query(filled) {
        if !filled.files.is_empty() || filled.raw_body.is_some() {
            let message = format!("the form `{}` is sent without a body", form.name());
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        set_query(&mut request.url, &entries);
    } else if let Some(body) = body::encode(filled, &entries)? {
        let media_type = HeaderValue::try_from(&body.media_type).map_err(|_| {
            Error::new(ErrorKind::Invalid, format!("{:?} is no media type", body.media_type))
        })?;
        request.headers.insert(CONTENT_TYPE, media_type);
        request.body = body.bytes;
    }
    Ok(request)
}

/// HAL-FORMS has the values of a DELETE there too.
fn has_values_in_query(filled: &FilledForm) -> bool {
    let method = filled.form().method();
    let is_hal = matches!(filled.owner.format(), Some(HAL | HAL_FORMS));
    [Method::GET, Method::HEAD].contains(method) || *method == Method::DELETE && is_hal
}

/// The action's own parameters stay as they are spelled, unless a value replaces them.
fn set_query(url: &mut Url, entries: &[&Entry]) {
    let names: HashSet<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
    let is_kept = |pair: &&str| {
        form_urlencoded::parse(pair.as_bytes()).any(|(name, _)| !names.contains(&*name))
    };
    let present: Vec<&Entry> =
        entries.iter().copied().filter(|entry| !entry.value.as_list().is_empty()).collect();
    let added = body::urlencoded(&present);
    let kept = url.query().unwrap_or_default().split('&').filter(is_kept);
    let pairs: Vec<&str> = kept.chain([added.as_str()]).filter(|pair| !pair.is_empty()).collect();
    let query = pairs.join("&");
    url.set_query((!query.is_empty()).then_some(&query));
}

/// Whether the request replaces, patches or deletes the resource that `owner` shows. A POST does
/// not count: adding to a list must not fail because someone else has.
fn changes(request: &Request, owner: &Representation) -> bool {
    if ![Method::PUT, Method::PATCH, Method::DELETE].contains(&request.method) {
        return false;
    }
    let target = identity(&request.url);
    let own = owner.resource().href().and_then(|href| owner.resolve(href.as_str()).ok());
    owner.url().into_iter().chain(&own).any(|url| identity(url) == target)
}

/// A URL without the parameters that say how to ask, and not what for.
fn identity(url: &Url) -> (&str, Vec<(String, String)>) {
    let manner = [reserved::VERSION, reserved::METHOD, reserved::FORMAT];
    let pairs = url.query_pairs().into_owned();
    let pairs = pairs.filter(|(name, _)| !manner.contains(&name.as_str()));
    (&url[..url::Position::AfterPath], pairs.collect())
}
