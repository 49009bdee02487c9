//! Finds scalac's errors in what it prints, and takes its file names and offsets back to the user's files.
//!
//! ```text
//! -- [E006] Not Found Error: File0.scala:3:10 --------
//! 3 |  def f = missing
//!   |          ^^^^^^^
//!   |          Not found: missing
//! ```

use ferritic_source::{FileId, Located, Sources, Span};

use crate::error::Refusal;

/// The name under which the compiler gets a user's file.
pub fn copy_name(file: FileId) -> String {
    format!("File{}.scala", file.0)
}

/// The user's file of which this is the copy.
pub fn original(name: &str, sources: &Sources) -> Option<FileId> {
    let number: u32 = name.strip_prefix("File")?.strip_suffix(".scala")?.parse().ok()?;
    sources.files().find(|(id, file)| id.0 == number && !file.embedded).map(|(id, _)| id)
}

/// For each offset in UTF-16 code units, up to the end of the text, the offset in bytes.
pub fn byte_offsets(text: &str) -> Vec<usize> {
    let starts = text.char_indices().flat_map(|(at, character)| std::iter::repeat_n(at, character.len_utf16()));
    starts.chain([text.len()]).collect()
}

/// The errors that have a position in the user's files.
pub fn refusals(output: &str, sources: &Sources) -> Vec<Located<Refusal>> {
    let mut refusals = Vec::new();
    let mut lines = output.lines().peekable();
    while let Some(line) = lines.next() {
        let Some(span) = position(line, sources) else { continue };
        let mut words = Vec::new();
        while let Some(line) = lines.next_if(|line| !line.starts_with("-- ")) {
            let Some((margin, text)) = line.split_once('|') else { continue };
            let is_excerpt = !margin.trim().is_empty() || text.trim().chars().all(|mark| "^-".contains(mark));
            if !is_excerpt && !text.contains("`-explain`") {
                words.extend(text.split_whitespace());
            }
        }
        refusals.push(Located::new(span, Refusal { message: words.join(" ") }));
    }
    refusals
}

/// Where the heading of an error points. Its lines count from 1, and its columns from 0.
fn position(heading: &str, sources: &Sources) -> Option<Span> {
    let (_, place) = heading.strip_prefix("-- ")?.split_once("Error: ")?;
    let mut parts = place.trim_end_matches(['-', ' ']).rsplitn(3, ':');
    let column: usize = parts.next()?.parse().ok()?;
    let line: usize = parts.next()?.parse().ok()?;
    let file = original(parts.next()?, sources)?;
    let text = &sources.file(file).text;
    let line_start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    let offset = line_start + byte_offsets(&text[line_start..]).get(column)?;
    Some(Span::new(file, offset, offset))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_keeps_its_place_and_its_words() {
        let mut sources = Sources::default();
        let file = sources.add("A.scala", "object A {\n  def 𝑓 = missing\n}");
        let output = "-- [E006] Not Found Error: File0.scala:2:11 ------\n\
                      2 |  def 𝑓 = missing\n  |           ^^^^^^^\n  |  Not found:\n  |  missing\n  |\n  \
                      | longer explanation available when compiling with `-explain`\n\
                      -- Error: File7.scala:1:0 ---\n  | of no file of ours\n2 errors found\n";
        let [refusal] = &refusals(output, &sources)[..] else { panic!("there is one error in the program") };
        assert_eq!(refusal.problem.message, "Not found: missing");
        assert_eq!(sources.file(file).position(refusal.span.start), (2, 11));
    }
}
