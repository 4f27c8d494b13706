//! The commands that convert, pick and name the transducers of a file.

use std::path::Path;

use super::archive::bytes_for;
use super::call::Call;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::streams::{print, save};
use crate::interop::hfst::{self, Backend, Stored};
use crate::support::inputs::Inputs;

const BACKEND_FLAGS: [(&str, Backend); 6] = [
    ("sfst", Backend::Foma),
    ("foma", Backend::Foma),
    ("openfst-tropical", Backend::OpenFst),
    ("openfst-log", Backend::OpenFst),
    ("optimized-lookup-unweighted", Backend::Optimized),
    ("optimized-lookup-weighted", Backend::WeightedOptimized),
];

pub fn convert(call: &Call) -> Outcome {
    let by_flag = BACKEND_FLAGS.iter().find(|(flag, _)| call.has(flag)).map(|&(_, backend)| backend);
    let backend =
        by_flag.or(call.backend()?).ok_or_else(|| Failure::Usage("name a format, as with `-f` or `-w`".to_owned()))?;
    // Lookup is much faster without ε arcs and repeated choices.
    let all = if backend.is_optimized() { call.read_deterministic(&call.input()?)? } else { call.read_input()? };
    let write = if call.has("use-backend-format") { hfst::write_bare } else { hfst::write };
    let mut bytes = Vec::new();
    for stored in all {
        write(&Stored { backend, ..stored }, &mut bytes)?;
    }
    call.write_bytes(&bytes)
}

pub fn head(call: &Call) -> Outcome {
    let mut all = call.read_input()?;
    let count = call.number::<isize>("n-first")?.unwrap_or(1);
    all.truncate(if count < 0 { all.len().saturating_add_signed(count) } else { count as usize });
    call.write(&all)
}

pub fn tail(call: &Call) -> Outcome {
    let all = call.read_input()?;
    let skipped = match call.number::<usize>("n-last")? {
        None => 0,
        Some(first) if call.text("n-last").is_some_and(|text| text.starts_with('+')) => first.saturating_sub(1),
        Some(count) => all.len().saturating_sub(count),
    };
    call.write(all.get(skipped..).unwrap_or_default())
}

pub fn split(call: &Call) -> Outcome {
    let prefix = call.text("prefix").unwrap_or_default();
    let extension = call.text("extension").unwrap_or_else(|| ".hfst".to_owned());
    let inputs = Inputs::new([call.input()?]);
    for (stored, number) in call.read_input()?.chunks(1).zip(1..) {
        save(Path::new(&format!("{prefix}{number}{extension}")), &bytes_for(stored)?, &inputs)?;
    }
    Ok(())
}

fn truncated(call: &Call, text: &str) -> Outcome<String> {
    Ok(text.chars().take(call.number("truncate_length")?.unwrap_or(usize::MAX)).collect())
}

pub fn name(call: &Call) -> Outcome {
    let mut all = call.read_input()?;
    if call.has("print-name") {
        return print(all.iter().flat_map(|stored| ["\"", &stored.transducer.name, "\"\n"]).collect::<String>());
    }
    for Stored { transducer, .. } in &mut all {
        transducer.name = truncated(call, &call.text("name").unwrap_or_else(|| transducer.name.clone()))?;
    }
    call.write(&all)
}

pub fn edit_metadata(call: &Call) -> Outcome {
    let mut all = call.read_input()?;
    if let Some(wanted) = call.text("print") {
        return call.write_bytes(all.iter().map(|stored| metadata(stored, &wanted)).collect::<String>().as_bytes());
    }
    for setting in call.texts("add") {
        let (name, value) =
            setting.split_once('=').filter(|(name, _)| !matches!(*name, "type" | "version")).ok_or_else(|| {
                Failure::Usage(format!(
                    "`--add` takes NAME=VALUE, for any name but `type` and `version`; found `{setting}`"
                ))
            })?;
        for stored in &mut all {
            stored.properties.retain(|(own, _)| own != name);
            match name {
                "name" => stored.transducer.name = truncated(call, value)?,
                _ => stored.properties.push((name.to_owned(), truncated(call, value)?)),
            }
        }
    }
    call.write(&all)
}

/// The value of one property, or all of them if `wanted` is empty.
fn metadata(stored: &Stored, wanted: &str) -> String {
    let mut properties = vec![("name", &*stored.transducer.name), ("type", stored.backend.name()), ("version", "3.3")];
    properties.extend(stored.properties.iter().map(|(name, value)| (&**name, &**value)));
    properties.sort_unstable();
    if wanted.is_empty() {
        return properties.iter().flat_map(|&(name, value)| [name, ": ", value, "\n"]).collect();
    }
    format!("{}\n", properties.iter().find(|(name, _)| *name == wanted).map_or("", |(_, value)| value))
}
