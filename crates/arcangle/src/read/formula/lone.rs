//! A formula that is nothing but one decimal in some markup.

use itertools::Itertools;

use crate::read::formula::literals::plain_decimal;
use crate::read::formula::token::{Kind, Tokens};

/// The one number among brackets, with its sign.
pub(crate) fn lone_number(tokens: &Tokens<'_>) -> Option<String> {
    let is_bracket = |&i: &usize| matches!(tokens[i].kind, Kind::Open(_) | Kind::Close(_));
    let (sign, number) = match tokens.all().filter(|i| !is_bracket(i)).collect_vec()[..] {
        [number] => ("", number),
        [sign, number] if tokens[sign].kind == Kind::Plus => ("", number),
        [sign, number] if tokens[sign].kind == Kind::Minus => ("-", number),
        _ => return None,
    };
    let is_number = tokens[number].kind == Kind::Number;
    is_number.then(|| format!("{sign}{}", plain_decimal(tokens.spelling(number))))
}
