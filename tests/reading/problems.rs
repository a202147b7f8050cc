//! Errors.

use relmap::Source;
use serde_json::json;

use crate::*;

#[test]
fn a_client_that_has_a_4xx_gets_a_problem() {
    let failure = case("mason-error").into_problem(404);
    assert_eq!(
        (failure.status(), failure.title(), failure.detail().as_deref()),
        (404, "Not found", Some("No x 9"))
    );
    assert!(
        failure.attributes().any(|(name, value)| name == "resource_url" && *value == "/x/9".into())
    );
    assert!(failure.links().map(|link| link.href().as_str()).eq(["/profiles/error/"]));

    let plain =
        read("hal", &json!({"message": "Slow down", "status": 429})).document.into_problem(429);
    assert_eq!(
        (plain.to_string().as_str(), plain.attributes().count()),
        ("429 Too Many Requests: Slow down", 0)
    );
}

#[test]
fn a_class_error_among_others_is_a_resource() {
    assert_eq!(resource(case("siren-error-class")).attribute("n"), Some(&1.into()));
}

#[test]
fn hal_links_in_a_problem_are_links() {
    let failure = problem(case("problem-links"));
    let links: Vec<_> =
        failure.links().map(|link| (link.rel().as_str(), link.href().as_str())).collect();
    assert_eq!(
        (links, failure.attributes().count()),
        (vec![("documentation", "https://example.com/errors")], 0)
    );
}

#[test]
fn a_map_of_messages_is_violations() {
    let failure = problem(case("problem-error-map"));
    let violations: Vec<_> =
        failure.violations().map(|each| (each.source().clone(), each.message())).collect();
    assert_eq!(
        violations,
        [(Source::Field("Name".into()), "Required"), (Source::Field("a".into()), "b")]
    );
}

#[test]
fn a_problem_is_written_as_it_was_read_until_it_is_changed() {
    assert_eq!(write(&case("problem-instance"), "problem"), case_json("problem-instance"));
    let changed = Document::Problem(problem(case("problem-instance")).with_status(409));
    assert_eq!(write(&changed, "problem")["status"], 409);
}

#[test]
fn a_detail_that_is_a_list_is_violations() {
    let detail = json!([{"loc": ["body", "lines", 0, "n"], "msg": "Low"}, {"loc": ["query", "q"], "msg": "No"}]);
    let failure = problem(read("problem", &json!({"detail": detail})).document);
    let sources: Vec<_> = failure.violations().map(|each| each.source().clone()).collect();
    assert_eq!(sources, [Source::Field("lines[0].n".into()), Source::Parameter("q".into())]);
}
