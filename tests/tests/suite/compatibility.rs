//! Files that a release has written. They are never edited, and every later release must take them.

use crate::keeps::keeps;
use arcangle::{Options, ShapeReparameterization, SplineReparameterization, Syntax};
use serde_json::Value;

#[test]
fn results_of_schema_1_verify_and_open_whole() {
    let files = [
        include_str!("../../data/schema-1/algorithm-1.json"),
        include_str!("../../data/schema-1/target.json"),
        include_str!("../../data/schema-1/path.json"),
        include_str!("../../data/schema-1/rounded-zero.json"),
        include_str!("../../data/schema-1/rounded-zero-mobius.json"),
    ];
    for text in files {
        let verification = arcangle::verify(text, &Options::new()).unwrap();
        assert!(verification.is_ok() && verification.findings().len() > 30);
        let result = SplineReparameterization::from_json(text, &Options::new()).unwrap();
        let [old, new] =
            [text, &result.to_json()].map(|text| serde_json::from_str::<Value>(text).unwrap());
        assert!(keeps(&old, &new), "{new}");
        assert!(result.script(Syntax::Latex).unwrap().contains("cases"));
    }
}

#[test]
fn every_stored_file_verifies_and_each_result_opens_whole() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/data/schema-1");
    let files =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    assert!(files.len() >= 14);
    for file in files {
        let text = std::fs::read_to_string(&file).unwrap();
        let verification = arcangle::verify(&text, &Options::new()).unwrap();
        assert!(verification.is_ok() && verification.findings().len() >= 3, "{file:?}");
        let old: Value = serde_json::from_str(&text).unwrap();
        if old.get("map").is_none() {
            let new = ShapeReparameterization::from_json(&text, &Options::new()).unwrap().to_json();
            assert!(keeps(&old, &serde_json::from_str(&new).unwrap()), "{file:?}: {new}");
        }
    }
}
