//! libFuzzer on [`vpiac_fuzz::object`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| _ = vpiac_fuzz::object::check(bytes));
