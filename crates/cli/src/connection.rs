//! The options that make a client.

use std::time::Duration;

use clap::Args;
use relmap_client::Client;

use crate::failure::Failure;

const HEADERS_VARIABLE: &str = "RELMAP_HEADERS";

#[derive(Args)]
pub(crate) struct Connection {
    /// Ask for this format alone, such as hal, siren or json-api; without it, formats that have
    /// forms come first
    #[arg(long, global = true, value_name = "NAME")]
    format: Option<String>,
    /// A header for the starting origin; RELMAP_HEADERS holds more, one a line
    #[arg(short = 'H', long = "header", global = true, value_name = "NAME: VALUE")]
    headers: Vec<String>,
    /// A bearer token for the starting origin
    #[arg(
        long,
        global = true,
        env = "RELMAP_TOKEN",
        hide_env_values = true,
        allow_hyphen_values = true
    )]
    token: Option<String>,
    /// Follow links to this origin too, without credentials; * is any
    #[arg(long = "allow-origin", global = true, value_name = "ORIGIN")]
    other_origins: Vec<String>,
    /// The time for one request
    #[arg(long, global = true, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    timeout: Duration,
    /// The most pages of one list
    #[arg(long, global = true, value_name = "COUNT", default_value_t = 10_000)]
    max_pages: usize,
    /// The most bytes in one response
    #[arg(long, global = true, value_name = "BYTES", default_value_t = 32 << 20)]
    max_body: usize,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number above zero")
}

impl Connection {
    pub(crate) fn token(&self) -> Option<&str> {
        self.token.as_deref().map(str::trim).filter(|token| !token.is_empty())
    }

    /// A flag replaces the environment's headers of its name. The error repeats nothing, since a
    /// malformed header may still hold a secret.
    pub(crate) fn headers(&self) -> Result<Vec<(String, String)>, Failure> {
        let split = |line: &str| match line.split_once(':') {
            Some((name, value)) => Ok((name.trim().to_ascii_lowercase(), value.trim().to_owned())),
            None => Err(Failure::from("a header must be written as `Name: value`")),
        };
        let mut headers: Vec<_> =
            self.headers.iter().map(|line| split(line)).collect::<Result<_, _>>()?;
        let flagged = headers.len();
        let inherited = std::env::var(HEADERS_VARIABLE).unwrap_or_default();
        for line in inherited.lines().filter(|line| !line.trim().is_empty()) {
            let header = split(line)?;
            if headers[..flagged].iter().all(|(name, _)| *name != header.0) {
                headers.push(header);
            }
        }
        Ok(headers)
    }

    pub(crate) fn client(&self, url: &str) -> Result<Client, Failure> {
        let mut builder = Client::builder(url)
            .timeout(self.timeout)
            .max_pages(self.max_pages)
            .max_body_bytes(self.max_body);
        let headers = self.headers()?;
        if let Some(token) = self.token()
            && headers.iter().all(|(name, _)| name != "authorization")
        {
            builder = builder.bearer_token(token);
        }
        for (name, value) in headers {
            builder = builder.header(name, value);
        }
        for origin in &self.other_origins {
            builder = builder.allow_origin(origin);
        }
        if let Some(name) = &self.format {
            builder = builder.only_format(name);
        }
        Ok(builder.build()?)
    }
}
