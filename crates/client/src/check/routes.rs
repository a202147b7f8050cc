//! Whether forms have routes, found out with OPTIONS.

use futures_util::stream::{self, StreamExt};
use http::header::ALLOW;
use indexmap::IndexMap;
use relmap_core::Method;
use url::Url;

use super::crawl::AT_ONCE;
use super::leads::Write;
use super::{Finding, FindingKind, Report};
use crate::Client;
use crate::http::{Request, Response};

/// The forms that were seen, by their action without its query.
#[derive(Default)]
pub(super) struct Routes(IndexMap<Url, Vec<Use>>);

struct Use {
    method: Method,
    name: String,
    alternative: Option<Url>,
    found_on: Url,
    formats: Vec<&'static str>,
}

/// What a server tells of a URL.
enum Route {
    Allows(Vec<String>),
    Absent,
    Untold,
}

impl Routes {
    pub(super) fn note(
        &mut self,
        mut action: Url,
        write: &Write<'_>,
        found_on: &Url,
        format: &'static str,
    ) {
        action.set_query(None);
        action.set_fragment(None);
        let is_same = |known: &&mut Use| {
            known.method == *write.method && known.alternative == write.alternative
        };
        let uses = self.0.entry(action).or_default();
        match uses.iter_mut().find(is_same) {
            Some(known) if known.formats.contains(&format) => {}
            Some(known) => known.formats.push(format),
            None => uses.push(Use {
                method: write.method.clone(),
                name: write.name.to_owned(),
                alternative: write.alternative.clone(),
                found_on: found_on.clone(),
                formats: vec![format],
            }),
        }
    }

    pub(super) async fn probe(self, client: &Client, report: &mut Report) {
        let ask = |(action, uses): (Url, Vec<Use>)| {
            let client = client.clone();
            async move { (route(&client, &action).await, action, uses) }
        };
        let mut answers = stream::iter(self.0).map(ask).buffered(AT_ONCE);
        while let Some((route, action, uses)) = answers.next().await {
            for Use { method, name, alternative, found_on, formats } in uses {
                let fault = match &route {
                    Route::Allows(methods) if methods.iter().any(|own| own == method.as_str()) => {
                        continue;
                    }
                    Route::Allows(methods) => format!("only {} are allowed", methods.join(", ")),
                    Route::Absent => "nothing is there".to_owned(),
                    Route::Untold => {
                        report.skipped.insert(format!("{method} {action}"));
                        continue;
                    }
                };
                if takes_post(client, alternative).await {
                    continue;
                }
                report.add(Finding {
                    kind: FindingKind::UnroutedForm,
                    url: action.to_string(),
                    message: format!("`{name}` is a {method}, but {fault}"),
                    found_on: Some(found_on),
                    formats,
                });
            }
        }
    }
}

async fn takes_post(client: &Client, url: Option<Url>) -> bool {
    let Some(url) = url else { return false };
    matches!(route(client, &url).await, Route::Allows(methods) if methods.iter().any(|own| own == "POST"))
}

async fn route(client: &Client, action: &Url) -> Route {
    let Some(response) = options(client, action).await else { return Route::Untold };
    let allowed = allowed_methods(&response);
    if !allowed.is_empty() {
        return Route::Allows(allowed);
    }
    if response.status != 404 {
        return Route::Untold;
    }
    // Some routers say 404 to any method that they lack. The starting URL, which exists, shows it.
    match options(client, client.url()).await {
        Some(known) if known.status != 404 => Route::Absent,
        _ => Route::Untold,
    }
}

async fn options(client: &Client, url: &Url) -> Option<Response> {
    client.send(Request::new("OPTIONS".into(), url.clone())).await.ok()
}

fn allowed_methods(response: &Response) -> Vec<String> {
    let lists = response.headers.get_all(ALLOW).iter().filter_map(|list| list.to_str().ok());
    let methods = lists.flat_map(|list| list.split(',')).map(str::trim);
    methods.filter(|method| !method.is_empty()).map(str::to_ascii_uppercase).collect()
}
