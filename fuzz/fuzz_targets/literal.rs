//! libFuzzer on [`vpiac_fuzz::literal`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vpiac_fuzz::literal::check(bytes);
});
