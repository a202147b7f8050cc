//! The timed tables. Each contestant's output is checked against ours first.

use serde_json::Value;

use crate::timing::{Comparison, compare};
use crate::workload::{self, Article, FORMATS, Format, HAL, PROSE, Person, Site, articles};
use crate::{baseline, peers};

const SIZES: [usize; 4] = [1, 25, 1000, 10_000];

fn parse(bytes: &[u8]) -> Value {
    serde_json::from_slice(bytes).expect("JSON")
}

fn against_baseline(site: &Site, articles: &[Article], format: Format) -> Comparison {
    let (ours, theirs) = (|| site.serve(articles, format), || baseline::write(articles, format));
    assert!(ours() == theirs(), "the baseline's {} differs", format.name);
    compare(ours, theirs)
}

pub fn hand_written() {
    println!(
        "| relmap ÷ hand-written serde | 1 | 25 | 1,000 | 10,000 | relmap's time for 1,000 |\n|---|---|---|---|---|---|"
    );
    let site = Site::new();
    for format in FORMATS {
        let all = SIZES.map(|size| against_baseline(&site, &articles(size, PROSE), format));
        println!(
            "| {} | {} | {:.2?} |",
            format.name,
            all.each_ref().map(|each| format!("{:.2}", each.ratio)).join(" | "),
            all[2].ours
        );
    }
}

pub fn peers() {
    println!("| Peer ÷ relmap | 1 | 25 | 1,000 | 10,000 | Its output |\n|---|---|---|---|---|---|");
    let site = Site::new();
    for peer in peers::ALL {
        let ratios = SIZES.map(|size| {
            let articles = articles(size, PROSE);
            let (ours, theirs) =
                (|| site.serve(&articles, peer.format), || (peer.write)(&articles));
            assert!(
                peers::without_empty_members(parse(&theirs())) == parse(&ours()),
                "{} differs",
                peer.name
            );
            format!("{:.1}", 1.0 / compare(ours, theirs).ratio)
        });
        let sample = parse(&(peer.write)(&articles(2, PROSE)));
        let difference = if peers::without_empty_members(sample.clone()) == sample {
            "the same"
        } else {
            "adds empty members"
        };
        println!(
            "| {} ({}) | {} | {difference} |",
            peer.name,
            peer.format.name,
            ratios.join(" | ")
        );
    }
}

pub fn other_workloads() {
    println!("| 1,000 in HAL | relmap ÷ hand-written serde |\n|---|---|");
    let site = Site::new();
    let people: Vec<Person> =
        (0..1000).map(|id| Person { id, name: format!("Person {id}") }).collect();
    let (ours, theirs) =
        (|| site.respond(&people, "/people", HAL), || baseline::hal::people(&people));
    assert!(ours() == theirs(), "the baseline's list of people differs");
    println!("| Small flat records | {:.2} |", compare(ours, theirs).ratio);
    for (name, text) in [
        ("Articles of non-ASCII text", workload::NON_ASCII),
        ("Articles that are mostly escapes", workload::ESCAPES),
    ] {
        println!("| {name} | {:.2} |", against_baseline(&site, &articles(1000, text), HAL).ratio);
    }
    let (articles, selection) = (articles(1000, PROSE), baseline::json_api::SELECTION);
    let (ours, theirs) = (
        || site.respond(&articles, selection, workload::JSON_API),
        || baseline::json_api::selected(&articles),
    );
    assert!(ours() == theirs(), "the baseline's selection differs");
    println!(
        "| Articles with `include` and `fields`, in JSON:API | {:.2} |",
        compare(ours, theirs).ratio
    );
}

pub fn scaling() {
    println!("| Format | Time for each article, at 10,000 ÷ at 1,000 |\n|---|---|");
    let (site, many) = (Site::new(), articles(10_000, PROSE));
    for format in FORMATS {
        println!(
            "| {} | {:.2} |",
            format.name,
            compare(|| site.serve(&many, format), || site.serve(&many[..1000], format)).ratio
                / 10.0
        );
    }
}
