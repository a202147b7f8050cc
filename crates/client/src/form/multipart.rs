//! `multipart/form-data`, as a browser writes it.

use std::hash::{BuildHasher, RandomState};

use bytes::Bytes;
use relmap_core::Value;

use super::File;
use super::body::Body;
use crate::{Error, ErrorKind};

#[derive(Default)]
pub(super) struct Multipart(Vec<Part>);

struct Part {
    headers: String,
    content: Bytes,
}

impl Multipart {
    pub(super) fn text(&mut self, name: &str, text: &str) {
        self.0.push(Part { headers: disposition(name), content: text.to_owned().into() });
    }

    pub(super) fn json(&mut self, name: &str, value: &Value<'_>) {
        let headers = format!("{}\r\nContent-Type: application/json", disposition(name));
        self.0.push(Part { headers, content: value.to_text().into_owned().into() });
    }

    pub(super) fn file(&mut self, name: &str, file: &File) -> Result<(), Error> {
        let File { name: file_name, media_type, bytes } = file;
        if media_type.parse::<mime::Mime>().is_err() || media_type.contains(char::is_control) {
            let message = format!("the file `{file_name}` has no media type, but {media_type:?}");
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        let (start, file_name) = (disposition(name), quoted(file_name));
        let headers = format!("{start}; filename={file_name}\r\nContent-Type: {media_type}");
        self.0.push(Part { headers, content: bytes.clone() });
        Ok(())
    }

    pub(super) fn finish(self) -> Body {
        // Each `RandomState` has new random keys, so no content can have been made to hold it.
        let random = || RandomState::new().hash_one(());
        let boundary = format!("relmap-{:016x}{:016x}", random(), random());
        let mut bytes = Vec::new();
        for Part { headers, content } in &self.0 {
            bytes.extend_from_slice(format!("--{boundary}\r\n{headers}\r\n\r\n").as_bytes());
            bytes.extend_from_slice(content);
            bytes.extend_from_slice(b"\r\n");
        }
        bytes.extend_from_slice(format!("--{boundary}--\r\n").as_bytes());
        let media_type = format!("multipart/form-data; boundary={boundary}");
        Body { media_type, bytes: bytes.into() }
    }
}

fn disposition(name: &str) -> String {
    format!("Content-Disposition: form-data; name={}", quoted(name))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A"))
}
