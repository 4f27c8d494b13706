//! Takes the editor's messages one by one. Whatever takes a compile is answered later, from another thread.

use std::sync::Arc;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{Position, TextDocumentPositionParams, Uri};
use serde_json::{Value, json};

use super::checker::{Checker, Outbox};
use super::document::Document;
use super::hover::{Hovering, Question};
use super::navigation::{COLOURS, Navigator};
use super::workspace::{Workspace, path_of};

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
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["+", "<", "@"] },
        "semanticTokensProvider": { "legend": legend, "full": true },
    })
}

/// Over standard input and output, until the editor ends it. It does not wait for a compile that is still running.
pub fn serve() -> Result<(), Box<dyn std::error::Error>> {
    let (connection, _threads) = Connection::stdio();
    connection.initialize(capabilities())?;
    let sender = connection.sender.clone();
    let outbox: Outbox = Arc::new(move |message| drop(sender.send(message)));
    let mut server = Server {
        workspace: Workspace::default(),
        checker: Checker::start(outbox.clone()),
        hovering: Hovering::start(outbox.clone()),
        outbox,
    };
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => server.answer(request),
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
    /// `None` for one that is not about a file.
    fn hear(&mut self, Notification { method, params }: Notification) -> Option<()> {
        let path = path_of(&uri_in(&params)?);
        let open = &mut self.workspace.open;
        match &*method {
            notification::DidOpenTextDocument::METHOD => {
                open.insert(
                    path.clone(),
                    Arc::new(Document::new(&path, params["textDocument"]["text"].as_str()?.into())),
                );
            }
            notification::DidChangeTextDocument::METHOD => {
                let document = open.get_mut(&path)?;
                for change in
                    serde_json::from_value::<lsp_types::DidChangeTextDocumentParams>(params).ok()?.content_changes
                {
                    let [start, end] = change.range.map_or([0, document.text.len()], |range| {
                        [range.start, range.end].map(|place| document.offset(place))
                    });
                    let text = [&document.text[..start], &change.text, &document.text[end.max(start)..]].concat();
                    *document = Arc::new(Document::new(&path, text.into()));
                }
            }
            notification::DidCloseTextDocument::METHOD => _ = open.remove(&path),
            notification::DidSaveTextDocument::METHOD => {}
            _ => return None,
        }
        self.checker.check(&path, &self.workspace);
        Some(())
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let path = uri_in(&params).map(|uri| path_of(&uri)).unwrap_or_default();
        let position = serde_json::from_value(params.clone())
            .map_or(Position::default(), |at: TextDocumentPositionParams| at.position);
        let navigator = || Navigator::new(&self.workspace, &path);
        let places = |is_wanted: &dyn Fn(bool) -> bool| {
            let all = navigator().map(|navigator| navigator.places(position)).unwrap_or_default();
            json!(
                all.into_iter()
                    .filter(|&(_, is_definition)| is_wanted(is_definition))
                    .map(|(place, _)| place)
                    .collect::<Vec<_>>()
            )
        };
        let result = match &*method {
            request::GotoDefinition::METHOD => places(&|is_definition| is_definition),
            request::References::METHOD => {
                places(&|is_definition| !is_definition || params["context"]["includeDeclaration"] == true)
            }
            request::Completion::METHOD => json!(navigator().map(|navigator| navigator.completions(position))),
            request::DocumentSymbolRequest::METHOD => json!(navigator().map(|navigator| navigator.outline())),
            request::SemanticTokensFullRequest::METHOD => {
                json!(
                    navigator()
                        .map(|navigator| lsp_types::SemanticTokens { result_id: None, data: navigator.colours() })
                )
            }
            request::HoverRequest::METHOD => {
                return self.hovering.ask(Question { id, workspace: self.workspace.clone(), path, position });
            }
            _ => return (self.outbox)(Response::new_err(id, ErrorCode::MethodNotFound as i32, method).into()),
        };
        (self.outbox)(Response::new_ok(id, result).into());
    }
}
