//! A field's published constraints, enforced as HTML defines them.

use std::cmp::Ordering;

use regex::Regex;
use relmap_core::__private::parse_bool;
use relmap_core::format::plain::anchored;
use relmap_core::{Context, Error, Field, InputKind, Method, Number, Value};

use crate::Upload;
use crate::binding::Slot;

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

/// Each constraint that `slot` breaks. The error is a pattern that does not compile.
pub(crate) fn check(
    field: &Field,
    slot: Option<&Slot>,
    method: &Method,
) -> Result<Vec<Fault>, Error> {
    let values = match slot {
        None if *method == Method::PATCH => return Ok(Vec::new()),
        Some(Slot::Files(files)) => {
            return Ok(files.iter().find_map(|file| file_fault(field, file)).into_iter().collect());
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
        return Ok(vec![Fault::REQUIRED]);
    }
    let pattern = field
        .pattern()
        .map(|pattern| {
            compile(pattern).map_err(|error| {
                Error::new(format!("the pattern of the field `{}`: {error}", field.name()))
            })
        })
        .transpose()?;
    let syntax = syntax(field.kind())
        .map(|(pattern, message)| compile(pattern).map(|regex| (regex, message)))
        .transpose()
        .map_err(Error::new)?;
    let mut faults: Vec<Fault> = Vec::new();
    for value in values.iter().filter(|value| !value.is_null()) {
        for fault in value_faults(field, value, pattern.as_ref(), syntax.as_ref()) {
            if faults.iter().all(|known| known.0 != fault.0) {
                faults.push(fault);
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

fn syntax(kind: InputKind) -> Option<(&'static str, &'static str)> {
    Some(match kind {
        InputKind::Email => (
            r"[\w.!#$%&'*+/=?^`{|}~-]+@[0-9A-Za-z]([0-9A-Za-z-]*[0-9A-Za-z])?(\.[0-9A-Za-z]([0-9A-Za-z-]*[0-9A-Za-z])?)*",
            "Enter an email address.",
        ),
        InputKind::Url => (r"[A-Za-z][0-9A-Za-z+.-]*:\S+", "Enter a full URL."),
        InputKind::Color => (r"#[0-9A-Fa-f]{6}", "Enter a colour such as #1a2b3c."),
        InputKind::Date => {
            (r"\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])", "Enter a date such as 2030-12-31.")
        }
        InputKind::Month => (r"\d{4}-(0[1-9]|1[0-2])", "Enter a month such as 2030-12."),
        InputKind::Week => (r"\d{4}-W(0[1-9]|[1-4]\d|5[0-3])", "Enter a week such as 2030-W52."),
        InputKind::Time => {
            (r"([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?", "Enter a time such as 23:59.")
        }
        InputKind::DatetimeLocal => (
            r"\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])[T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?",
            "Enter a date and time such as 2030-12-31T23:59.",
        ),
        _ => return None,
    })
}

fn value_faults(
    field: &Field,
    value: &Value<'_>,
    pattern: Option<&Regex>,
    syntax: Option<&(Regex, &'static str)>,
) -> Vec<Fault> {
    let text = value.to_text();
    if let Some(choices) = field.choices() {
        let is_offered = choices.iter().any(|choice| choice.value().to_text() == text);
        return Vec::from_iter(
            (!is_offered)
                .then(|| Fault("choice", "Choose one of the values offered.", String::new())),
        );
    }
    if let Some((_, message)) = syntax.filter(|(regex, _)| !regex.is_match(&text)) {
        return vec![Fault("type", message, String::new())];
    }
    let number = Number::parse(text.trim()).filter(|_| syntax.is_none());
    let has_numeric_bound =
        [field.min(), field.max()].into_iter().flatten().any(|bound| bound.as_number().is_some());
    if number.is_none() && (field.kind().is_numeric() || has_numeric_bound) {
        return vec![Fault("type", "Enter a number.", String::new())];
    }
    // Dates and times of one kind sort as text.
    let compare = |bound: &Value<'_>| match number.as_ref().zip(Number::parse(&bound.to_text())) {
        Some((own, bound)) => own.as_i128().zip(bound.as_i128()).map_or_else(
            || own.to_f64().partial_cmp(&bound.to_f64()),
            |(own, bound)| Some(own.cmp(&bound)),
        ),
        None => Some(text.replace(' ', "T").as_str().cmp(&bound.to_text())),
    };
    let past = |bound: Option<&Value<'_>>, side: Ordering| {
        bound.filter(|bound| compare(bound) == Some(side)).map(|bound| bound.to_text().into_owned())
    };
    let length = text.chars().count();
    let step = field.step().and_then(Value::as_number).filter(|step| {
        number.as_ref().is_some_and(|number| !is_on_step(number, field.min(), step))
    });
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
        past(field.min(), Ordering::Less).map(|min| Fault("min", "Enter {} or more.", min)),
        past(field.max(), Ordering::Greater).map(|max| Fault("max", "Enter {} or less.", max)),
        step.map(|step| match step.as_u64() {
            Some(1) => Fault("step", "Enter a whole number.", String::new()),
            _ => Fault("step", "Enter a number in steps of {}.", step.to_string()),
        }),
    ];
    faults.into_iter().flatten().collect()
}

fn is_on_step(number: &Number, min: Option<&Value<'_>>, step: &Number) -> bool {
    let start = min.and_then(Value::as_number);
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
