//! HTTP with a server that is not trusted. Nothing here knows a format.

mod agent;
mod link_header;
mod message;
#[cfg(feature = "reqwest")]
mod network;
mod origins;
mod retry;
mod transport;

pub(crate) use agent::{Agent, Bounds};
pub(crate) use link_header::header_links;
pub(crate) use message::{Request, Response};
#[cfg(feature = "reqwest")]
pub(crate) use network::network;
pub(crate) use origins::{Origins, drop_credentials, resolve};
pub(crate) use transport::{Transport, over_service};

#[cfg(not(feature = "reqwest"))]
pub(crate) fn network() -> Result<Box<dyn Transport>, crate::Error> {
    let message = "a client needs a `service`, or the feature `reqwest` of relmap-client";
    Err(crate::Error::new(crate::ErrorKind::Settings, message))
}
