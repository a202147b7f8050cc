use std::fmt;

use bytes::Bytes;
use relmap_core::__private::derived::FieldType;
use relmap_core::{Field, InputKind};
use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};

/// A file from a multipart body. As a field of a form, it makes a file input.
///
/// Its name and media type are the client's claims: check the bytes before you trust them.
#[derive(Clone, PartialEq, Eq)]
pub struct Upload {
    pub(crate) file_name: String,
    pub(crate) media_type: String,
    pub(crate) bytes: Bytes,
}

impl Upload {
    /// The name that the client gave it, without any folders. It may be empty.
    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The media type that the client gave it, in lower case and without parameters. By default,
    /// `application/octet-stream`.
    pub fn media_type(&self) -> &str {
        &self.media_type
    }

    /// The content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The content, to keep.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes.into()
    }

    /// The entries that `deserialize` expects. No JSON value is bytes, so no client can forge them.
    pub(crate) fn parts(&self) -> [(&'static str, &[u8]); 3] {
        [
            ("file_name", self.file_name.as_bytes()),
            ("media_type", self.media_type.as_bytes()),
            ("bytes", &self.bytes),
        ]
    }
}

impl fmt::Debug for Upload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Upload")
            .field("file_name", &self.file_name)
            .field("media_type", &self.media_type)
            .field("length", &self.bytes.len())
            .finish()
    }
}

impl FieldType for Upload {
    fn configure(field: Field) -> Field {
        field.with_kind(InputKind::File)
    }
}

impl<'de> Deserialize<'de> for Upload {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(UploadVisitor)
    }
}

const EXPECTED: &str = "a file, sent as multipart/form-data";

struct UploadVisitor;

impl<'de> Visitor<'de> for UploadVisitor {
    type Value = Upload;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(EXPECTED)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Upload, A::Error> {
        let mut next = || match map.next_entry::<de::IgnoredAny, Raw>()? {
            Some((_, Raw(bytes))) => Ok::<_, A::Error>(bytes),
            None => Err(de::Error::invalid_type(de::Unexpected::Map, &EXPECTED)),
        };
        let mut text = || next().map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let (file_name, media_type) = (text()?, text()?);
        Ok(Upload { file_name, media_type, bytes: next()?.into() })
    }
}

struct Raw(Vec<u8>);

impl<'de> Deserialize<'de> for Raw {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(Vec::new()))
    }
}

impl Visitor<'_> for Raw {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(EXPECTED)
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self, E> {
        Ok(Self(bytes.to_vec()))
    }
}
