//! libFuzzer on [`vpiac_fuzz::machine`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| _ = vpiac_fuzz::machine::check(bytes));
