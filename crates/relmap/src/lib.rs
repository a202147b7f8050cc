//! Describe a type once, and serve it in whichever hypermedia format the client asks for.
//!
//! ```
//! use relmap::{Request, Runner, ToResource};
//!
//! #[derive(ToResource)]
//! #[relmap(type = "artists", href = "/artists/{id}")]
//! struct Artist {
//!     id: u64,
//!     name: String,
//! }
//!
//! let runner = Runner::builder().build()?;
//! let artist = Artist { id: 1, name: "Nina Simone".into() };
//! let response = runner.respond(&artist, &Request::new("/artists/1").accept("application/hal+json"));
//! assert_eq!(response.text(), r#"{"_links":{"self":{"href":"/artists/1"}},"id":1,"name":"Nina Simone"}"#);
//! # Ok::<(), relmap::Error>(())
//! ```
//!
//! A mapper ([`ToResource`](trait@ToResource) or [`Mapper`]) turns a value into a neutral
//! [`Resource`]. A [format](format::Format) writes that. The [`Runner`] picks the format, and turns
//! every failure into a [`Problem`]. The crates `relmap-axum` and `relmap-actix` connect a runner to
//! a web framework. The manual is the `docs` folder of the repository.
//!
//! # Features
//!
//! | Feature | Adds | Default |
//! |---|---|---|
//! | `hal`, `hal-forms`, `collection-json`, `siren`, `json-api`, `mason`, `html` | That format, to every runner | yes |
//! | `halo`, `hal-xml`, `argo`, `json-ld`, `uber`, `transit`, `unified` | That format, to every runner | no |
//! | `all-formats` | All of them | no |
//! | `read` | `Runner::submit` and `Runner::read` | yes |
//! | `schemars` | The schemas of types that derive `JsonSchema` and not `Form` | no |
//! | `tracing` | Events for the chosen format and for the cause of each 5xx | no |
//! | `accept-header` | `Accept`, a conversion from the `accept-header` crate | no |

#[cfg(feature = "accept-header")]
mod accept_header;
mod base_url;
#[cfg(feature = "read")]
mod body_limits;
mod builder;
mod collection;
mod conditional;
#[cfg(feature = "read")]
mod convert;
mod describe;
mod encoder;
mod failure;
mod form_finder;
mod linkage;
mod list;
mod negotiation;
mod origin;
mod page;
mod paging;
#[cfg(feature = "read")]
mod reading;
mod response;
mod runner;
mod sinks;
mod stream;
pub mod testing;
#[cfg(feature = "__web")]
mod web;

#[cfg(feature = "accept-header")]
pub use self::accept_header::Accept;
#[cfg(feature = "read")]
pub use body_limits::BodyLimits;
pub use builder::RunnerBuilder;
pub use collection::Collection;
pub use linkage::Linkage;
pub use list::{Columns, Condition, Direction, Listing, Sort, Test};
pub use origin::Trust;
pub use page::Page;
pub use paging::Paging;
#[cfg(feature = "read")]
pub use reading::Reading;
pub use relmap_core::{
    Association, Attribute, Cardinality, Case, Choice, Choices, CollectionResource, Context,
    Description, Document, Encoding, Error, Extent, Field, Form, Href, InputKind, Limits, Link,
    Map, Mapped, Mapper, MaybeLoaded, Meta, Method, Name, Number, OwnMapper, Patch, Policy,
    Problem, Reference, Rel, Relation, RelationBuilder, Render, Request, Resource, ResourceBuilder,
    Selection, Source, ToDocument, ToForm, ToResource, Value, Violation, format,
};
/// Its options are in the [derive reference](macro@ToResource#derivechoices).
///
pub use relmap_derive::Choices;
/// Its options are in the [derive reference](macro@ToResource#derivecolumns).
///
pub use relmap_derive::Columns;
/// Its options are in the [derive reference](macro@ToResource#deriveform).
///
pub use relmap_derive::Form;
#[doc = include_str!("../derive.md")]
pub use relmap_derive::ToResource;
#[cfg(feature = "read")]
pub use relmap_submission::{Submission, Upload};
pub use response::Response;
pub use runner::Runner;
pub use stream::{StreamItem, StreamedResponse};

#[cfg(feature = "argo")]
pub use relmap_argo as argo;
#[cfg(feature = "collection-json")]
pub use relmap_collection_json as collection_json;
#[cfg(any(feature = "hal", feature = "hal-forms", feature = "halo", feature = "hal-xml"))]
pub use relmap_hal as hal;
#[cfg(feature = "html")]
pub use relmap_html as html;
#[cfg(feature = "json-api")]
pub use relmap_json_api as json_api;
#[cfg(feature = "json-ld")]
pub use relmap_json_ld as json_ld;
#[cfg(feature = "mason")]
pub use relmap_mason as mason;
#[cfg(feature = "siren")]
pub use relmap_siren as siren;
#[cfg(feature = "transit")]
pub use relmap_transit as transit;
#[cfg(feature = "uber")]
pub use relmap_uber as uber;
#[cfg(feature = "unified")]
pub use relmap_unified as unified;

/// For derived code and the glue crates. Exempt from semantic versioning.
#[doc(hidden)]
pub mod __private {
    pub use relmap_core::__private::{derived, shape};

    pub mod describe {
        pub use crate::describe::{
            Facts, QueryParameter, facts, formats, problem_formats, with_context,
        };
        pub use crate::list::list_parameters;
        pub use crate::paging::paging_parameters;
        pub use crate::testing::declarations::check_with_heads;
    }

    pub mod list {
        pub use crate::list::{Column, Declaration, Filtering, Key, Operator, Spelling, bind};
    }

    #[cfg(feature = "__web")]
    pub mod web {
        pub use futures_util::Stream;

        pub use crate::conditional::Demand;
        pub use crate::web::{
            BodyBuffer, Chunks, Deferred, Exchange, MAX_ERROR_TEXT, Outcome, Override, Reply,
            ReplyBody, RequestLine, ResponseHead, RouteSyntax, is_bare_error, method_override,
            missing_layer, passes_through, route, vary_needs_accept,
        };
    }
}
