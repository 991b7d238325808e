//! Files that a release has written. They are never edited, and every later release must take them.

use arcangle::{Options, SplineReparameterization, Syntax};
use serde_json::Value;

/// Whether `new` has everything that `old` has. It may have more keys.
fn keeps(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, x)| new.get(key).is_some_and(|y| keeps(x, y)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(x, y)| keeps(x, y))
        }
        _ => old == new,
    }
}

#[test]
fn results_of_schema_1_verify_and_open_whole() {
    let files = [
        include_str!("../data/schema-1/algorithm-1.json"),
        include_str!("../data/schema-1/target.json"),
        include_str!("../data/schema-1/path.json"),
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
