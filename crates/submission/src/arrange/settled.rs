//! The values that need no arranging.

use relmap_core::__private::shape::{Input, LeafKind, Shape};
use relmap_core::Field;

use crate::check::may_lack_seconds;

/// Whether arranging would leave `value` as it is, because it has the type that `shape` declares.
/// That is so for most values in JSON. It only saves time: the test below holds it to the rules.
#[inline]
pub(super) fn is_settled(shape: &Shape, value: Input<'_>, field: &Field) -> bool {
    let shape = match shape {
        Shape::Nullable(inner) => inner,
        other => other,
    };
    let Shape::Leaf(leaf) = shape else { return false };
    match (value, leaf.kind) {
        (Input::Null | Input::Bool(_) | Input::Unsigned(_) | Input::Negative(_), _) => true,
        (Input::Float(_), LeafKind::Number) => true,
        (Input::Text(text), LeafKind::Text) => {
            !text.is_empty() && field.relation().is_none() && !may_lack_seconds(field.kind())
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use bumpalo::Bump;
    use relmap_core::__private::derived::plain_context;
    use relmap_core::__private::shape::{Direction, Leaf, ShapeBuilder, TextFormat, Trial};
    use relmap_core::{Choice, Description, InputKind, Limits, ToForm};

    use super::*;
    use crate::arrange::piece::Sent;
    use crate::arrange::{Arranger, At, Extent, Purpose};
    use crate::decode::{ContentType, Decoded, Medium};
    use crate::environment::{Client, Environment};

    fn values() -> Vec<Input<'static>> {
        let texts = ["", " ", "a", "1", "1.0", "on", "12:30", "[1]", "{}", "null", "/tags/a"];
        let others = [
            Input::Null,
            Input::Bool(true),
            Input::Bool(false),
            Input::Unsigned(1),
            Input::Negative(-1),
            Input::Float(5.0),
            Input::Float(0.5),
            Input::Digits("1.0000000000000000"),
            Input::List(&[]),
            Input::List(&[Input::Text("a")]),
            Input::Object(&[("type", Input::Text("tags")), ("id", Input::Text("a"))]),
            Input::Blank,
        ];
        texts.into_iter().map(Input::Text).chain(others).collect()
    }

    fn shapes() -> Vec<Shape> {
        use LeafKind::*;
        let mut shapes = Vec::new();
        for kind in [Unknown, Any, Json, Composite, Text, Integer, Number, Bool, File] {
            for format in [None, Some(TextFormat::Decimal), Some(TextFormat::Time)] {
                for trial in [None, Some(Trial::of::<String>()), Some(Trial::of::<u8>())] {
                    let leaf = Shape::Leaf(Leaf { format, trial, ..Leaf::new(kind) });
                    shapes.extend([leaf.clone().nullable(), leaf.clone().list(), leaf]);
                }
            }
        }
        shapes
    }

    fn fields() -> Vec<Field> {
        use InputKind::*;
        let tags = Description::new("tags").with_href("/tags/{id}");
        let variants = |kind| {
            let field = Field::new("a", kind);
            [
                field.clone().with_relation(tags),
                field.clone().with_choices([Choice::new("a")]),
                field.clone().with_multiple(true),
                field,
            ]
        };
        [Text, Number, Checkbox, Date, Time, DatetimeLocal].into_iter().flat_map(variants).collect()
    }

    #[test]
    fn arranging_leaves_every_settled_value_as_it_is() {
        let (context, limits) = (plain_context(), Limits::new());
        let environment = Environment {
            context: &context,
            limits: &limits,
            content_type: ContentType::of(context.request()),
            body_format: None,
            formats: &|_| {},
            base: &String::new,
            client: Client::Program,
        };
        let top = ShapeBuilder::new(Direction::Input).finish(Shape::UNKNOWN);
        let (shapes, fields, values, arena) = (shapes(), fields(), values(), Bump::new());
        let mut settled = 0;
        for medium in [Medium::Json, Medium::Form] {
            let decoded = Decoded { values: &[], medium, envelope: None };
            let (form, purpose) = (<()>::to_form, Purpose::Submitting);
            let mut arranger =
                Arranger::new(&decoded, &top, form, purpose, None, &arena, &environment);
            for (shape, field) in
                shapes.iter().flat_map(|shape| fields.iter().map(move |field| (shape, field)))
            {
                for value in values.iter().copied().filter(|value| is_settled(shape, *value, field))
                {
                    let at = At { field, extent: Extent::Whole, depth: 1, is_json_text: false };
                    let arranged = arranger.value(shape, Sent::Whole(value), at).unwrap();
                    assert_eq!(arranged, value, "{medium:?} {shape:?} {field:?}");
                    settled += 1;
                }
            }
        }
        assert!(settled > 10_000);
    }
}
