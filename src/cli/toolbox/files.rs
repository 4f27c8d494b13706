//! The commands that convert, pick and name the transducers of a file.

use std::path::Path;

use clap::Args;

use super::call::Call;
use super::shared::{BackendName, OneInput};
use super::stop::{Ran, Stop, failure};
use crate::cli::streams::{print, save};
use crate::interop::hfst::Backend;
use crate::support::inputs::Inputs;
use crate::toolbox::archive::{Part, bytes_for, converted, is_fixed_property, properties, set_property};

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    files: OneInput,
    #[command(flatten)]
    backend: BackendName,
    /// Leave out HFST's own header
    #[arg(short = 'b', long)]
    use_backend_format: bool,
    #[arg(short = 'S', long)]
    sfst: bool,
    #[arg(short = 'F', long)]
    foma: bool,
    #[arg(short = 't', long)]
    openfst_tropical: bool,
    #[arg(short = 'l', long)]
    openfst_log: bool,
    #[arg(short = 'O', long)]
    optimized_lookup_unweighted: bool,
    #[arg(short = 'w', long)]
    optimized_lookup_weighted: bool,
}

impl Convert {
    pub fn run(&self, call: &Call) -> Ran {
        // Another program reads a bare file, and needs the very back end that was asked for.
        if self.use_backend_format && (self.sfst || self.openfst_log) {
            return Err(Stop::NotFollowed("`--use-backend-format` for this back end".to_owned()));
        }
        let flags = [
            (self.sfst || self.foma, Backend::Foma),
            (self.openfst_tropical || self.openfst_log, Backend::OpenFst),
            (self.optimized_lookup_unweighted, Backend::Optimized),
            (self.optimized_lookup_weighted, Backend::WeightedOptimized),
        ];
        let by_flag = flags.into_iter().find_map(|(is_given, backend)| is_given.then_some(backend));
        let backend =
            by_flag.or(self.backend.given()?).ok_or_else(|| failure("name a format, as with `-f` or `-w`"))?;
        self.files.write_bytes(&converted(self.files.read(call)?, backend, self.use_backend_format, call.algebra())?)
    }
}

#[derive(Args)]
pub struct Head {
    #[command(flatten)]
    files: OneInput,
    /// With `-`, all but the last N
    #[arg(short, long, value_name = "N", default_value_t = 1)]
    n_first: isize,
}

impl Head {
    pub fn run(&self, call: &Call) -> Ran {
        let part = if self.n_first < 0 { Part::AllButLast } else { Part::First };
        self.files.write(part(self.n_first.unsigned_abs()).of(&self.files.read(call)?))
    }
}

#[derive(Args)]
pub struct Tail {
    #[command(flatten)]
    files: OneInput,
    /// With `+`, all from number N on
    #[arg(short, long, value_name = "N", default_value = "+1", value_parser = last_part)]
    n_last: Part,
}

fn last_part(text: &str) -> Result<Part, std::num::ParseIntError> {
    let number: usize = text.parse()?;
    Ok(if text.starts_with('+') { Part::AllButFirst(number.saturating_sub(1)) } else { Part::Last(number) })
}

impl Tail {
    pub fn run(&self, call: &Call) -> Ran {
        self.files.write(self.n_last.of(&self.files.read(call)?))
    }
}

#[derive(Args)]
pub struct Split {
    #[command(flatten)]
    files: OneInput,
    #[arg(short, long, default_value = "")]
    prefix: String,
    #[arg(short, long, default_value = ".hfst")]
    extension: String,
}

impl Split {
    pub fn run(&self, call: &Call) -> Ran {
        let Split { files, prefix, extension } = self;
        let inputs = Inputs::new([files.input()?]);
        for (stored, number) in files.read(call)?.chunks(1).zip(1..) {
            save(Path::new(&format!("{prefix}{number}{extension}")), &bytes_for(stored)?, &inputs)?;
        }
        Ok(())
    }
}

#[derive(Args)]
struct Truncation {
    #[arg(short, long = "truncate_length", value_name = "N")]
    truncate_length: Option<usize>,
}

impl Truncation {
    fn of(&self, text: &str) -> String {
        text.chars().take(self.truncate_length.unwrap_or(usize::MAX)).collect()
    }
}

#[derive(Args)]
pub struct Name {
    #[command(flatten)]
    files: OneInput,
    #[arg(short, long)]
    name: Option<String>,
    #[arg(short, long)]
    print_name: bool,
    #[command(flatten)]
    truncation: Truncation,
}

impl Name {
    pub fn run(&self, call: &Call) -> Ran {
        let mut all = self.files.read(call)?;
        if self.print_name {
            let lines = all.iter().flat_map(|stored| ["\"", &stored.transducer.name, "\"\n"]);
            return Ok(print(lines.collect::<String>())?);
        }
        for stored in &mut all {
            let name = self.truncation.of(self.name.as_ref().unwrap_or(&stored.transducer.name));
            set_property(stored, "name", name);
        }
        self.files.write(&all)
    }
}

#[derive(Args)]
pub struct EditMetadata {
    #[command(flatten)]
    files: OneInput,
    #[arg(short, long, value_name = "NAME=VALUE")]
    add: Vec<String>,
    #[arg(short, long, value_name = "NAME", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    print: Option<String>,
    #[command(flatten)]
    truncation: Truncation,
}

impl EditMetadata {
    pub fn run(&self, call: &Call) -> Ran {
        let mut all = self.files.read(call)?;
        if let Some(wanted) = &self.print {
            let text: String = all.iter().map(|stored| properties(stored, wanted)).collect();
            return self.files.write_bytes(text.as_bytes());
        }
        for setting in &self.add {
            let Some((name, value)) = setting.split_once('=').filter(|(name, _)| !is_fixed_property(name)) else {
                let rule = "`--add` takes NAME=VALUE, for any name but `type` and `version`";
                return Err(failure(format!("{rule}; found `{setting}`")));
            };
            all.iter_mut().for_each(|stored| set_property(stored, name, self.truncation.of(value)));
        }
        self.files.write(&all)
    }
}
