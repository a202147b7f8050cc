//! Members overwrite the values of the one before, and forms that nobody reads are not built. Neither shows.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use relmap::{Description, Error, MaybeLoaded, Request, ResourceBuilder, Runner, ToResource};
use serde::ser::{SerializeSeq, SerializeStruct};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::support::{self, runner};

#[derive(Debug, Clone, Serialize)]
enum Data {
    Unit,
    Number(i64),
    Text(String),
    Shown(std::net::Ipv4Addr),
    Pair(Box<Data>, char),
    Fields {
        #[serde(skip_serializing_if = "Option::is_none")]
        first: Option<Box<Data>>,
        second: Box<Data>,
    },
    #[serde(untagged)]
    Bare(String),
    #[serde(untagged)]
    List(Vec<Data>),
    #[serde(untagged)]
    Map(BTreeMap<u8, Data>),
    #[serde(untagged, serialize_with = "with_repeats")]
    Repeats(Vec<(u8, Data)>),
}

fn with_repeats<S: Serializer>(pairs: &[(u8, Data)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

fn data() -> impl Strategy<Value = Data> {
    let leaf = prop_oneof![
        Just(Data::Unit),
        any::<i64>().prop_map(Data::Number),
        any::<u32>().prop_map(|bits| Data::Shown(bits.into())),
        "(?s).{0,5}".prop_map(Data::Text),
        r#"[a-z"\\\né]{0,60}"#.prop_map(Data::Bare),
    ];
    leaf.prop_recursive(3, 40, 20, |inner| {
        let boxed = inner.clone().prop_map(Box::new);
        prop_oneof![
            (boxed.clone(), any::<char>()).prop_map(|(data, letter)| Data::Pair(data, letter)),
            (proptest::option::of(boxed.clone()), boxed)
                .prop_map(|(first, second)| Data::Fields { first, second }),
            proptest::collection::vec(inner.clone(), 0..4).prop_map(Data::List),
            proptest::collection::btree_map(0..30_u8, inner.clone(), 0..24).prop_map(Data::Map),
            proptest::collection::vec((0..3_u8, inner), 0..5).prop_map(Data::Repeats),
        ]
    })
}

#[derive(Debug, Serialize, ToResource)]
struct Row {
    #[serde(skip_serializing_if = "Option::is_none")]
    maybe: Option<Data>,
    data: Data,
    words: Vec<String>,
}

proptest! {
    #![proptest_config(Config { cases: 128, rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_member_is_what_serde_json_says_whatever_came_before(
        rows in proptest::collection::vec((proptest::option::of(data()), data(), proptest::collection::vec(".{0,3}", 0..3)), 1..6),
    ) {
        let rows: Vec<Row> = rows.into_iter().map(|(maybe, data, words)| Row { maybe, data, words }).collect();
        prop_assert_eq!(&support::json(&rows, "hal", "")["_embedded"]["row"], &json!(rows));
        for row in &rows {
            prop_assert_eq!(support::json(row, "hal", ""), json!(row));
        }
        let mut streamed = Vec::new();
        runner().stream(relmap::Collection::new(rows.iter()), &Request::new("")).write_to(&mut streamed).unwrap();
        prop_assert_eq!(streamed, support::text(&rows, "hal", "").into_bytes());
    }
}

#[derive(Debug, ToResource)]
#[relmap(href = "/memos/{id}")]
struct Memo {
    id: u8,
}

#[derive(Debug, Serialize, ToResource)]
struct Half {
    #[serde(skip_serializing_if = "Option::is_none")]
    plain: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[relmap(label = "Labelled")]
    labelled: Option<u8>,
    #[serde(flatten)]
    free: BTreeMap<&'static str, u8>,
}

/// Its names vary from value to value, and may repeat.
#[derive(Debug, ToResource)]
#[relmap(href = "/wholes/{id}")]
struct Whole {
    id: usize,
    #[relmap(flatten)]
    first: Half,
    #[relmap(flatten)]
    second: Half,
    #[relmap(has_one, rel = "about")]
    memo: MaybeLoaded<Memo>,
    #[relmap(has_one)]
    reply: MaybeLoaded<Memo>,
}

fn half() -> impl Strategy<Value = Half> {
    let name =
        proptest::sample::select(&["plain", "labelled", "memo", "a", "b", "c", "d", "e"][..]);
    let rare = || proptest::option::weighted(0.3, any::<u8>());
    (rare(), rare(), proptest::collection::btree_map(name, any::<u8>(), 0..2))
        .prop_map(|(plain, labelled, free)| Half { plain, labelled, free })
}

fn whole() -> impl Strategy<Value = Whole> {
    let memo = || {
        any::<Option<u8>>()
            .prop_map(|id| id.map_or(MaybeLoaded::NotLoaded, |id| MaybeLoaded::Loaded(Memo { id })))
    };
    (any::<usize>(), half(), half(), memo(), memo())
        .prop_map(|(id, first, second, memo, reply)| Whole { id, first, second, memo, reply })
}

proptest! {
    #![proptest_config(Config { cases: 128, rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::default() })]

    #[test]
    fn names_labels_and_repeats_are_as_on_a_new_thread(wholes in proptest::collection::vec(whole(), 2..8)) {
        let runner = runner();
        for format in ["hal", "collection-json", "mason"] {
            let write = |whole: &Whole| {
                runner.write(whole, format, &Request::new("/")).map_err(|error| error.to_string())
            };
            for whole in &wholes {
                let fresh = std::thread::scope(|scope| scope.spawn(|| write(whole)).join().unwrap());
                prop_assert_eq!(write(whole), fresh);
            }
        }
    }
}

/// It goes on after a part fails, which serde does not forbid.
struct Careless(Option<&'static str>);

struct Part(Option<&'static str>);

impl Serialize for Part {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0.ok_or_else(|| serde::ser::Error::custom("no"))?)
    }
}

impl Serialize for Careless {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Careless", 2)?;
        fields.serialize_field("list", &CarelessList(self.0))?;
        let _ = fields.serialize_field("part", &Part(self.0));
        fields.end()
    }
}

struct CarelessList(Option<&'static str>);

impl Serialize for CarelessList {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut items = serializer.serialize_seq(None)?;
        let _ = items.serialize_element(&Part(self.0));
        items.end()
    }
}

#[test]
fn a_part_that_fails_does_not_show_the_one_before() {
    #[derive(ToResource)]
    struct Holder {
        value: Careless,
    }

    let members = [Holder { value: Careless(Some("secret")) }, Holder { value: Careless(None) }];
    assert_eq!(
        support::json(&members, "hal", "")["_embedded"]["holder"][1],
        json!({"value": {"list": []}})
    );
}

#[derive(ToResource)]
#[relmap(href = "/notes/{id}", form(name = "delete", method = "DELETE"))]
struct Note {
    id: u8,
}

fn count_forms(resource: &mut ResourceBuilder<'_, '_>) -> Result<(), Error> {
    let count = resource.resource().forms().len();
    resource.attribute("forms", count);
    Ok(())
}

/// Counts the forms of what it wraps, or of what was mapped before it.
struct Counter(Option<Note>);

impl ToResource for Counter {
    const DESCRIPTION: Description = Note::DESCRIPTION;

    fn to_resource<'a>(&'a self, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        self.0.iter().try_for_each(|note| note.to_resource(resource))?;
        count_forms(resource)
    }
}

#[test]
fn hooks_and_hand_written_mappers_see_forms_that_the_format_leaves_out() {
    #[derive(ToResource)]
    struct Around {
        #[relmap(flatten)]
        inner: Counter,
    }

    #[derive(ToResource)]
    enum Either {
        Counter(Counter),
    }

    #[derive(ToResource)]
    struct Beside {
        #[relmap(flatten)]
        note: Note,
        #[relmap(flatten)]
        after: Either,
    }

    let (note, counter) = (|| Note { id: 1 }, || Counter(Some(Note { id: 1 })));
    let hooked = Runner::builder().after_map(count_forms).build().unwrap();
    let documents: [Value; 5] = [
        hooked.respond(&note(), &Request::new("/")).json().unwrap(),
        support::json(&counter(), "hal", "/"),
        support::json(&Around { inner: counter() }, "hal", "/"),
        support::json(&Either::Counter(counter()), "hal", "/"),
        support::json(&Beside { note: note(), after: Either::Counter(Counter(None)) }, "hal", "/"),
    ];
    assert_eq!(documents.map(|document| document["forms"].clone()), [1; 5]);
    let mapped = support::resource(
        runner().map(&note(), &Request::new("/").accept("application/hal+json")).unwrap(),
    );
    assert_eq!(mapped.forms().len(), 1);
}
