//! libFuzzer on [`vpiac_fuzz::fpcore`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vpiac_fuzz::fpcore::check(bytes);
});
