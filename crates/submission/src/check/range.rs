//! `min`, `max` and `step`, on numbers, dates and times.

use std::cmp::Ordering;

use relmap_core::__private::shape::Input;
use relmap_core::{Field, InputKind, Value};

use super::calendar;
use super::fault::Fault;

/// A field's bounds, as numbers.
#[derive(Debug)]
pub(super) struct Range {
    kind: InputKind,
    min: Option<Amount>,
    max: Option<Amount>,
    step: Option<Amount>,
    /// What steps count from.
    start: Amount,
    /// What to ask for when the value is no number, if it must be one.
    advice: Option<&'static str>,
}

/// Integers stay exact.
#[derive(Debug, Clone, Copy)]
enum Amount {
    Integer(i128),
    Float(f64),
}

impl Range {
    /// `None` when the field has nothing of this kind to check.
    pub(super) fn of(field: &Field) -> Option<Self> {
        let kind = field.kind();
        let amount = |value: Option<&Value<'_>>| Amount::of(Input::Text(&value?.to_text()), kind);
        let (min, max) = (amount(field.min()), amount(field.max()));
        let step = field
            .step()
            .and_then(|step| Amount::of(Input::Text(&step.to_text()), InputKind::Number));
        let is_number = kind.is_numeric() || min.is_some() || max.is_some();
        let advice = calendar::example(kind).or(is_number.then_some("Enter a number."));
        let start = min.or(amount(field.value())).unwrap_or(Amount::Integer(0));
        (advice.is_some() || step.is_some()).then_some(Self { kind, min, max, step, start, advice })
    }

    #[inline]
    pub(super) fn check(&self, field: &Field, value: Input<'_>, faults: &mut Vec<Fault>) {
        let Some(amount) = Amount::of(value, self.kind) else {
            return faults.extend(self.advice.map(|advice| Fault::plain("type", advice)));
        };
        let is_time = || calendar::example(self.kind).is_some();
        if let (Some(min), Some(bound)) = (self.min, field.min())
            && amount.compare(min, value, bound) == Ordering::Less
        {
            faults.push(Fault::new(
                "min",
                if is_time() { "Enter {} or later." } else { "Enter {} or more." },
                bound.to_text(),
            ));
        }
        if let (Some(max), Some(bound)) = (self.max, field.max())
            && amount.compare(max, value, bound) == Ordering::Greater
        {
            faults.push(Fault::new(
                "max",
                if is_time() { "Enter {} or earlier." } else { "Enter {} or less." },
                bound.to_text(),
            ));
        }
        if let (Some(step), Some(size)) = (self.step, field.step())
            && !amount.is_on_step(self.start, step)
        {
            faults.push(match (step, self.start) {
                (Amount::Integer(1), Amount::Integer(_)) if !is_time() => {
                    Fault::plain("step", "Enter a whole number.")
                }
                _ => Fault::new("step", "Enter a value in steps of {}.", size.to_text()),
            });
        }
    }
}

impl Amount {
    #[inline]
    fn of(value: Input<'_>, kind: InputKind) -> Option<Self> {
        if calendar::example(kind).is_some() {
            return calendar::number(kind, &value.to_text()).map(Self::Float);
        }
        match value.to_number() {
            Input::Unsigned(integer) => Some(Self::Integer(integer.into())),
            Input::Negative(integer) => Some(Self::Integer(integer.into())),
            Input::Float(float) => Some(Self::Float(float)),
            Input::Digits(digits) => {
                digits.parse().map(Self::Integer).or_else(|_| digits.parse().map(Self::Float)).ok()
            }
            _ => None,
        }
    }

    fn to_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Float(float) => float,
        }
    }

    /// `own` and `other` are the two as written, whose digits decide where floats are equal.
    #[inline]
    fn compare(self, bound: Self, own: Input<'_>, other: &Value<'_>) -> Ordering {
        if let (Self::Integer(own), Self::Integer(bound)) = (self, bound) {
            return own.cmp(&bound);
        }
        match (self.to_f64().partial_cmp(&bound.to_f64()).unwrap_or(Ordering::Equal), own) {
            (Ordering::Equal, Input::Text(digits)) => {
                compare_digits(digits, &other.to_text()).unwrap_or(Ordering::Equal)
            }
            (order, _) => order,
        }
    }

    #[inline]
    fn is_on_step(self, start: Self, step: Self) -> bool {
        match (self, start, step) {
            (Self::Integer(_), Self::Integer(_), Self::Integer(1)) => true,
            (Self::Integer(own), Self::Integer(start), Self::Integer(step)) => own
                .checked_sub(start)
                .and_then(|distance| distance.checked_rem(step))
                .is_none_or(|rest| rest == 0),
            _ => {
                let steps = (self.to_f64() - start.to_f64()) / step.to_f64();
                // Decimal steps such as 0.01 are not exact in binary.
                !steps.is_finite()
                    || (steps - steps.round()).abs()
                        <= 1e-9_f64.max(steps.abs() * 8.0 * f64::EPSILON)
            }
        }
    }
}

/// Of two plain decimals that are nearly equal, and so have one sign.
fn compare_digits(one: &str, other: &str) -> Option<Ordering> {
    fn magnitude(number: &str) -> Option<(usize, &str, &str)> {
        let digits = number.trim().trim_start_matches(['+', '-']);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()).then_some((
            whole.len(),
            whole,
            fraction,
        ))
    }
    let order = magnitude(one)?.cmp(&magnitude(other)?);
    Some(if one.trim_start().starts_with('-') { order.reverse() } else { order })
}
