//! Enums: the variant that serde will read, or why there is none.

use relmap_core::__private::shape::{Input, Union, VariantRole};

use super::path::At;
use super::{Checked, Checker, Fault};
use crate::name::Step;
use crate::parts::content_of;

impl<'a> Checker<'_, 'a> {
    pub(super) fn union(&mut self, union: &'a Union, value: Input<'a>, at: At<'_>) -> Checked {
        let Some(variant) = union.pick(value, self.definitions) else {
            self.no_variant(union, value, at);
            return Ok(());
        };
        let Some(member) = &variant.content else { return Ok(()) };
        let content = content_of(union, variant, value, self.arena);
        let outer = self.untagged_depth;
        self.untagged_depth += usize::from(union.has_untagged());
        let checked = match union.content_key(variant) {
            Some(key) => self.member(member, content, at.at(&at.step(Step::Key(key)))),
            None => self.member(member, content, at),
        };
        self.untagged_depth = outer;
        checked
    }

    fn no_variant(&mut self, union: &Union, value: Input<'_>, at: At<'_>) {
        if union.has_untagged() {
            return self.report(
                &if value == Input::Blank { Fault::REQUIRED } else { Fault::NO_VARIANT },
                at,
            );
        }
        let names: Vec<&str> = union
            .variants
            .iter()
            .filter(|variant| variant.role == VariantRole::Tagged)
            .map(|variant| variant.name)
            .collect();
        match (union.tagging.tag(), value) {
            (Some(tag), Input::Object(_) | Input::Blank) => {
                let fault = if value.get(tag).is_some() {
                    Fault::choice(names.iter())
                } else {
                    Fault::REQUIRED
                };
                self.report(&fault, at.at(&at.step(Step::Key(tag))));
            }
            (Some(_), _) => self.report(&Fault::no_object(value), at),
            (None, _) => self.report(&Fault::choice(names.iter()), at),
        }
    }
}
