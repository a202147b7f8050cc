//! Seeded properties of generated resources, templates and headers.

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use relmap::*;

use crate::support::*;

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(6570), failure_persistence: None, ..Config::default() }
}

fn text() -> BoxedStrategy<String> {
    prop_oneof!["[a-c]{1,2}", "[\\x00-\\x7f]{0,6}", "\\PC{0,4}", Just("\u{FFFE}]]>".to_owned())]
        .boxed()
}

/// Mostly plain, so that documents get past the checks of names; sometimes one that a format uses.
fn any_name() -> BoxedStrategy<String> {
    const RESERVED: &str = "id type self _links _embedded _templates _controls curies @controls link items error errors links data uri value name href ex:a http://x.test/rels/a a.b";
    prop_oneof![12 => "[a-f]", 2 => select(RESERVED.split(' ').map(String::from).collect::<Vec<_>>()), 1 => text()].boxed()
}

fn value() -> BoxedStrategy<Value<'static>> {
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        (-99..99).prop_map(|n| Value::from(f64::from(n) / 8.0)),
        text().prop_map(Value::from)
    ];
    scalar
        .prop_recursive(2, 6, 3, |inner| {
            prop_oneof![
                vec(inner.clone(), 0..3).prop_map(Value::from),
                btree_map(text(), inner, 0..3).prop_map(|map| Map::from_iter(map).into())
            ]
        })
        .boxed()
}

fn any_href() -> BoxedStrategy<Href> {
    let template = select(&["/s{?a,a}", "/s?a=1{&b}", "/{a}", "{/a}{#b}", "/s{?%5B}"][..])
        .prop_map(|template| Href::template(template, &[]).unwrap());
    prop_oneof![3 => "/[a-c]".prop_map(Href::from), 1 => text().prop_map(Href::from), 1 => template]
        .boxed()
}

fn any_form() -> BoxedStrategy<Form> {
    let kinds = [
        InputKind::Text,
        InputKind::Checkbox,
        InputKind::Radio,
        InputKind::File,
        InputKind::Number,
        InputKind::Hidden,
        InputKind::Textarea,
    ];
    let field = (
        select(kinds.to_vec()),
        value(),
        any::<bool>(),
        proptest::option::of(vec(value(), 0..3)),
        text(),
    );
    (
        any_name(),
        select(&["GET", "POST", "PUT", "PATCH"][..]),
        any_href(),
        btree_map(any_name(), field, 0..3),
    )
        .prop_map(|(name, method, action, fields)| {
            fields.into_iter().fold(
                Form::new(name).with_method(method).with_action(action),
                |form, (name, (kind, value, flag, choices, label))| {
                    let field = Field::new(name, kind)
                        .with_value(value)
                        .with_multiple(flag)
                        .with_label(&label)
                        .with_pattern(label);
                    form.with_field(choices.into_iter().fold(field, |field, values| {
                        field.with_choices(values.into_iter().map(Choice::new))
                    }))
                },
            )
        })
        .boxed()
}

fn any_problem() -> BoxedStrategy<Problem> {
    (
        text(),
        btree_map(any_name(), value(), 0..3),
        vec((any_name(), text()), 0..3),
        vec((any_name(), any_href()), 0..3),
        proptest::option::of(any_form()),
    )
        .prop_map(|(id, attributes, violations, links, form)| {
            let problem = attributes
                .into_iter()
                .fold(Problem::new(400).with_id(id), |problem, (name, value)| {
                    problem.with_attribute(name, value)
                });
            let problem = violations.into_iter().fold(problem, |problem, (name, message)| {
                problem.with_violation(Violation::field(name, message))
            });
            form.into_iter().fold(
                links
                    .into_iter()
                    .fold(problem, |problem, (rel, href)| problem.with_link(Link::new(rel, href))),
                Problem::with_form,
            )
        })
        .boxed()
}

fn any_resource(depth: u32) -> BoxedStrategy<Resource<'static>> {
    let id = || prop_oneof![6 => (0..4).prop_map(Value::from), 1 => value()];
    let relations = match depth.checked_sub(1) {
        None => Just(Default::default()).boxed(),
        Some(below) => {
            let reference = ("[a-b]", id(), proptest::option::of(any_href()))
                .prop_map(|(name, id, href)| Resource::reference(name, id, href));
            let targets = proptest::option::weighted(
                0.8,
                vec(prop_oneof![3 => any_resource(below), 1 => reference], 0..3),
            );
            btree_map(
                any_name(),
                (any_name(), any::<bool>(), proptest::option::of(any_href()), targets),
                0..3,
            )
            .boxed()
        }
    };
    let extras = (
        vec(any_form(), 0..2),
        proptest::option::weighted(0.1, any_problem()),
        proptest::option::of(text()),
    );
    (
        "[a-b]",
        id(),
        proptest::option::of(any_href()),
        btree_map(prop_oneof![9 => "[g-k]", 1 => any_name()], value(), 0..3),
        vec((any_name(), any_href(), text()), 0..3),
        relations,
        extras,
    )
        .prop_map(|(type_name, id, href, attributes, links, relations, (forms, problem, title))| {
            let built = Resource::build(type_name, |resource| {
                resource.identity(id);
                href.into_iter().for_each(|href| _ = resource.href(href));
                title.into_iter().for_each(|title| _ = resource.title(title));
                problem.into_iter().for_each(|problem| _ = resource.problem(problem));
                forms.into_iter().for_each(|form| _ = resource.form(form));
                attributes
                    .into_iter()
                    .for_each(|(name, value)| _ = resource.attribute(name, value));
                links.into_iter().for_each(|(rel, href, title)| {
                    _ = resource.link(Link::new(rel, href).with_title(title))
                });
                for (name, (rel, is_many, href, targets)) in relations {
                    let relation = Relation::new(
                        name,
                        if is_many { Cardinality::Many } else { Cardinality::One },
                    )
                    .with_rel(rel);
                    resource.add_relation(targets.into_iter().fold(
                        href.into_iter().fold(relation, Relation::with_href),
                        Relation::with_targets,
                    ));
                }
                Ok(())
            });
            built.unwrap()
        })
        .boxed()
}

fn any_document() -> impl Strategy<Value = Document<'static>> {
    let collection = (any_resource(1), vec(any_resource(2), 0..3))
        .prop_map(|(head, members)| Document::Collection(CollectionResource::new(head, members)));
    prop_oneof![3 => any_resource(2).prop_map(Document::Resource), 2 => collection, 1 => any_problem().prop_map(Document::Problem)]
}

/// A resource within what every JSON format can carry, with an id that no other has.
fn portable_resource(depth: u32) -> BoxedStrategy<Resource<'static>> {
    let relations = depth.checked_sub(1).map_or_else(
        || Just(Default::default()).boxed(),
        |below| btree_map("r[a-c]", vec(portable_resource(below), 1..3), 0..3).boxed(),
    );
    let field = ("[a-z]{1,4}", "[a-z ]{1,4}", any::<bool>(), "\\PC{1,4}");
    (
        any::<u64>(),
        btree_map("[a-f]", value(), 0..4),
        btree_map("l[a-c]", ("/[a-z é]{0,4}", text()), 0..3),
        relations,
        btree_map("[a-c]", field, 1..3),
    )
        .prop_map(|(id, attributes, links, relations, fields)| {
            let form = fields.into_iter().fold(
                Form::new("change").with_method("PUT"),
                |form, (name, (pattern, label, is_required, value))| {
                    form.with_field(
                        Field::new(name, InputKind::Text)
                            .with_pattern(pattern)
                            .with_label(label)
                            .with_required(is_required)
                            .with_value(value),
                    )
                },
            );
            let built = Resource::build("things", |resource| {
                resource.id(id.to_string()).href(format!("/things/{id}")).form(form);
                attributes
                    .into_iter()
                    .for_each(|(name, value)| _ = resource.attribute(name, value));
                links.into_iter().for_each(|(rel, (href, title))| {
                    _ = resource.link(Link::new(rel, href).with_title(title))
                });
                for (name, targets) in relations {
                    resource
                        .add_relation(Relation::new(name, Cardinality::One).with_targets(targets));
                }
                Ok(())
            });
            built.unwrap()
        })
        .boxed()
}

/// What is left of a resource after the losses that docs/formats/README.md lists for `format`.
fn remains(resource: &Resource<'_>, format: &str, is_top: bool) -> String {
    let is_scalar = |value: &Value<'_>| !matches!(value, Value::Array(_) | Value::Object(_));
    let is_shallow = |value: &Value<'_>| match value {
        Value::Object(map) => map.iter().all(|(_, member)| is_scalar(member)),
        other => other.as_list().iter().all(is_scalar),
    };
    let attributes: Vec<_> = resource
        .attributes()
        .filter(|attribute| format != "collection-json" || is_shallow(attribute.value()))
        .collect();
    let links: Vec<_> = resource
        .links()
        .map(|link| (link.rel(), link.href(), link.title().filter(|_| format != "argo")))
        .collect();
    let has_forms = !["hal", "argo"].contains(&format) && (is_top || format != "collection-json");
    let forms = resource.forms().filter(|_| has_forms).map(|form| {
        (
            Some(form.name()).filter(|_| format != "collection-json"),
            form.method(),
            form.action(),
            form.fields().collect::<Vec<_>>(),
        )
    });
    let relations = resource.relations().map(|relation| {
        (
            relation.name(),
            relation.cardinality(),
            relation
                .targets()
                .map(|target| remains(target, format, false))
                .collect::<Vec<_>>()
                .join(" "),
        )
    });
    format!(
        "{:?} {:?} {attributes:?} {links:?} {:?} {:?}",
        resource.type_name(),
        resource.id(),
        forms.collect::<Vec<_>>(),
        relations.collect::<Vec<_>>()
    )
}

fn has_deep_values(resource: &Resource<'_>) -> bool {
    let is_nested = |value: &Value<'_>| matches!(value, Value::Array(_) | Value::Object(_));
    let is_deep = |value: &Value<'_>| {
        if let Value::Object(map) = value {
            map.iter().any(|(_, member)| is_nested(member))
        } else {
            value.as_list().iter().any(is_nested)
        }
    };
    resource.attributes().any(|attribute| is_deep(attribute.value()))
        || resource.relations().flat_map(Relation::targets).any(has_deep_values)
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn any_document_is_well_formed_or_a_clear_error(document in any_document()) {
        let (plain, full) = (runner(), absolute().format(extended()).problems_as_resources().build().unwrap());
        for (runner, format) in [&plain, &full].into_iter().flat_map(|runner| FORMATS.map(|format| (runner, format))) {
            match runner.write(&document, format, &Request::new("/r")) {
                Ok(response) => {
                    // Generated resources of one identity may disagree, which can cost linkage.
                    prop_assert_eq!(checks::rules(response.content_type(), &response.text(), true), Ok(()));
                    if JSON_FORMATS.contains(&format) {
                        prop_assert!(runner.read(response.content_type(), response.body()).is_ok(), "{}", response.text());
                    }
                }
                Err(error) => prop_assert!(error.to_string().contains('`'), "{error}"),
            }
        }
    }

    #[test]
    fn reading_returns_what_was_written(written in portable_resource(2)) {
        let runner = Runner::builder().format(extended()).build().unwrap();
        // Collection+JSON flattens values of more than one level, and cannot tell their shape.
        for format in JSON_FORMATS.into_iter().filter(|format| *format != "collection-json" || !has_deep_values(&written)) {
            let response = runner.write(&Document::Resource(written.clone()), format, &Request::new("")).unwrap();
            let reading = runner.read(format, response.body()).unwrap();
            prop_assert_eq!(&reading.warnings, &[]);
            prop_assert_eq!(remains(&resource(reading.document), format, true), remains(&written, format, true), "{}", format);
        }
    }

    #[test]
    fn expansion_agrees_with_another_implementation_and_may_go_in_steps(
        template in "(/[a-z]{0,2}\\{[+#./;&]?[a-c](\\*|:2)?\\}){1,3}(\\{/a,b\\})?",
        values in vec("[a-z /?#&=+:,;é]{1,5}", 3),
    ) {
        let all: Vec<(&str, Value<'_>)> = ["a", "b", "c"].into_iter().zip(values.iter().map(Value::from)).collect();
        let theirs = all.iter().map(|(name, value)| (name.to_string(), stduritemplate::Value::String(value.to_text().into()))).collect();
        let expand = |template: &str, known: &[(&str, Value<'_>)], is_partial: bool| {
            let bind = |name: &str| known.iter().find(|(key, _)| *key == name).map(|(_, value)| value.as_str().unwrap().into());
            let template = relmap_uri_template::UriTemplate::parse(template).unwrap();
            if is_partial { template.expand_partial(bind) } else { template.expand(bind) }.unwrap()
        };
        let whole = expand(&template, &all, false);
        prop_assert_eq!(&whole, &stduritemplate::expand(&template, &theirs).unwrap());
        prop_assert_eq!(expand(&expand(&template, &all[1..], true), &all[..1], false), whole);
    }

    #[test]
    fn negotiation_agrees_with_another_implementation(
        ranges in proptest::sample::subsequence(vec!["*/*", "application/*", "image/png", JSON_API, "application/vnd.siren+json", "application/vnd.mason+json"], 1..5),
        weights in Just(vec!["0", "0.1", "0.25", "0.5", "1"]).prop_shuffle(),
    ) {
        let header = ranges.iter().zip(weights).map(|(range, weight)| format!("{range};q={weight}")).collect::<Vec<_>>().join(", ");
        let offered = ["application/vnd.siren+json", JSON_API, "application/vnd.mason+json"].map(|text| mediatype::MediaType::parse(text).unwrap());
        let theirs = header.parse::<headers_accept::Accept>().unwrap().negotiate(&offered).map(ToString::to_string);
        let ours = Runner::builder().only_formats(["siren", "json-api", "mason"]).build().unwrap().respond(&fixtures::post(1), &Request::new("/").accept(&header));
        prop_assert_eq!((ours.status() == 200).then(|| ours.content_type().to_owned()), theirs, "{}", header);
    }
}
