//! libFuzzer on [`vpiac_fuzz::object`].
#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vpiac_fuzz::object::check(bytes);
});
