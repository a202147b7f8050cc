#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| relmap_fuzz::query(text));
