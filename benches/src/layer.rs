//! A whole axum request through the layer, against a plain `axum::Json` handler. No network.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::response::IntoResponse;
use axum::routing::get;
use futures_util::FutureExt;
use relmap::Collection;
use relmap_axum::{Hypermedia, RelmapLayer};
use tower_service::Service;

use crate::baseline::hal;
use crate::timing::compare;
use crate::workload::{Article, HAL, PROSE, Site, articles};

fn call(router: &mut Router, target: &str) -> axum::body::Bytes {
    let request = Request::get(target)
        .header("host", "api.example.com")
        .header("user-agent", "bench/1.0")
        .header("accept", HAL.media_type);
    let exchange = async {
        let Ok(response) = router.call(request.body(Body::empty()).expect("a request")).await;
        to_bytes(response.into_body(), usize::MAX).await.expect("a body")
    };
    exchange.now_or_never().expect("nothing to wait for")
}

const ARTICLES: usize = 25;

fn with_layer(all: &'static [Article]) -> Router {
    Router::new()
        .route("/articles/1", get(async || Hypermedia(&all[0])))
        .route("/articles", get(move || async move { Hypermedia(Collection::new(all)) }))
        .route("/other", get(async || "plain"))
        .layer(RelmapLayer::new(Site::new().0))
        .with_state(())
}

fn without_layer(all: &'static [Article]) -> Router {
    Router::new()
        .route("/articles/1", get(async || axum::Json(hal::article(&all[0])).into_response()))
        .route("/articles", get(move || async move { axum::Json(hal::list(all)).into_response() }))
        .route("/other", get(async || "plain"))
        .with_state(())
}

/// What axum charges for any layer at all.
fn with_empty_layer(all: &'static [Article]) -> Router {
    without_layer(all).layer(())
}

pub fn table() {
    let all: &'static [Article] = articles(ARTICLES, PROSE).leak();
    let mut theirs = without_layer(all);
    println!("| Request | With the layer ÷ without | Time with it |\n|---|---|---|");
    for (name, target, mut ours) in [
        ("One article, against `axum::Json`", "/articles/1", with_layer(all)),
        ("25 articles, against `axum::Json`", "/articles", with_layer(all)),
        ("A response that only passes through", "/other", with_layer(all)),
        ("The same through a layer that does nothing", "/other", with_empty_layer(all)),
    ] {
        assert!(call(&mut ours, target) == call(&mut theirs, target), "{target} differs");
        let comparison = compare(|| call(&mut ours, target), || call(&mut theirs, target));
        println!("| {name} | {:.2} | {:.1?} |", comparison.ratio, comparison.ours);
    }
}

/// Makes one request many times, for a profiler. `side` is `with` or `without`.
pub fn repeat(side: &str, target: &str, times: usize) {
    let all: &'static [Article] = articles(ARTICLES, PROSE).leak();
    let mut router = if side == "with" { with_layer(all) } else { without_layer(all) };
    (0..times).for_each(|_| drop(std::hint::black_box(call(&mut router, target))));
}
