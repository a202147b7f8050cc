//! Accessor pairs for the model's many optional properties: `x()` reads and `with_x()` sets.

/// Optional text stored as `Option<CompactString>` at `self.<path>.<getter>`.
macro_rules! text_properties {
    (@at $path:tt $($(#[$doc:meta])* $get:ident, $set:ident;)*) => {$(
        text_properties!(@one $path $(#[$doc])* $get, $set);
    )*};
    (@one [$($path:tt)*] $(#[$doc:meta])* $get:ident, $set:ident) => {
        $(#[$doc])*
        #[inline]
        pub fn $get(&self) -> Option<&str> {
            self$($path)*.$get.as_deref()
        }

        #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[must_use]
        pub fn $set(mut self, text: impl AsRef<str>) -> Self {
            self$($path)*.$get = Some(text.as_ref().into());
            self
        }
    };
    ($($rest:tt)*) => { text_properties!(@at [] $($rest)*); };
}

/// Calls a `with_` method if there is a value for it.
pub fn apply<T, V>(target: T, value: Option<V>, set: impl FnOnce(T, V) -> T) -> T {
    match value {
        Some(value) => set(target, value),
        None => target,
    }
}

/// Properties that are `Copy`.
macro_rules! properties {
    ($stored:ty => $read:ty, $convert:expr; $($(#[$doc:meta])* $get:ident, $set:ident;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $get(&self) -> $read {
            self.$get
        }

        #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[must_use]
        pub fn $set(mut self, value: $stored) -> Self {
            self.$get = $convert(value);
            self
        }
    )*};
}

/// Properties that are a `Value`, where `null` stands for none.
macro_rules! bounds {
    ($($(#[$doc:meta])* $get:ident, $set:ident;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $get(&self) -> Option<&Value<'static>> {
            self.$get.non_null()
        }

        #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[must_use]
        pub fn $set<'v>(mut self, bound: impl Into<Value<'v>>) -> Self {
            self.$get = bound.into().into_owned();
            self
        }
    )*};
}
