//! What other servers' forms say, and ours have no need to.

use compact_str::CompactString;

use super::{Encoding, Form};
use crate::model::{Kept, KeptSlot, Rel};
use crate::value::Value;

#[derive(Debug, Clone, PartialEq, Default)]
pub(super) struct Foreign {
    rel: Option<Rel>,
    pub(super) media_type: Option<CompactString>,
    json_part: Option<CompactString>,
    json_template: Value<'static>,
}

impl Form {
    fn change_foreign(&mut self) -> &mut Foreign {
        self.kept.forget_spellings();
        self.foreign.get_or_insert_default()
    }

    /// Its rel, if it has one apart from its name.
    pub fn rel(&self) -> Option<&Rel> {
        self.foreign.as_ref()?.rel.as_ref()
    }

    /// Sets [`rel`](Self::rel).
    #[must_use]
    pub fn with_rel(mut self, rel: impl Into<Rel>) -> Self {
        self.change_foreign().rel = Some(rel.into());
        self
    }

    /// The `Content-Type` of its body. Unless set, that of its [`encoding`](Self::encoding).
    pub fn media_type(&self) -> &str {
        self.own_media_type().unwrap_or_else(|| self.encoding().media_type())
    }

    pub(super) fn own_media_type(&self) -> Option<&str> {
        self.foreign.as_ref()?.media_type.as_deref()
    }

    /// Sets [`media_type`](Self::media_type), and the [`encoding`](Self::encoding) that goes with it.
    #[must_use]
    pub fn with_media_type(self, media_type: &str) -> Self {
        let encoding = Encoding::of_any(media_type);
        let mut form = self.with_encoding(encoding);
        if media_type != encoding.media_type() || encoding == Encoding::Raw {
            form.change_foreign().media_type = Some(media_type.into());
        }
        form
    }

    /// For a multipart body whose values are not each a part: the name of the part that holds them
    /// all as JSON.
    pub fn json_part(&self) -> Option<&str> {
        self.foreign.as_ref()?.json_part.as_deref()
    }

    /// Sets [`json_part`](Self::json_part).
    #[must_use]
    pub fn with_json_part(mut self, name: &str) -> Self {
        self.change_foreign().json_part = Some(name.into());
        self
    }

    /// The JSON that a body starts from. A field's name, such as `address.city`, is then a path into
    /// it, and whatever the client does not set goes back unchanged.
    pub fn json_template(&self) -> Option<&Value<'static>> {
        self.foreign.as_ref()?.json_template.non_null()
    }

    /// Sets [`json_template`](Self::json_template).
    #[must_use]
    pub fn with_json_template(mut self, template: Value<'_>) -> Self {
        self.change_foreign().json_template = template.into_owned();
        self
    }

    /// What the document that it was read from had beyond this.
    #[inline]
    pub fn kept(&self) -> Option<&Kept> {
        self.kept.get()
    }

    /// Sets [`kept`](Self::kept). Do this last: a later change drops the spellings.
    #[must_use]
    pub fn with_kept(mut self, kept: Kept) -> Self {
        self.kept = KeptSlot::new(kept);
        self
    }
}
