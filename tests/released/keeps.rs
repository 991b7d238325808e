//! What a later release owes to JSON that an earlier one wrote.

use serde_json::Value;

/// Whether `new` has everything that `old` has. It may have more keys.
pub(crate) fn keeps(old: &Value, new: &Value) -> bool {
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
