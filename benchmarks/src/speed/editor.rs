//! Measures the time from an edit to its diagnostic, by playing the editor to the language server.

use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::generated::program;
use super::setup::Setup;
use crate::statistics::Spread;

const EDITS: usize = 21;
const URI: &str = "untitled:Generated";

/// Each edit breaks a function in the middle of the file in a new way, once the run before it has ended.
pub fn edit_to_diagnostic(setup: &Setup) -> Result<String> {
    let mut server = ServerProcess::start(setup)?;
    let text = program(500);
    let document = json!({ "uri": URI, "languageId": "scala", "version": 0, "text": text });
    server.notify("textDocument/didOpen", json!({ "textDocument": document }))?;
    server.await_end_of_run()?;

    let (before, after) = text.split_at(text.find("object Module5").context("the program has ten modules")?);
    let mut to_diagnostic = Vec::new();
    let mut to_end = Vec::new();
    for edit in 1..=EDITS {
        let wrong = format!("x - {edit}00");
        let text = format!("{before}{}", after.replacen("    else x\n", &format!("    else {wrong}\n"), 1));
        let start = Instant::now();
        let change = json!({ "textDocument": { "uri": URI, "version": edit }, "contentChanges": [{ "text": text }] });
        server.notify("textDocument/didChange", change)?;
        server.await_notification(|params| params["diagnostics"].to_string().contains(&wrong))?;
        to_diagnostic.push(start.elapsed().as_secs_f64() * 1e3);
        server.await_end_of_run()?;
        to_end.push(start.elapsed().as_secs_f64() * 1e3);
    }
    server.stop()?;

    let Spread { least, median, most } = Spread::of(&to_diagnostic);
    let end = Spread::of(&to_end).median;
    Ok(format!(
        "500 lines: {median:.0} ms to the diagnostic ({least:.0} to {most:.0}), and {end:.0} ms to the end of the run"
    ))
}

/// A running `ferritic lsp`, past its handshake.
struct ServerProcess {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl ServerProcess {
    fn start(setup: &Setup) -> Result<ServerProcess> {
        let mut process = Command::new(setup.binary)
            .args(["lsp", "--config-file=false"])
            .arg(format!("--cache-dir={}", setup.scratch.join("editor").display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot run ferritic")?;
        let input = process.stdin.take().context("the input is piped")?;
        let output = BufReader::new(process.stdout.take().context("the output is piped")?);
        let mut server = ServerProcess { process, input, output };
        // The end of a run is seen from its progress.
        let capabilities = json!({ "capabilities": { "window": { "workDoneProgress": true } } });
        Message::from(Request::new(0.into(), "initialize".into(), capabilities)).write(&mut server.input)?;
        server.notify("initialized", json!({}))?;
        Ok(server)
    }

    fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        Ok(Message::from(Notification::new(method.into(), params)).write(&mut self.input)?)
    }

    fn await_notification(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<()> {
        loop {
            let message = Message::read(&mut self.output)?.context("the server has ended")?;
            if let Message::Notification(notification) = message
                && is_wanted(&notification.params)
            {
                return Ok(());
            }
        }
    }

    fn await_end_of_run(&mut self) -> Result<()> {
        self.await_notification(|params| params["value"]["kind"] == "end")
    }

    /// The server ends when its input is closed.
    fn stop(mut self) -> Result<()> {
        drop(self.input);
        self.process.wait()?;
        Ok(())
    }
}
