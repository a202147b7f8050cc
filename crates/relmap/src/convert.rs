//! From a document that was read to another format.

use relmap_core::{Document, Error, format};

use crate::{Reading, Runner};

impl Runner {
    /// Readies a document that was [read](Self::read) for [writing](Self::write) in the format with
    /// this name or media type.
    ///
    /// A name that the format cannot write is renamed, `type` to `x_type`. The warnings tell of
    /// that, and of the unknown members that only the document's own format would write again.
    ///
    /// # Errors
    /// When there is no such format.
    pub fn adapt(&self, document: Document<'static>, format: &str) -> Result<Reading, Error> {
        let (document, warnings) = format::adapt(document, &*self.find(format)?.format);
        Ok(Reading { document, warnings })
    }
}
