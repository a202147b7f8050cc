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

pub fn table() {
    let all: &'static [Article] = articles(25, PROSE).leak();
    let other = get(async || "plain");
    let mut ours = Router::new()
        .route("/articles/1", get(async || Hypermedia(&all[0])))
        .route("/articles", get(move || async move { Hypermedia(Collection::new(all)) }))
        .route("/other", other.clone())
        .layer(RelmapLayer::new(Site::new().0))
        .with_state(());
    let mut theirs = Router::new()
        .route("/articles/1", get(async || axum::Json(hal::article(&all[0])).into_response()))
        .route("/articles", get(move || async move { axum::Json(hal::list(all)).into_response() }))
        .route("/other", other)
        .with_state(());
    println!("| Request | With the layer ÷ without | Time with it |\n|---|---|---|");
    for (name, target) in [
        ("One article, against `axum::Json`", "/articles/1"),
        ("25 articles, against `axum::Json`", "/articles"),
        ("A response that only passes through", "/other"),
    ] {
        assert!(call(&mut ours, target) == call(&mut theirs, target), "{target} differs");
        let comparison = compare(|| call(&mut ours, target), || call(&mut theirs, target));
        println!("| {name} | {:.2} | {:.1?} |", comparison.ratio, comparison.ours);
    }
}
