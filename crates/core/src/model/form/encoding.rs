/// How a form's values are sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// `application/json`
    Json,
    /// `application/x-www-form-urlencoded`
    UrlEncoded,
    /// `multipart/form-data`
    Multipart,
    /// Any other [media type](crate::Form::media_type), such as an image's. The client supplies the
    /// body as it is. Only a form that was read has this.
    Raw,
}

impl Encoding {
    /// The media type.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::UrlEncoded => "application/x-www-form-urlencoded",
            Self::Multipart => "multipart/form-data",
            Self::Raw => "application/octet-stream",
        }
    }

    /// The encoding with this media type, whatever its letter case and parameters.
    pub fn from_media_type(media_type: &str) -> Option<Self> {
        let essence = media_type.split(';').next()?.trim();
        let all = [Self::Json, Self::UrlEncoded, Self::Multipart];
        all.into_iter().find(|encoding| encoding.media_type().eq_ignore_ascii_case(essence))
    }

    /// How a body of any media type is written: `application/merge-patch+json` is JSON too.
    pub(super) fn of_any(media_type: &str) -> Self {
        let essence = media_type.split(';').next().unwrap_or_default().trim();
        let is_json = essence.to_ascii_lowercase().ends_with("+json");
        Self::from_media_type(essence).unwrap_or(if is_json { Self::Json } else { Self::Raw })
    }
}
