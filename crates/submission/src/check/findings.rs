//! The violations of one submission.

use std::collections::HashSet;

use relmap_core::__private::shape::{Mismatch, Step};
use relmap_core::format::plain::apply;
use relmap_core::format::pointer_step;
use relmap_core::{Context, Source, Violation};

use super::fault::Fault;
use crate::name::{self, is_within};

/// A body of many bad rows must not make an answer that is larger still.
pub(crate) const MAX_VIOLATIONS: usize = 1000;

/// Each is about a field by its declared name, and any pointer goes on from that field's value.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) violations: Vec<Violation>,
    names: Option<HashSet<String>>,
}

impl Findings {
    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.violations.len() >= MAX_VIOLATIONS
    }

    pub(crate) fn add(&mut self, violation: Violation) {
        if self.is_full() {
            return;
        }
        self.names
            .get_or_insert_default()
            .insert(violation.source().name().map(ToString::to_string).unwrap_or_default());
        self.violations.push(violation);
    }

    #[cold]
    pub(crate) fn add_fault(&mut self, name: &str, fault: &Fault, context: &Context<'_>) {
        self.add(violation(name, fault, context));
    }

    /// For a value that does not fit its type. Where a constraint is broken too, that says the same
    /// in better words.
    pub(crate) fn add_misfit<'s>(
        &mut self,
        name: &str,
        inner: impl Iterator<Item = &'s Step>,
        fault: &Fault,
        context: &Context<'_>,
    ) {
        if self.names.as_ref().is_some_and(|names| names.contains(name)) {
            return;
        }
        let pointer: String = inner
            .map(|step| match step {
                Step::Key(key) => pointer_step(key),
                Step::Index(index) => format!("/{index}"),
            })
            .collect();
        let violation = violation(name, fault, context);
        self.add(if pointer.is_empty() { violation } else { violation.with_pointer(pointer) });
    }

    /// Adds what serde said of the whole body, unless something found already may be its cause.
    pub(crate) fn add_unexplained(&mut self, mismatch: &Mismatch, context: &Context<'_>) {
        let mut name = String::new();
        for step in mismatch.path() {
            match step {
                Step::Key(key) => name::Step::Key(key).append_to(&mut name),
                Step::Index(index) => name::Step::Index(*index).append_to(&mut name),
            }
        }
        if !self.explains(&name) {
            self.add_fault(&name, &Fault::of_mismatch(mismatch), context);
        }
    }

    /// Adds those of `others` that nothing found already may be the cause of.
    pub(crate) fn add_unrelated(&mut self, others: Self) {
        let is_new = |violation: &Violation| {
            !self.explains(violation.source().name().map_or("", |name| name))
        };
        let new: Vec<Violation> = others.violations.into_iter().filter(is_new).collect();
        new.into_iter().for_each(|violation| self.add(violation));
    }

    fn explains(&self, name: &str) -> bool {
        self.names.iter().flatten().any(|known| is_within(known, name) || is_within(name, known))
    }
}

fn violation(name: &str, fault: &Fault, context: &Context<'_>) -> Violation {
    let source = if name.is_empty() { Source::Request } else { Source::Field(name.into()) };
    Violation::new(source, fault.message(context)).with_code(fault.code)
}

/// A violation of a nested input's `check`, as one of the input that holds it under `outer`.
pub(super) fn within(outer: &str, violation: &Violation) -> Violation {
    let name = match violation.source() {
        _ if outer.is_empty() => return violation.clone(),
        Source::Field(inner) | Source::Relation(inner) if inner.starts_with('[') => {
            format!("{outer}{inner}")
        }
        Source::Field(inner) | Source::Relation(inner) => format!("{outer}.{inner}"),
        Source::Request => outer.to_owned(),
        _ => return violation.clone(),
    };
    let moved =
        apply(Violation::field(name, violation.message()), violation.code(), Violation::with_code);
    apply(moved, violation.pointer(), Violation::with_pointer)
}
