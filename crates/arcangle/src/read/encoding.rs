//! From a file's bytes to its text.

use std::borrow::Cow;

use crate::base::error::Error;
use crate::read::parser::Parser;

/// The width of a code unit and whether it is big-endian, from a byte-order mark or, without one,
/// from the zero bytes beside the first ASCII character.
fn layout(bytes: &[u8]) -> (usize, bool) {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => (2, true),
        _ => (1, false),
    }
}

impl Parser {
    /// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
    ///
    /// Other bytes are read as Latin-1. Code pages agree on ASCII, so a number is never misread:
    /// only titles and labels can differ. Fails for binary data.
    pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
        let (width, big_endian) = layout(bytes);
        let unit = |chunk: &[u8]| {
            let push = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
            if big_endian { chunk.iter().fold(0, push) } else { chunk.iter().rev().fold(0, push) }
        };
        let units = bytes.chunks(width).map(unit);
        let plain = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let text: Option<Cow<'_, str>> =
            match width {
                1 => Some(str::from_utf8(plain).map_or_else(
                    |_| plain.iter().map(|&byte| char::from(byte)).collect(),
                    Cow::from,
                )),
                _ if !bytes.len().is_multiple_of(width) => None,
                2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
                _ => units.map(char::from_u32).collect(),
            };
        // DOS ends a file with Ctrl-Z.
        let noise = |c: char| matches!(c, '\u{feff}' | '\u{1a}');
        match text.filter(|text| !text.contains('\0')) {
            Some(text) if text.starts_with(noise) || text.ends_with(noise) => {
                Ok(text.trim_matches(noise).to_owned().into())
            }
            Some(text) => Ok(text),
            None => Err(Error::parse(
                "this is not a text file, or it is cut short; save a spreadsheet as CSV, and unpack an archive first",
            )),
        }
    }
}
