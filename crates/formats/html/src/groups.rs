//! A form's fields in their groups: fieldsets, rows that can be added and removed, and variants.
//!
//! It needs no JavaScript. A button asks the server for the form with a row more or less, and the
//! style sheet hides the variants that are not picked.

use std::collections::HashSet;

use relmap_core::format::{Group, GroupKind, Part, reserved};
use relmap_core::{Field, Form, InputKind};

use crate::fields::Control;
use crate::outline::{Holder, content_name, shares_names};
use crate::text;
use crate::view::{View, flag};

/// Writes the fields of one form.
pub(crate) struct Fields<'f, 'v> {
    view: &'f mut View<'v>,
    form: &'f Form,
    /// The form's place in the page, and how many ids it has used. They keep ids apart.
    index: usize,
    ids: usize,
    /// The names of the fields that every submission needs.
    demanded: HashSet<&'f str>,
    /// Whether the next input is the first of a row that was just added.
    focuses_next: bool,
}

/// A part, or a field of a form that has no outline.
#[derive(Clone, Copy)]
enum Item<'i> {
    Field(&'i Field),
    Group(&'i Group),
}

impl<'i> Item<'i> {
    fn of(part: &'i Part) -> Self {
        match part {
            Part::Group(group) => Self::Group(group),
            other => Self::Field(other.field()),
        }
    }

    fn field(self) -> &'i Field {
        match self {
            Self::Field(field) => field,
            Self::Group(group) => group.field(),
        }
    }
}

impl<'f, 'v> Fields<'f, 'v> {
    /// `write_button` puts the form's own button after the main fields, and before any that are folded away.
    pub(crate) fn write(
        view: &'f mut View<'v>,
        form: &'f Form,
        index: usize,
        write_button: impl FnOnce(&mut View<'v>),
    ) {
        let demanded = form
            .fields()
            .filter(|field| field.is_required())
            .map(|field| field.name().as_str())
            .collect();
        let mut items: Vec<Item<'_>> = match form.outline() {
            Some(parts) => parts.map(Item::of).collect(),
            None => form.fields().map(Item::Field).collect(),
        };
        // The token of a failed form is written afresh, and HTML allows no input without a name.
        let token = view.options.csrf.as_ref().map(|csrf| csrf.field.as_str());
        items.retain(|item| !matches!(item, Item::Field(field) if field.name().is_empty() || token == Some(field.name())));
        let (secondary, main): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|item| item.field().is_secondary());
        let mut fields = Self { view, form, index, ids: 0, demanded, focuses_next: false };
        fields.items(&main, Holder { name: "", label: "" });
        write_button(fields.view);
        if !secondary.is_empty() {
            fields.folded(&secondary);
        }
    }

    /// They are open to view whenever one of them counts.
    fn folded(&mut self, items: &[Item<'_>]) {
        let counts = |field: &Field| {
            let is_filled = field
                .value()
                .is_some_and(|value| value.as_list().iter().any(|item| !item.to_text().is_empty()));
            is_filled || field.is_required() || field.errors().len() > 0
        };
        self.view
            .html
            .start("details", &[("open", flag(items.iter().any(|item| counts(item.field()))))]);
        self.view.phrase("summary", &[], if self.form.is_query() { "Filters" } else { "More" });
        self.items(items, Holder { name: "", label: "" });
        self.view.phrase(
            "button",
            &[("type", Some("submit"))],
            if self.form.is_query() { "Apply" } else { "Submit" },
        );
        self.view.html.raw("</details>\n");
    }

    fn next_id(&mut self) -> String {
        self.ids += 1;
        format!("field:{}:{}", self.index, self.ids - 1)
    }

    fn parts(&mut self, group: &Group, holder: Holder<'_>) {
        self.items(&group.parts().map(Item::of).collect::<Vec<_>>(), holder);
    }

    fn items(&mut self, items: &[Item<'_>], holder: Holder<'_>) {
        for run in items.chunk_by(|one, next| one.field().fieldset() == next.field().fieldset()) {
            let legend = run.first().and_then(|item| item.field().fieldset());
            if let Some(legend) = legend {
                self.view.html.raw("<fieldset>").element("legend", &[], legend);
            }
            for item in run {
                match item {
                    Item::Field(field) => self.field(field, holder),
                    Item::Group(group) => self.group(group, holder),
                }
            }
            if legend.is_some() {
                self.view.html.end("fieldset");
            }
        }
    }

    fn field(&mut self, field: &Field, holder: Holder<'_>) {
        let (id, mut label) = (self.next_id(), holder.label_of(field));
        // Under the legend "Price", "Price is at most" need not say it again.
        let legend = field.fieldset().filter(|_| field.is_secondary());
        if let Some(rest) = legend.and_then(|legend| label.strip_prefix(legend)?.strip_prefix(' '))
        {
            label = rest.to_owned();
        }
        let has_focus = field.kind() != InputKind::Hidden && std::mem::take(&mut self.focuses_next);
        let is_demanded = self.demanded.contains(field.name().as_str());
        self.view.field(Control {
            form: self.form,
            field,
            id: &id,
            label: &label,
            is_demanded,
            has_focus,
        });
        let is_typed_list = field.is_multiple()
            && field.choices().is_none()
            && !matches!(field.kind(), InputKind::File | InputKind::Hidden);
        if is_typed_list && !field.is_read_only() && self.form.outline().is_some() {
            self.button(reserved::ADD, field.name(), "Add", &label);
        }
    }

    fn group(&mut self, group: &Group, holder: Holder<'_>) {
        let field = group.field();
        let label = holder.label_of(field);
        let own = Holder { name: field.name(), label: &label };
        self.focuses_next |= group.is_new();
        // A row, a variant or the form has given it a heading already.
        let has_frame = own.name != holder.name;
        if has_frame {
            let class = if field.is_required() && group.kind() == GroupKind::Union {
                "group required"
            } else {
                "group"
            };
            self.view
                .html
                .start("fieldset", &[("class", Some(class))])
                .raw("<legend>")
                .text(&label);
            if group.kind() == GroupKind::Object && !field.is_required() {
                self.view.phrase("small", &[], "optional");
            }
            self.view.html.end("legend");
        }
        self.mark(group);
        match group.kind() {
            GroupKind::List | GroupKind::Map => self.rows(group, own),
            GroupKind::Union => self.variants(group, own, has_frame),
            _ => self.parts(group, own),
        }
        if group.kind() != GroupKind::Union && has_frame {
            self.view.errors(field, None);
        }
        self.buttons(group, &label);
        if has_frame {
            self.view.html.raw("</fieldset>\n");
        }
    }

    /// Says that the group was in the page, so that emptying it is not taken for leaving it.
    fn mark(&mut self, group: &Group) {
        if !group.field().name().is_empty() && self.form.needs_empty_value(group.field()) {
            self.view.hidden(group.field().name(), "");
        }
    }

    fn rows(&mut self, list: &Group, holder: Holder<'_>) {
        for (number, part) in (1..).zip(list.parts()) {
            let Part::Group(row) = part else { continue };
            let label = row
                .field()
                .label()
                .map_or_else(|| format!("{} {number}", holder.label), Into::into);
            let is_one_input = row.parts().all(|part| matches!(part, Part::Field(_)));
            self.focuses_next |= row.is_new();
            if is_one_input {
                self.view.html.raw(r#"<div class="row">"#);
            } else {
                self.view.html.raw(r#"<fieldset class="row">"#).element("legend", &[], &label);
                self.mark(row);
            }
            self.parts(row, Holder { name: row.field().name(), label: &label });
            if !is_one_input {
                self.view.errors(row.field(), None);
            }
            self.buttons(row, &label);
            self.view.html.raw(if is_one_input { "</div>\n" } else { "</fieldset>\n" });
        }
    }

    fn buttons(&mut self, group: &Group, label: &str) {
        let name = group.field().name();
        if group.can_add() && group.kind() == GroupKind::Map {
            let (input, words) =
                (format!("{}{name}", reserved::NEW_KEY), self.view.context.translate("New key"));
            self.view.html.empty(
                "input",
                &[
                    ("type", Some("text")),
                    ("name", Some(&input)),
                    ("placeholder", Some(&words)),
                    ("aria-label", Some(&words)),
                ],
            );
        }
        if group.can_add() {
            self.button(reserved::ADD, name, "Add", label);
        }
        if group.can_remove() {
            self.button(reserved::REMOVE, name, "Remove", label);
        }
    }

    fn button(&mut self, name: &str, value: &str, words: &str, subject: &str) {
        let words = self.view.context.translate(words);
        let title = format!("{words}: {subject}");
        let attributes = [
            ("type", Some("submit")),
            ("class", Some("edit")),
            ("name", Some(name)),
            ("value", Some(value)),
            ("formnovalidate", Some("")),
            ("title", Some(&title)),
        ];
        self.view.html.element("button", &attributes, &words);
    }

    fn variants(&mut self, union: &Group, holder: Holder<'_>, has_frame: bool) {
        let mut parts = union.parts();
        let Some(picker) = parts.next().map(Part::field) else { return };
        let needs_sections = shares_names(union);
        // A row that is not wanted is removed instead.
        if has_frame && !picker.is_required() {
            self.view.html.raw(r#"<div class="variant">"#);
            self.radio(picker, "", &self.view.context.translate("None"), picker.value().is_none());
            self.view.html.end("div");
        }
        for ((choice, is_picked), part) in picker.marked_choices().zip(parts) {
            let Part::Group(variant) = part else { continue };
            let value = choice.value().to_text();
            let label = text::label_or(choice.label(), &value);
            self.view.html.raw(r#"<div class="variant">"#);
            self.radio(picker, &value, &label, is_picked);
            if variant.parts().len() > 0 {
                self.view.html.raw(r#"<div class="inputs">"#);
                if needs_sections {
                    self.view.hidden(reserved::SECTION, &format!("{}={value}", picker.name()));
                }
                self.parts(
                    variant,
                    Holder { name: content_name(variant, holder.name), label: &label },
                );
                if needs_sections {
                    self.view.hidden(reserved::SECTION, "");
                }
                self.view.html.end("div");
            }
            self.view.html.raw("</div>\n");
        }
        self.view.errors(picker, None);
        if picker.name() != union.field().name() && has_frame {
            self.view.errors(union.field(), None);
        }
    }

    fn radio(&mut self, picker: &Field, value: &str, label: &str, is_picked: bool) {
        let id = self.next_id();
        let attributes = [
            ("type", Some("radio")),
            ("id", Some(id.as_str())),
            ("name", Some(picker.name().as_str())),
            ("value", Some(value)),
            ("checked", flag(is_picked)),
            ("disabled", flag(picker.is_read_only() && !is_picked)),
            ("autofocus", flag(std::mem::take(&mut self.focuses_next))),
        ];
        self.view.html.empty("input", &attributes).element("label", &[("for", Some(&id))], label);
    }
}
