//! libFuzzer on [`vpiac_fuzz::stream`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vpiac_fuzz::stream::check(bytes);
});
