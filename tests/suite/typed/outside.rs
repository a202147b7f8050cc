//! Other people's JSON-LD processors and Transit readers.

use std::path::Path;
use std::process::Command;

use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use relmap::CollectionResource;

use super::records::{any_json, record};
use super::*;
use crate::outside_tools::{assert_passed, run, run_script};
use crate::support::fixtures;
use crate::support::http::Server;

/// The fixtures, the record, and a list of values of every shape, each in a file.
fn write_documents(format: &str, folder: &Path) {
    let policy = Policy::new().with_curie("ex", "http://x.test/rels/{rel}");
    let absolute = Runner::builder().base_url("http://x.test").policy(policy).build().unwrap();
    let mut random = TestRunner::new(config(1));
    let mut value = || any_json().new_tree(&mut random).unwrap().current();
    let members = (0..150).map(|at| {
        let built = holding(&json!({"a": value(), "b c": value(), "place": at}));
        built.with_title(at.to_string())
    });
    let values = CollectionResource::new(holding(&json!({})), members.collect());
    for (links, runner) in [("absolute", absolute), ("relative", runner())] {
        let mut documents = fixtures::all(&runner);
        let request = Request::new("/");
        documents.push(("record", request.clone(), runner.map(&record(), &request).unwrap()));
        if links == "absolute" {
            documents.push(("values", request, Document::Collection(values.clone())));
        }
        for (name, request, document) in documents {
            let body = runner.write(&document, format, &request).unwrap().into_body();
            std::fs::write(folder.join(format!("{links}-{name}.json")), body).unwrap();
        }
    }
}

#[test]
#[ignore = "needs npm and Python packages"]
fn jsonld_and_pyld_find_the_same_triples() {
    let folder = tempfile::tempdir().unwrap();
    write_documents(JSON_LD, folder.path());
    let store = Server::store(music_store::Store::sample().unwrap());
    let targets = ["/", "/vocab", "/albums/1", "/albums?include=artist&page%5Bsize%5D=1", "/nope"];
    for (index, target) in targets.into_iter().enumerate() {
        let file = folder.path().join(format!("store-{index}.json"));
        std::fs::write(file, store.get(target, JSON_LD).body).unwrap();
    }
    std::fs::write(folder.path().join("library.json"), super::hydra::library().as_str()).unwrap();
    for (program, script) in [("python3", "json_ld_triples.py"), ("node", "json_ld_triples.js")] {
        assert_passed(&run(Command::new(program).arg(script).env("DOCUMENTS", folder.path())));
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and npm packages"]
fn hydra_clients_find_their_way_through_the_store() {
    let (store, _file) = Server::chinook();
    run_script("node", "hydra_store.js", &store);
}

#[test]
#[ignore = "needs npm packages"]
fn transit_js_reads_our_documents_and_we_read_its_cached_ones() {
    let folder = tempfile::tempdir().unwrap();
    write_documents(TRANSIT, folder.path());
    // More keywords than the cache has room for, each of them twice.
    let wide = holding(&(0..2500).map(|at| (format!("key{at}"), json!({"same": at}))).collect());
    let wide = Document::Collection(CollectionResource::new(wide.clone(), vec![wide]));
    let wide = written(&runner(), &wide, TRANSIT).to_string();
    std::fs::write(folder.path().join("wide.json"), wide).unwrap();
    assert_passed(&run(Command::new("node")
        .arg("transit_cached.js")
        .env("DOCUMENTS", folder.path())));
    for name in
        ["wide", "absolute-collection", "absolute-nested", "absolute-forms", "absolute-error"]
    {
        let as_siren = |extension: &str| {
            let bytes = std::fs::read(folder.path().join(format!("{name}.{extension}"))).unwrap();
            written(&runner(), &runner().read(TRANSIT, &bytes).unwrap().document, "siren")
        };
        assert_eq!(as_siren("cached"), as_siren("json"), "{name}");
    }
}
