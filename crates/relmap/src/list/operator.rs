//! The operators, as a query and a form spell them.

macro_rules! operators {
    ($($operator:ident = $name:literal, $label:literal;)*) => {
        /// What stands in the second brackets of `filter[field][op]`.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Operator {
            $(#[doc = $name] $operator,)*
        }

        impl Operator {
            pub(super) fn name(self) -> &'static str {
                match self {
                    $(Self::$operator => $name,)*
                }
            }

            /// Words for people, which follow the column's name.
            pub(super) fn label(self) -> &'static str {
                match self {
                    $(Self::$operator => $label,)*
                }
            }
        }
    };
}

operators! {
    Eq = "eq", "is";
    Ne = "ne", "is not";
    Lt = "lt", "is less than";
    Lte = "lte", "is at most";
    Gt = "gt", "is more than";
    Gte = "gte", "is at least";
    In = "in", "is one of";
    Contains = "contains", "contains";
    Null = "null", "is missing";
}
