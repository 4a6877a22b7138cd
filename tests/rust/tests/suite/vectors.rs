use precis_tests::agreement::{Pair, assert_consistent};
use precis_tests::{profile, reference};
use serde_json::Value;

#[test]
fn every_vector_passes_in_the_core_and_in_the_model() {
    for name in ["precis", "stringprep", "address", "rfc-examples", "options", "names", "names-edges"] {
        let text = std::fs::read_to_string(reference::in_repository(&format!("tests/vectors/{name}.json"))).unwrap();
        let cases: Vec<Value> = serde_json::from_str(&text).unwrap();
        assert!(cases.len() > 50);
        for case in cases {
            let (profile, input) = (profile(case["profile"].as_str().unwrap()), case["input"].as_str().unwrap());
            let expected = case["output"].as_str().ok_or_else(|| case["error"].as_str().unwrap());
            assert_eq!(profile.enforce(input).as_deref().map_err(|error| error.kind().as_str()), expected, "{case}");
            if let Some(key) = case["key"].as_str() {
                assert_eq!(profile.compare_key(input).as_deref(), Ok(key), "{case}");
            }
            assert_consistent(&profile, input.as_bytes());
            Pair::new(profile).inspect(|pair| pair.assert_all(input));
        }
    }
}
