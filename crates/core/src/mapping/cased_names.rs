//! Declared names in each case, worked out once.
//!
//! A declared name is a constant, so its address identifies it, and a program has only so many.
//! Their spellings are prepared as the derive prepares a name, and are kept for good.

use std::sync::OnceLock;

use super::Case;
use crate::text::{Name, StaticName};

const SLOTS: usize = 4096;
/// How many slots a name may try. Past them it is spelled anew each time.
const TRIES: usize = 16;

struct Spelling {
    declared: &'static StaticName,
    case: Case,
    spelled: &'static StaticName,
}

impl Spelling {
    #[inline(always)]
    fn is_of(&self, declared: &StaticName, case: Case) -> bool {
        std::ptr::eq(self.declared, declared) && self.case == case
    }
}

static SPELLINGS: [OnceLock<Spelling>; SLOTS] = [const { OnceLock::new() }; SLOTS];

impl Case {
    #[inline(always)]
    pub(super) fn spell(self, name: Name) -> Name {
        match name.as_static() {
            _ if name.is_one_word() => name,
            Some(declared) => self
                .known_spelling(declared)
                .map_or_else(|| self.spell_anew(declared.to_name()), StaticName::to_name),
            None => self.spell_anew(name),
        }
    }

    #[inline(always)]
    pub(super) fn known_spelling(
        self,
        declared: &'static StaticName,
    ) -> Option<&'static StaticName> {
        let start = std::ptr::from_ref(declared).addr() / align_of::<StaticName>();
        match SPELLINGS[start % SLOTS].get() {
            Some(slot) if slot.is_of(declared, self) => Some(slot.spelled),
            _ => self.find_or_prepare(declared, start),
        }
    }

    #[inline(never)]
    fn find_or_prepare(
        self,
        declared: &'static StaticName,
        start: usize,
    ) -> Option<&'static StaticName> {
        (0..TRIES).find_map(|step| {
            let slot = SPELLINGS[(start + step) % SLOTS].get_or_init(|| self.prepare(declared));
            slot.is_of(declared, self).then_some(slot.spelled)
        })
    }

    #[cold]
    fn prepare(self, declared: &'static StaticName) -> Spelling {
        let text = self.apply(declared.text);
        let spelled = if text == declared.text {
            declared
        } else {
            Box::leak(Box::new(StaticName::new(text.into_string().leak())))
        };
        Spelling { declared, case: self, spelled }
    }

    fn spell_anew(self, name: Name) -> Name {
        self.apply(&name).as_str().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_spelled_right_even_when_the_table_is_full() {
        let declare =
            |index| &*Box::leak(Box::new(StaticName::new(format!("field_no_{index}").leak())));
        let names: Vec<_> = (0..SLOTS).map(declare).collect();
        for _ in 0..2 {
            for (index, name) in names.iter().enumerate() {
                assert_eq!(*Case::Camel.spell(name.to_name()), format!("fieldNo{index}"));
                assert_eq!(*Case::Kebab.spell(name.to_name()), format!("field-no-{index}"));
            }
        }
    }
}
