//! With other people's code: utoipa's document, and a format from outside.

use relmap::format::schema::{Schema, Schemas, Subject};
use relmap::format::{CollectionWriter, Format, JsonWriter, WriteContext};
use relmap::{Error, Request, Resource, Runner};
use serde_json::{Value, json};
use utoipa::OpenApi as _;
use uuid::Uuid;

use super::desk::{self, Reader};
use super::operations::options;
use super::{Judge, document};
use crate::support::runner;

#[derive(utoipa::ToSchema)]
#[expect(dead_code, reason = "it is only described")]
struct Health {
    is_up: bool,
}

#[utoipa::path(get, path = "/health", responses((status = 200, description = "Up", body = Health)))]
#[expect(dead_code, reason = "it is only described")]
fn health() {}

#[derive(utoipa::OpenApi)]
#[openapi(info(title = "Theirs"), paths(health))]
struct Theirs;

#[test]
fn it_merges_into_utoipas_document_and_loses_nothing() {
    let own = options().build(&runner(), desk::readers().routes()).unwrap();
    let merged: Value =
        serde_json::from_str(own.merged_into(&Theirs::openapi()).unwrap().as_str()).unwrap();

    let mut expected: Value = serde_json::from_str(own.as_str()).unwrap();
    let mut theirs = json!(Theirs::openapi());
    for pointer in ["/info", "/openapi"] {
        *expected.pointer_mut(pointer).unwrap() = theirs.pointer(pointer).unwrap().clone();
    }
    expected["paths"]["/health"] = theirs["paths"]["/health"].clone();
    expected["components"]["schemas"]["Health"] = theirs["components"]["schemas"]["Health"].clone();
    assert_eq!(merged, expected);
    assert_eq!(merged["components"]["schemas"]["Health"]["required"], json!(["is_up"]));

    theirs["components"]["schemas"]["ReaderInput"] = json!({"type": "string"});
    let clash = own.merged_into(&theirs).unwrap_err().to_string();
    assert!(clash.contains("both documents have `components schemas ReaderInput`"), "{clash}");
}

/// A resource's attributes under `item`.
struct Boxed;

impl Format for Boxed {
    fn name(&self) -> &'static str {
        "boxed"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/boxed+json"]
    }

    fn write_resource(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.object(|json| {
            json.key("item").object(|json| {
                for attribute in resource.attributes() {
                    json.name_key(attribute.name()).value(attribute.value());
                }
            });
        });
        json.finish();
        Ok(())
    }

    fn begin_collection(
        &self,
        _: &Resource<'_>,
        _: &WriteContext<'_>,
        _: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        Err(Error::new("it has no collections"))
    }

    fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        let Subject::Resource(description) = subject else { return None };
        let item = schemas
            .define_resource(description, |_, resource| resource.with_attributes(Schema::object()));
        Some(Schema::object().required("item", item))
    }
}

#[test]
fn a_format_from_outside_supplies_its_envelope() {
    let runner = Runner::builder().format(Boxed).build().unwrap();
    let judge =
        Judge::new(document(&options().only_formats(["boxed"]), &runner, desk::readers().routes()));
    let reader = Reader {
        id: Uuid::nil(),
        full_name: "A".into(),
        password_hash: String::new(),
        sponsor: None,
    };
    let mut body = runner.write(&reader, "boxed", &Request::new("/")).unwrap().json().unwrap();
    let verdict = |body: &Value| {
        judge.response(("get", "/readers/{id}"), 200, "application/boxed+json", body)
    };

    verdict(&body).unwrap();
    body["item"]["full_name"] = json!(5);
    assert!(verdict(&body).is_err());
}
