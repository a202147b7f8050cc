//! Where requests may go.

use url::{Origin, Url};

use crate::{Error, ErrorKind};

pub(crate) struct Origins {
    start: Origin,
    others: Vec<Origin>,
    allows_any: bool,
}

impl Origins {
    pub(crate) fn new(start: Origin) -> Self {
        Self { start, others: Vec::new(), allows_any: false }
    }

    pub(crate) fn allow(&mut self, origin: Origin) {
        self.others.push(origin);
    }

    pub(crate) fn allow_any(&mut self) {
        self.allows_any = true;
    }

    pub(crate) fn is_start(&self, url: &Url) -> bool {
        url.origin() == self.start
    }

    pub(crate) fn admit(&self, url: &Url) -> Result<(), Error> {
        if !matches!(url.scheme(), "http" | "https") {
            return Err(Error::new(ErrorKind::Url, "only http and https URLs are followed"));
        }
        let origin = url.origin();
        if self.allows_any || origin == self.start || self.others.contains(&origin) {
            return Ok(());
        }
        let (origin, start) = (origin.ascii_serialization(), self.start.ascii_serialization());
        let message = format!("the origin {origin} is not {start}, and has not been allowed");
        Err(Error::new(ErrorKind::Url, message))
    }
}

/// A server must not choose the credentials that the client sends, so a URL's own are dropped.
pub(crate) fn resolve(base: &Url, reference: &str) -> Result<Url, Error> {
    let mut url = base.join(reference).map_err(|error| {
        // What comes before an `@` may be a password.
        let shown = reference.rsplit('@').next().unwrap_or_default();
        Error::new(ErrorKind::Url, format!("the URL `{shown}` is malformed: {error}"))
    })?;
    drop_credentials(&mut url);
    Ok(url)
}

pub(crate) fn drop_credentials(url: &mut Url) {
    // These fail only for a URL that cannot have any.
    let _ = url.set_username("");
    let _ = url.set_password(None);
}
