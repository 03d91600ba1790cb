//! libFuzzer on [`vpiac_fuzz::data`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vpiac_fuzz::data::check(bytes);
});
