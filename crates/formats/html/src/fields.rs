//! One field, with its label, its errors, and those constraints that HTML allows on its kind.

use relmap_core::InputKind::{self, *};
use relmap_core::{Choice, Field, Form, Method, Number, Value};

use crate::text;
use crate::view::{Attributes, View};

fn is_text(kind: InputKind) -> bool {
    matches!(kind, Text | Search | Url | Tel | Email | Password)
}

fn is_time(kind: InputKind) -> bool {
    matches!(kind, Date | DatetimeLocal | Month | Week | Time)
}

fn flag(is_set: bool) -> Option<&'static str> {
    is_set.then_some("")
}

impl View<'_> {
    pub(crate) fn field(&mut self, id: &str, field: &Field, form: &Form) {
        let values = field.value().map_or(&[][..], Value::as_list);
        if field.kind() == Hidden {
            return values.iter().for_each(|value| self.hidden(field, &value.to_text()));
        }
        let label = text::label_or(field.label(), field.name());
        let errors = (field.errors().len() > 0).then(|| format!("{id}:errors"));
        let shared = [
            ("name", Some(field.name().as_str())),
            ("aria-invalid", errors.as_ref().map(|_| "true")),
            ("aria-describedby", errors.as_deref()),
        ];
        let is_group = field.choices().is_some() && matches!(field.kind(), Radio | Checkbox);
        let wrapper = if is_group { "fieldset" } else { "div" };
        self.html.start(
            wrapper,
            &[("class", Some(if field.is_required() { "field required" } else { "field" }))],
        );
        if is_group {
            self.html.element("legend", &[], &label);
        } else if field.kind() != Checkbox {
            self.html.element("label", &[("for", Some(id))], &label);
        }
        // A browser sends nothing for what is unticked, which a PATCH would take as "leave it".
        if *form.method() == Method::PATCH
            && (field.kind() == Checkbox || field.is_multiple() && field.choices().is_some())
        {
            self.hidden(field, if field.choices().is_some() { "" } else { "false" });
        }
        match (field.choices(), field.kind()) {
            (Some(choices), Radio | Checkbox) => {
                choices.iter().for_each(|choice| self.choice(field, choice, &shared))
            }
            (Some(choices), _) => self.select(id, field, choices, &shared),
            (None, Checkbox) => self.tick(
                "checkbox",
                "true",
                field.is_checked(),
                field.is_required(),
                &label,
                &shared,
            ),
            (None, kind) if field.is_multiple() && kind != File => {
                let spare = [Value::Null];
                for (index, value) in values.iter().chain(&spare).enumerate() {
                    let naming = if index == 0 {
                        ("id", Some(id))
                    } else {
                        ("aria-label", Some(label.as_str()))
                    };
                    self.input(field, value, index == 0, &[&[naming], &shared[..]].concat());
                }
            }
            (None, _) => self.input(
                field,
                values.last().unwrap_or(&Value::Null),
                true,
                &[&[("id", Some(id))], &shared[..]].concat(),
            ),
        }
        if let Some(id) = &errors {
            self.html.start("ul", &[("class", Some("errors")), ("id", Some(id))]);
            field.errors().for_each(|error| _ = self.html.element("li", &[], error));
            self.html.end("ul");
        }
        self.html.end(wrapper).raw("\n");
    }

    fn hidden(&mut self, field: &Field, value: &str) {
        self.html.empty(
            "input",
            &[("type", Some("hidden")), ("name", Some(field.name())), ("value", Some(value))],
        );
    }

    fn choice(&mut self, field: &Field, choice: &Choice, shared: &Attributes<'_>) {
        let value = choice.value().to_text();
        let kind = if field.is_multiple() { "checkbox" } else { "radio" };
        self.tick(
            kind,
            &value,
            field.is_selected(choice),
            field.is_required() && !field.is_multiple(),
            choice.label().unwrap_or(&value),
            shared,
        );
    }

    fn tick(
        &mut self,
        kind: &str,
        value: &str,
        is_checked: bool,
        is_required: bool,
        label: &str,
        shared: &Attributes<'_>,
    ) {
        let own = [
            ("type", Some(kind)),
            ("value", Some(value)),
            ("checked", flag(is_checked)),
            ("required", flag(is_required)),
        ];
        self.html
            .raw(r#"<label class="tick">"#)
            .empty("input", &[&own, shared].concat())
            .text(label)
            .end("label");
    }

    fn select(&mut self, id: &str, field: &Field, choices: &[Choice], shared: &Attributes<'_>) {
        let own = [
            ("id", Some(id)),
            ("multiple", flag(field.is_multiple())),
            ("required", flag(field.is_required())),
        ];
        self.html.start("select", &[&own, shared].concat());
        if !field.is_multiple() {
            self.html.element("option", &[("value", Some(""))], field.placeholder().unwrap_or("—"));
        }
        let mut may_select = true;
        for choice in choices {
            let (value, is_selected) =
                (choice.value().to_text(), may_select && field.is_selected(choice));
            may_select &= field.is_multiple() || !is_selected;
            let label =
                choice.label().into_iter().chain([&*value]).find(|label| !label.trim().is_empty());
            self.html.element(
                "option",
                &[("value", Some(&value)), ("selected", flag(is_selected))],
                label.unwrap_or("—"),
            );
        }
        self.html.end("select");
    }

    fn input(&mut self, field: &Field, value: &Value<'_>, is_first: bool, shared: &Attributes<'_>) {
        let value = value.to_text();
        let kind = match field.kind() {
            // A browser would empty these inputs, and the person could not mend what they wrote.
            InputKind::Number | Range if !value.is_empty() && Number::parse(&value).is_none() => {
                Text
            }
            kind if is_text(kind) && value.contains('\n') => Textarea,
            Select | Radio => Text,
            kind => kind,
        };
        let is_typed = is_text(kind) || kind == Textarea;
        let bound = |bound: Option<&Value<'_>>| {
            bound
                .filter(|_| kind.is_numeric() || is_time(kind))
                .map(|bound| bound.to_text().into_owned())
        };
        let length =
            |length: Option<usize>| length.filter(|_| is_typed).map(|length| length.to_string());
        let (min, max, step) = (bound(field.min()), bound(field.max()), bound(field.step()));
        let (min_length, max_length) = (length(field.min_length()), length(field.max_length()));
        let constraints = [
            ("required", flag(field.is_required() && is_first && !matches!(kind, Range | Color))),
            ("readonly", flag(field.is_read_only() && !matches!(kind, Range | Color | File))),
            ("placeholder", field.placeholder().filter(|_| is_typed || kind == InputKind::Number)),
            ("pattern", field.pattern().filter(|_| is_text(kind))),
            ("minlength", min_length.as_deref()),
            ("maxlength", max_length.as_deref()),
            ("min", min.as_deref()),
            ("max", max.as_deref()),
            ("step", step.as_deref().or(kind.is_numeric().then_some("any"))),
            ("accept", field.accept().filter(|_| kind == File)),
            ("multiple", flag(kind == File && field.is_multiple())),
        ];
        if kind == Textarea {
            // HTML drops the first line break after the start tag.
            let padding = if value.starts_with(['\n', '\r']) { "\n" } else { "" };
            self.html
                .start("textarea", &[shared, &constraints].concat())
                .raw(padding)
                .text(&value)
                .end("textarea");
        } else {
            let own = [
                ("type", Some(kind.as_str())),
                ("value", Some(&*value).filter(|value| !value.is_empty())),
            ];
            self.html.empty("input", &[&own, shared, &constraints].concat());
        }
    }
}
