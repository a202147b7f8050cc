//! A form's controls as fields. Those of one name are one field, whose value is what a browser would send.

use std::collections::HashMap;

use indexmap::IndexMap;
use relmap_core::format::plain::apply;
use relmap_core::format::{Element, reserved};
use relmap_core::{Choice, Field, InputKind, Number, Value};

use super::{named, words};
use crate::text;

/// An `input`, `select` or `textarea`.
#[derive(Clone, Copy)]
struct Control<'e> {
    element: Element<'e>,
    kind: InputKind,
    /// All the digits of a time, where the input holds only some.
    exact: Option<&'e str>,
}

/// What the controls of one form look up.
#[derive(Default)]
struct Surroundings<'e> {
    /// By the id of the control that each is for.
    labels: HashMap<&'e str, Element<'e>>,
}

pub(super) fn read(form: Element<'_>) -> Vec<Field> {
    let mut groups = Groups::default();
    groups.gather(form, Variant::Picked);
    let surroundings = groups.surroundings;
    let fields = groups
        .by_name
        .into_iter()
        .filter_map(|(name, (_, controls))| surroundings.field(name, &controls));
    fields.collect()
}

/// Whether a control is outside every variant of our own markup that is not picked.
#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Picked,
    Unpicked,
}

#[derive(Default)]
struct Groups<'e> {
    by_name: IndexMap<&'e str, (Variant, Vec<Control<'e>>)>,
    last_name: &'e str,
    surroundings: Surroundings<'e>,
}

impl<'e> Groups<'e> {
    fn gather(&mut self, parent: Element<'e>, variant: Variant) {
        let is_unpicked = parent.has_class("variant")
            && named(parent, "input")
                .next()
                .is_some_and(|radio| radio.attribute("checked").is_none());
        for child in parent.children().filter(|child| child.name() != "form") {
            if let Some(id) = child.attribute("for") {
                self.surroundings.labels.insert(id, child);
            }
            match kind_of(child).zip(child.attribute("name")) {
                Some((kind, name)) => {
                    self.add(name, Control { element: child, kind, exact: None }, variant)
                }
                None if is_unpicked => self.gather(child, Variant::Unpicked),
                None => self.gather(child, variant),
            }
        }
    }

    fn add(&mut self, name: &'e str, control: Control<'e>, variant: Variant) {
        if name == reserved::EXACT {
            let last = self.by_name.get_mut(self.last_name).and_then(|(_, group)| group.last_mut());
            if let Some(last) = last {
                last.exact = control.element.attribute("value");
            }
            return;
        }
        // These serve a person who edits the page.
        if name.is_empty() || name == reserved::SECTION || name.starts_with(reserved::NEW_KEY) {
            return;
        }
        self.last_name = name;
        let (known, group) = self.by_name.entry(name).or_insert((variant, Vec::new()));
        match (*known, variant) {
            (Variant::Unpicked, Variant::Picked) => (*known, *group) = (variant, vec![control]),
            (Variant::Picked, Variant::Unpicked) => {}
            (Variant::Unpicked, Variant::Unpicked) if !group.is_empty() && !control.is_tick() => {}
            _ => group.push(control),
        }
    }
}

/// `None` for a button, or no control at all.
fn kind_of(element: Element<'_>) -> Option<InputKind> {
    match (element.name(), element.attribute("type").map(str::to_ascii_lowercase).as_deref()) {
        ("select", _) => Some(InputKind::Select),
        ("textarea", _) => Some(InputKind::Textarea),
        ("input", Some("submit" | "button" | "reset" | "image")) => None,
        ("input", kind) => Some(kind.and_then(InputKind::from_name).unwrap_or(InputKind::Text)),
        _ => None,
    }
}

impl<'e> Control<'e> {
    fn has(self, attribute: &str) -> bool {
        self.element.attribute(attribute).is_some()
    }

    fn is_tick(self) -> bool {
        matches!(self.kind, InputKind::Checkbox | InputKind::Radio)
    }

    fn value(self) -> String {
        if self.kind == InputKind::Textarea {
            let text = self.element.text();
            return text.strip_prefix('\n').map_or_else(|| text.clone(), str::to_owned);
        }
        let unsaid = if self.is_tick() { "on" } else { "" };
        self.exact.or(self.element.attribute("value")).unwrap_or(unsaid).to_owned()
    }
}

impl Surroundings<'_> {
    fn field(&self, name: &str, controls: &[Control<'_>]) -> Option<Field> {
        let (hidden, shown): (Vec<Control<'_>>, Vec<_>) = controls
            .iter()
            .filter(|control| !control.has("disabled") || control.kind != InputKind::Hidden)
            .partition(|control| control.kind == InputKind::Hidden);
        let hidden: Vec<String> = hidden.into_iter().map(Control::value).collect();
        let Some(&first) = shown.first() else {
            let field = Field::new(name, InputKind::Hidden).with_multiple(hidden.len() > 1);
            return (!hidden.is_empty()).then(|| with_values(field, hidden));
        };
        let field = constrained(Field::new(name, first.kind), first.element);
        let label = self.label(first).filter(|label| *label != text::humanize(name));
        let field = apply(field, label, Field::with_label);
        let field = match first.kind {
            InputKind::Select => with_options(field, first.element),
            InputKind::Checkbox | InputKind::Radio => {
                self.with_ticks(field, &shown, hidden.first())
            }
            _ => {
                let is_multiple =
                    shown.len() > 1 || first.kind == InputKind::File && first.has("multiple");
                let values =
                    shown.iter().map(|control| control.value()).filter(|value| !value.is_empty());
                with_values(field.with_multiple(is_multiple), values.collect())
            }
        };
        // A browser sends nothing for what is disabled, unless hidden inputs stand in for it.
        match (shown.iter().all(|control| control.has("disabled")), hidden.is_empty()) {
            (false, _) => Some(field),
            (true, false) if first.is_tick() && field.choices().is_none() => {
                Some(field.with_read_only(true))
            }
            (true, false) => Some(with_values(field, hidden).with_read_only(true)),
            (true, true) => None,
        }
    }

    fn with_ticks(&self, field: Field, ticks: &[Control<'_>], unticked: Option<&String>) -> Field {
        let ticked: Vec<String> =
            ticks.iter().filter(|tick| tick.has("checked")).map(|tick| tick.value()).collect();
        if let [only] = ticks
            && only.kind == InputKind::Checkbox
            && only.value() == "true"
        {
            let is_said = !ticked.is_empty() || unticked.is_some();
            return field.with_value(is_said.then_some(!ticked.is_empty()));
        }
        let is_multiple = field.kind() == InputKind::Checkbox
            && (ticks.len() > 1
                || ticks[0].element.parent().and_then(Element::parent).is_some_and(is_group));
        let mut choices: Vec<Choice> =
            ticks.iter().filter_map(|tick| choice(tick.value(), self.own_label(*tick))).collect();
        let unticked = unticked.filter(|value| !value.is_empty() && !is_multiple);
        choices.extend(unticked.map(Choice::new));
        let values = if ticked.is_empty() { Vec::from_iter(unticked.cloned()) } else { ticked };
        let values = values.into_iter().filter(|value| !value.is_empty()).collect();
        with_values(field.with_choices(choices).with_multiple(is_multiple), values)
    }

    /// A group of ticks is named by its legend.
    fn label(&self, control: Control<'_>) -> Option<String> {
        let frame = control.element.parent().and_then(Element::parent);
        match frame.filter(|frame| control.is_tick() && is_group(*frame)) {
            Some(group) => short_words(group.children().next()?),
            None if control.kind == InputKind::Radio => None,
            None => self.own_label(control),
        }
    }

    fn own_label(&self, control: Control<'_>) -> Option<String> {
        match control.element.attribute("id").and_then(|id| self.labels.get(id)) {
            Some(label) => short_words(*label),
            None if control.is_tick() => {
                short_words(control.element.parent().filter(|it| it.name() == "label")?)
            }
            None => None,
        }
    }
}

/// Any number of controls may share a label, so a large element is none.
fn short_words(label: Element<'_>) -> Option<String> {
    let text = (label.size() <= 16).then(|| words(label));
    text.filter(|text| !text.is_empty() && text.len() <= 1024)
}

/// Our own fieldset around the choices of one field.
fn is_group(element: Element<'_>) -> bool {
    element.name() == "fieldset" && element.has_class("field")
}

/// The empty value means that nothing is chosen.
fn choice(value: String, label: Option<String>) -> Option<Choice> {
    let label = label.filter(|label| *label != value);
    (!value.is_empty()).then(|| apply(Choice::new(value), label, Choice::with_label))
}

fn with_values(field: Field, mut values: Vec<String>) -> Field {
    if field.is_multiple() && !values.is_empty() {
        return field.with_value(values);
    }
    field.with_value(values.pop())
}

fn with_options(field: Field, select: Element<'_>) -> Field {
    let options = select.descendants().filter(|option| option.name() == "option");
    let value = |option: Element<'_>| {
        option.attribute("value").map_or_else(|| words(option), str::to_owned)
    };
    let is_multiple = select.attribute("multiple").is_some();
    let mut selected: Vec<String> = options
        .clone()
        .filter(|option| option.attribute("selected").is_some())
        .map(value)
        .collect();
    if selected.is_empty() && !is_multiple {
        selected.extend(options.clone().next().map(value));
    }
    selected.retain(|value| !value.is_empty());
    let choices = options.filter_map(|option| choice(value(option), short_words(option)));
    with_values(field.with_choices(choices).with_multiple(is_multiple), selected)
}

fn constrained(mut field: Field, control: Element<'_>) -> Field {
    let length = |name| control.attribute(name).and_then(|length| length.parse().ok());
    let bound = |name| -> Option<Value<'_>> {
        let text = control.attribute(name).filter(|text| *text != "any")?;
        Some(Number::parse(text).map_or(text.into(), Value::from))
    };
    field = apply(field, control.attribute("placeholder"), Field::with_placeholder);
    field = apply(field, control.attribute("pattern"), Field::with_pattern);
    field = apply(field, control.attribute("accept"), Field::with_accept);
    field = apply(field, length("minlength"), Field::with_min_length);
    field = apply(field, length("maxlength"), Field::with_max_length);
    field = field.with_min(bound("min")).with_max(bound("max")).with_step(bound("step"));
    field
        .with_required(control.attribute("required").is_some())
        .with_read_only(control.attribute("readonly").is_some())
}
