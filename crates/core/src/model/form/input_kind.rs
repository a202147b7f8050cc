macro_rules! input_kinds {
    ($($kind:ident = $name:literal,)*) => {
        /// The control that a field is entered with: HTML's input types, `select` and `textarea`.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum InputKind {
            $(#[doc = concat!("`", $name, "`")] $kind,)*
        }

        impl InputKind {
            /// The name that HTML gives it.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }

            /// The kind that HTML calls `name`.
            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$kind),)*
                    _ => None,
                }
            }
        }
    };
}

input_kinds! {
    Checkbox = "checkbox",
    Color = "color",
    Date = "date",
    DatetimeLocal = "datetime-local",
    Email = "email",
    File = "file",
    Hidden = "hidden",
    Month = "month",
    Number = "number",
    Password = "password",
    Radio = "radio",
    Range = "range",
    Search = "search",
    Select = "select",
    Tel = "tel",
    Text = "text",
    Textarea = "textarea",
    Time = "time",
    Url = "url",
    Week = "week",
}

impl InputKind {
    /// Whether its values are numbers.
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Range)
    }
}
