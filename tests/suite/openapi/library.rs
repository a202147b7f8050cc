//! A library's types, with one of everything that a declaration can have.

use std::collections::BTreeMap;

use chrono::{DateTime, NaiveDate, Utc};
use proptest::prelude::*;
use proptest::{collection, option};
use relmap::{
    Choices, Description, Error, Form, MaybeLoaded, Problem, ResourceBuilder, ToResource,
};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

/// What a book is bound in.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, Choices)]
#[serde(rename_all = "snake_case")]
pub enum Binding {
    HardBack,
    #[serde(alias = "soft", rename(serialize = "paper"))]
    PaperBack,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Wear {
    New,
    Worn,
}

/// Where a book stands.
#[derive(Debug, Clone, Serialize, Deserialize, Form)]
pub struct Place {
    /// The room's name.
    #[form(min_length = 3)]
    pub room_name: String,
    #[form(max = 9)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shelf: Option<u8>,
    pub within: Option<Box<Place>>,
}

#[derive(Debug, Clone, Serialize, Deserialize, Form)]
#[serde(tag = "source_kind", rename_all = "snake_case")]
pub enum Source {
    /// It was paid for.
    Bought {
        list_price: Decimal,
    },
    Gift,
}

#[derive(Debug, Clone, Serialize, Deserialize, Form)]
pub enum Mark {
    Stamp,
    Note(String),
    Tear { page: u32 },
    Span(u32, u32),
}

#[derive(Debug, Clone, Serialize)]
pub struct Opaque {
    pub depth: u8,
}

#[derive(Deserialize, Form)]
#[form(name = "edit", method = "PUT", resource = Book)]
#[expect(dead_code, reason = "it is only published and refused")]
pub struct BookInput {
    #[form(label = "Title", max_length = 80)]
    pub main_title: String,
    pub binding: Binding,
    pub place: Option<Place>,
    #[form(max_items = 3)]
    pub marks: Vec<Mark>,
    #[form(relation = Author)]
    pub author_id: Option<u32>,
}

/// A volume on a shelf.
#[derive(Debug, Clone, ToResource)]
#[relmap(type = "shelved_books", href = "/books/{id}")]
#[relmap(link(rel = "collection", href = "/books"))]
#[relmap(link(rel = "alternate", href = "/books/{id}/cover", if = |book, _| book.is_lent))]
#[relmap(link(rel = "alternate", href = "/books/{id}/text"))]
#[relmap(link(rel = "series", href = "/series/{series_code}"))]
#[relmap(link(rel = "search", href = "/books{?q}", open = "q"))]
#[relmap(attribute(name = "title_length", with = |book, _| book.main_title.len(), shape = u32))]
#[relmap(form(input = BookInput, prefill), form(name = "remove", method = "DELETE"))]
pub struct Book {
    pub id: Uuid,
    /// As on the spine.
    #[relmap(title)]
    pub main_title: String,
    pub binding: Binding,
    pub wear: Option<Wear>,
    pub price: Decimal,
    pub published_on: NaiveDate,
    pub added_at: DateTime<Utc>,
    pub weight: f32,
    pub is_lent: bool,
    #[relmap(if = |book, _| book.is_lent)]
    pub due_in_days: i16,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub series_code: Option<String>,
    pub place: Option<Place>,
    pub marks: Vec<Mark>,
    pub counts: BTreeMap<String, Vec<u64>>,
    pub opaque: Opaque,
    #[serde(flatten)]
    pub source: Source,
    #[relmap(skip)]
    #[expect(dead_code, reason = "no document may show it")]
    pub secret_cost: u32,
    #[relmap(skip)]
    pub author_id: Option<u32>,
    /// Who wrote it.
    #[relmap(has_one, key = author_id)]
    pub author: MaybeLoaded<Option<Box<Author>>>,
    #[relmap(
        has_many,
        optional,
        href = "/books/{id}/loans",
        linkage_href = "/books/{id}/relationships/loans"
    )]
    pub loans: MaybeLoaded<Vec<Loan>>,
    #[relmap(has_many, key_of = Author)]
    pub editor_ids: Vec<u32>,
    #[relmap(has_one, key_of = Branch)]
    pub branch_id: u32,
    #[relmap(has_one)]
    pub blurb: Option<Blurb>,
}

#[derive(Debug, Clone, ToResource)]
#[relmap(type = "authors", href = "/authors/{id}")]
pub struct Author {
    pub id: u32,
    pub full_name: String,
    #[relmap(has_many, rel = "item")]
    pub books: Vec<Book>,
    #[relmap(has_one)]
    pub mentor: Option<Box<Author>>,
}

#[derive(Debug, Clone, ToResource)]
#[relmap(type = "loans", id = "{reader}-{number}", href = "/readers/{reader}/loans/{number}")]
pub struct Loan {
    pub reader: String,
    pub number: u8,
    #[relmap(problem)]
    pub trouble: Option<Problem>,
}

/// Its id makes no URL.
#[derive(Debug, Clone, ToResource)]
#[relmap(type = "branches", href = "/branches/{slug}")]
pub struct Branch {
    pub id: u32,
    pub slug: Option<String>,
}

/// It has neither id nor URL.
#[derive(Debug, Clone, ToResource)]
pub struct Blurb {
    pub short_text: String,
}

#[derive(Debug, Clone, ToResource)]
#[relmap(remove_link = "search", link(rel = "collection", href = "/featured", replace))]
pub struct Featured {
    #[relmap(view)]
    pub book: Book,
    pub rank: u8,
}

#[derive(Debug, Clone, ToResource)]
#[relmap(type = "hits")]
pub enum Hit {
    Book(Box<Book>),
    Author(Author),
    Branch(Branch),
    Memo(Memo),
}

#[derive(Debug, Clone)]
pub struct Memo(pub u32);

impl ToResource for Memo {
    const DESCRIPTION: Description = Description::new("memos").with_attributes(&["id"]);

    fn to_resource<'a>(&'a self, memo: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        memo.type_name("sticky_memos")
            .id(self.0)
            .href(format!("/memos/{}", self.0))
            .attribute("unlisted", vec![1, 2]);
        Ok(())
    }
}

#[derive(Debug, Clone, ToResource)]
#[relmap(title = "Shelf", link(rel = "up", href = "/"), form(input = BookInput, method = "POST"))]
pub struct Shelf {
    pub shelf_name: String,
    #[relmap(has_many, key_of = Author)]
    pub keeper_ids: Vec<u32>,
}

fn place() -> impl Strategy<Value = Place> {
    let level = || ("[a-z]{0,4}", any::<Option<u8>>());
    (level(), option::of(level())).prop_map(|((room_name, shelf), outer)| {
        let within =
            outer.map(|(room_name, shelf)| Box::new(Place { room_name, shelf, within: None }));
        Place { room_name, shelf, within }
    })
}

fn mark() -> impl Strategy<Value = Mark> {
    prop_oneof![
        Just(Mark::Stamp),
        ".{0,4}".prop_map(Mark::Note),
        any::<u32>().prop_map(|page| Mark::Tear { page }),
        any::<(u32, u32)>().prop_map(|(from, to)| Mark::Span(from, to)),
    ]
}

fn loan() -> impl Strategy<Value = Loan> {
    ("[a-z]{1,3}", any::<(u8, bool)>()).prop_map(|(reader, (number, is_late))| Loan {
        reader,
        number,
        trouble: is_late.then(|| Problem::new(409).with_message("Late.")),
    })
}

fn loaded<T: std::fmt::Debug>(
    value: impl Strategy<Value = T>,
) -> impl Strategy<Value = MaybeLoaded<T>> {
    option::of(value).prop_map(|value| value.map_or(MaybeLoaded::NotLoaded, MaybeLoaded::Loaded))
}

/// One that has no author yet.
fn volume() -> impl Strategy<Value = Book> {
    let numbers = any::<(u128, i64, u32, i16, [bool; 5])>();
    let texts = (".{0,6}", option::of("[a-z]{1,3}"), option::of(".{0,3}"));
    let counts = collection::btree_map("[a-z_]{1,4}", collection::vec(any::<u64>(), 0..3), 0..3);
    let lists = (collection::vec(mark(), 0..3), counts, collection::vec(1..4_u32, 0..3));
    (numbers, texts, lists, option::of(place()), loaded(collection::vec(loan(), 0..3))).prop_map(
        |(
            (id, cents, seconds, due_in_days, flags),
            (main_title, series_code, blurb),
            (marks, counts, editor_ids),
            place,
            loans,
        )| {
            let (added_at, price) =
                (DateTime::from_timestamp(seconds.into(), 0).unwrap(), Decimal::new(cents, 2));
            Book {
                id: Uuid::from_u128(id),
                main_title,
                binding: if flags[0] { Binding::HardBack } else { Binding::PaperBack },
                wear: flags[1].then_some(if flags[0] { Wear::New } else { Wear::Worn }),
                price,
                published_on: added_at.date_naive(),
                added_at,
                weight: f32::from(due_in_days) / 4.0,
                is_lent: flags[2],
                due_in_days,
                series_code,
                place,
                marks,
                counts,
                opaque: Opaque { depth: 1 },
                source: if flags[3] { Source::Gift } else { Source::Bought { list_price: price } },
                secret_cost: 7,
                author_id: flags[4].then_some(9),
                author: MaybeLoaded::NotLoaded,
                loans,
                editor_ids,
                branch_id: 3,
                blurb: blurb.map(|short_text| Blurb { short_text }),
            }
        },
    )
}

/// The mentor may be the author, which makes a cycle.
pub fn author() -> impl Strategy<Value = Author> {
    (1..3_u32, collection::vec(volume(), 0..2), option::of(1..3_u32)).prop_map(
        |(id, books, mentor)| {
            let plain = |id| Author {
                id,
                full_name: format!("Author {id}"),
                books: Vec::new(),
                mentor: None,
            };
            Author { books, mentor: mentor.map(|id| Box::new(plain(id))), ..plain(id) }
        },
    )
}

/// Its author may list it again.
pub fn book() -> impl Strategy<Value = Book> {
    (volume(), loaded(option::of(author().prop_map(Box::new))), any::<bool>()).prop_map(
        |(book, mut author, is_cycle)| {
            if let MaybeLoaded::Loaded(Some(author)) = &mut author {
                author.books.extend(is_cycle.then(|| book.clone()));
            }
            Book { author, ..book }
        },
    )
}

pub fn branch() -> impl Strategy<Value = Branch> {
    (any::<u32>(), option::of("[a-z]{1,3}")).prop_map(|(id, slug)| Branch { id, slug })
}

pub fn hit() -> impl Strategy<Value = Hit> {
    prop_oneof![
        book().prop_map(|book| Hit::Book(Box::new(book))),
        author().prop_map(Hit::Author),
        branch().prop_map(Hit::Branch),
        any::<u32>().prop_map(|id| Hit::Memo(Memo(id))),
    ]
}
