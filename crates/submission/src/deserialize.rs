//! The last stage: an arranged tree to the input type.

use bumpalo::Bump;
use relmap_core::__private::shape::{Input, Mismatch, Pair, Reason, Shapes, Step};
use relmap_core::Context;
use serde::de::DeserializeOwned;

use crate::check::{Fault, Findings, with_seconds};

/// Each costs another pass, so this keeps the time linear.
const MAX_MISFITS: usize = 32;

/// What a member is that the body leaves out and the type needs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Omitted {
    /// `false` or an empty list, as a browser means it, if the type is one of those.
    Empty,
    /// A fault.
    Missing,
}

/// For a type whose members no derive has described. Only serde knows them, and it tells one thing
/// at a time: so the member that it refuses is mended or set aside, and it is asked again.
pub(crate) fn by_asking<'a, T: DeserializeOwned>(
    pairs: &[Pair<'a>],
    shapes: &Shapes,
    omitted: Omitted,
    arena: &'a Bump,
    context: &Context<'_>,
    findings: &mut Findings,
) -> Option<T> {
    let mut asking = Asking {
        pairs: pairs.to_vec(),
        offered: Vec::new(),
        blanks_dropped: 0,
        misfits: 0,
        shapes,
        omitted,
        arena,
    };
    while asking.misfits < MAX_MISFITS {
        let mismatch = match T::deserialize(Input::Object(&asking.pairs)) {
            Ok(value) => return (asking.misfits == 0).then_some(value),
            Err(mismatch) => mismatch,
        };
        let place = match mismatch.path().next() {
            Some(Step::Key(key)) => asking.pairs.iter().position(|(known, _)| known == key),
            _ => None,
        };
        match (place, mismatch.reason()) {
            (Some(place), _) => asking.refused(place, &mismatch, context, findings),
            (None, Reason::Missing(name)) if asking.offer(name) => {}
            // It may be one that was set aside.
            (None, Reason::Missing(_)) if asking.misfits > 0 => break,
            (None, Reason::Missing(name)) => {
                findings.add_misfit(name, [].iter(), &Fault::REQUIRED, context);
                break;
            }
            (None, _) => {
                findings.add_unexplained(&mismatch, context);
                break;
            }
        }
    }
    None
}

struct Asking<'s, 'a> {
    pairs: Vec<Pair<'a>>,
    /// The missing members that have been offered as unsent.
    offered: Vec<&'static str>,
    blanks_dropped: usize,
    misfits: usize,
    shapes: &'s Shapes,
    omitted: Omitted,
    arena: &'a Bump,
}

impl Asking<'_, '_> {
    /// Whether `name` is offered now, as it had not been.
    fn offer(&mut self, name: &'static str) -> bool {
        if self.omitted == Omitted::Missing || self.offered.contains(&name) {
            return false;
        }
        self.offered.push(name);
        self.pairs.push((name, Input::Unsent));
        true
    }

    fn refused(
        &mut self,
        place: usize,
        mismatch: &Mismatch,
        context: &Context<'_>,
        findings: &mut Findings,
    ) {
        let (name, value) = self.pairs[place];
        if let Some(longer) = self.with_seconds(name, value) {
            self.pairs[place].1 = Input::Text(self.arena.alloc_str(&longer));
            return;
        }
        self.pairs.remove(place);
        // Without it, a default may apply.
        if value == Input::Blank {
            self.blanks_dropped += 1;
            if self.blanks_dropped > MAX_MISFITS {
                self.pairs.retain(|(_, value)| *value != Input::Blank);
            }
            return;
        }
        self.misfits += 1;
        let fault = if self.offered.contains(&name) {
            Fault::REQUIRED
        } else {
            Fault::of_mismatch(mismatch)
        };
        findings.add_misfit(name, mismatch.path().skip(1), &fault, context);
    }

    fn with_seconds(&self, name: &str, value: Input<'_>) -> Option<String> {
        let member = self.shapes.top.members().get(self.shapes.top.find(name)?)?;
        let Input::Text(text) = value else { return None };
        with_seconds(member.field.kind(), text)
    }
}
