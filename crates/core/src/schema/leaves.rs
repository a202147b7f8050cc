//! The schemas of single values.

use super::Schema;
use crate::model::{Field, InputKind, Leaf, LeafKind, TextFormat};
use crate::spelling::{anchored, step_multiple, text_format};
use crate::value::{Input, Trial, Value, Wants};

/// A value as its type is written.
pub(super) fn written(leaf: &Leaf) -> Schema {
    match (leaf.kind, &leaf.schema, leaf.format) {
        (LeafKind::Text, _, Some(format)) => formatted(format),
        (_, Some(own), _) if let Value::Object(keywords) = &**own => {
            Schema::from_keywords(keywords.clone())
        }
        (LeafKind::Text, ..) => Schema::string(),
        (LeafKind::Integer, ..) => leaf.trial.map_or(Schema::of_type("integer"), integer),
        (LeafKind::Number, ..) => Schema::of_type("number"),
        (LeafKind::Bool, ..) => Schema::of_type("boolean"),
        (LeafKind::File, ..) => Schema::string().with("format", "binary"),
        (LeafKind::Composite, ..) => match leaf.trial.map(Trial::wants) {
            Some(Wants::List | Wants::Tuple) => Schema::array(Schema::any()),
            _ => Schema::object().open_if(true),
        },
        (LeafKind::Unknown | LeafKind::Any | LeafKind::Json, ..) => Schema::any(),
    }
}

/// JSON Schema's `time` and `date-time` demand a zone, so those without one have OpenAPI's names.
fn formatted(format: TextFormat) -> Schema {
    let name = match format {
        TextFormat::Uuid => "uuid",
        TextFormat::Url => "uri",
        TextFormat::Decimal => "decimal",
        TextFormat::Date => "date",
        TextFormat::Time => "time-local",
        TextFormat::LocalDateTime => "date-time-local",
        TextFormat::DateTime => "date-time",
    };
    let schema = Schema::string().with("format", name);
    match format {
        TextFormat::Decimal => schema.with("pattern", r"^-?[0-9]+(\.[0-9]+)?$"),
        TextFormat::Time | TextFormat::LocalDateTime => {
            schema.with("examples", vec![format.example()])
        }
        _ => schema,
    }
}

/// Its range is found by trying the edges of each width, which sees through newtypes.
fn integer(trial: Trial) -> Schema {
    let takes = |number: i128| {
        let input = u64::try_from(number)
            .map(Input::Unsigned)
            .or(i64::try_from(number).map(Input::Negative));
        input.is_ok_and(|input| trial.takes_sample(input))
    };
    let widths = [7, 8, 15, 16, 31, 32, 63].map(|bits| 1_i128 << bits);
    let most = widths.map(|end| end - 1).into_iter().find(|edge| takes(*edge) && !takes(edge + 1));
    let mut edges = [1, 0].into_iter().chain(widths.map(|end| -end));
    let least = edges.find(|edge| takes(*edge) && !takes(edge - 1) && !takes(edge - 2));
    let schema = Schema::of_type("integer");
    match (least, most) {
        (Some(least), Some(most)) if (least, most) == (i64::MIN.into(), i64::MAX.into()) => {
            schema.with("format", "int64")
        }
        (Some(least), Some(most)) if (least, most) == (i32::MIN.into(), i32::MAX.into()) => {
            schema.with("format", "int32")
        }
        (Some(0), None) if takes(u64::MAX.into()) => {
            schema.with("format", "uint64").with("minimum", 0)
        }
        (_, Some(_)) => schema.with_some("minimum", least).with_some("maximum", most),
        (_, None) => schema,
    }
}

pub(super) fn one_of(values: Vec<Value<'static>>) -> Schema {
    let are_strings = values.iter().all(|value| value.as_str().is_some());
    if are_strings { Schema::string() } else { Schema::any() }.with("enum", values)
}

/// A value as it is read, under the constraints of `field`.
pub fn leaf_schema(leaf: &Leaf, field: &Field) -> Schema {
    if let Some(choices) = field.choices() {
        return one_of(choices.iter().map(|choice| choice.value().clone()).collect());
    }
    if let Some(enumeration) = &leaf.enumeration {
        return one_of(enumeration.values.clone());
    }
    let schema = match leaf.kind {
        LeafKind::Integer | LeafKind::Number => ranged(written(leaf), field),
        LeafKind::Text if field.takes_reference => {
            let id = Schema::any().with("type", vec!["string", "integer"]).with("minLength", 1);
            // A wider number would be rounded on its way in, and is refused.
            id.with("minimum", i64::MIN).with("maximum", u64::MAX)
        }
        LeafKind::Text => text(written(leaf), leaf, field),
        // A field that was built by hand has only its kind.
        LeafKind::Unknown if leaf.trial.is_none() => text(Schema::string(), leaf, field),
        LeafKind::File => written(leaf).described(&accepted(field)),
        _ => written(leaf),
    };
    let Some(target) = field.relation() else { return schema };
    let types: Vec<String> =
        target.types().iter().map(|each| format!("`{}`", each.type_name())).collect();
    let what = if field.takes_reference { "The URL or id" } else { "The id" };
    schema.described(&format!("{what} of one of {}.", types.join(" or ")))
}

fn accepted(field: &Field) -> String {
    field.accept().map(|kinds| format!("A file of the type `{kinds}`.")).unwrap_or_default()
}

fn ranged(schema: Schema, field: &Field) -> Schema {
    let number = |bound: Option<&Value<'static>>| bound.and_then(Value::as_number).cloned();
    let is_implied = schema.get("type") == Some(&"integer".into());
    let step = step_multiple(field).filter(|step| !is_implied || step.as_u64() != Some(1));
    schema
        .with_some("minimum", number(field.min()))
        .with_some("maximum", number(field.max()))
        .with_some("multipleOf", step.cloned())
}

fn text(schema: Schema, leaf: &Leaf, field: &Field) -> Schema {
    let colour = (field.kind() == InputKind::Color).then_some("#[0-9A-Fa-f]{6}");
    // JSON Schema has no bounds for a date or a decimal in a string.
    let bounds = match (field.min().map(Value::to_text), field.max().map(Value::to_text)) {
        (Some(min), Some(max)) => format!("From {min} to {max}."),
        (Some(min), None) => format!("From {min}."),
        (None, Some(max)) => format!("Up to {max}."),
        (None, None) => String::new(),
    };
    schema
        .with_some("format", text_format(field, leaf))
        .with_some("pattern", field.pattern().or(colour).map(anchored))
        .with_some("minLength", field.min_length())
        .with_some("maxLength", field.max_length())
        .described(&bounds)
}

/// `schema` for a required field, which an empty value does not satisfy.
pub(super) fn not_empty(schema: Schema, field: &Field) -> Schema {
    let has = |keyword: &str| schema.get(keyword).is_some();
    let is =
        |name: &str| schema.get("type").is_some_and(|types| types.as_list().contains(&name.into()));
    if is("boolean") && field.kind() == InputKind::Checkbox {
        return schema.with("const", true);
    }
    let keyword = if is("string") && !has("format") && !has("enum") {
        "minLength"
    } else if is("array") && field.is_multiple() {
        "minItems"
    } else if matches!(schema.get("additionalProperties"), Some(Value::Object(_))) {
        "minProperties"
    } else {
        return schema;
    };
    match schema.get(keyword).and_then(Value::as_number).and_then(|least| least.as_u64()) {
        Some(1..) => schema,
        _ => schema.with(keyword, 1),
    }
}
