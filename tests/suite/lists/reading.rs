//! From a query to typed keys and conditions, or to a 400.

use relmap::{Case, Columns, Limits, Policy, Request, Runner, Source, Test, ToResource};

use super::*;
use crate::support::JSON_API;

fn read(query: &str) -> Result<String, Problem> {
    let request = Request::new(format!("/orders?{query}"));
    runner(Policy::new()).listing(&request).map(|listing| summary(&listing))
}

/// Each violation's parameter, code and message.
fn faults(problem: &Problem) -> Vec<String> {
    assert_eq!(problem.status(), 400);
    let line = |violation: &relmap::Violation| {
        let Source::Parameter(name) = violation.source() else { panic!("{violation:?}") };
        format!("{name} {} {}", violation.code().unwrap(), violation.message())
    };
    problem.violations().map(line).collect()
}

#[test]
fn values_have_their_fields_types() {
    for (query, expected) in [
        ("", ""),
        (
            "sort=-total,buyer_name&sort=line_count",
            "total Descending; buyer_name Ascending; line_count Ascending",
        ),
        ("filter[buyer_name]=O'Neil%25", r#"buyer_name Contains "O'Neil%""#),
        ("filter%5Bbuyer_name%5D%5Beq%5D=a,+b", r#"buyer_name Eq "a, b""#),
        (
            "filter[total][gte]=1.000000000000000001&filter[total][lt]=20",
            r#"total Gte "1.000000000000000001"; total Lt "20""#,
        ),
        (
            "filter[placed_at][gt]=2030-01-01T02:00:00%2B02:00",
            r#"placed_at Gt "2030-01-01T00:00:00Z""#,
        ),
        ("filter[due][lte]=2030-01-01T10:30", r#"due Lte "2030-01-01T10:30:00""#),
        ("filter[due][null]=true&filter[due][null]=false", "due IsNull; due IsNotNull"),
        ("filter[state][in]=open,+on_hold", r#"state In [ "open" , "on_hold" ]"#),
        (
            "filter[state][ne]=open&filter[state][ne]=on_hold",
            r#"state Ne "open"; state Ne "on_hold""#,
        ),
        (
            "filter[id]=00000000000000000000000000000001",
            r#"id Eq "00000000-0000-0000-0000-000000000001""#,
        ),
        ("filter[is_gift]=false", "is_gift Eq Bool false"),
        ("filter[home_shop]=3", "home_shop_id Eq Unsigned 3"),
        (
            "filter[type]=retail&filter[line_count]=2",
            r#"kind Eq "retail"; line_count Gte Unsigned 2"#,
        ),
        ("sort=&filter[total]=&filter[due][null]=&page[size]=", ""),
        ("q=a&utm_source=b&include=&fields[orders]=note&_format=hal&page[number]=2", ""),
    ] {
        assert_eq!(read(query).unwrap(), expected, "{query}");
    }
}

#[test]
fn a_refusal_names_the_parameter_and_what_is_allowed() {
    for (query, expected) in [
        (
            "sort=note",
            "sort unknown_field This list cannot be sorted by `note`, only by `buyer_name`, `total`, `placed_at`, `state`, `type`, `line_count`.",
        ),
        ("sort=total,-total", "sort repeated_field `total` is given twice."),
        (
            "filter[is_gift][lt]=",
            "filter[is_gift][lt] unknown_operator `is_gift` has no operator `lt`, only `eq`.",
        ),
        (
            "filter[id][contains]=1",
            "filter[id][contains] unknown_operator `id` has no operator `contains`, only `eq`, `ne`, `in`.",
        ),
        (
            "filter[total][null]=true",
            "filter[total][null] unknown_operator `total` has no operator `null`, only `eq`, `ne`, `lt`, `lte`, `gt`, `gte`, `in`.",
        ),
        ("filter[total]=1;DROP", "filter[total] invalid_value Enter a number such as 19.99."),
        ("filter[state]=lost", "filter[state] invalid_value Enter one of `open`, `on_hold`."),
        (
            "filter[line_count]=256",
            "filter[line_count] invalid_value Enter a whole number from 0 to 255.",
        ),
        (
            "filter[home_shop][in]=1,x",
            "filter[home_shop][in] invalid_value Enter a whole number of 0 or more.",
        ),
        (
            "filter[home_shop][in]=1,,2",
            "filter[home_shop][in] invalid_value Separate the values by single commas, and leave none empty.",
        ),
        ("filter[due][null]=maybe", "filter[due][null] invalid_value Enter `true` or `false`."),
        (
            "filter[placed_at]=2030-01-01T02:00:00+02:00",
            "filter[placed_at] invalid_value Enter a date and time with its zone (write `+` as `%2B`), such as 2030-12-31T23:59:00Z.",
        ),
        ("filter[buyer_name]=%FF", "filter[buyer_name] invalid_encoding This is not UTF-8."),
        ("page[size]=1&page[size]=2", "page[size] invalid_page Give this only once."),
        ("page[size]=11", "page[size] invalid_page Enter a whole number from 1 to 10."),
        (
            "page[offset]=1",
            "page[offset] unknown_parameter There is no such parameter. This list takes `sort`, `filter[FIELD]`, `page[number]`, `page[size]`, `include`, `fields[TYPE]`, `q`, `utm_*`.",
        ),
    ] {
        assert_eq!(faults(&read(query).unwrap_err()), [expected], "{query}");
    }
    for query in [
        "sort=-",
        "sort=total,",
        "sort=--total",
        "filter=1",
        "filter[]=1",
        "filter[total=1",
        "filter[total][gt][x]=1",
        "filter[total][]=1",
        "filter[note]=",
    ] {
        assert_eq!(faults(&read(query).unwrap_err()).len(), 1, "{query}");
    }
    assert_eq!(faults(&read("sort=a&filter[b]=1&c").unwrap_err()).len(), 3);
}

#[test]
fn keys_conditions_and_items_are_bounded() {
    let limits = Limits::new().with_sort_keys(1).with_filter_conditions(2).with_filter_items(3);
    let runner = Runner::builder().limits(limits).build().unwrap();
    let read = |query: &str| runner.listing::<Order>(&Request::new(format!("/?{query}")));
    assert!(read("sort=total&filter[total][in]=1,2,3&filter[total]=1&filter[state]=").is_ok());
    for (query, setting) in [
        ("sort=total,state", "sort_keys"),
        ("filter[total]=1&filter[total]=1&filter[total]=1&filter[total]=1", "filter_conditions"),
        ("filter[total][in]=1,2,3,4", "filter_items"),
    ] {
        let found = faults(&read(query).unwrap_err());
        assert!(
            found.len() == 1 && found[0].contains("limit_exceeded") && found[0].contains(setting),
            "{found:?}"
        );
    }
    assert_eq!(faults(&read(&"x&".repeat(10_000)).unwrap_err()).len(), 20);
}

#[test]
fn the_naming_policy_applies() {
    let runner = runner(Policy::new().with_case(Case::Camel));
    let read = |query: &str| {
        let request = Request::new(format!("/?{query}")).accept(JSON_API);
        runner.listing(&request).map(|listing| summary(&listing))
    };
    assert_eq!(
        read("sort=-placedAt,orderKind&filter[homeShop]=1").unwrap(),
        "placed_at Descending; kind Ascending; home_shop_id Eq Unsigned 1"
    );
    assert!(faults(&read("sort=placed_at").unwrap_err())[0].contains("`placedAt`"));
    assert!(read("sort=type").is_err());
}

#[test]
fn a_hidden_field_is_no_column() {
    let (runner, request) = (runner(Policy::new()), Request::new("/?filter[margin][gt]=0.1"));
    let refusal = faults(&runner.listing::<Order>(&request).unwrap_err());
    assert_eq!(
        refusal[0].matches("margin").count(),
        2,
        "only as the client's own words: {refusal:?}"
    );
    assert!(
        !runner
            .respond(&list(&runner, &Request::new("/")), &Request::new("/").accept(JSON_API))
            .text()
            .contains("margin")
    );
    assert_eq!(
        runner.listing::<Order>(&request.with_value(Manager)).unwrap().conditions().len(),
        1
    );
    let request = Request::new("/?filter[margin]=NaN").with_value(Manager);
    assert!(runner.listing::<Order>(&request).is_err());
}

#[test]
fn columns_and_values_have_the_applications_types() {
    #[derive(Debug, PartialEq)]
    enum Column {
        Id,
        SeenAt,
        Other,
    }

    #[derive(Debug, PartialEq)]
    enum Bound {
        Integer(i64),
        Time(time::OffsetDateTime),
    }

    impl TryFrom<u64> for Bound {
        type Error = std::num::TryFromIntError;

        fn try_from(value: u64) -> Result<Self, Self::Error> {
            value.try_into().map(Self::Integer)
        }
    }

    impl From<time::OffsetDateTime> for Bound {
        fn from(time: time::OffsetDateTime) -> Self {
            Self::Time(time)
        }
    }

    #[derive(Serialize, ToResource, Columns)]
    #[serde(rename_all = "camelCase")]
    #[list(column_type = Column, value_type = Bound)]
    struct Row {
        #[list(filter)]
        id: u64,
        #[list(filter)]
        #[serde(with = "time::serde::timestamp::option")]
        seen_at: Option<time::OffsetDateTime>,
    }

    #[derive(ToResource, Columns)]
    #[list(column_type = Column, value_type = Bound)]
    struct View {
        #[relmap(view)]
        #[list(flatten)]
        row: Row,
        #[list(sort, rename = "rank", column = Column::Other)]
        score: u8,
    }

    let read =
        |query: &str| runner(Policy::new()).listing::<View>(&Request::new(format!("/?{query}")));
    let listing = read("filter[id]=7&filter[seenAt][gt]=0&sort=rank").unwrap();
    let conditions: Vec<_> =
        listing.conditions().iter().map(|each| (&each.column, &each.test)).collect();
    let epoch = Bound::Time(time::OffsetDateTime::UNIX_EPOCH);
    assert_eq!(
        conditions,
        [(&Column::Id, &Test::Eq(Bound::Integer(7))), (&Column::SeenAt, &Test::Gt(epoch))]
    );
    assert_eq!(listing.sort()[0].column, Column::Other);
    assert_eq!(read("filter[id]=18446744073709551615").unwrap_err().status(), 400);
}
