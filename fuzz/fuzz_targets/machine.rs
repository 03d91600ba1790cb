//! libFuzzer on [`vpiac_fuzz::machine`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vpiac_fuzz::machine::check(bytes);
});
