//! The commands that reach outside a script: those that print, test and save, and `system`.

use super::stack::Stack;
use crate::Dialect;
use crate::compile::Voice;
use crate::compile::effects::{Action, Effect, Style};
use crate::compile::files::{Network, Text};
use crate::compile::lowering::Lowering;
use crate::compile::open;
use crate::diagnostic::{Lint, Report, Reported, Span};
use crate::interop::SaveFormat;
use crate::interop::hfst::Backend;
use crate::plan::NodeId;
use crate::syntax::LEFT_TO_THE_PEERS;
use crate::syntax::script::{Command, Property, Topic, WordSource};

/// Notes a command that only shows or saves something. It is carried out when the plan has run.
pub fn defer(lowering: &mut Lowering, stack: &mut Stack, command: Command, span: Span, text: &Text) -> Reported<()> {
    let path = match &command {
        Command::Print { path: Some(path), .. } if lowering.files.lacks_folder_of(path) => {
            let message = format!("there is no folder for {path}, so it is not written");
            lowering.reports.add(Report::warning(Lint::IgnoredText, span, message));
            return Ok(());
        }
        Command::SaveStack(path)
        | Command::SaveDefined(path)
        | Command::Print { path: Some(path), .. }
        | Command::Apply(.., Some(path)) => Some(lowering.files.writable(path, span)?),
        _ => None,
    };
    warn_of_variables(lowering, &command, span);
    announce_file(lowering, &command, span);
    let style = Style { peer: lowering.options.voice.peer, decimals: lowering.variables.decimals() };
    let usual_format = lowering.options.save_format;
    let (action, networks) = match command {
        Command::SaveStack(_) => {
            stack.peek(lowering, 1, span)?;
            let is_for_lookup = stack.is_optimized() && matches!(usual_format, SaveFormat::Hfst(_));
            let format = if is_for_lookup { SaveFormat::Hfst(Backend::WeightedOptimized) } else { usual_format };
            (Action::Save(format), nameless(&stack.nodes))
        }
        Command::SaveDefined(_) => (Action::Save(usual_format), defined(lowering)),
        Command::Print { topic: Topic::Stack, .. } => (Action::Print(Topic::Size, style), nameless(&stack.nodes)),
        Command::Print { topic: Topic::Defined, .. } => (Action::Print(Topic::Size, style), defined(lowering)),
        Command::Print { topic: Topic::Variables, .. } => (Action::Text(lowering.variables.show()), Vec::new()),
        Command::Print { topic, name, .. } => match name.and_then(|name| lowering.definitions.network(&name)) {
            Some(node) => (Action::Print(topic, style), nameless(&[node])),
            None => (Action::Print(topic, style), nameless(&stack.peek(lowering, 1, span)?)),
        },
        Command::Test(property) | Command::Assert(property) => {
            let compares = matches!(property, Property::Equivalent | Property::Overlap | Property::Sublanguage);
            let operands = stack.peek(lowering, if compares { 2 } else { 1 }, span)?;
            let must_hold = matches!(command, Command::Assert(_)) || lowering.variables.is_on("assert");
            (if must_hold { Action::Assert(property) } else { Action::Test(property) }, nameless(&operands))
        }
        Command::Apply(way, words, _) => {
            let echoes = matches!(words, WordSource::File(_)) && style.peer == Some(Dialect::Foma);
            let words = match words {
                WordSource::Inline(lines) => text.part(lines).to_owned(),
                WordSource::File(path) => open::text_for_script(lowering, &path, span)?.content.to_string(),
            };
            (Action::Apply { way, words, echoes, style }, nameless(&stack.peek(lowering, 1, span)?))
        }
        Command::Echo(line) => (Action::Text(line + "\n"), Vec::new()),
        _ => return Ok(()),
    };
    if let Some(path) = &path {
        lowering.files.saved.remove(path);
        if matches!(action, Action::Save(_) | Action::Print(Topic::Att | Topic::Prolog, _)) {
            lowering.files.saved.insert(path.clone(), networks.clone());
        }
    }
    lowering.effects.push(Effect { action, networks, path, span });
    Ok(())
}

/// Tells the size of a network, as the peers do, if it is built anyway.
pub fn report_size(lowering: &mut Lowering, network: Network, span: Span) {
    if let Voice { peer: Some(peer), reports_sizes: true } = lowering.options.voice {
        lowering.effects.push(Effect { action: Action::ReportSize(peer), networks: vec![network], path: None, span });
    }
}

/// foma says which file it writes, however quiet it is.
fn announce_file(lowering: &mut Lowering, command: &Command, span: Span) {
    let line = match command {
        _ if lowering.options.voice.peer != Some(Dialect::Foma) => return,
        Command::SaveStack(path) => format!("Writing to file {path}.\n"),
        Command::SaveDefined(path) => format!("Writing definitions to file {path}.\n"),
        Command::Print { topic: Topic::Att, path: Some(path), .. } => format!("Writing AT&T file: {path}\n"),
        _ => return,
    };
    lowering.effects.push(Effect { action: Action::Text(line), networks: Vec::new(), path: None, span });
}

fn warn_of_variables(lowering: &mut Lowering, command: &Command, span: Span) {
    let prints_words = matches!(command, Command::Apply(..) | Command::Print { topic: Topic::Words(_), .. });
    if let Some(name) = lowering.variables.unfollowed_for_words().filter(|_| prints_words) {
        let message = format!("these words are printed without regard to the variable `{name}`");
        lowering.reports.add(Report::warning(Lint::IgnoredText, span, message).help(LEFT_TO_THE_PEERS));
    }
}

fn nameless(nodes: &[NodeId]) -> Vec<Network> {
    nodes.iter().copied().map(Network::nameless).collect()
}

fn defined(lowering: &Lowering) -> Vec<Network> {
    lowering.definitions.networks().map(|(name, node)| Network { name: name.to_owned(), node }).collect()
}

pub fn system(lowering: &mut Lowering, line: &str, span: Span) -> Reported<()> {
    if !lowering.options.allow_system {
        let report = Report::error(span, "`system` would run a command on this computer");
        return Err(report.help("pass `--allow-system` if you trust this script"));
    }
    if lowering.reports.has_errors() {
        return Ok(());
    }
    // The command may read or change any file that the script has written so far.
    lowering.run_effects()?;
    lowering.files.flush().map_err(|error| Report::error(span, error.to_string()))?;
    lowering.files.saved.clear();
    lowering.effects.has_run_a_program = true;
    let ran = lowering.options.host.run_command(line);
    let ran = ran.map_err(|cause| Report::error(span, format!("cannot run this command: {cause}")))?;
    lowering.effects.print(&ran.stdout);
    if !ran.status.success() {
        return Err(Report::error(span, format!("this command failed with {}", ran.status)));
    }
    Ok(())
}
