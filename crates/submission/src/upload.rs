use std::fmt;

use relmap_core::__private::derived::{Known, Scalar, Site};
use relmap_core::__private::shape::{Leaf, LeafKind, Shape, Trial};
use relmap_core::InputKind;
use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};

/// A file from a multipart body. As a field of a form, it makes a file input.
///
/// Its name and media type are the client's claims: check the bytes before you trust them.
#[derive(Clone, PartialEq, Eq)]
pub struct Upload {
    file_name: String,
    media_type: String,
    bytes: Vec<u8>,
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
        self.bytes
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

impl Known<Scalar> for Upload {
    fn describe(site: &mut Site<'_>) -> Shape {
        *site.field = site.field.clone().with_kind(InputKind::File);
        Shape::Leaf(Leaf { trial: Some(Trial::of::<Self>()), ..Leaf::new(LeafKind::File) })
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
        Ok(Upload { file_name, media_type, bytes: next()? })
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
