//! Records with a UUID in two links, a time, a decimal, an enum, a nested struct and a list.

mod by_hand;
mod records;
mod templates;

use std::hint::black_box;

use relmap::ToResource;

use self::records::{Order, OrderWithForms, orders, site_with_policy, with_forms};
use crate::timing::compare;
use crate::workload::{
    COLLECTION_JSON, FORMATS, Format, HAL, HAL_FORMS, HTML, PROSE, Site, articles,
};

const MANY: usize = 200;

type Contestant = Box<dyn Fn() -> Vec<u8>>;

/// relmap, and the same bytes by hand.
struct Pair {
    ours: Contestant,
    theirs: Contestant,
}

#[derive(Clone, Copy, PartialEq)]
enum Workload {
    Plain,
    Policy,
    Forms,
}

fn served<T: ToResource + 'static>(
    site: Site,
    records: Vec<T>,
    first: &Order,
    format: Format,
) -> Contestant {
    let target = format!("/orders/{}", first.id);
    Box::new(move || match &records[..] {
        [one] => site.respond(one, &target, format),
        many => site.respond(many, "/orders", format),
    })
}

impl Pair {
    fn new(workload: Workload, format: Format, count: usize) -> Self {
        let own = orders(count);
        let ours = match workload {
            Workload::Plain => served(Site::new(), orders(count), &own[0], format),
            Workload::Policy => served(site_with_policy(), orders(count), &own[0], format),
            Workload::Forms => {
                served::<OrderWithForms>(Site::new(), with_forms(count), &own[0], format)
            }
        };
        let theirs: Contestant = match (workload, format) {
            (_, HAL_FORMS) => Box::new(move || by_hand::plain::hal(own.iter(), templates::of)),
            (Workload::Policy, _) => Box::new(move || by_hand::with_policy::write(&own, format)),
            _ => Box::new(move || by_hand::plain::write(&own, format)),
        };
        Self { ours, theirs }
    }

    fn ratio(&self) -> String {
        let text = |write: &Contestant| String::from_utf8(write()).expect("UTF-8");
        assert_eq!(text(&self.ours), text(&self.theirs), "the baseline differs");
        format!("{:.2}", compare(&self.ours, &self.theirs).ratio)
    }
}

pub fn table() {
    println!(
        "| relmap ÷ hand-written serde | 200 | With a policy | With unsent forms | One | One, with a policy |"
    );
    println!("|---|---|---|---|---|---|");
    for format in FORMATS {
        let ratio = |workload, count| Pair::new(workload, format, count).ratio();
        let leaves_forms_out = [HAL, COLLECTION_JSON].contains(&format);
        let row = [
            ratio(Workload::Plain, MANY),
            ratio(Workload::Policy, MANY),
            if leaves_forms_out { ratio(Workload::Forms, MANY) } else { String::new() },
            ratio(Workload::Plain, 1),
            ratio(Workload::Policy, 1),
        ];
        println!("| {} | {} |", format.name, row.join(" | "));
    }
    println!("\n| HAL-FORMS, with two forms each | relmap ÷ hand-written serde |\n|---|---|");
    for count in [MANY, 1] {
        println!("| {count} | {} |", Pair::new(Workload::Forms, HAL_FORMS, count).ratio());
    }
}

pub fn html_table() {
    println!("| | HTML ÷ HAL |\n|---|---|");
    let (site, articles, orders) = (Site::new(), articles(1000, PROSE), orders(MANY));
    let of_articles = compare(|| site.serve(&articles, HTML), || site.serve(&articles, HAL));
    let of_orders = compare(
        || site.respond(&orders, "/orders", HTML),
        || site.respond(&orders, "/orders", HAL),
    );
    println!(
        "| 1,000 articles | {:.1} |\n| 200 orders | {:.1} |",
        of_articles.ratio, of_orders.ratio
    );
}

/// Runs one contestant, for a profiler. `workload` is `plain`, `policy` or `forms`, and with
/// `-by-hand` after it the baseline runs.
pub fn repeat(workload: &str, format: Format, count: usize, times: usize) {
    let pair = match workload.trim_end_matches("-by-hand") {
        "policy" => Pair::new(Workload::Policy, format, count),
        "forms" => Pair::new(Workload::Forms, format, count),
        _ => Pair::new(Workload::Plain, format, count),
    };
    let contestant = if workload.ends_with("-by-hand") { pair.theirs } else { pair.ours };
    (0..times).for_each(|_| drop(black_box(contestant())));
}
