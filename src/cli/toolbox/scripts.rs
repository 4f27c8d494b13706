//! `foma` and `hfst-xfst`. All the commands of a call are one plan, so nothing is written unless all succeed.

use std::io::IsTerminal;
use std::path::Path;

use super::archive::{STANDARD_INPUT, text_of};
use super::call::Call;
use crate::Dialect;
use crate::cli::failure::Outcome;
use crate::cli::operands::Target;
use crate::cli::repl::converse;
use crate::cli::streams::print;
use crate::compile::Conversation;
use crate::interop::SaveFormat;
use crate::interop::hfst::Backend;

pub fn foma(call: &Call) -> Outcome {
    let steps = call.in_order(&["e", "l", "f"]);
    run(call, Dialect::Foma, SaveFormat::Foma, &steps, call.has("s") || call.has("f"))
}

pub fn xfst(call: &Call) -> Outcome {
    let order = ["startupfile", "execute", "execute-and-quit", "scriptfile"];
    let steps: Vec<_> = order.iter().flat_map(|&flag| call.in_order(&[flag])).collect();
    let format = SaveFormat::Hfst(call.backend()?.unwrap_or(Backend::OpenFst));
    run(call, Dialect::Hfst, format, &steps, call.has("execute-and-quit") || call.has("scriptfile"))
}

/// Unless it `stops`, more commands come from standard input.
fn run(
    call: &Call,
    dialect: Dialect,
    format: SaveFormat,
    steps: &[(&str, std::ffi::OsString)],
    stops: bool,
) -> Outcome {
    let mut compiler = call.compiler()?.dialect(dialect);
    compiler.options.save_format = format;
    compiler.options.allow_system = !call.has("restricted-mode");
    compiler.options.write_anywhere = !call.has("restricted-mode");
    compiler.on_large_stack(|| {
        let mut conversation = Conversation::new(&compiler.options, &[])?;
        for (flag, value) in steps {
            if flag.starts_with('e') {
                conversation.queue("(command line)", value.to_string_lossy().into_owned());
            } else {
                conversation.queue_file(Path::new(value))?;
            }
        }
        let reads_on = !stops && !conversation.has_quit();
        let is_typed = std::io::stdin().is_terminal();
        if reads_on && !is_typed {
            conversation.queue(STANDARD_INPUT, text_of(Path::new("-"))?);
        }
        let reply = conversation.finish()?;
        call.warn(&reply.diagnostics);
        print(reply.printed)?;
        if reads_on && is_typed {
            converse(&mut conversation, &Target { compiler: compiler.clone(), files: Vec::new() })
        } else {
            Ok(())
        }
    })?
}
