//! When a safe request is worth repeating.

use std::time::{Duration, SystemTime};

use http::header::RETRY_AFTER;

use super::Response;
use crate::{Error, ErrorKind};

/// How long to wait before the next try, after `retries` earlier ones. `None` if the outcome is final.
pub(super) fn pause(outcome: &Result<Response, Error>, retries: u32) -> Option<Duration> {
    let growing = Duration::from_millis(100) * 2_u32.pow(retries.min(6));
    match outcome {
        Ok(response) if matches!(response.status, 429 | 502 | 503 | 504) => {
            Some(response.header(RETRY_AFTER).and_then(retry_after).unwrap_or(growing))
        }
        Err(error) if error.kind() == ErrorKind::Transport => Some(growing),
        _ => None,
    }
}

fn retry_after(text: &str) -> Option<Duration> {
    if let Ok(seconds) = text.trim().parse() {
        return Some(Duration::from_secs(seconds));
    }
    let time = httpdate::parse_http_date(text).ok()?;
    Some(time.duration_since(SystemTime::now()).unwrap_or_default())
}
