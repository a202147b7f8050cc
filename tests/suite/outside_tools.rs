//! Third-party clients, a browser and an HTML validator, against the music store. The scripts are in
//! `tests/clients`, and docs/testing.md says what to install.

use std::process::{Command, Output};

use relmap::{Document, Request, Resource};

use crate::input::order::{Filled, NewOrder, everything};
use crate::support::http::{Server, URLENCODED};
use crate::support::{absolute, fixtures};

pub fn run(command: &mut Command) -> Output {
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/clients")).output().unwrap()
}

pub fn assert_passed(output: &Output) {
    assert!(
        output.status.success(),
        "{}{}",
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr)
    );
}

fn against_chinook(program: &str, script: &str) {
    let (store, _file) = Server::chinook();
    run_script(program, script, &store);
}

pub fn run_script(program: &str, script: &str, server: &Server) {
    assert_passed(&run(Command::new(program)
        .arg(script)
        .env("STORE_URL", &server.url)
        .env("no_proxy", "127.0.0.1")));
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and npm packages"]
fn ketting() {
    against_chinook("node", "ketting.js");
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and npm packages"]
fn javascript_readers() {
    against_chinook("node", "readers.js");
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and npm packages"]
fn orbit() {
    against_chinook("node", "orbit_to_one.js");
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and npm packages"]
fn transit_js() {
    against_chinook("node", "transit_store.js");
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and a Python package"]
fn python_collection_json() {
    against_chinook("python3", "read_collection_json.py");
}

#[test]
#[ignore = "needs RELMAP_FIXTURES, npm packages and Chromium"]
fn browser() {
    against_chinook("node", "browser.js");
}

#[test]
#[ignore = "needs RELMAP_FIXTURES, npm packages and Chromium"]
fn swagger_ui() {
    against_chinook("node", "browser_swagger.js");
}

#[test]
#[ignore = "needs RELMAP_FIXTURES, npm packages and Java"]
fn vnu_finds_no_errors() {
    let runner = absolute().build().unwrap();
    let every_kind =
        Resource::build("forms", |resource| Ok(_ = resource.form(crate::html::every_kind())))
            .unwrap();
    let documents = fixtures::all(&runner).into_iter().chain([(
        "every_kind",
        Request::new("/"),
        Document::Resource(every_kind),
    )]);
    let mut pages: Vec<Vec<u8>> = documents
        .map(|(_, request, document)| {
            runner.write(&document, "html", &request).unwrap().into_body()
        })
        .collect();
    let filled = Filled { input: everything() };
    pages.push(runner.write(&filled, "html", &Request::new("/")).unwrap().into_body());
    let refused =
        crate::input::post::<NewOrder>(URLENCODED, "lines[0].sku=a&payment.kind=card").unwrap_err();
    pages.push(runner.write(&refused, "html", &Request::new("/")).unwrap().into_body());
    let (store, _file) = Server::chinook();
    let targets = [
        "/",
        "/artists",
        "/artists/1",
        "/artists/25/albums",
        "/albums?filter%5Btitle%5D=a&page%5Bnumber%5D=2",
        "/albums/1",
        "/tracks",
        "/tracks?sort=-name,id&filter%5Bcomposer%5D%5Bnull%5D=true",
        "/albums/1/relationships/artist",
        "/tracks/1",
        "/nope",
    ];
    pages.extend(targets.map(|target| store.get(target, "text/html").body));
    pages.push(
        store
            .send(
                "POST",
                "/albums",
                &[("accept", "text/html"), ("content-type", URLENCODED)],
                b"title=&artist=x",
            )
            .body,
    );

    let folder = tempfile::tempdir().unwrap();
    for (index, page) in pages.iter().enumerate() {
        ["html", "xhtml"].iter().for_each(|extension| {
            std::fs::write(folder.path().join(format!("{index}.{extension}")), page).unwrap()
        });
    }
    // One bad page in the batch shows that the validator is looking.
    std::fs::write(
        folder.path().join("bad.html"),
        "<!DOCTYPE html><html lang=en><title>x</title><form method=PUT></form>",
    )
    .unwrap();
    let output = run(Command::new("java")
        .args(["-jar", "node_modules/vnu-jar/build/dist/vnu.jar", "--errors-only"])
        .arg(folder.path()));
    let report = String::from_utf8_lossy(&output.stderr);
    let errors: Vec<&str> = report.lines().filter(|line| line.contains("error")).collect();
    assert!(errors.len() == 1 && errors[0].contains("bad.html"), "{report}");
}
