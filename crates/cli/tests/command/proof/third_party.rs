//! Other people's servers. Each has 25 books by 3 authors, ten to a page.

use relmap_client::Client;
use serde::Deserialize;
use serde_json::json;

use super::Program;

#[derive(Debug, PartialEq, Deserialize)]
struct Book {
    id: u32,
    title: String,
}

/// With the client and with the command.
async fn pages_and_follows(server: &Program, list: &str, member_rel: &str) {
    let page = Client::new(&server.origin).unwrap().get(list).await.unwrap();
    let wanted: Vec<Book> = (1..=25).map(|id| Book { id, title: format!("Book {id}") }).collect();
    assert_eq!(page.items().deserialize::<Book>().await.unwrap(), wanted);
    let author = page.follow(member_rel).nth(4).follow("author").await.unwrap();
    assert_eq!(author.attribute("name").unwrap().as_str(), Some("Author 2"));

    let lines = server.run(&format!("items ~{list}")).lines();
    assert_eq!((lines.len(), &lines[24]["title"]), (25, &json!("Book 25")));
    let author = server.run(&format!("get ~{list} next {member_rel}[id=12] author")).json();
    assert_eq!(author["attributes"]["name"], "Author 3");
}

/// `forms` name the three writes, and `author` the field that takes an author's id.
async fn writes(server: &Program, list: &str, [create, edit, delete]: [&str; 3], author: &str) {
    let book = server.run(&format!("submit ~{list} {create} title=New {author}:=2")).json();
    assert_eq!((&book["status"], &book["attributes"]["title"]), (&json!(201), &json!("New")));
    let url = book["url"].as_str().unwrap();
    server.run(&format!("submit {url} {edit} title=Edited")).json();
    assert_eq!(server.run(&format!("get {url}")).json()["attributes"]["title"], "Edited");
    assert_eq!(server.run(&format!("get {url} author")).json()["attributes"]["name"], "Author 2");

    let book = Client::new(url).unwrap().get("").await.unwrap();
    let form = book.form(edit).or_else(|_| book.request(edit)).unwrap();
    form.set(author, 3).submit().await.unwrap();
    let author = book.refresh().await.unwrap().follow("author").await.unwrap();
    assert_eq!(author.attribute("name").unwrap().as_str(), Some("Author 3"));

    server.run(&format!("submit {url} {delete}")).json();
    assert_eq!(book.refresh().await.unwrap_err().problem().unwrap().status(), 404);
}

#[tokio::test]
#[ignore = "needs djangorestframework-jsonapi"]
async fn django_rest_framework() {
    let server = Program::script("python3", "django_books.py", &[]);
    pages_and_follows(&server, "/books", "item").await;
    writes(&server, "/books", ["create", "edit", "delete"], "author").await;
    assert_eq!(server.run("get ~/books/1?include=author author").json()["embedded"], true);
    server.run("submit ~/books/1 edit title=").fails_with("title: This field may not be blank.");
    assert_eq!(server.run("check ~/books").json()["ok"], true);
}

#[tokio::test]
#[ignore = "needs fortune"]
async fn fortune() {
    let server = Program::script("node", "fortune_books.cjs", &[]);
    pages_and_follows(&server, "/books", "item").await;
    writes(&server, "/books", ["create", "edit", "delete"], "author").await;
    assert_eq!(server.run("items ~/authors/1 books").lines().len(), 9);
    server.run("submit ~/books/1 edit author=99").fails_with("400");
    assert_eq!(server.run("check ~/books").json()["ok"], true);
}

#[tokio::test]
#[ignore = "needs fastapi-hypermodel"]
async fn fastapi_hypermodel() {
    let server = Program::script("python3", "fastapi_books.py", &[]);
    pages_and_follows(&server, "/hal/pages/1", "books").await;
    assert_eq!(server.run("get ~/hal/pages/1 find id=21").json()["attributes"]["title"], "Book 21");
    writes(&server, "/hal/pages/1", ["POST", "PUT", "DELETE"], "author_id").await;
    server.run("get ~/hal/books/99").fails_with("No such book");
    server.run("submit ~/hal/books/1 PUT title:=null").fails_with("valid string");

    pages_and_follows(&server, "/siren/pages/1", "books").await;
    writes(&server, "/siren/pages/1", ["create", "edit", "delete"], "author_id").await;
}
