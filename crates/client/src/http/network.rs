//! The transport over sockets.

use std::sync::OnceLock;

use bytes::Bytes;
use http_body_util::BodyExt;

use super::transport::{Answer, Transport};
use crate::Error;
use crate::error::Cause;

struct Network {
    plain: reqwest::Client,
    /// Made on first use: loading the root certificates is slow, and fails where there are none.
    secure: OnceLock<Result<reqwest::Client, String>>,
}

pub(crate) fn network() -> Result<Box<dyn Transport>, Error> {
    let plain = tls::without_roots(builder()).map_err(|cause| Error::of_transport(&cause))?;
    Ok(Box::new(Network { plain, secure: OnceLock::new() }))
}

fn builder() -> reqwest::ClientBuilder {
    reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .retry(reqwest::retry::never())
}

impl Network {
    fn client_for(&self, uri: &http::Uri) -> Result<&reqwest::Client, Cause> {
        if uri.scheme_str() != Some("https") {
            return Ok(&self.plain);
        }
        let build = || tls::with_system_roots(builder()).map_err(|cause| cause.to_string());
        self.secure.get_or_init(build).as_ref().map_err(|message| message.as_str().into())
    }
}

impl Transport for Network {
    fn send(&self, request: http::Request<Bytes>) -> Answer<'_> {
        Box::pin(async move {
            let client = self.client_for(request.uri())?;
            let sent = client.execute(request.try_into()?).await;
            let response = http::Response::from(sent.map_err(reqwest::Error::without_url)?);
            Ok(response.map(|body| body.map_err(Cause::from).boxed_unsync()))
        })
    }
}

/// Each client is given its provider, so that the application's default is neither needed nor set.
#[cfg(feature = "tls")]
mod tls {
    use std::sync::Arc;

    use rustls::{ClientConfig, ConfigBuilder, RootCertStore, WantsVerifier};
    use rustls_platform_verifier::BuilderVerifierExt;

    use crate::error::Cause;

    #[allow(deprecated, reason = "rustls prefers aws-lc-rs, which takes far longer to build")]
    fn config() -> Result<ConfigBuilder<ClientConfig, WantsVerifier>, rustls::Error> {
        ClientConfig::builder_with_provider(Arc::new(rustls::crypto::ring::default_provider()))
            .with_safe_default_protocol_versions()
    }

    pub(super) fn without_roots(builder: reqwest::ClientBuilder) -> Result<reqwest::Client, Cause> {
        let config = config()?.with_root_certificates(RootCertStore::empty());
        Ok(builder.tls_backend_preconfigured(config.with_no_client_auth()).build()?)
    }

    pub(super) fn with_system_roots(
        builder: reqwest::ClientBuilder,
    ) -> Result<reqwest::Client, Cause> {
        let config = config()?.with_platform_verifier()?;
        Ok(builder.tls_backend_preconfigured(config.with_no_client_auth()).build()?)
    }
}

#[cfg(not(feature = "tls"))]
mod tls {
    use crate::error::Cause;

    pub(super) fn without_roots(builder: reqwest::ClientBuilder) -> Result<reqwest::Client, Cause> {
        Ok(builder.build()?)
    }

    pub(super) fn with_system_roots(_: reqwest::ClientBuilder) -> Result<reqwest::Client, Cause> {
        Err("HTTPS needs the feature `tls` of relmap-client".into())
    }
}
