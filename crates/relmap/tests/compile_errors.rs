//! The compiler's messages are part of the product. `TRYBUILD=overwrite` renews the snapshots.

#[test]
fn mistakes_are_reported_at_their_tokens() {
    trybuild::TestCases::new().compile_fail("tests/compile_errors/*.rs");
}
