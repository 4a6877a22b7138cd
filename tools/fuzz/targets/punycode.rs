//! Punycode both ways, against the `idna` crate.

#![no_main]

use precis_core::internal::{punycode_decode, punycode_encode};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = precis_tests::agreement::salvage(data);
    let encoded = punycode_encode(&text).expect("short text cannot overflow");
    assert_eq!(Some(&encoded), idna::punycode::encode_str(&text).as_ref());
    assert_eq!(punycode_decode(&encoded).as_ref(), Some(&text));

    let decoded = punycode_decode(&text);
    assert_eq!(decoded, text.is_ascii().then(|| idna::punycode::decode_to_string(&text)).flatten());
    if let Some(decoded) = decoded {
        // RFC 3492 section 1.1: a text has one encoding, but for letter case.
        assert!(punycode_encode(&decoded).unwrap().eq_ignore_ascii_case(&text));
    }
});
