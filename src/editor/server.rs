//! Takes the editor's messages one by one. Whatever takes a compile is answered later, from another thread.

use std::io::{self, BufRead, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{DidChangeTextDocumentParams, Position, SemanticTokens, Uri};
use serde_json::{Value, json};

use super::checker::Checker;
use super::edits::changed;
use super::hover::{Hovering, Question};
use super::navigation::{COLOURS, Navigator};
use super::transport::{Outbox, next_message};
use super::workspace::Workspace;

/// In the protocol's numbers, that a change sends only the part which has changed.
const INCREMENTAL: u8 = 2;

struct Server {
    workspace: Workspace,
    checker: Checker,
    hovering: Hovering,
    outbox: Outbox,
}

fn capabilities() -> Value {
    let legend = json!({ "tokenTypes": COLOURS.map(|(_, colour)| colour), "tokenModifiers": ["declaration"] });
    json!({
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["+", "<", "@"] },
        "semanticTokensProvider": { "legend": legend, "full": true },
    })
}

/// Until the editor ends it. It does not wait for a compile that is still running.
pub fn serve(mut input: impl BufRead, output: impl Write + Send + 'static) -> io::Result<()> {
    let outbox = Outbox::new(output);
    let mut server = Server {
        workspace: Workspace::default(),
        checker: Checker::start(outbox.clone()),
        hovering: Hovering::start(outbox.clone()),
        outbox,
    };
    while let Some(message) = next_message(&mut input, &server.outbox)? {
        match message {
            Message::Request(request) => server.answer(request),
            Message::Notification(notification) if notification.method == notification::Exit::METHOD => break,
            Message::Notification(notification) => _ = server.hear(notification),
            Message::Response(_) => {}
        }
    }
    Ok(())
}

fn uri_in(parameters: &Value) -> Option<Uri> {
    parameters["textDocument"]["uri"].as_str()?.parse().ok()
}

impl Server {
    /// `None` for one that is not about a document, or makes no sense.
    fn hear(&mut self, Notification { method, params }: Notification) -> Option<()> {
        let uri = uri_in(&params)?;
        if method == notification::DidOpenTextDocument::METHOD {
            let document = &params["textDocument"];
            self.workspace.begin(&uri, document["languageId"].as_str().unwrap_or_default(), document["text"].as_str()?);
        }
        let path = self.workspace.path_of(&uri);
        match &*method {
            notification::DidChangeTextDocument::METHOD => {
                let changes = serde_json::from_value::<DidChangeTextDocumentParams>(params).ok()?.content_changes;
                let text = changed(&self.workspace.open.get(&path)?.text, &changes);
                self.workspace.set_text(&path, &text);
            }
            notification::DidCloseTextDocument::METHOD => _ = self.workspace.open.remove(&path)?,
            notification::DidOpenTextDocument::METHOD | notification::DidSaveTextDocument::METHOD => {}
            _ => return None,
        }
        self.checker.check(&path, &self.workspace);
        Some(())
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let path = uri_in(&params).map(|uri| self.workspace.path_of(&uri)).unwrap_or_default();
        let position: Position = serde_json::from_value(params["position"].clone()).unwrap_or_default();
        let navigator = || Navigator::new(&self.workspace, &path);
        let places = |is_wanted: &dyn Fn(bool) -> bool| {
            let all = navigator().map(|navigator| navigator.places(position)).unwrap_or_default();
            let wanted = all.into_iter().filter(|&(_, is_definition)| is_wanted(is_definition));
            json!(wanted.map(|(place, _)| place).collect::<Vec<_>>())
        };
        let result = match &*method {
            request::Initialize::METHOD => json!({ "capabilities": capabilities() }),
            request::Shutdown::METHOD => Value::Null,
            request::GotoDefinition::METHOD => places(&|is_definition| is_definition),
            request::References::METHOD => {
                places(&|is_definition| !is_definition || params["context"]["includeDeclaration"] == true)
            }
            request::Rename::METHOD => {
                let new_name = params["newName"].as_str().unwrap_or_default();
                match navigator().map(|navigator| navigator.rename(position, new_name)).transpose() {
                    Ok(edit) => json!(edit),
                    Err(cause) => {
                        return self.outbox.send(Response::new_err(id, ErrorCode::RequestFailed as i32, cause));
                    }
                }
            }
            request::Completion::METHOD => json!(navigator().map(|navigator| navigator.completions(position))),
            request::DocumentSymbolRequest::METHOD => json!(navigator().map(|navigator| navigator.outline())),
            request::SemanticTokensFullRequest::METHOD => {
                json!(navigator().map(|navigator| SemanticTokens { result_id: None, data: navigator.colours() }))
            }
            request::HoverRequest::METHOD => {
                return self.hovering.ask(Question { id, workspace: self.workspace.clone(), path, position });
            }
            _ => return self.outbox.send(Response::new_err(id, ErrorCode::MethodNotFound as i32, method)),
        };
        self.outbox.send(Response::new_ok(id, result));
    }
}
