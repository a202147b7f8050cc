use super::Error;

macro_rules! limits {
    ($($(#[$doc:meta])* $get:ident, $set:ident = $default:expr;)*) => {
        /// Bounds on the work that one request can cause. Past one, the answer is a
        /// [`Problem`](crate::Problem) that names it.
        #[derive(Debug, Clone, PartialEq, Eq)]
        pub struct Limits {
            $($get: usize,)*
        }

        impl Limits {
            /// The defaults.
            pub const fn new() -> Self {
                Self { $($get: $default,)* }
            }

            $(
                $(#[$doc])*
                #[inline]
                pub const fn $get(&self) -> usize {
                    self.$get
                }

                #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
                #[must_use]
                pub const fn $set(mut self, limit: usize) -> Self {
                    self.$get = limit;
                    self
                }
            )*
        }
    };
}

limits! {
    /// Bytes in a request body, files aside: 2 MiB. A body may hold one value for every 8 of them.
    body_bytes, with_body_bytes = 2 << 20;
    /// Bytes in a multipart request body: 32 MiB.
    upload_bytes, with_upload_bytes = 32 << 20;
    /// Arrays and objects inside one another in a document being read: 128.
    nesting, with_nesting = 128;
    /// Rows that a request body spells with indexes, as in `lines[0].quantity`: 10,000.
    rows, with_rows = 10_000;
    /// Resources embedded inside one another: 32.
    depth, with_depth = 32;
    /// Paths in `include`: 64.
    include_paths, with_include_paths = 64;
    /// Names in one `include` path: 8.
    include_depth, with_include_depth = 8;
    /// Keys in `sort`: 8.
    sort_keys, with_sort_keys = 8;
    /// `filter` parameters that have a value: 32.
    filter_conditions, with_filter_conditions = 32;
    /// Values in one `in` filter: 100.
    filter_items, with_filter_items = 100;
    /// Resources in one buffered response, one member of a stream, or one read: 1,000,000.
    resources, with_resources = 1_000_000;
    /// Bytes in the Accept header: 8 KiB.
    accept_bytes, with_accept_bytes = 8 << 10;
}

impl Limits {
    /// A value takes some 40 bytes in memory however short its text, so their number is bounded too.
    pub(crate) fn body_values(&self) -> usize {
        (self.body_bytes / 8).max(4096)
    }

    /// Admits the `count`th resource, `depth` levels below the top.
    #[inline]
    pub(crate) fn check_resource(&self, count: usize, depth: usize) -> Result<(), Error> {
        if count > self.resources {
            return Err(Error::limit("resources", "resources", self.resources));
        }
        if depth > self.depth {
            return Err(Error::limit("levels of embedded resources", "depth", self.depth));
        }
        Ok(())
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
