#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| relmap_fuzz::accept(text));
