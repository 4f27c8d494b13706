//! `lemmaton models`

use clap::Args;
use serde_json::json;

use super::failure::Outcome;
use super::streams::print;
use crate::{NamedModel, Origin, named_models};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton models")]
pub struct Arguments {
    /// Print a JSON object for each
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let models = named_models();
        let name_width = models.iter().map(|model| model.name.len()).max().unwrap_or(0);
        let language_width = models.iter().filter_map(|model| model.language).map(str::len).max().unwrap_or(0);
        let line = |model: &NamedModel| {
            let NamedModel { name, language, .. } = model;
            let origin = match model.origin {
                Origin::BuiltIn => "built-in",
                Origin::Own => "own",
                Origin::Apertium => "Apertium",
                Origin::Hunspell => "Hunspell",
            };
            let path = (model.origin != Origin::BuiltIn).then(|| model.path.display().to_string());
            if self.json {
                return format!("{}\n", json!({"name": name, "language": language, "origin": origin, "path": path}));
            }
            let (language, path) = (language.unwrap_or(""), path.unwrap_or_default());
            format!("{name:name_width$}  {language:language_width$}  {origin:8}  {path}").trim_end().to_owned() + "\n"
        };
        print(models.iter().map(line).collect::<String>())
    }
}
