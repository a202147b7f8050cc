//! Hrefs as other servers write them.

use relmap_uri_template::{UriTemplate, encode_reserved};

use super::Href;

/// The bytes that stand as they are anywhere in a URL.
static IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128_u8 {
        table[byte as usize] = byte.is_ascii_alphanumeric()
            || matches!(
                byte,
                b'!' | b'$' | b'&'..=b'/' | b':' | b';' | b'=' | b'?' | b'@' | b'_' | b'~'
            );
        byte += 1;
    }
    table
};

impl Href {
    /// A URL or, if its braces hold variables, a template.
    #[inline]
    pub(crate) fn read(text: &str) -> Self {
        if text.bytes().fold(true, |all, byte| all & IS_PLAIN[usize::from(byte)]) {
            return Self { text: text.into(), is_template: false };
        }
        read_template(text).unwrap_or_else(|| Self::url(text))
    }
}

fn read_template(text: &str) -> Option<Href> {
    if !text.contains('{') {
        return None;
    }
    let mut mended = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((literal, after)) = rest.split_once('{') {
        let (expression, after) = after.split_once('}')?;
        encode_reserved(literal, |piece| mended.push_str(piece));
        mend_expression(expression, &mut mended);
        rest = after;
    }
    encode_reserved(rest, |piece| mended.push_str(piece));
    UriTemplate::parse(&mended).ok()?;
    Some(Href::from_encoded(mended.as_str().into()))
}

/// RFC 6570 wants the punctuation in `{user-id}`, `{?page[size]}` and `{?$top}` percent-encoded.
fn mend_expression(expression: &str, mended: &mut String) {
    mended.push('{');
    for character in expression.chars() {
        match character {
            '-' => mended.push_str("%2D"),
            '[' => mended.push_str("%5B"),
            ']' => mended.push_str("%5D"),
            '$' => mended.push_str("%24"),
            other => mended.push(other),
        }
    }
    mended.push('}');
}
