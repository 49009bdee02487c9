//! Reads the editor's messages from the standard input.
//!
//! An editor's text is UTF-16, in which half of a character may stand alone for a keystroke. That is no Rust string,
//! and `lsp_server`'s own reader ends the session at it, as it does at any message that it cannot parse.

use std::io::{self, BufRead, Read};

use crossbeam_channel::Receiver;
use lsp_server::Message;
use serde_json::Value;

use crate::problem::SessionProblem;
use crate::uris;

/// What the reading thread has got. After a problem, and at the end of the input, it sends no more.
pub(crate) type Incoming = Result<serde_json::Result<Message>, SessionProblem>;

/// The thread is never joined, since nothing can wake it while the editor keeps the input open.
pub(crate) fn read_in_background() -> io::Result<Receiver<Incoming>> {
    let (sender, receiver) = crossbeam_channel::unbounded();
    std::thread::Builder::new().spawn(move || {
        while let Some(content) = next_content(&mut io::stdin().lock()).transpose() {
            let is_last = content.is_err();
            if sender.send(content.map(parse)).is_err() || is_last {
                break;
            }
        }
    })?;
    Ok(receiver)
}

/// The bytes of the next message, without its header. `None` at the end of the input.
fn next_content(input: &mut impl BufRead) -> Result<Option<Vec<u8>>, SessionProblem> {
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => length = value.trim().parse().ok(),
            Some(_) => {}
            None => break,
        }
    }
    let length: u64 = length.ok_or(SessionProblem::NoLength)?;
    let mut content = Vec::new();
    let read = input.take(length).read_to_end(&mut content)?;
    Ok((read as u64 == length).then_some(content))
}

fn parse(mut content: Vec<u8>) -> serde_json::Result<Message> {
    replace_lone_surrogates(&mut content);
    let mut message: Value = serde_json::from_str(&String::from_utf8_lossy(&content))?;
    uris::wrap_unescaped(&mut message);
    serde_json::from_value(message)
}

/// Each becomes U+FFFD, which is one UTF-16 unit too, so the columns after it stay right.
fn replace_lone_surrogates(json: &mut [u8]) {
    let mut at = 0;
    while at < json.len() {
        let rest = &mut json[at..];
        at += match (escaped_unit(rest), &*rest) {
            (Some(0xD800..0xDC00), _) if matches!(escaped_unit(&rest[6..]), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => overwrite(rest, br"\uFFFD"),
            // Some editors encode it as if it were a character.
            (_, [0xED, 0xA0..0xC0, 0x80..0xC0, ..]) => overwrite(rest, "\u{FFFD}".as_bytes()),
            (_, [b'\\', ..]) => 2,
            _ => 1,
        };
    }
}

/// The UTF-16 unit of the `\uXXXX` at the start, if there is one.
fn escaped_unit(json: &[u8]) -> Option<u16> {
    let digits = json.strip_prefix(br"\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

/// Gives the number of bytes.
fn overwrite(start: &mut [u8], bytes: &[u8]) -> usize {
    start[..bytes.len()].copy_from_slice(bytes);
    bytes.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_surrogate_with_no_partner_is_replaced() {
        let mut json = [br#""\ud835\udd38 \ud835\ud835\udd38 \udd38 \\ud835 "#, &b"\xED\xA0\xB5\""[..]].concat();
        replace_lone_surrogates(&mut json);
        assert_eq!(serde_json::from_slice::<String>(&json).unwrap(), "𝔸 \u{FFFD}𝔸 \u{FFFD} \\ud835 \u{FFFD}");
    }
}
