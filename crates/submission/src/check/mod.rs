//! The third stage: an arranged tree against the constraints of its shape, at every depth.

mod calendar;
mod fault;
mod findings;
mod objects;
mod path;
mod pattern;
mod range;
mod rules;
mod unions;

use bumpalo::Bump;
use relmap_core::__private::derived::NestedCheck;

use relmap_core::__private::shape::{
    Absence, Definition, Definitions, Input, Leaf, Member, Shape, Shapes,
};

use relmap_core::{Context, Error};

pub(crate) use self::calendar::{may_lack_seconds, with_seconds};
pub(crate) use self::fault::Fault;
pub(crate) use self::findings::Findings;
use self::findings::within;
use self::path::At;
use self::rules::{Rules, count_fault, fixed_fault, is_empty};
use crate::arrange::{Extent, stray_url};
use crate::decode::Medium;
use crate::name::Step;

/// What a walk looks for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Pass {
    /// Broken constraints, and what the `check`s of nested types find.
    Constraints,
    /// Every value that does not fit its type. serde stops at the first, and often cannot say where.
    Types,
}

/// Walks a tree. The error is a pattern that does not compile.
#[inline]
pub(crate) fn check<'a>(
    pass: Pass,
    tree: Input<'a>,
    shapes: &'a Shapes,
    medium: Medium,
    arena: &'a Bump,
    context: &Context<'_>,
    findings: &mut Findings,
) -> Result<(), Error> {
    let mut checker = Checker {
        pass,
        definitions: &shapes.definitions,
        medium,
        arena,
        context,
        findings,
        faults: Vec::new(),
        untagged_depth: 0,
    };
    let at = At { path: None, extent: Extent::of(context.request().method()) };
    match shapes.whole() {
        Some(whole) => checker.value(&whole.shape, whole, tree, at),
        None => checker.object(&shapes.top, tree, at),
    }
}

struct Checker<'c, 'a> {
    pass: Pass,
    definitions: &'a Definitions,
    medium: Medium,
    arena: &'a Bump,
    context: &'c Context<'c>,
    findings: &'c mut Findings,
    /// Those of the current value.
    faults: Vec<Fault>,
    /// How many enums with untagged variants the current value lies in.
    untagged_depth: usize,
}

type Checked = Result<(), Error>;

impl<'a> Checker<'_, 'a> {
    #[cold]
    fn report(&mut self, fault: &Fault, at: At<'_>) {
        match self.pass {
            _ if self.findings.is_full() => {}
            Pass::Constraints => self.findings.add_fault(&at.name(), fault, self.context),
            Pass::Types => self.findings.add_misfit(&at.name(), [].iter(), fault, self.context),
        }
    }

    // Without optimization, inlining only makes each level of a deep body take more stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member(&mut self, member: &'a Member, value: Input<'a>, at: At<'_>) -> Checked {
        if self.pass == Pass::Constraints {
            let field = &member.field;
            let fault =
                if field.is_required() && is_empty(field, &member.shape, value, self.definitions) {
                    Some(Fault::REQUIRED)
                } else {
                    fixed_fault(field, value)
                };
            if let Some(fault) = fault
                && !(matches!(value, Input::Blank) && self.is_tagged(&member.shape))
            {
                self.report(&fault, at);
                return Ok(());
            }
            if let Some(count) = count(value)
                && let Some(fault) = count_fault(field, count)
            {
                self.report(&fault, at);
            }
        }
        match &member.shape {
            // Most members are leaves, and this spares them a call.
            Shape::Leaf(leaf) => self.leaf(leaf, member, value, at),
            shape => self.value(shape, member, value, at),
        }
    }

    /// Whether it is an enum whose tag is the field to blame when it is left blank.
    fn is_tagged(&self, shape: &Shape) -> bool {
        matches!(self.definitions.resolve(shape), Shape::Union(union) if union.tagging.tag().is_some() && !union.has_untagged())
    }

    #[inline]
    fn absent(&mut self, member: &'a Member, at: At<'_>) -> Checked {
        let is_nullable = || matches!(self.definitions.resolve(&member.shape), Shape::Nullable(_));
        let is_missing = match self.pass {
            Pass::Constraints => member.field.is_required() && at.extent == Extent::Whole,
            Pass::Types => {
                member.absence == Absence::Missing && !is_nullable() && self.is_declared(member)
            }
        };
        if is_missing && self.medium.is_form() && self.is_tagged(&member.shape) {
            return self.value(&member.shape, member, Input::Blank, at);
        }
        let is_empty_list = self.pass == Pass::Constraints
            && at.extent == Extent::Whole
            && member.absence != Absence::Custom;
        if is_missing {
            self.report(&Fault::REQUIRED, at);
        } else if is_empty_list
            && let Some(fault) = count_fault(&member.field, 0)
            && !is_nullable()
        {
            self.report(&fault, at);
        }
        Ok(())
    }

    /// Of a field that was built by hand, nobody knows whether its type can do without it.
    fn is_declared(&self, member: &Member) -> bool {
        !matches!(&member.shape, Shape::Leaf(leaf) if leaf.trial.is_none())
    }

    fn value(
        &mut self,
        shape: &'a Shape,
        member: &'a Member,
        value: Input<'a>,
        at: At<'_>,
    ) -> Checked {
        match (shape, value) {
            (Shape::Leaf(leaf), _) => self.leaf(leaf, member, value, at),
            (Shape::Nullable(_), Input::Null) => Ok(()),
            (Shape::Nullable(inner), _) => self.value(inner, member, value, at),
            (Shape::Named(id), _) => match self.definitions.get(*id) {
                Some(definition) => self.named(definition, member, value, at),
                None => Ok(()),
            },
            (Shape::List(item), Input::List(items)) => self.items(item, member, items, at),
            (Shape::Map(item), Input::Object(pairs)) => {
                pairs.iter().try_for_each(|(key, value)| {
                    self.value(item, member, *value, at.at(&at.step(Step::Key(key))))
                })
            }
            (Shape::Object(object), _) => self.object(object, value, at),
            (Shape::Union(union), _) => self.union(union, value, at),
            (Shape::List(_) | Shape::Map(_), _) => {
                self.misshapen(value, at);
                Ok(())
            }
        }
    }

    /// A type may read more than its shape says, so this is a fault only once serde has refused.
    fn misshapen(&mut self, value: Input<'_>, at: At<'_>) {
        if self.pass == Pass::Types {
            self.report(
                &if value == Input::Blank { Fault::REQUIRED } else { Fault::no_object(value) },
                at,
            );
        }
    }

    fn items(
        &mut self,
        item: &'a Shape,
        member: &'a Member,
        items: &'a [Input<'a>],
        at: At<'_>,
    ) -> Checked {
        let at = At { extent: Extent::Whole, ..at };
        for (index, value) in items.iter().enumerate() {
            if self.findings.is_full() {
                break;
            }
            self.value(item, member, *value, at.at(&at.step(Step::Index(index))))?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf(
        &mut self,
        leaf: &'a Leaf,
        member: &'a Member,
        value: Input<'a>,
        at: At<'_>,
    ) -> Checked {
        if self.pass == Pass::Types {
            self.leaf_type(leaf, value, at);
            return Ok(());
        }
        match value {
            Input::Null | Input::Blank => {}
            Input::Text("") if self.medium.is_form() => {}
            Input::Object(_) if stray_url(&member.field, value).is_some() => {
                self.report(&Fault::STRAY_URL, at)
            }
            // Whatever list this is, each of its items must meet the constraints.
            Input::List(items) => self.leaf_items(leaf, member, items, at)?,
            _ => {
                Rules::of(member)?.check(&member.field, value, &mut self.faults);
                if !self.faults.is_empty() {
                    self.report_faults(at);
                }
            }
        }
        Ok(())
    }

    fn leaf_items(
        &mut self,
        leaf: &'a Leaf,
        member: &'a Member,
        items: &'a [Input<'a>],
        at: At<'_>,
    ) -> Checked {
        for (index, item) in items.iter().enumerate() {
            self.leaf(leaf, member, *item, at.at(&at.step(Step::Index(index))))?;
        }
        Ok(())
    }

    #[cold]
    fn report_faults(&mut self, at: At<'_>) {
        for fault in std::mem::take(&mut self.faults) {
            self.report(&fault, at);
        }
    }

    fn leaf_type(&mut self, leaf: &Leaf, value: Input<'_>, at: At<'_>) {
        if let Some(Err(mismatch)) = leaf.trial.map(|trial| trial.attempt(value))
            && !self.findings.is_full()
        {
            self.findings.add_misfit(
                &at.name(),
                mismatch.path(),
                &Fault::of_leaf(leaf, value, &mismatch),
                self.context,
            );
        }
    }

    #[inline]
    fn named(
        &mut self,
        definition: &'a Definition,
        member: &'a Member,
        value: Input<'a>,
        at: At<'_>,
    ) -> Checked {
        self.value(&definition.shape, member, value, at)?;
        if let Some(check) = &definition.hooks.check
            && self.pass == Pass::Constraints
            && let Some(check) = check.get::<NestedCheck>()
        {
            for violation in check(value, self.context) {
                self.findings.add(within(&at.name(), &violation));
            }
        }
        Ok(())
    }
}

#[inline]
fn count(value: Input<'_>) -> Option<usize> {
    match value {
        Input::List(items) => Some(items.len()),
        Input::Object(pairs) => Some(pairs.len()),
        _ => None,
    }
}
