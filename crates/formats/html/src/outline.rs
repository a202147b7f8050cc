//! Questions about a form's outline.

use std::collections::HashSet;

use relmap_core::format::{Group, GroupKind, Part};
use relmap_core::{Field, Form};

use crate::text;

/// The group that holds a part.
#[derive(Clone, Copy)]
pub(crate) struct Holder<'h> {
    pub(crate) name: &'h str,
    pub(crate) label: &'h str,
}

impl Holder<'_> {
    /// A field's own label, or else words for the last step of its name.
    pub(crate) fn label_of(self, field: &Field) -> String {
        let own =
            field.name().strip_prefix(self.name).unwrap_or(field.name()).trim_start_matches('.');
        if own.is_empty() && field.label().is_none() {
            self.label.into()
        } else {
            text::label_or(field.label(), own)
        }
    }
}

/// The name of what a variant holds, which its radio button is the heading of.
pub(crate) fn content_name<'v>(variant: &'v Group, union: &'v str) -> &'v str {
    variant.parts().next().map_or(union, |part| part.field().name())
}

/// Whether two variants have an input of one name. A browser sends the hidden ones too.
pub(crate) fn shares_names(union: &Group) -> bool {
    let mut seen = HashSet::new();
    union.parts().skip(1).any(|variant| {
        let mut own = HashSet::new();
        each_field(variant, &mut |field| {
            own.insert(field.name().as_str());
        });
        own.into_iter().any(|name| !seen.insert(name))
    })
}

fn each_field<'p>(part: &'p Part, visit: &mut impl FnMut(&'p Field)) {
    match part {
        Part::Group(group) => group.parts().for_each(|inner| each_field(inner, visit)),
        other => visit(other.field()),
    }
}

/// Whether a form has variants. A browser would refuse to send it for an input that it hides.
pub(crate) fn has_variants(form: &Form) -> bool {
    fn is_or_has_union(part: &Part) -> bool {
        matches!(part, Part::Group(group) if group.kind() == GroupKind::Union || group.parts().any(is_or_has_union))
    }
    form.outline().is_some_and(|mut parts| parts.any(is_or_has_union))
}

/// Words for the field or group called `name`, after those of the groups that hold it.
pub(crate) fn full_label(form: &Form, name: &str) -> Option<String> {
    let Some(parts) = form.outline() else {
        return form.field(name).map(|field| text::label_or(field.label(), name));
    };
    find_label(parts.collect(), name, Holder { name: "", label: "" })
}

fn find_label(parts: Vec<&Part>, name: &str, holder: Holder<'_>) -> Option<String> {
    for (number, part) in
        (1..).zip(parts).filter(|(_, part)| name.starts_with(part.field().name().as_str()))
    {
        let field = part.field();
        let label = match part {
            Part::Group(row) if row.kind() == GroupKind::Row && field.label().is_none() => {
                format!("{} {number}", holder.label)
            }
            _ if field.name() == holder.name => holder.label.to_owned(),
            _ if holder.label.is_empty() => holder.label_of(field),
            _ => format!("{} › {}", holder.label, holder.label_of(field)),
        };
        if field.name() == name {
            return Some(label);
        }
        if let Part::Group(group) = part
            && let Some(found) =
                find_label(shown_parts(group), name, Holder { name: field.name(), label: &label })
        {
            return Some(found);
        }
    }
    None
}

/// Of an enum's parts, only the field that picks a variant and the one that is picked.
fn shown_parts(group: &Group) -> Vec<&Part> {
    let mut parts = group.parts();
    if group.kind() != GroupKind::Union {
        return parts.collect();
    }
    let Some(picker) = parts.next() else { return Vec::new() };
    let picked =
        picker.field().marked_choices().zip(parts).filter(|((_, is_picked), _)| *is_picked);
    [picker].into_iter().chain(picked.map(|(_, variant)| variant)).collect()
}
