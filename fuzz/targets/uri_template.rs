#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| relmap_fuzz::uri_template(text));
