//! The language server, spoken to directly.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

use serde_json::{Value, json};

use crate::Sandbox;

struct Editor {
    server: Child,
    answers: BufReader<ChildStdout>,
}

impl Editor {
    fn start(sandbox: &Sandbox) -> Editor {
        let mut server = sandbox.command("lsp").spawn().unwrap();
        let mut editor = Editor { answers: BufReader::new(server.stdout.take().unwrap()), server };
        assert_eq!(
            editor.ask("initialize", json!({"capabilities": {}}))["result"]["capabilities"]["renameProvider"],
            true
        );
        editor
    }

    fn send(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": format!("textDocument/{method}"), "params": params}).to_string());
    }

    fn open(&mut self, uri: &str, text: &str) {
        self.tell("didOpen", json!({"textDocument": {"uri": uri, "languageId": "lexc", "version": 1, "text": text}}));
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let head: Vec<String> = (&mut self.answers).lines().take(2).map(Result::unwrap).collect();
            let mut body = vec![0; head[0].strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
            self.answers.read_exact(&mut body).unwrap();
            if let Some(message) = Some(serde_json::from_slice(&body).unwrap()).filter(&is_wanted) {
                return message;
            }
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(&json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string());
        self.wait_for(|message| message["id"] == 1)
    }

    fn outline(&mut self, uri: &str) -> Vec<String> {
        let answer = self.ask("textDocument/documentSymbol", json!({"textDocument": {"uri": uri}}));
        answer["result"].as_array().unwrap().iter().map(|symbol| symbol["name"].as_str().unwrap().to_owned()).collect()
    }

    fn wait_for_diagnostics(&mut self, uri: &str, count: usize) {
        self.wait_for(|message| {
            message["params"]["uri"] == uri && message["params"]["diagnostics"].as_array().unwrap().len() == count
        });
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}

fn uri(sandbox: &Sandbox, name: &str) -> String {
    format!("file:///{}", sandbox.path(name).to_str().unwrap().replace('\\', "/").trim_start_matches('/'))
}

#[test]
fn it_goes_on_after_a_bad_message() {
    let mut editor = Editor::start(&Sandbox::new());
    editor.send("{not json");
    assert_eq!(editor.wait_for(|_| true)["error"]["code"], -32700);
    editor.send("[1]");
    assert_eq!(editor.wait_for(|_| true)["error"]["code"], -32600);
    editor.send(r#"{"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "untitled:1", "text": "LEXICON Root ! \ud83d\n# ;"}}}"#);
    assert_eq!(editor.outline("untitled:1"), ["Root"]);
}

#[test]
fn documents_are_told_apart_by_their_whole_uri() {
    let sandbox = Sandbox::new();
    let file = uri(&sandbox, "a.lexc");
    let revision = file.replace("file:", "git:") + "?ref=1";
    let mut editor = Editor::start(&sandbox);
    editor.open(&file, "LEXICON Root\ncat Nope ;\n");
    editor.wait_for_diagnostics(&file, 1);
    editor.open(&revision, "LEXICON Old\ncat Gone ;\n");
    editor.wait_for(|message| message["params"]["uri"] == *revision);
    assert_eq!([editor.outline(&file), editor.outline(&revision)], [["Root"], ["Old"]]);
    editor.tell("didClose", json!({"textDocument": {"uri": file}}));
    editor.wait_for_diagnostics(&file, 0);
}

#[test]
fn a_name_is_changed_in_every_file_as_its_language_spells_it() {
    let files = [
        ("a.lexc", "Multichar_Symbols +Pl Neg+\nLEXICON Root\nNeg+cat:uncat Noun ;\n"),
        ("b.lexc", "LEXICON Noun\n+Pl:s+Pl # ;\n"),
        ("c.regex", "\"+Pl\" -> 0 .o. %+Pl -> 0"),
    ];
    let sandbox = Sandbox::new().with("lemmaton.toml", "sources = ['*.lexc', 'c.regex']");
    files.iter().for_each(|(name, text)| sandbox.write(name, text));
    let mut editor = Editor::start(&sandbox);
    let mut rename = |line: u32, character: u32, name: &str| {
        let position = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": uri(&sandbox, "a.lexc")}, "position": position, "newName": name});
        let answer = editor.ask("textDocument/rename", params);
        let new_texts = |(file, _): (&str, &str)| {
            let edits = answer["result"]["changes"][uri(&sandbox, file)].as_array().cloned().unwrap_or_default();
            Vec::from_iter(edits.iter().map(|edit| edit["newText"].as_str().unwrap())).join(" ")
        };
        answer["error"]["message"].as_str().map_or_else(|| files.map(new_texts).join("|"), str::to_owned)
    };
    assert_eq!(rename(0, 19, "<pl>"), "%<pl%>|%<pl%> %<pl%>|\"<pl>\" %<pl%>");
    assert_eq!(rename(0, 23, "Not+"), "Not+ Not+||");
    assert_eq!(rename(2, 15, "Number"), "Number|Number|");
    assert_eq!(rename(2, 15, "Root"), "`Root` is already defined");
}
