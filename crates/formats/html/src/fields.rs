//! One field, with its label and its errors.

use relmap_core::InputKind::{Checkbox, Color, File, Hidden, Radio, Range};
use relmap_core::{Choice, Field, Form, Value};

use crate::view::{Attributes, View, flag};

/// A field where it stands in a page.
#[derive(Clone, Copy)]
pub(crate) struct Control<'c> {
    pub(crate) form: &'c Form,
    pub(crate) field: &'c Field,
    pub(crate) id: &'c str,
    pub(crate) label: &'c str,
    /// Whether a browser is to refuse it empty. One in a row that may be left alone is only marked.
    pub(crate) is_demanded: bool,
    pub(crate) has_focus: bool,
}

impl Control<'_> {
    pub(crate) fn values(&self) -> &[Value<'static>] {
        self.field.value().map_or(&[], Value::as_list)
    }

    /// HTML's `readonly` does nothing on these, and a disabled one is not sent.
    pub(crate) fn is_locked(&self) -> bool {
        self.field.is_read_only()
            && (self.field.choices().is_some()
                || matches!(self.field.kind(), Checkbox | Range | Color))
    }
}

impl View<'_> {
    pub(crate) fn field(&mut self, control: Control<'_>) {
        let Control { field, id, label, .. } = control;
        if field.kind() == Hidden {
            return self.hidden_values(control);
        }
        let errors_id = (field.errors().len() > 0).then(|| format!("{id}:errors"));
        let shared = [
            ("name", Some(field.name().as_str())),
            ("aria-invalid", errors_id.as_ref().map(|_| "true")),
            ("aria-describedby", errors_id.as_deref()),
            ("disabled", flag(control.is_locked())),
        ];
        let is_group = field.choices().is_some() && matches!(field.kind(), Radio | Checkbox);
        let wrapper = if is_group { "fieldset" } else { "div" };
        let class = if field.is_required() { "field required" } else { "field" };
        self.html.start(wrapper, &[("class", Some(class))]);
        if is_group {
            self.html.element("legend", &[], label);
        } else if field.kind() != Checkbox {
            self.html.element("label", &[("for", Some(id))], label);
        }
        self.stand_ins(control);
        self.inputs(control, &shared);
        if let Some(href) = field.choices_href() {
            self.anchor(
                href,
                &[("class", Some("choices")), ("target", Some("_blank"))],
                &self.context.translate("See the choices"),
            );
        }
        self.errors(field, errors_id.as_deref());
        self.html.end(wrapper).raw("\n");
    }

    pub(crate) fn errors(&mut self, field: &Field, id: Option<&str>) {
        if field.errors().len() == 0 {
            return;
        }
        self.html.start("ul", &[("class", Some("errors")), ("id", id)]);
        for error in field.errors() {
            self.html.element("li", &[], error);
        }
        self.html.end("ul");
    }

    /// A browser sends nothing for what is disabled or unticked.
    fn stand_ins(&mut self, control: Control<'_>) {
        let field = control.field;
        if control.is_locked() {
            return self.hidden_values(control);
        }
        if !control.form.needs_empty_value(field) {
            return;
        }
        match field.choices() {
            None if field.kind() == Checkbox => self.hidden(field.name(), "false"),
            Some(_) if field.kind() == Checkbox || field.is_multiple() => {
                self.hidden(field.name(), "")
            }
            _ => {}
        }
    }

    pub(crate) fn hidden_values(&mut self, control: Control<'_>) {
        for value in control.values() {
            self.hidden(control.field.name(), &value.to_text());
        }
    }

    pub(crate) fn hidden(&mut self, name: &str, value: &str) {
        self.html.empty(
            "input",
            &[("type", Some("hidden")), ("name", Some(name)), ("value", Some(value))],
        );
    }

    fn inputs(&mut self, control: Control<'_>, shared: &Attributes<'_>) {
        let field = control.field;
        let focused = [shared, &[("autofocus", flag(control.has_focus))]].concat();
        match (field.choices(), field.kind()) {
            (Some(_), Radio | Checkbox) => {
                for (choice, is_selected) in field.marked_choices() {
                    self.choice(control, choice, is_selected, shared);
                }
            }
            (Some(_), _) => self.select(control, &focused),
            (None, Checkbox) => {
                let own = [
                    ("type", Some("checkbox")),
                    ("value", Some("true")),
                    ("checked", flag(field.is_checked())),
                    ("required", flag(control.is_demanded)),
                ];
                self.tick(control.label, &[&own[..], &focused].concat());
            }
            (None, kind) if field.is_multiple() && kind != File => {
                // The last is a spare one.
                let mut values = control.values().iter().chain([&Value::Null]);
                self.input(
                    control,
                    values.next().unwrap_or(&Value::Null),
                    &[&[("id", Some(control.id))], &focused[..]].concat(),
                );
                let later = [&[("aria-label", Some(control.label))], shared].concat();
                for value in values {
                    self.input(Control { is_demanded: false, ..control }, value, &later);
                }
            }
            (None, _) => self.input(
                control,
                control.values().last().unwrap_or(&Value::Null),
                &[&[("id", Some(control.id))], &focused[..]].concat(),
            ),
        }
    }

    fn choice(
        &mut self,
        control: Control<'_>,
        choice: &Choice,
        is_selected: bool,
        shared: &Attributes<'_>,
    ) {
        let (value, is_multiple) = (choice.value().to_text(), control.field.is_multiple());
        let own = [
            ("type", Some(if is_multiple { "checkbox" } else { "radio" })),
            ("value", Some(&*value)),
            ("checked", flag(is_selected)),
            ("required", flag(control.is_demanded && !is_multiple)),
        ];
        self.tick(choice.label().unwrap_or(&value), &[&own, shared].concat());
    }

    fn tick(&mut self, label: &str, attributes: &Attributes<'_>) {
        self.html
            .raw(r#"<label class="tick">"#)
            .empty("input", attributes)
            .text(label)
            .end("label");
    }

    fn select(&mut self, control: Control<'_>, shared: &Attributes<'_>) {
        let field = control.field;
        let own = [
            ("id", Some(control.id)),
            ("multiple", flag(field.is_multiple())),
            ("required", flag(control.is_demanded)),
        ];
        self.html.start("select", &[&own, shared].concat());
        if !field.is_multiple() {
            self.html.element("option", &[("value", Some(""))], field.placeholder().unwrap_or("—"));
        }
        let mut may_select = true;
        for (choice, is_marked) in field.marked_choices() {
            let (value, is_selected) = (choice.value().to_text(), may_select && is_marked);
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
}
