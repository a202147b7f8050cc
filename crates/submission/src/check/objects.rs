//! Structs and tuples: each member, and what is left over.

use relmap_core::__private::shape::{Input, Member, Object, Pair, Unknown};

use super::path::At;
use super::{Checked, Checker, Fault, Pass};
use crate::name::Step;
use crate::parts::flattened_parts;

impl<'a> Checker<'_, 'a> {
    pub(super) fn object(&mut self, object: &'a Object, value: Input<'a>, at: At<'_>) -> Checked {
        let pairs = match value {
            Input::Object(pairs) if !object.is_positional => pairs,
            Input::List(items) if object.is_positional && items.len() == object.members().len() => {
                let mut places = object.members().iter().zip(items).enumerate();
                return places.try_for_each(|(index, (member, item))| {
                    self.member(member, *item, at.at(&at.step(Step::Index(index))))
                });
            }
            // serde would read a struct from it by position, past the constraints.
            Input::List(_) | Input::Object(_) => {
                let expected = if object.is_positional {
                    format!("a list of {}", object.members().len())
                } else {
                    "an object".into()
                };
                self.report(&Fault::new("type", "Expected {}.", expected), at);
                return Ok(());
            }
            _ => {
                self.misshapen(value, at);
                return Ok(());
            }
        };
        // Arranging put the members in their order, and all else after them. Only where serde picks
        // another variant than the one that was arranged for must they be looked for.
        let mut rest = pairs;
        for member in object.members().iter().filter(|member| !member.is_flattened) {
            let path = at.step(Step::Key(member.name()));
            match rest {
                [(key, value), after @ ..] if std::ptr::eq(*key, member.name()) => {
                    rest = after;
                    self.member(member, *value, at.at(&path))?;
                }
                _ => match self.misplaced(member, rest) {
                    Some(value) => self.member(member, value, at.at(&path))?,
                    None => self.absent(member, at.at(&path))?,
                },
            }
        }
        if rest.is_empty() && !object.has_flattened() {
            Ok(())
        } else {
            self.others(object, pairs, rest, at)
        }
    }

    fn others(
        &mut self,
        object: &'a Object,
        pairs: &'a [Pair<'a>],
        rest: &'a [Pair<'a>],
        at: At<'_>,
    ) -> Checked {
        for (member, part) in flattened_parts(object, pairs, self.definitions, self.arena) {
            self.value(&member.shape, member, part, at)?;
        }
        let before = &pairs[..pairs.len() - rest.len()];
        if self.pass == Pass::Types {
            return Ok(());
        }
        for (key, _) in rest {
            match object.find(key).map(|place| object.members()[place].name()) {
                Some(name) if before.iter().any(|(known, _)| *known == name) => {
                    self.report(&Fault::TWICE, at.at(&at.step(Step::Key(name))))
                }
                None if object.unknown == Unknown::Refused => {
                    self.report(&Fault::UNKNOWN, at.at(&at.step(Step::Key(key))))
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn misplaced(&self, member: &Member, rest: &[Pair<'a>]) -> Option<Input<'a>> {
        if self.untagged_depth == 0 {
            return None;
        }
        rest.iter()
            .rfind(|(key, _)| *key == member.name() || member.aliases.contains(key))
            .map(|(_, value)| *value)
    }
}
