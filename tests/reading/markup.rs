//! HAL+XML, problem+xml and HTML.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use relmap::{
    Choices, Collection, Encoding, Form, InputKind, Link, Method, Paging, ToDocument, ToResource,
    Violation,
};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::*;

#[derive(Debug, Clone, PartialEq, Deserialize, ToResource)]
#[relmap(type = "albums", href = "/albums/{id}")]
#[relmap(form(name = "edit", method = "PUT", input = AlbumInput, prefill))]
struct Album {
    id: u64,
    title: String,
    is_live: bool,
    tags: Vec<String>,
    note: Option<String>,
    size: Size,
    sleeve: Sleeve,
    #[relmap(has_one)]
    artist: Artist,
    #[relmap(has_many)]
    guests: Vec<Artist>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, Form)]
struct Sleeve {
    #[form(min = 1)]
    width: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, Choices)]
enum Size {
    Single,
    Double,
}

#[derive(Debug, Clone, PartialEq, Deserialize, ToResource)]
#[relmap(type = "artists", href = "/artists/{id}")]
struct Artist {
    id: u64,
    name: String,
}

#[derive(Debug, PartialEq, Deserialize, Form)]
struct AlbumInput {
    #[form(max_length = 40)]
    title: String,
    is_live: bool,
    tags: Vec<String>,
    size: Size,
    sleeve: Sleeve,
}

fn album(id: u64, title: &str, tags: &[&str]) -> Album {
    let artist = |id| Artist { id, name: format!("Artist {id}") };
    let (title, tags) = (title.to_owned(), tags.iter().map(|tag| (*tag).to_owned()).collect());
    let (size, sleeve) = (Size::Double, Sleeve { width: 12 });
    Album {
        id,
        title,
        is_live: true,
        tags,
        note: None,
        size,
        sleeve,
        artist: artist(1),
        guests: vec![artist(2)],
    }
}

fn through(content: &(impl ToDocument + ?Sized), format: &str) -> Document<'static> {
    let written = runner().write(content, format, &Request::new("/albums")).unwrap();
    let reading = runner().read(written.content_type(), written.body()).unwrap();
    assert_eq!(reading.warnings, [], "{}", written.text());
    reading.document
}

fn read_text(format: &str, text: &str) -> (Document<'static>, Vec<String>) {
    let reading = runner().read(format, text.as_bytes()).unwrap();
    (reading.document, reading.warnings.iter().map(ToString::to_string).collect())
}

#[test]
fn any_text_comes_back_in_the_users_struct() {
    let config = Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..Config::default()
    };
    let text = "([a-c <>&\"'é\n#]|&amp;|</textarea>|]]>){1,6}";
    proptest!(config, |(title in text, tags in prop::collection::vec(text, 0..3))| {
        let sent = album(7, &title, &tags.iter().map(String::as_str).collect::<Vec<_>>());
        for format in ["hal-xml", "html"] {
            let first = through(&sent, format);
            prop_assert_eq!(&resource(first.clone()).deserialize::<Album>().unwrap(), &sent, "{}", format);
            prop_assert_eq!(through(&first, format), first, "{}", format);
        }
    });
}

#[test]
fn a_page_of_any_length_is_a_collection() {
    #[derive(Deserialize)]
    struct Row {
        id: u64,
        title: String,
    }
    for (format, length) in
        ["hal-xml", "html"].into_iter().flat_map(|format| [0, 1, 2].map(|length| (format, length)))
    {
        let page =
            Paging::by_number().read(&Request::new("/albums")).unwrap().with_total(length * 100);
        let albums =
            Collection::new((0..length).map(|id| album(id, "Blue", &[])).collect::<Vec<_>>());
        let list = collection(through(&albums.with_page(page), format));
        assert_eq!(list.head().link("next").is_some(), length > 0, "{format}");
        assert_eq!(list.members().len() as u64, length);
        for (id, member) in (0..).zip(list.members()) {
            let row: Row = member.deserialize().unwrap();
            assert_eq!(
                (row.id, row.title.as_str(), href(member, "self")),
                (id, "Blue", &*format!("/albums/{id}"))
            );
            let artist = member.relation("artist").unwrap().targets().next().unwrap();
            assert_eq!(href(artist, "self"), "/artists/1");
        }
    }
}

#[test]
fn our_own_form_can_be_sent_back() {
    let page = resource(through(&album(7, "Blue", &["a", "b"]), "html"));
    let form = page.form("edit").unwrap();
    assert_eq!(
        (form.method(), form.action().as_str(), form.encoding()),
        (&Method::PUT, "/albums/7", Encoding::UrlEncoded)
    );
    assert_eq!(
        (
            form.field("title").unwrap().max_length(),
            form.field("size").unwrap().choices().unwrap().len()
        ),
        (Some(40), 2)
    );

    let mut body = form_urlencoded::Serializer::new(String::new());
    for field in form.fields() {
        for value in field.value().map_or(&[][..], relmap::Value::as_list) {
            body.append_pair(field.name(), &value.to_text());
        }
    }
    let request = Request::new("/albums/7")
        .with_method(Method::PUT)
        .with_header("content-type", form.media_type());
    let input = runner()
        .submit::<AlbumInput, AlbumInput>(body.finish().as_bytes(), &request)
        .unwrap()
        .into_inner();
    let (title, tags) = ("Blue".to_owned(), vec!["a".to_owned(), "b".to_owned()]);
    assert_eq!(
        input,
        AlbumInput { title, is_live: true, tags, size: Size::Double, sleeve: Sleeve { width: 12 } }
    );
}

#[test]
fn a_problem_comes_back() {
    let form =
        relmap::Form::new("add").with_field(relmap::Field::new("unit_price", InputKind::Text));
    let sent = Problem::new(422)
        .with_title("No <good>")
        .with_type_uri("/problems/bad")
        .with_code("bad")
        .with_message("Try again.")
        .with_attribute("left", vec!["a"])
        .with_link(Link::new("about", "/help"))
        .with_violation(Violation::field("unit_price", "Too low."))
        .with_form(form);
    for format in ["problem-xml", "html"] {
        let got = problem(through(&sent, format));
        assert_eq!(
            (got.to_string(), got.code(), got.type_uri()),
            (sent.to_string(), sent.code(), sent.type_uri()),
            "{format}"
        );
        assert!(got.attributes().eq(sent.attributes()) && got.links().eq(sent.links()), "{format}");
    }
}

#[test]
fn other_servers_xml_is_read_or_named() {
    let (document, warnings) = read_text(
        "hal-xml",
        r#"<?xml version="1.0"?>
        <resource href="/orders" xmlns:ex="https://e.test/rels/">
          <link rel="ex:find" href="/orders{?id}" templated="true" weight="2"/>
          <link rel="broken"/>
          <resource rel="ex:order" href="/orders/1"><total unit="EUR">30</total><a_x0020_b><![CDATA[<&>]]></a_x0020_b></resource>
          <resource rel="ex:order" href="/orders/2"><tag>a</tag><tag>b</tag></resource>
        </resource>"#,
    );
    assert_eq!(
        warnings,
        [
            "/resource/link[1]: the attribute `weight` is dropped",
            "/resource/link[2]: dropped, because it has no `href`",
            "/resource/resource[1]/total: the attribute `unit` is dropped",
            "/resource/resource[2]/tag[2]: read as an array with those of its name, which is written as `i` elements",
        ]
    );
    assert_eq!(read_text("hal-xml", &text(&document, "hal-xml")), (document.clone(), vec![]));
    let list = collection(document);
    assert_eq!(href(list.head(), "https://e.test/rels/find"), "/orders{?id}");
    let members: Vec<_> = list.members().map(|member| json!(member.to_data())).collect();
    assert_eq!(members, [json!({"total": "30", "a b": "<&>"}), json!({"tag": ["a", "b"]})]);

    let templated = r#"<resource xmlns:ex="https://e.test/{rel}/doc"><link rel="ex:a" href="/a"/><b xsi:nil="true"/></resource>"#;
    let owner = resource(read_text("hal-xml", templated).0);
    assert_eq!(
        (href(&owner, "https://e.test/a/doc"), json!(owner.to_data())),
        ("/a", json!({"b": null}))
    );

    let original = r#"<?xml version="1.0" encoding="UTF-8"?><problem xmlns="urn:ietf:rfc:7807"><type>about:blank</type><message>No</message></problem>"#;
    assert_eq!(text(&read_text("problem-xml", original).0, "problem-xml"), original);
}

#[test]
fn a_dtd_an_entity_or_broken_xml_is_refused() {
    for (text, expected) in [
        (r#"<!DOCTYPE r [<!ENTITY a "aa">]><resource>&a;</resource>"#, "a DTD is not read"),
        (r#"<!DOCTYPE r SYSTEM "r.dtd"><resource><a>&a;</a></resource>"#, "unknown entity `&a;`"),
        ("<resource><a></resource>", "invalid XML"),
        ("<resource>", "never closed"),
        ("<resource/><resource/>", "one root"),
        (r#"<resource href="a" href="b"/>"#, "twice"),
        ("<other/>", "expected the element `resource`"),
        (&"<resource>".repeat(200), "the `nesting` limit"),
    ] {
        let message = runner().read("hal-xml", text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn any_page_gives_its_links_and_forms() {
    let (document, warnings) = read_text(
        "text/html",
        r#"<!doctype html>
        <HTML><head><title>A &amp; B</title><base href="https://e.test/shop/index.html">
        <link rel="Alternate feed" type="application/atom+xml" href=/feed>
        <script>if (a < b) { s = "<a rel='next' href='/wrong'>" }</script></head>
        <body><p>1 < 2 &nbsp; <a href="/plain">plain</a><ul><li><a rel=next href="list?a=1&b=2&amp;c=3">More</a><li>x</ul>
        <form action="?old=1"><input name=q placeholder=Search required><input type=submit name=go></form>
        <form method=post action="/orders" enctype="multipart/form-data" name=order>
          <input type=hidden name=gift value=0><label><input type=checkbox name=gift value=1> Gift</label>
          <label for=s>Which size</label><select id=s name=size><option>S<option value=l>Large</select>
          <input type=radio name=pay value=card><input type=radio name=pay value=cash checked>
          <textarea name=note>a <b> c</textarea><input name=off disabled><input type=file name=scan multiple>
        </form>"#,
    );
    assert_eq!(warnings, ["/html/body: only the links and forms of this page are read"]);
    let page = resource(document);
    assert_eq!(page.title(), Some("A & B"));
    let links: Vec<_> =
        page.links().map(|link| (link.rel().as_str(), link.href().as_str())).collect();
    assert_eq!(
        links,
        [
            ("alternate", "https://e.test/feed"),
            ("feed", "https://e.test/feed"),
            ("next", "https://e.test/shop/list?a=1&b=2&c=3")
        ]
    );

    let search = page.form("form").unwrap();
    assert_eq!(
        (search.method(), search.action().as_str()),
        (&Method::GET, "https://e.test/shop/index.html")
    );
    assert!(
        search.fields().map(|field| (field.name().as_str(), field.is_required())).eq([("q", true)])
    );
    let order = page.form("order").unwrap();
    let values: Value =
        order.fields().map(|field| (field.name().to_string(), json!(field.value()))).collect();
    assert_eq!(
        values,
        json!({"gift": "0", "size": "S", "pay": "cash", "note": "a <b> c", "scan": null})
    );
    assert_eq!(
        (order.encoding(), order.field("size").unwrap().label()),
        (Encoding::Multipart, Some("Which size"))
    );
}

#[test]
fn xml_keeps_nulls_and_empty_lists_at_any_depth() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Inner {
        none: Option<String>,
        blank: Option<String>,
        gaps: Vec<Option<u8>>,
        lists: Vec<Vec<String>>,
        map: std::collections::BTreeMap<String, u8>,
    }
    #[derive(Debug, PartialEq, Deserialize, ToResource)]
    struct Outer {
        inner: Inner,
    }
    let outer: Outer = serde_json::from_value(json!({"inner": {
        "none": null, "blank": "", "gaps": [1, null], "lists": [[], [""]], "map": {},
    }}))
    .unwrap();
    let written = runner().write(&outer, "hal-xml", &Request::new("")).unwrap();
    roxmltree::Document::parse(&written.text()).unwrap();
    let (document, warnings) = read_text("hal-xml", &written.text());
    assert_eq!((resource(document).deserialize::<Outer>().unwrap(), warnings), (outer, vec![]));
}
