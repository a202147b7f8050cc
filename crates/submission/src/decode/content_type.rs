use relmap_core::__private::runner::MediaType;
use relmap_core::{Encoding, Request};

/// The encodings that every form can be sent in.
pub(super) const ENCODINGS: [Encoding; 3] =
    [Encoding::Json, Encoding::UrlEncoded, Encoding::Multipart];

/// A request's `Content-Type`, read once.
#[derive(Debug, Clone, Copy)]
pub struct ContentType<'r> {
    /// As it was sent.
    pub header: Option<&'r str>,
    /// `None` when the header is missing or malformed.
    pub media_type: Option<MediaType<'r>>,
    /// `None` also for the media type of a format.
    pub encoding: Option<Encoding>,
}

impl<'r> ContentType<'r> {
    /// That of `request`.
    #[inline]
    pub fn of(request: &'r Request) -> Self {
        let header = request.header("content-type");
        // Most clients send the type alone, exactly as it is spelled here.
        if let Some(exact) = ENCODINGS.into_iter().find(|known| header == Some(known.media_type()))
        {
            let media_type = Some(MediaType::bare(exact.media_type()));
            return Self { header, media_type, encoding: Some(exact) };
        }
        let media_type = header.and_then(MediaType::parse);
        let encoding = media_type.and_then(|sent| Encoding::from_media_type(sent.essence));
        Self { header, media_type, encoding }
    }

    /// How the body is parsed. A merge patch is JSON.
    #[inline]
    pub(super) fn syntax(&self) -> Option<Encoding> {
        let is_patch =
            || self.media_type.is_some_and(|sent| sent.is("application/merge-patch+json"));
        self.encoding.or_else(|| is_patch().then_some(Encoding::Json))
    }
}
