//! `ferritic lsp`, with Neovim for the main features and with a bare client for the corners.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::common::output_of;
use super::{BAD, ENDLESS, FERRITIC, Folder, GOOD, PATIENCE, Run, assert_has, repository};

#[test]
fn neovim_gets_diagnostics_hover_definitions_and_the_code_action() {
    let guide = include_str!("../../docs/editors.md");
    let setup = guide.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let folder = Folder::with(&[("setup.lua", setup), ("a b/Größe.scala", "")]);
    let mut neovim = folder.command("nvim");
    neovim.args(["--headless", "--clean", "-n", "-S"]).arg(repository().join("tests/tools/neovim.lua"));
    ["XDG_CACHE_HOME", "XDG_STATE_HOME"].iter().for_each(|name| _ = neovim.env(name, folder.path(".neovim")));
    let Some(output) = output_of(neovim.stdin(Stdio::null())) else { return };
    assert_eq!(Run::from(output).succeeded().out, "passed\n");
}

/// `lsp_server` cannot read a response that has no number.
fn read_message(out: &mut impl BufRead) -> Option<Value> {
    let header: Vec<String> = out.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let length = header.first()?.strip_prefix("Content-Length: ")?.parse().ok()?;
    serde_json::from_reader(out.take(length)).ok()
}

struct Client {
    folder: Folder,
    server: Child,
    inbox: Receiver<Value>,
    version: i32,
}

impl Client {
    fn start(files: &[(&str, &str)], words: &[&str]) -> Client {
        let folder = Folder::with(files);
        Client::start_with(folder.command(FERRITIC), folder, words)
    }

    fn start_with(mut command: Command, folder: Folder, words: &[&str]) -> Client {
        let (sender, inbox) = channel();
        command.args(["lsp", "--timeout=0", "--jobs=2"]).args(words);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut out = BufReader::new(server.stdout.take().unwrap());
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut out) {
                _ = sender.send(message);
            }
        });
        let mut client = Client { folder, server, inbox, version: 0 };
        let capabilities = json!({ "window": { "workDoneProgress": true } });
        client.ask("initialize", json!({ "rootUri": client.uri(""), "capabilities": capabilities }));
        client.tell("initialized", json!({}));
        client
    }

    /// A name that is a URI already stays as it is.
    fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.into() } else { format!("file://{}", self.folder.path(name).display()) }
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn send_text(&mut self, json: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{json}", json.len()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params).into());
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(Request::new(1.into(), method.into(), params).into());
        self.next(|message| message["id"] == 1)
    }

    #[track_caller]
    fn next(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::from_fn(|| self.inbox.recv_timeout(PATIENCE).ok()).find(is_wanted).expect("the server says no more")
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "scala", "version": self.version, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        self.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [{ "text": text }] }));
    }

    /// The next diagnostics of a file that meet a test.
    #[track_caller]
    fn diagnostics(&self, name: &str, are_wanted: impl Fn(&[Value]) -> bool) -> Value {
        let is_wanted = |message: &Value| {
            let list = message["params"]["diagnostics"].as_array();
            message["params"]["uri"] == self.uri(name) && list.is_some_and(|list| are_wanted(list))
        };
        self.next(is_wanted)["params"]["diagnostics"].take()
    }

    /// The diagnostics at the end of the next run that is not cancelled.
    fn outcome(&self) -> Value {
        let last = std::cell::RefCell::new(Value::Null);
        self.next(|message| {
            if let list @ Value::Array(_) = &message["params"]["diagnostics"] {
                last.replace(list.clone());
            }
            message["params"]["value"]["kind"] == "end" && message["params"]["value"]["message"] != "cancelled"
        });
        last.take()
    }

    fn at(&self, name: &str, line: usize, character: usize) -> Value {
        let position = json!({ "line": line, "character": character });
        let (range, context) = (json!({ "start": position, "end": position }), json!({ "diagnostics": [] }));
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position, "range": range, "context": context })
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

#[cfg(target_os = "linux")]
#[test]
fn it_serves_under_each_ulimit() {
    for limit in super::ulimits::ULIMITS {
        let folder = Folder::with(&[]);
        let mut client = Client::start_with(super::ulimits::under(limit, &folder), folder, &[]);
        client.open("A.scala", BAD);
        assert_has(&client.outcome().to_string(), &["postcondition"]);
        client.change("A.scala", GOOD);
        client.diagnostics("A.scala", |list| list.iter().all(|it| it["severity"] != 1));
    }
}

#[test]
fn a_run_can_be_cancelled_and_an_edit_cancels_it() {
    let mut client = Client::start(&[], &[]);
    client.open("A.scala", &format!("{ENDLESS}{BAD}"));
    let begin = client.next(|message| message["params"]["value"]["kind"] == "begin");
    assert_eq!(begin["params"]["value"]["cancellable"], true);
    assert_eq!(client.diagnostics("A.scala", |list| !list.is_empty())[0]["range"]["start"]["line"], 1);
    assert_has(&client.ask("textDocument/hover", client.at("A.scala", 0, 22)).to_string(), &["Not verified"]);
    client.tell("window/workDoneProgress/cancel", json!({ "token": begin["params"]["token"] }));
    assert_has(&client.diagnostics("A.scala", |list| list.len() == 2).to_string(), &["stopped before its end"]);

    client.change("A.scala", &format!("\n{ENDLESS}{BAD}"));
    client.diagnostics("A.scala", |list| list.iter().any(|it| it["range"]["start"]["line"] == 2));
    client.change("A.scala", GOOD);
    assert_eq!(client.outcome(), json!([]));
}

#[test]
fn a_file_joins_the_program_only_by_defining_a_missing_name() {
    let helper = |body: &str| format!("package lab.util\nobject Steps {{ def next(x: BigInt): BigInt = {body} }}");
    let main = "import lab.util.Steps\nobject Main { def f(x: BigInt) = Steps.next(x).ensuring(_ > x) }";
    let files = [("util/Steps.scala", &*helper("x + 1")), ("Old.scala", "object Main { def f = nonsense }")];
    let mut client = Client::start(&files, &[]);
    client.open("Main.scala", main);
    assert_eq!(client.outcome(), json!([]));
    let definition = client.ask("textDocument/definition", client.at("Main.scala", 1, 40));
    assert_eq!(definition["result"]["uri"], client.uri("util/Steps.scala"));
    client.open("util/Steps.scala", &helper("x - 1"));
    assert_eq!(client.diagnostics("Main.scala", |list| !list.is_empty())[0]["code"], "postcondition");
}

#[test]
fn an_error_hides_only_what_depends_on_it() {
    let text = |body: &str| {
        format!("// Halves.\ndef half(x: BigInt): BigInt = {body}\ndef user(x: BigInt): BigInt = half(x)\n{BAD}")
    };
    let mut client = Client::start(&[("Good.scala", GOOD)], &[]);
    client.open("A.scala", &text("Good.next(x) / 2"));
    assert_eq!(client.outcome().as_array().unwrap().len(), 1);
    client.change("A.scala", &text("(Good.next(x) / "));
    let shown = client.outcome();
    let places = shown.as_array().unwrap().iter().map(|it| json!([it["range"]["start"]["line"], it["severity"]]));
    assert_eq!(places.collect::<Value>(), json!([[1, 1], [2, 3], [3, 1]]), "{shown}");
    assert_has(&shown.to_string(), &["`user` is not verified: it depends on `half`", "postcondition"]);
    assert_has(&client.ask("textDocument/hover", client.at("A.scala", 3, 18)).to_string(), &["**invalid**"]);
    assert_has(&client.ask("textDocument/hover", client.at("A.scala", 2, 5)).to_string(), &["Not verified"]);
}

#[test]
fn listed_paths_form_one_program() {
    let mut client = Client::start(&[("src/Good.scala", GOOD), ("src/Bad.scala", BAD)], &["src"]);
    client.open("src/Good.scala", GOOD);
    assert_has(client.outcome()[0]["message"].as_str().unwrap(), &["Bad.scala:1:46: invalid: postcondition"]);
}

#[test]
fn the_inferred_measure_is_written_into_any_layout() {
    let mut client = Client::start(&[], &[]);
    client.open("A.scala", "");
    client.outcome();
    let (imports, step) = ("import stainless.collection._\nimport stainless.lang._\n", "if (n <= 0) n else f(n - 1)");
    for (before, after) in [
        (
            format!("def f(n: BigInt): BigInt = {{ require(n >= 0); {step} }}"),
            format!("def f(n: BigInt): BigInt = {{ require(n >= 0); decreases(n); {step} }}"),
        ),
        (
            format!("def f(n: BigInt): BigInt = {{\r\n\t{step}\r\n}}"),
            format!("def f(n: BigInt): BigInt = {{\r\n\tdecreases(if (0 <= n) n + 1 else BigInt(0))\r\n\t{step}\r\n}}"),
        ),
        (
            "def f(xs: List[Int]): Int = xs match {\n  case Cons(_, t) => f(t)\n  case _ => 0\n}".into(),
            "def f(xs: List[Int]): Int = {\n  decreases(xs)\n  xs match {\n    case Cons(_, t) => f(t)\n    case _ => 0\n  }\n}".into(),
        ),
        (
            "def f(xs: List[Int]): Int =\n  val done = xs.isEmpty\n  if done then 0 else f(xs.tail)".into(),
            "def f(xs: List[Int]): Int =\n  decreases(xs)\n  val done = xs.isEmpty\n  if done then 0 else f(xs.tail)".into(),
        ),
        (
            "def f(xs: List[Int]): Int = { if (xs.isEmpty) 0 else f(xs.tail.filter(_ > 0)) }".into(),
            "def f(xs: List[Int]): Int = { decreases(xs.size); if (xs.isEmpty) 0 else f(xs.tail.filter(_ > 0)) }".into(),
        ),
        (
            "def f(n: BigInt): Unit = { var i = BigInt(0); while (i < n) {\n  i += 1\n} }".into(),
            "def f(n: BigInt): Unit = { var i = BigInt(0); while (i < n) {\n  decreases(n - i)\n  i += 1\n} }".into(),
        ),
    ] {
        let mut text = format!("{imports}{before}");
        client.change("A.scala", &text);
        assert_eq!(client.outcome(), json!([]), "{before}");
        let actions = client.ask("textDocument/codeAction", client.at("A.scala", 2, 4));
        let edit = &actions["result"][0]["edit"]["changes"][client.uri("A.scala")][0];
        let offset = |end: &str| {
            let [line, column] = ["line", "character"].map(|it| edit["range"][end][it].as_u64().expect(&before) as usize);
            text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
        };
        text.replace_range(offset("start")..offset("end"), edit["newText"].as_str().unwrap());
        assert_eq!(text, format!("{imports}{after}"));
    }
}

#[test]
fn bad_requests_get_errors_and_the_session_ends_cleanly() {
    let mut client = Client::start(&[], &[]);
    client.tell("textDocument/didOpen", json!({ "textDocument": 1 }));
    assert_eq!(client.ask("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.ask("textDocument/rename", json!({}))["error"]["code"], -32601);
    client.open("A.scala", GOOD);
    client.outcome();
    assert_eq!(client.ask("textDocument/hover", client.at("A.scala", 99, 99))["result"], Value::Null);
    client.change("A.scala", ENDLESS);
    client.ask("shutdown", Value::Null);
    client.tell("$/cancelRequest", json!({ "id": 1 }));
    assert_eq!(client.ask("textDocument/hover", client.at("A.scala", 0, 0))["error"]["code"], -32600);
    client.tell("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
}

#[test]
fn exit_without_shutdown_gives_1() {
    let mut client = Client::start(&[], &[]);
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn neither_half_a_character_nor_broken_json_ends_the_session() {
    let mut client = Client::start(&[], &[]);
    client.send_text("{\"method\": ");
    assert_eq!(client.next(|message| message["error"].is_object())["error"]["code"], -32700);
    let document =
        json!({ "uri": client.uri("A.scala"), "languageId": "scala", "version": 0, "text": format!("/*#*/{BAD}") });
    let open = json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.send_text(&open.to_string().replace('#', "\\ud83d"));
    assert_eq!(client.outcome()[0]["range"]["start"], json!({ "line": 0, "character": 50 }));
}

#[test]
fn a_uri_is_answered_as_the_editor_spells_it() {
    let mut client = Client::start(&[("[Ü] 100%/Steps.scala", "object Steps { def down(n: BigInt) = n - 1 }")], &[]);
    for name in ["[Ü] 100%/A.scala", "file:///c%3A/Lab/A.scala", "file:///C:/Lab/A.scala", r"file://C:\Lab\A.scala"] {
        client.open(name, BAD);
        let failure = client.diagnostics(name, |list| !list.is_empty())[0].take();
        assert_eq!(failure["relatedInformation"][0]["location"]["uri"], client.uri(name));
        client.outcome();
    }
    let name = "[Ü] 100%/A.scala";
    client.change(name, "import stainless.lang._\ndef f(n: BigInt): BigInt = if (n <= 0) n else f(Steps.down(n))");
    assert_eq!(client.outcome(), json!([]), "the file beside it is found");
    let actions = client.ask("textDocument/codeAction", client.at(name, 1, 4));
    assert!(actions["result"][0]["edit"]["changes"][client.uri(name)].is_array(), "{actions}");
}

#[test]
fn a_package_named_target_is_searched_but_the_output_of_a_build_is_not() {
    let steps = |body: &str| format!("object Steps {{ def next(x: BigInt): BigInt = {body} }}");
    let files =
        [("build.sbt", ""), ("target/Steps.scala", &*steps("x - 1")), ("z/target/Steps.scala", &*steps("x + 1"))];
    let mut client = Client::start(&files, &[]);
    client.open("Main.scala", "object Main { def f(x: BigInt) = Steps.next(x).ensuring(_ > x) }");
    assert_eq!(client.outcome(), json!([]));
}
