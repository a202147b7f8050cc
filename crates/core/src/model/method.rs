use std::fmt;

use compact_str::CompactString;

/// An HTTP method, always in upper case.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Method(CompactString);

macro_rules! constants {
    ($($method:ident)*) => {$(
        #[doc = concat!("`", stringify!($method), "`")]
        pub const $method: Self = Self(CompactString::const_new(stringify!($method)));
    )*};
}

impl Method {
    constants!(GET HEAD POST PUT PATCH DELETE);

    /// The method's name.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it only reads (RFC 9110, section 9.2.1).
    pub fn is_safe(&self) -> bool {
        matches!(self.as_str(), "GET" | "HEAD" | "OPTIONS" | "TRACE" | "QUERY")
    }
}

impl From<&str> for Method {
    #[inline]
    fn from(name: &str) -> Self {
        let mut name = CompactString::from(name);
        name.make_ascii_uppercase();
        Self(name)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
