//! What the pages must do beyond their snapshots.

use relmap::html::Html;
use relmap::*;

use crate::support::fixtures::*;
use crate::support::http::URLENCODED;
use crate::support::*;

fn page(
    html: Html,
    request: &Request,
    fill: impl FnOnce(&mut ResourceBuilder<'static, '_>),
) -> String {
    let resource = Resource::build("things", |resource| {
        fill(resource);
        Ok(())
    })
    .unwrap();
    Runner::builder()
        .format(html)
        .build()
        .unwrap()
        .write(&Document::Resource(resource), "html", request)
        .unwrap()
        .text()
        .into_owned()
}

/// The values of `attribute` on every `element`.
fn values(page: &str, element: &str, attribute: &str) -> Vec<String> {
    checks::xml(page)
        .unwrap()
        .descendants()
        .filter(|node| node.has_tag_name(element))
        .filter_map(|node| node.attribute(attribute).map(Into::into))
        .collect()
}

pub fn every_kind() -> Form {
    let kinds = "checkbox color date datetime-local email file hidden month number password radio range search select tel text textarea time url week";
    let fields = kinds.split(' ').map(|name| {
        let field = Field::new(name, InputKind::from_name(name).unwrap())
            .with_required(true)
            .with_pattern("[a-z]+")
            .with_min_length(1)
            .with_max_length(9);
        let field =
            field.with_placeholder("hint").with_accept("image/*").with_read_only(name == "tel");
        match name {
            "radio" | "select" => {
                field.with_choices([Choice::new("a"), Choice::new("b")]).with_value("b")
            }
            "number" | "range" => field.with_min(1).with_max(9).with_step(2).with_value(3),
            "date" => field.with_min("2030-01-01").with_value("2030-01-02"),
            "hidden" | "textarea" => field.with_value("x"),
            _ => field,
        }
    });
    let list = Field::new("list", InputKind::Text).with_multiple(true).with_value(vec!["a", "b"]);
    let ticks = Field::new("ticks", InputKind::Checkbox)
        .with_multiple(true)
        .with_choices([Choice::new(1), Choice::new(2)]);
    fields
        .chain([list, ticks])
        .fold(Form::new("all").with_method("PATCH").with_action("/all"), Form::with_field)
}

#[test]
fn every_input_kind_is_labelled() {
    let page = page(Html::new(), &Request::new("/"), |thing| _ = thing.form(every_kind()));
    insta::assert_snapshot!(
        "every_input_kind",
        &page[page.find("<form").unwrap()..page.find("</form>").unwrap()]
    );
    let labelled = values(&page, "label", "for");
    for control in checks::xml(&page)
        .unwrap()
        .descendants()
        .filter(|node| ["input", "select", "textarea"].contains(&node.tag_name().name()))
    {
        let has_label =
            control.attribute("id").is_some_and(|id| labelled.iter().any(|target| target == id))
                || control.parent().unwrap().has_tag_name("label");
        assert!(
            has_label
                || control.has_attribute("aria-label")
                || control.attribute("type") == Some("hidden"),
            "{control:?}"
        );
    }
}

#[test]
fn only_harmless_urls_are_live() {
    for url in [
        "javascript:alert(1)",
        " JaVaScRiPt:alert(1)",
        "java\tscript:alert(1)",
        "\u{1}javascript:alert(1)",
        "data:text/html,x",
        "vbscript:x",
        "blob:x",
    ] {
        let page = page(Html::new(), &Request::new(""), |thing| {
            let target = Resource::reference("things", 1, Some(url.into()));
            thing
                .href(url)
                .link(Link::new("a", url))
                .link(Link::new("b", url).with_render(Render::Image))
                .form(Form::new("c").with_action(url));
            thing
                .link(Link::new("d", Href::template("{+u}{?q}", &[("u", url.into())]).unwrap()))
                .problem(Problem::new(400).with_type_uri(url));
            thing
                .add_relation(Relation::new("e", Cardinality::Many).with_targets(vec![target]))
                .add_relation(Relation::new("f", Cardinality::One).with_href(url));
        });
        assert_eq!(
            [
                values(&page, "a", "href"),
                values(&page, "img", "src"),
                values(&page, "form", "action")
            ]
            .concat(),
            ["/"],
            "{url}"
        );
    }
}

#[test]
fn text_stays_text_everywhere() {
    let markup = "\"'></title></textarea><script>x</script><!--relmap content-->";
    let field = |kind| {
        Field::new(format!("{markup}{kind:?}"), kind)
            .with_label(markup)
            .with_value(markup)
            .with_placeholder(markup)
            .with_fieldset(markup)
    };
    let form = Form::new(markup)
        .with_title(markup)
        .with_field(field(InputKind::Textarea))
        .with_field(field(InputKind::Text).with_choices([Choice::new(markup)]));
    let page = page(
        Html::new().with_title(markup),
        &Request::new(format!("/{markup}?{markup}")),
        |thing| {
            thing
                .id(markup)
                .title(markup)
                .attribute(markup, Map::from_iter([(markup, markup)]))
                .link(Link::new(markup, markup).with_title(markup))
                .form(form);
            thing.problem(
                Problem::new(400)
                    .with_title(markup)
                    .with_message(markup)
                    .with_violation(Violation::field(markup, markup)),
            );
        },
    );
    let parsed = checks::xml(&page).unwrap();
    assert!(!parsed.descendants().any(|node| node.has_tag_name("script") || node.is_comment()));
    assert_eq!(
        parsed.descendants().find(|node| node.has_tag_name("h1")).unwrap().text(),
        Some(markup)
    );
}

#[test]
fn the_language_is_the_applications() {
    let page = page(Html::new().with_language("pt-BR"), &Request::new("/"), |_| {});
    assert_eq!(checks::xml(&page).unwrap().root_element().attribute("lang"), Some("pt-BR"));
}

#[test]
fn the_csrf_token_stays_on_this_origin() {
    let html =
        Html::new().with_csrf_token("_csrf", |request| request.header("cookie").map(Into::into));
    let request = Request::new("/").with_header("cookie", "token").with_header("host", "x.test");
    for (method, action, has_token) in [
        ("POST", "/a", true),
        ("DELETE", "a", true),
        ("POST", "https://x.test/a", true),
        ("GET", "/a", false),
        ("POST", "//other.test/a", false),
        ("POST", "https://x.test.other.test/a", false),
        ("POST", "https://x.test@other.test/a", false),
        ("POST", "https:other.test", false),
        ("POST", "///other.test", false),
    ] {
        let page = page(html.clone(), &request, |thing| {
            _ = thing.form(Form::new("f").with_method(method).with_action(action))
        });
        assert_eq!(values(&page, "input", "value") == ["token"], has_token, "{action}");
    }
}

#[test]
fn a_failed_form_keeps_its_input_but_no_password() {
    let request = sending(Method::PUT, "/accounts/1", URLENCODED).accept("text/html");
    let problem = runner()
        .submit::<AccountInput, AccountInput>(
            b"login=A!&password=hunter2&age=old&plan=pro&active=on",
            &request,
        )
        .unwrap_err();
    let page = runner().respond(&problem, &request).text().into_owned();
    assert_eq!(values(&page, "form", "action"), ["/accounts/1?_method=PUT"]);
    assert_eq!(values(&page, "input", "value"), ["A!", "old", "free", "pro", "true"]);
    assert_eq!(
        (values(&page, "input", "checked").len(), values(&page, "input", "aria-describedby")),
        (2, values(&page, "ul", "id"))
    );
    assert_eq!(values(&page, "ul", "id").len(), 2);
    for format in FORMATS {
        assert!(!text(&problem, format, "/").contains("hunter2"));
    }
}

#[test]
fn a_page_is_guarded_and_links_to_the_other_formats() {
    let runner = Runner::builder()
        .format(Html::new().with_stylesheet("https://cdn.test/a.css"))
        .only_formats(["hal", "html"])
        .build()
        .unwrap();
    let response = runner.respond(&post(1), &Request::new("/posts/1?a=b&_format=html"));
    let header = |name| response.headers().find(|(known, _)| *known == name).unwrap().1;
    assert!(
        header("content-security-policy").starts_with("default-src 'none'; style-src 'sha256-")
            && header("content-security-policy").contains("' https://cdn.test;")
    );
    assert_eq!(header("x-content-type-options"), "nosniff");
    assert_eq!(values(&response.text(), "link", "href"), ["https://cdn.test/a.css"]);
    assert_eq!(
        values(&response.text(), "a", "href"),
        ["/", "/posts/1?a=b&_format=hal", "/posts/1"]
    );
}

#[test]
fn the_other_formats_are_folded_into_a_menu_unless_there_are_none() {
    let menu = |runner: Runner| {
        let response = runner.respond(&post(1), &Request::new("/posts/1?_format=html"));
        let text = response.text();
        let page = checks::xml(&text).unwrap();
        let menu = page.descendants().find(|node| node.has_tag_name("details"))?;
        Some(menu.descendants().filter(|node| node.attribute("rel") == Some("alternate")).count())
    };
    assert_eq!(menu(runner()), Some(FORMATS.len() - 1));
    assert_eq!(menu(Runner::builder().only_formats(["html"]).build().unwrap()), None);
}

#[test]
fn a_layout_wraps_the_content() {
    let wrapped = page(
        Html::new().with_layout(|page| {
            format!("<div title=\"{}\">{}</div>", page.title(), page.content())
        }),
        &Request::new("/"),
        |thing| _ = thing.title("\"a\""),
    );
    assert_eq!(values(&wrapped, "div", "title"), ["\"a\""]);
    assert!(wrapped.ends_with("</main></div>"));
    let forgetful =
        Runner::builder().format(Html::new().with_layout(|_| "<p/>".into())).build().unwrap();
    assert!(
        forgetful
            .write(&post(1), "html", &Request::new("/"))
            .unwrap_err()
            .to_string()
            .contains("page.content()")
    );
}

#[test]
fn a_late_column_is_not_lost() {
    let hits: Vec<Hit> = (0..600)
        .map(|_| Hit::Company(Company { id: "c" }))
        .chain([Hit::Person(person(7))])
        .collect();
    let page = text(&hits, "html", "/");
    assert_eq!((values(&page, "tr", "data-id").len(), page.matches("<table>").count()), (601, 2));
    assert!(page.contains(">Person 7</a>"));
}
