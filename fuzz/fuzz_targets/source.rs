//! libFuzzer on [`vpiac_fuzz::source`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vpiac_fuzz::source::check(bytes);
});
