use std::borrow::Cow;

use super::write_kept;
use crate::base::{Error, apply};
use crate::model::{Choice, Field, Form, InputKind, Kept, LeftOut};
use crate::read::Node;
use crate::text::reserved;
use crate::write::{JsonWriter, WriteContext};

/// The [family](Kept::family) of what [`read_form`] keeps.
pub const FORM_FAMILY: &str = "plain";

/// As [`write_form`], with what [`read_form`] has kept.
///
/// # Errors
/// As for [`write_kept`].
pub fn write_kept_form(
    json: &mut JsonWriter<'_>,
    form: &Form,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    write_kept(json, form.kept(), FORM_FAMILY, context, |json| {
        write_form(json, form);
        Ok(())
    })
}

/// Writes a form as an object, with everything that the model knows of it.
pub fn write_form(json: &mut JsonWriter<'_>, form: &Form) {
    json.object(|json| {
        json.member("name", form.name());
        json.member("title", form.title());
        json.member("method", form.method().as_str());
        json.key("action").href(form.action());
        json.member("media_type", form.media_type());
        json.key("fields").array(|json| {
            form.fields().for_each(|field| json.object(|json| write_field(json, field)))
        });
    });
}

fn write_field(json: &mut JsonWriter<'_>, field: &Field) {
    json.member("name", json_name(field));
    json.member("label", field.label());
    json.member("type", field.kind().as_str());
    json.member("value", field.value());
    write_field_details(json, field);
}

/// Writes a field's constraints, choices, fieldset and errors as members of the current object.
pub fn write_field_details(json: &mut JsonWriter<'_>, field: &Field) {
    json.member("pattern", field.pattern());
    write_constraints(json, field);
    json.flag("multiple", field.is_multiple());
    json.member("minItems", field.min_items());
    json.member("maxItems", field.max_items());
    json.member("accept", field.accept());
    if let Some(href) = field.choices_href() {
        json.key("optionsHref").href(href);
    }
    json.member("fieldset", field.fieldset());
    if let Some(choices) = field.choices() {
        json.key("options").array(|json| {
            for choice in choices {
                json.object(|json| {
                    json.key("value").value(choice.value());
                    json.member("label", choice.label());
                });
            }
        });
    }
    json.optional_array("errors", |json| field.errors().for_each(|error| json.string(error)));
}

/// In a JSON body a string is a string, unless its name says that it is JSON text.
fn json_name(field: &Field) -> Cow<'_, str> {
    if field.is_json_text {
        format!("{}.{}", field.name(), reserved::JSON_TEXT).into()
    } else {
        field.name().as_str().into()
    }
}

/// `field` for a format whose values are text, and whose clients send nothing for an unticked box.
///
/// JSON text gets a name that says so, and a `false` that must be sent becomes a choice.
pub fn as_text_field(field: &Field) -> Cow<'_, Field> {
    if field.is_json_text {
        let mut renamed = field.clone();
        renamed.name = json_name(field).as_ref().into();
        return Cow::Owned(renamed);
    }
    let is_unticked = field.kind() == InputKind::Checkbox
        && field.choices().is_none()
        && field.value().is_some()
        && !field.is_checked();
    if is_unticked && !matches!(field.left_out, LeftOut::Empty) {
        return Cow::Owned(
            field.clone().with_kind(InputKind::Radio).with_choices([true, false].map(Choice::new)),
        );
    }
    Cow::Borrowed(field)
}

/// Writes those of a field's constraints that formats name as HTML's DOM does.
pub fn write_constraints(json: &mut JsonWriter<'_>, field: &Field) {
    json.flag("required", field.is_required());
    json.flag("readOnly", field.is_read_only());
    json.member("placeholder", field.placeholder());
    json.member("min", field.min().filter(|min| min.as_number().is_some()));
    json.member("max", field.max().filter(|max| max.as_number().is_some()));
    json.member("step", field.step());
    json.member("minLength", field.min_length());
    json.member("maxLength", field.max_length());
}

/// Reads what [`write_constraints`] writes.
pub fn read_constraints(mut field: Field, node: Node<'_>) -> Field {
    field = apply(field, node.text("placeholder"), Field::with_placeholder);
    field = apply(field, node.integer("minLength"), Field::with_min_length);
    field = apply(field, node.integer("maxLength"), Field::with_max_length);
    field = apply(field, node.integer("minItems"), Field::with_min_items);
    field = apply(field, node.integer("maxItems"), Field::with_max_items);
    let bound = |key| node.get(key).map(Node::to_value);
    let field = field.with_min(bound("min")).with_max(bound("max")).with_step(bound("step"));
    field.with_required(node.flag("required")).with_read_only(node.flag("readOnly"))
}

/// Reads a field's `type`. An unknown one is text, as in HTML.
pub fn read_kind(field: Node<'_>) -> InputKind {
    let Some(node) = field.get("type") else { return InputKind::Text };
    node.as_str().and_then(InputKind::from_name).unwrap_or_else(|| {
        node.warn("unknown input type, read as text");
        InputKind::Text
    })
}

/// A field of the `type` at `node`. An unknown one is text, and its name an [extension](Field::extensions).
pub fn read_blank_field(name: &str, node: Node<'_>) -> Field {
    let Some(kind) = node.text("type") else { return Field::new(name, InputKind::Text) };
    match InputKind::from_name(kind) {
        Some(kind) => Field::new(name, kind),
        None => Field::new(name, InputKind::Text).with_extension("type", kind),
    }
}

/// Makes an [extension](Field::extensions) of each member of `node` that is neither `known` nor a
/// [constraint](read_constraints).
pub fn read_extensions(field: Field, node: Node<'_>, known: &[&str]) -> Field {
    const SHARED: [&str; 12] = [
        "name",
        "type",
        "placeholder",
        "minLength",
        "maxLength",
        "minItems",
        "maxItems",
        "min",
        "max",
        "step",
        "required",
        "readOnly",
    ];
    node.members()
        .filter(|(key, _)| !SHARED.contains(key) && !known.contains(key))
        .fold(field, |field, (key, member)| field.with_extension(key, member.to_value()))
}

/// Reads choices that are bare values, or objects with the two keys given.
pub fn read_choices(list: Node<'_>, value_key: &str, label_key: &str) -> Vec<Choice> {
    let read = |item: Node<'_>| {
        if !item.is_object() {
            return Some(Choice::new(item.to_value()));
        }
        let choice = Choice::new(item.required(value_key)?.to_value());
        Some(apply(choice, item.get(label_key).map(Node::to_text), Choice::with_label))
    };
    list.items().filter_map(read).collect()
}

/// Reads what [`write_form`] writes.
pub fn read_form(node: Node<'_>) -> Option<Form> {
    let mut form = Form::new(node.required("name")?.as_str()?);
    form = apply(form, node.text("title"), Form::with_title);
    form = apply(form, node.text("method"), Form::with_method);
    form = apply(form, node.get("action").and_then(Node::as_href), Form::with_templated_action);
    form = apply(form, node.text("media_type"), Form::with_media_type);
    let mut kept = Kept::new(FORM_FAMILY);
    kept.unknown_except(&[], node, &["name", "title", "method", "action", "media_type", "fields"]);
    kept.as_in(&[], node, &["method", "media_type", "fields"]);
    if let Some(action) = node.get("action") {
        kept.href(&["action"], action, form.action());
    }
    Some(read_fields(form, node.items_of("fields"), read_field).with_kept(kept))
}

fn read_field(name: &str, node: Node<'_>) -> Field {
    let field = apply(read_blank_field(name, node), node.text("label"), Field::with_label);
    read_field_details(field, node).with_value(node.get("value").map(Node::to_value))
}

/// Reads what [`write_field_details`] writes, but for the errors.
pub fn read_field_details(mut field: Field, node: Node<'_>) -> Field {
    field = read_constraints(field, node);
    field = apply(field, node.text("pattern"), Field::with_pattern);
    field = apply(field, node.text("accept"), Field::with_accept);
    field = apply(field, node.get("optionsHref").and_then(Node::as_href), Field::with_choices_href);
    field = apply(field, node.text("fieldset"), Field::with_fieldset);
    field = apply(
        field,
        node.get("options").map(|list| read_choices(list, "value", "label")),
        Field::with_choices,
    );
    field.with_multiple(node.flag("multiple"))
}

/// Adds a field to `form` for each of `fields` that has a `name` not used before.
pub fn read_fields<'n>(
    form: Form,
    fields: impl Iterator<Item = Node<'n>>,
    read: impl Fn(&'n str, Node<'n>) -> Field,
) -> Form {
    let mut names: std::collections::HashSet<String> =
        form.fields().map(|field| field.name().to_string()).collect();
    fields.fold(form, |form, field| match field.required("name").and_then(Node::as_str) {
        Some(name) if names.insert(name.to_owned()) => form.with_field(read(name, field)),
        Some(_) => {
            field.warn("dropped, because an earlier field has its name");
            form
        }
        None => form,
    })
}

/// A field's pattern for clients that would otherwise let it match a part of the value.
pub fn anchored(pattern: &str) -> String {
    format!("^(?:{pattern})$")
}

/// Undoes [`anchored`], and leaves any other pattern as it is.
pub fn unanchored(pattern: &str) -> &str {
    pattern.strip_prefix("^(?:").and_then(|rest| rest.strip_suffix(")$")).unwrap_or(pattern)
}
