//! The way from a request to a value, or to a refusal.

use std::any::Any;

use relmap_core::__private::runner::{Edit, relation_stem, with_edit};
use relmap_core::__private::shape::{Input, Shapes};
use relmap_core::format::plain::apply;
use relmap_core::format::{Entry, reserved};
use relmap_core::{Form, Problem, ToForm, Violation};
use serde::de::DeserializeOwned;

use crate::arrange::{Extent, FormOf, Places, Purpose, Spellings, arrange};
use crate::check::{Findings, Pass, check};
use crate::decode::{self, Decoded, Storage, malformed, requested_edit};
use crate::deserialize::{Omitted, by_asking};
use crate::environment::Environment;
use crate::name::and_holders;
use crate::refill::refilled;
use crate::refusal::{Refusal, empty_problem, field_name};
use crate::submission::Rejection;
use crate::{identity, plan};

/// Reads and checks a body, or for a GET the query. Also gives the id that it claims.
pub fn submit<T: DeserializeOwned + 'static, F: ToForm + 'static>(
    bytes: &[u8],
    environment: &Environment<'_>,
) -> Result<(T, Option<Box<Entry>>), Problem> {
    let context = environment.context;
    let (shapes, storage) = (plan::shapes::<T, F>(context), Storage::for_body(bytes.len()));
    let request = Received::decode(bytes, &shapes, F::to_form, &storage, environment)?;
    if let Some(body) = request.decoded.envelope {
        identity::check(body, &F::to_form(context), &shapes, context)?;
    }
    if let Some(edit) = request.edit() {
        return Err(request.edited(edit));
    }

    let tree = request.arrange(Purpose::Submitting, None)?;
    let mut findings = Findings::default();
    request.check(Pass::Constraints, tree, &mut findings)?;
    let value: Option<T> = request.deserialize(tree, &mut findings)?;
    // The application's own checks say nothing of whether a target exists.
    let found_by_form = findings.violations.len();
    if let Some(input) = value.as_ref().and_then(|value| (value as &dyn Any).downcast_ref::<F>()) {
        input.check(context).into_iter().for_each(|violation| findings.add(violation));
    }
    match value {
        Some(value) if findings.violations.is_empty() => {
            Ok((value, request.decoded.envelope.and_then(|body| body.id.clone()).map(Box::new)))
        }
        _ => Err(request.refuse_for(findings, found_by_form)),
    }
}

/// Refuses a request that [`submit`] accepted.
pub fn reject<T: DeserializeOwned + 'static, F: ToForm + 'static>(
    bytes: &[u8],
    environment: &Environment<'_>,
    rejection: Rejection,
) -> Problem {
    let (shapes, storage) =
        (plan::shapes::<T, F>(environment.context), Storage::for_body(bytes.len()));
    let request = match Received::decode(bytes, &shapes, F::to_form, &storage, environment) {
        Ok(request) => request,
        Err(problem) => return problem,
    };
    match rejection {
        Rejection::Violations(violations) => request.refuse(violations),
        Rejection::UnknownTarget(violation) => {
            let status = request.decoded.envelope.map_or(422, |body| body.unknown_target_status);
            request.refuse(vec![violation]).with_status(status)
        }
    }
}

/// A decoded request, with what the later stages need.
struct Received<'r, 'a> {
    decoded: Decoded<'a>,
    shapes: &'a Shapes,
    form: FormOf,
    storage: &'a Storage,
    environment: &'r Environment<'r>,
}

impl<'r: 'a, 'a> Received<'r, 'a> {
    #[inline(always)]
    fn decode(
        bytes: &'a [u8],
        shapes: &'a Shapes,
        form: FormOf,
        storage: &'a Storage,
        environment: &'r Environment<'r>,
    ) -> Result<Self, Problem> {
        Ok(Self {
            decoded: decode::read(bytes, shapes, storage, environment)?,
            shapes,
            form,
            storage,
            environment,
        })
    }

    #[inline(always)]
    fn arrange(
        &self,
        purpose: Purpose,
        places: Option<&mut Places<'a>>,
    ) -> Result<Input<'a>, Problem> {
        arrange(
            &self.decoded,
            self.shapes,
            self.form,
            purpose,
            places,
            &self.storage.arena,
            self.environment,
        )
        .map_err(malformed)
    }

    #[inline(always)]
    fn check(&self, pass: Pass, tree: Input<'a>, findings: &mut Findings) -> Result<(), Problem> {
        Ok(check(
            pass,
            tree,
            self.shapes,
            self.decoded.medium,
            &self.storage.arena,
            self.environment.context,
            findings,
        )?)
    }

    /// `None` when there are findings that say why.
    #[inline]
    fn deserialize<T: DeserializeOwned>(
        &self,
        tree: Input<'a>,
        findings: &mut Findings,
    ) -> Result<Option<T>, Problem> {
        let mismatch = match T::deserialize(tree) {
            Ok(value) => return Ok(Some(value)),
            Err(mismatch) => mismatch,
        };
        let context = self.environment.context;
        if let Input::Object(pairs) = tree
            && !self.shapes.is_complete
        {
            let mut asked = Findings::default();
            if let Some(value) = by_asking(
                pairs,
                self.shapes,
                self.omitted(),
                &self.storage.arena,
                context,
                &mut asked,
            ) {
                return Ok(Some(value));
            }
            self.check(Pass::Types, tree, findings)?;
            findings.add_unrelated(asked);
            return Ok(None);
        }
        self.check(Pass::Types, tree, findings)?;
        findings.add_unexplained(&mismatch, context);
        Ok(None)
    }

    /// A form publishes its checkboxes and lists as optional.
    fn omitted(&self) -> Omitted {
        let has_form = self.decoded.medium.is_form()
            || self.shapes.top.members().iter().any(|member| member.is_published);
        let is_whole = Extent::of(self.environment.context.request().method()) == Extent::Whole;
        if has_form && is_whole { Omitted::Empty } else { Omitted::Missing }
    }

    /// A button of such a name may be the application's own, unless it names a field.
    #[inline]
    fn edit(&self) -> Option<Edit> {
        if !self.decoded.medium.is_form() {
            return None;
        }
        let edit = requested_edit(&self.decoded)?;
        let (Edit::Add { group: name, .. } | Edit::Remove(name)) = &edit;
        let spellings = Spellings::new(self.shapes, self.environment.context);
        let is_field = and_holders(name).any(|holder| spellings.knows(holder));
        is_field.then_some(edit)
    }

    /// The form again, with a row more or less. It is a problem so that the handler does not run.
    #[cold]
    fn edited(&self, edit: Edit) -> Problem {
        let tree = match self.arrange(Purpose::Editing, None) {
            Ok(tree) => tree,
            Err(problem) => return problem,
        };
        let problem = empty_problem(self.decoded.medium)
            .with_code(reserved::EDITED)
            .with_message("The form has not been submitted yet.");
        apply(problem, self.refilled(tree).map(|form| with_edit(form, edit)), Problem::with_form)
    }

    /// The first `found_by_form` of the findings are those of the form's constraints and types.
    #[cold]
    fn refuse_for(&self, findings: Findings, found_by_form: usize) -> Problem {
        let (own, context) = (&findings.violations[..found_by_form], self.environment.context);
        let status = self
            .decoded
            .envelope
            .filter(|body| identity::links_unknown_target(body, own, self.shapes, context))
            .map(|body| body.unknown_target_status);
        let note = findings.is_full().then_some("Only the first faults are listed.");
        let problem = apply(self.refuse(findings.violations), status, Problem::with_status);
        apply(problem, note, Problem::with_message)
    }

    #[cold]
    fn refuse(&self, violations: Vec<Violation>) -> Problem {
        let relations = self
            .shapes
            .top
            .members()
            .iter()
            .filter(|member| relation_stem(&member.field).is_some())
            .map(|member| member.name());
        let mut places =
            Places::of(violations.iter().filter_map(field_name).chain(relations), self.decoded);
        let tree = match self.arrange(Purpose::Submitting, Some(&mut places)) {
            Ok(tree) => tree,
            Err(problem) => return problem,
        };
        let refusal = Refusal {
            decoded: &self.decoded,
            shapes: self.shapes,
            places: &places,
            context: self.environment.context,
        };
        let problem =
            apply(empty_problem(self.decoded.medium), self.refilled(tree), Problem::with_form);
        violations
            .into_iter()
            .map(|violation| refusal.place(violation))
            .fold(problem, Problem::with_violation)
    }

    fn refilled(&self, tree: Input<'a>) -> Option<Form> {
        let context = self.environment.context;
        refilled(
            (self.form)(context),
            tree,
            self.shapes,
            self.decoded.medium,
            context.request(),
            &self.storage.arena,
        )
    }
}
