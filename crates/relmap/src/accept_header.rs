/// An Accept header that the `accept-header` crate parsed, for [`Request::accept`](crate::Request::accept).
///
/// relmap ranks it by its own rules, which honour `q=0` and ranges such as `application/*`.
///
/// ```
/// let theirs: accept_header::Accept = "text/html;q=0.5, application/hal+json".parse()?;
/// let request = relmap::Request::new("/").accept(relmap::Accept::from(&theirs));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Accept(String);

impl From<&accept_header::Accept> for Accept {
    fn from(accept: &accept_header::Accept) -> Self {
        let ranges = accept.types.iter().chain(&accept.wildcard).map(|range| match range.weight {
            Some(weight) => format!("{};q={weight:.3}", range.mime),
            None => range.mime.to_string(),
        });
        Self(ranges.collect::<Vec<_>>().join(", "))
    }
}

impl From<accept_header::Accept> for Accept {
    fn from(accept: accept_header::Accept) -> Self {
        Self::from(&accept)
    }
}

impl AsRef<str> for Accept {
    fn as_ref(&self) -> &str {
        &self.0
    }
}
