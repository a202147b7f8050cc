use syn::{GenericArgument, PathArguments, PathSegment, Type};

/// What the wrappers around a field's type say. They are read by name, so that the type inside
/// needs no trait impl: `Option<Uuid>` is an optional text field.
pub(super) struct Shape<'t> {
    pub(super) inner: &'t Type,
    pub(super) is_nullable: bool,
    pub(super) is_list: bool,
}

impl<'t> Shape<'t> {
    pub(super) fn of(ty: &'t Type) -> Self {
        let plain = Self { inner: ty, is_nullable: false, is_list: false };
        let Some(segment) = last_segment(ty) else { return plain };
        let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return plain };
        let Some(GenericArgument::Type(inner)) = arguments.args.first() else { return plain };
        match segment.ident.to_string().as_str() {
            "Box" => Self::of(inner),
            "Option" | "Patch" => Self { is_nullable: true, ..Self::of(inner) },
            "Vec" | "VecDeque" | "BTreeSet" | "HashSet" => {
                Self { is_nullable: false, is_list: true, ..Self::of(inner) }
            }
            _ => plain,
        }
    }

    /// The input kind of well-known types from crates that relmap does not depend on.
    pub(super) fn kind_by_name(&self) -> &'static str {
        match last_segment(self.inner).map(|segment| segment.ident.to_string()).as_deref() {
            Some("Date" | "NaiveDate") => "Date",
            Some("NaiveTime") => "Time",
            Some("NaiveDateTime") => "DatetimeLocal",
            Some("Url") => "Url",
            _ => "Text",
        }
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Path(path) => path.path.segments.last(),
        Type::Group(group) => last_segment(&group.elem),
        _ => None,
    }
}
