//! Compiles and runs every code sample of the README and the manual. The other tests are in `suite`.

#![cfg(doctest)]

macro_rules! pages {
    ($($module:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../", $path))]
        mod $module {}
    )*};
}

pages! {
    readme: "README.md",
    collection_json: "docs/formats/collection-json.md",
    conditional_requests: "docs/conditional-requests.md",
    databases: "docs/databases.md",
    errors: "docs/errors.md",
    forms: "docs/forms.md",
    html: "docs/formats/html.md",
    identity: "docs/identity.md",
    json_ld: "docs/formats/json-ld.md",
    limits_and_security: "docs/limits-and-security.md",
    links: "docs/links.md",
    mapping: "docs/mapping.md",
    negotiation: "docs/negotiation.md",
    openapi: "docs/openapi.md",
    paging_and_selection: "docs/paging-and-selection.md",
    reading: "docs/reading.md",
    relationships: "docs/relationships.md",
    sorting_and_filtering: "docs/sorting-and-filtering.md",
    testing: "docs/testing.md",
    web_frameworks: "docs/web-frameworks.md",
}
