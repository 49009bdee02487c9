//! The time from an edit to its diagnostic, as a client of the language server sees it.

use std::io::BufReader;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::Bench;
use super::generated::program;
use crate::measure::spread;

const EDITS: usize = 21;

/// Each edit breaks a function in the middle of the file in a new way, once the run before it has ended.
pub fn edit_to_diagnostic(bench: &Bench) -> Result<String> {
    let mut command = Command::new(bench.binary);
    command.args(["lsp", "--config-file=false"]).arg(format!("--cache-dir={}", bench.scratch.join("editor").display()));
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().context("cannot run ferritic")?;
    let (mut input, output) = server.stdin.take().zip(server.stdout.take()).context("both ends are piped")?;
    let mut output = BufReader::new(output);
    let capabilities = json!({ "capabilities": { "window": { "workDoneProgress": true } } });
    Message::from(Request::new(0.into(), "initialize".into(), capabilities)).write(&mut input)?;
    let mut tell =
        |method: &str, params: Value| Message::from(Notification::new(method.into(), params)).write(&mut input);
    let mut until = |is_wanted: &dyn Fn(&Value) -> bool| loop {
        if let Message::Notification(heard) = Message::read(&mut output)?.context("the server has ended")?
            && is_wanted(&heard.params)
        {
            return anyhow::Ok(());
        }
    };
    let (text, uri, is_end) = (program(500), "untitled:Generated", |params: &Value| params["value"]["kind"] == "end");
    tell("initialized", json!({}))?;
    tell(
        "textDocument/didOpen",
        json!({ "textDocument": { "uri": uri, "languageId": "scala", "version": 0, "text": text } }),
    )?;
    until(&is_end)?;
    let (before, after) = text.split_at(text.find("object Module5").context("the program has ten modules")?);
    let (mut firsts, mut ends) = (Vec::new(), Vec::new());
    for edit in 1..=EDITS {
        let wrong = format!("x - {edit}00");
        let text = format!("{before}{}", after.replacen("    else x\n", &format!("    else {wrong}\n"), 1));
        let start = Instant::now();
        let change = json!({ "textDocument": { "uri": uri, "version": edit }, "contentChanges": [{ "text": text }] });
        tell("textDocument/didChange", change)?;
        until(&|params| params["diagnostics"].to_string().contains(&wrong))?;
        firsts.push(start.elapsed().as_secs_f64() * 1e3);
        until(&is_end)?;
        ends.push(start.elapsed().as_secs_f64() * 1e3);
    }
    drop(input);
    server.wait()?;
    let ([least, median, most], end) = (spread(&firsts), spread(&ends)[1]);
    Ok(format!(
        "500 lines: {median:.0} ms to the diagnostic ({least:.0} to {most:.0}), and {end:.0} ms to the end of the run"
    ))
}
