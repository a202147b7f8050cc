#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| relmap_fuzz::read("transit", bytes));
