//! Turns the bytes of a file into text.
//!
//! Students' files come from many editors, so this accepts the encodings and line ends that those are known to write.

use crate::error::DecodeError;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Latin-1.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8_or_latin1(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes),
    };
    // Positions count line feeds, and some editors write none.
    let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
    if text.contains('\0') { Err(DecodeError::NulCharacter) } else { Ok(text) }
}

fn utf8_or_latin1(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.to_string(),
        Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, rest) = bytes.as_chunks::<2>();
    if !rest.is_empty() {
        return Err(DecodeError::BrokenUtf16);
    }
    let text: Result<String, _> = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).collect();
    text.map_err(|_| DecodeError::BrokenUtf16)
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "// é\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = "\u{FEFF}// é\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), b"\xEF\xBB\xBF// \xC3\xA9\n", b"// \xE9\n", &little, &big] {
            assert_eq!(decode(bytes).as_deref(), Ok(text));
        }
    }

    #[test]
    fn binary_data_is_refused() {
        assert!(decode(b"\x7FELF\x02\x01\x01\0\0").is_err());
    }
}
