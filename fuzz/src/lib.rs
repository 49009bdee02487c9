//! What the targets share: a mutator that works on words, and a run of the checker.
//!
//! Few of libFuzzer's own changes to bytes leave a program that parses, so alone they rarely reach the later stages.

use ferritic_systemfr::check::{CheckOptions, Checker};
use ferritic_systemfr::syntax::Program;

/// Changes the first `size` bytes of `data`, and gives their new number.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let changed = str::from_utf8(&data[..size]).ok().and_then(|text| changed(text, &mut random));
    match changed.filter(|text| text.len() <= max_size) {
        Some(text) => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}

/// `None` leaves the change to libFuzzer.
fn changed(text: &str, random: &mut fastrand::Rng) -> Option<String> {
    let by_lines = random.u8(..4) == 0;
    let mut pieces = if by_lines { text.split_inclusive('\n').collect() } else { words(text) };
    let (at, other) = (random.choice(0..pieces.len())?, random.usize(..pieces.len()));
    match random.u8(..8) {
        0 => return None,
        1 => _ = pieces.remove(at),
        2 => pieces.insert(at, pieces[other]),
        _ if by_lines => pieces.swap(at, other),
        3 => {
            let [replaced, copied] = [at, other].map(|start| bracketed(&pieces, start));
            let copy = pieces[copied?].to_vec();
            pieces.splice(replaced?, copy);
        }
        _ => {
            let name_from =
                |start: usize| (start..pieces.len()).find(|at| pieces[*at].starts_with(char::is_alphabetic));
            let (replaced, copied) = (name_from(at)?, name_from(other)?);
            pieces[replaced] = pieces[copied];
        }
    }
    Some(pieces.concat())
}

/// Names, and the single characters between them.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let name = text.find(|character: char| !character.is_alphanumeric()).unwrap_or(text.len());
        let (word, rest) = text.split_at(name.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}

/// What lies inside the next pair of brackets.
fn bracketed(words: &[&str], start: usize) -> Option<std::ops::Range<usize>> {
    let step = |at: usize| i32::from("([{".contains(words[at])) - i32::from(")]}".contains(words[at]));
    let open = (start..words.len()).find(|at| step(*at) == 1)?;
    let mut depth = 0;
    let close = (open..words.len()).find(|at| {
        depth += step(*at);
        depth == 0
    })?;
    Some(open + 1..close)
}

/// The program need not be well typed, so only a panic counts.
pub fn check(program: &Program) {
    let Ok(checker) = Checker::new(program, CheckOptions { termination: true, derivation: false }) else { return };
    for group in program.groups() {
        for at in (0..group.functions.len()).filter(|at| !group.functions[*at].library) {
            drop(checker.function(group, at));
        }
    }
    for (id, _) in program.all_data() {
        drop(checker.data(id));
    }
}
