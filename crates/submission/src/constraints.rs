//! A field's published constraints, enforced as HTML defines them.

use std::cmp::Ordering;
use std::sync::LazyLock;

use regex::Regex;
use relmap_core::__private::runner::parse_bool;
use relmap_core::format::plain::anchored;
use relmap_core::{Choice, Context, Error, Field, InputKind, Method, Number, Value};

use crate::binding::Slot;
use crate::{Upload, calendar};

/// A code, and a message in which `{}` stands for the detail.
pub(crate) struct Fault(pub(crate) &'static str, pub(crate) &'static str, pub(crate) String);

impl Fault {
    pub(crate) const REQUIRED: Self = Self("required", "This field is required.", String::new());

    /// The detail goes in after translation, so that one translation serves every limit.
    pub(crate) fn message(&self, context: &Context<'_>) -> String {
        if self.1.contains("{}") {
            context.translate(self.1).replacen("{}", &self.2, 1)
        } else {
            self.1.to_owned()
        }
    }
}

pub(crate) fn is_text(kind: InputKind) -> bool {
    use InputKind::*;
    matches!(kind, Text | Textarea | Search | Tel | Password | Hidden)
}

/// Each constraint that `slot` breaks, with the first item of a list that does. The error is a pattern that does not compile.
pub(crate) fn check(
    field: &Field,
    slot: Option<&Slot>,
    method: &Method,
) -> Result<Vec<(Fault, Option<usize>)>, Error> {
    let values = match slot {
        None if *method == Method::PATCH => return Ok(Vec::new()),
        Some(Slot::Files(files)) => {
            return Ok(files
                .iter()
                .find_map(|file| file_fault(field, file))
                .map(|fault| (fault, None))
                .into_iter()
                .collect());
        }
        Some(Slot::Value(value)) => value.as_list(),
        _ => &[],
    };
    let is_unticked = |value: &Value<'_>| {
        field.kind() == InputKind::Checkbox
            && field.choices().is_none()
            && parse_bool(&value.to_text()) == Some(false)
    };
    if field.is_required()
        && values.iter().all(|value| value.as_str() == Some("") || is_unticked(value))
    {
        return Ok(vec![(Fault::REQUIRED, None)]);
    }
    let pattern = field
        .pattern()
        .map(|pattern| {
            compile(pattern).map_err(|error| {
                Error::new(format!("the pattern of the field `{}`: {error}", field.name()))
            })
        })
        .transpose()?;
    let mut faults: Vec<(Fault, Option<usize>)> = Vec::new();
    for (index, value) in values.iter().enumerate().filter(|(_, value)| !value.is_null()) {
        for fault in value_faults(field, value, pattern.as_ref()) {
            if faults.iter().all(|(known, _)| known.0 != fault.0) {
                faults.push((
                    fault,
                    matches!(slot, Some(Slot::Value(Value::Array(_)))).then_some(index),
                ));
            }
        }
    }
    Ok(faults)
}

/// In a browser `\d` and `\w` are ASCII, and here they would take any script's digits and letters.
fn compile(pattern: &str) -> Result<Regex, regex::Error> {
    let ascii = |part: &str| {
        part.replace(r"\d", "[0-9]")
            .replace(r"\D", "[^0-9]")
            .replace(r"\w", "[0-9A-Za-z_]")
            .replace(r"\W", "[^0-9A-Za-z_]")
    };
    let pattern = pattern.split(r"\\").map(ascii).collect::<Vec<_>>().join(r"\\");
    // Alone first, since `a)|(b` is well-formed only inside the anchors, and would escape them.
    Regex::new(&pattern).and_then(|_| Regex::new(&anchored(&pattern)))
}

/// For the kinds that have a syntax of their own. Each is compiled once, on first use.
fn syntax_fault(kind: InputKind, text: &str) -> Option<Fault> {
    type Syntax = LazyLock<Result<Regex, regex::Error>>;
    static EMAIL: Syntax = LazyLock::new(|| {
        compile(
            r"[\w.!#$%&'*+/=?^`{|}~-]+@[0-9A-Za-z]([0-9A-Za-z-]*[0-9A-Za-z])?(\.[0-9A-Za-z]([0-9A-Za-z-]*[0-9A-Za-z])?)*",
        )
    });
    static URL: Syntax = LazyLock::new(|| compile(r"[A-Za-z][0-9A-Za-z+.-]*:\S+"));
    static COLOR: Syntax = LazyLock::new(|| compile(r"#[0-9A-Fa-f]{6}"));
    let (syntax, message) = match kind {
        InputKind::Email => (&EMAIL, "Enter an email address."),
        InputKind::Url => (&URL, "Enter a full URL."),
        InputKind::Color => (&COLOR, "Enter a colour such as #1a2b3c."),
        _ => return None,
    };
    let fits = syntax.as_ref().is_ok_and(|regex| regex.is_match(text));
    (!fits).then(|| Fault("type", message, String::new()))
}

fn value_faults(field: &Field, value: &Value<'_>, pattern: Option<&Regex>) -> Vec<Fault> {
    if let Some(choices) = field.choices() {
        return Vec::from_iter(
            choices.iter().all(|choice| !choice.matches(value)).then(|| choice_fault(choices)),
        );
    }
    let text = value.to_text();
    if let Some(fault) = syntax_fault(field.kind(), &text) {
        return vec![fault];
    }
    let length = text.chars().count();
    let faults = [
        field
            .min_length()
            .filter(|min| length < *min)
            .map(|min| Fault("min_length", "Use at least {} characters.", min.to_string())),
        field
            .max_length()
            .filter(|max| length > *max)
            .map(|max| Fault("max_length", "Use at most {} characters.", max.to_string())),
        pattern
            .filter(|pattern| !pattern.is_match(&text))
            .and(field.pattern())
            .map(|pattern| Fault("pattern", "Match the pattern {}.", pattern.into())),
    ];
    faults.into_iter().chain(range_faults(field, value)).flatten().collect()
}

fn choice_fault(choices: &[Choice]) -> Fault {
    const MOST_LISTED: usize = 12;
    if choices.is_empty() || choices.len() > MOST_LISTED {
        return Fault("choice", "Choose one of the values offered.", String::new());
    }
    Fault(
        "choice",
        "Choose one of: {}.",
        choices.iter().map(|choice| choice.value().to_text()).collect::<Vec<_>>().join(", "),
    )
}

/// For numbers, dates and times: the syntax, `min`, `max` and `step`.
fn range_faults(field: &Field, value: &Value<'_>) -> [Option<Fault>; 3] {
    let example = calendar::example(field.kind());
    let read = |value: &Value<'_>| match example {
        Some(_) => {
            Value::from(calendar::number(field.kind(), &value.to_text())).as_number().cloned()
        }
        None => Number::parse(value.to_text().trim()),
    };
    let (min, max) = (field.min().and_then(read), field.max().and_then(read));
    let Some(number) = read(value) else {
        let is_number = field.kind().is_numeric() || min.is_some() || max.is_some();
        let advice = example.or(is_number.then_some("Enter a number."));
        return [advice.map(|advice| Fault("type", advice, String::new())), None, None];
    };
    let is_past = |bound: Option<&Number>, side: Ordering| {
        bound.is_some_and(|bound| match number.as_i128().zip(bound.as_i128()) {
            Some((own, bound)) => own.cmp(&bound) == side,
            None => number.to_f64().partial_cmp(&bound.to_f64()) == Some(side),
        })
    };
    let (at_least, at_most) = if example.is_some() {
        ("Enter {} or later.", "Enter {} or earlier.")
    } else {
        ("Enter {} or more.", "Enter {} or less.")
    };
    let step = field
        .step()
        .and_then(Value::as_number)
        .filter(|step| !is_on_step(&number, min.as_ref(), step));
    [
        field
            .min()
            .filter(|_| is_past(min.as_ref(), Ordering::Less))
            .map(|min| Fault("min", at_least, min.to_text().into())),
        field
            .max()
            .filter(|_| is_past(max.as_ref(), Ordering::Greater))
            .map(|max| Fault("max", at_most, max.to_text().into())),
        step.map(|step| match (step.as_u64(), example) {
            (Some(1), None) => Fault("step", "Enter a whole number.", String::new()),
            _ => Fault("step", "Enter a value in steps of {}.", step.to_string()),
        }),
    ]
}

fn is_on_step(number: &Number, start: Option<&Number>, step: &Number) -> bool {
    if let (Some(number), Some(start), Some(step)) =
        (number.as_i128(), start.map_or(Some(0), Number::as_i128), step.as_i128())
    {
        return number
            .checked_sub(start)
            .and_then(|distance| distance.checked_rem(step))
            .is_none_or(|rest| rest == 0);
    }
    let steps = (number.to_f64() - start.map_or(0.0, Number::to_f64)) / step.to_f64();
    // Decimal steps such as 0.01 are not exact in binary.
    !steps.is_finite()
        || (steps - steps.round()).abs() <= 1e-9_f64.max(steps.abs() * 8.0 * f64::EPSILON)
}

fn file_fault(field: &Field, file: &Upload) -> Option<Fault> {
    let accept = field.accept()?;
    let fits = |kind: &str| match kind.strip_suffix('*') {
        _ if kind.starts_with('.') => file.file_name.to_ascii_lowercase().ends_with(kind),
        Some(prefix) => prefix == "*/" || file.media_type.starts_with(prefix),
        None => file.media_type == kind,
    };
    (!accept.to_ascii_lowercase().split(',').map(str::trim).any(fits))
        .then(|| Fault("accept", "Choose a file of the type {}.", accept.into()))
}
