//! libFuzzer on [`vpiac_fuzz::assembly`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vpiac_fuzz::assembly::check(bytes);
});
