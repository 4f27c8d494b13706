//! Holds the imports of `src/` to the table and the invariants in `docs/architecture.md`.

mod imports;

use std::collections::{BTreeMap, BTreeSet};

use imports::{Crate, Import};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// `text/` for `text/words/row.rs`, and `error.rs` for itself.
fn part_of(file: &str) -> &str {
    file.split_inclusive('/').next().unwrap()
}

fn quoted(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

/// For each part in the code map, the parts that it may use.
fn permissions(page: &str) -> BTreeMap<&str, BTreeSet<&str>> {
    let table = page.split("| in `src/` |").nth(1).unwrap().split("\n\n").next().unwrap();
    let mut permissions = BTreeMap::new();
    for row in table.lines().skip(2) {
        let cells: Vec<&str> = row.split('|').collect();
        let mut allowed: BTreeSet<&str> = quoted(cells[3]).chain(quoted(cells[1])).collect();
        // The first row is the ground that all may stand on.
        allowed.extend(quoted(table.lines().nth(2).unwrap().split('|').nth(1).unwrap()));
        permissions.extend(quoted(cells[1]).map(|part| (part, allowed.clone())));
    }
    permissions
}

fn assert_none(mut faults: Vec<String>) {
    faults.sort();
    faults.dedup();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn each_part_uses_only_what_the_code_map_allows() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let permissions = permissions(&page);
    let mut faults = Vec::new();
    for Import { from, to } in Crate::read(ROOT).imports() {
        // A folder within another may have a row of its own, which then comes later in the order of the names.
        match permissions.iter().rfind(|(part, _)| from.starts_with(**part)) {
            None => faults.push(format!("{} is not in the code map", part_of(&from))),
            Some((_, allowed)) if !allowed.iter().any(|part| to.starts_with(part)) => {
                faults.push(format!("{from} uses {}", part_of(&to)))
            }
            Some(_) => {}
        }
    }
    assert_none(faults);
}

/// The shortest way from `start` back to itself.
fn circle_through<'a>(start: &'a str, uses: &BTreeMap<&'a str, BTreeSet<&'a str>>) -> Option<Vec<&'a str>> {
    let mut seen = BTreeSet::new();
    let mut ways = std::collections::VecDeque::from([vec![start]]);
    while let Some(way) = ways.pop_front() {
        for &next in uses.get(way[way.len() - 1]).into_iter().flatten() {
            if next == start {
                return Some(way);
            }
            if seen.insert(next) {
                ways.push_back([&way[..], &[next]].concat());
            }
        }
    }
    None
}

#[test]
fn no_files_form_a_circle() {
    let imports = Crate::read(ROOT).imports();
    assert!(imports.iter().any(|import| import.from == "model/opened.rs" && import.to == "model/binary/header.rs"));
    let mut uses: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for import in &imports {
        uses.entry(&import.from).or_default().insert(&import.to);
    }
    let circles = uses.keys().filter_map(|file| circle_through(file, &uses));
    assert_none(
        circles.filter(|circle| circle.iter().min() == circle.first()).map(|circle| circle.join(" → ")).collect(),
    );
}

#[test]
fn text_flows_one_way() {
    let stages = [
        "text/forms.rs",
        "text/words/",
        "text/cohort.rs",
        "text/segment/",
        "text/choose/",
        "text/stop/",
        "text/search/",
        "text/",
    ];
    let stage_of = |file: &str| stages.iter().position(|stage| file.starts_with(stage));
    let mut faults = Vec::new();
    for Import { from, to } in Crate::read(ROOT).imports() {
        if stage_of(&from).is_some() && stage_of(&to) > stage_of(&from) {
            faults.push(format!("{from} uses {to}"));
        }
    }
    assert_none(faults);
}

#[test]
fn the_run_time_names_no_source_language() {
    let mut faults = Vec::new();
    let paths = Crate::read(ROOT).paths();
    let files: BTreeSet<&str> = paths.iter().map(|(file, _)| file.as_str()).collect();
    // A printed format may have the name of the tools that read it.
    let is_run_time = |file: &&str| matches!(part_of(file), "lookup/" | "text/") && !file.starts_with("text/write/");
    for file in files.into_iter().filter(is_run_time) {
        let text = std::fs::read_to_string(format!("{ROOT}/src/{file}")).unwrap().to_lowercase();
        let names = ["hunspell", "apertium", "lttoolbox"].into_iter().filter(|name| text.contains(name));
        faults.extend(names.map(|name| format!("{file} names {name}")));
    }
    assert_none(faults);
}

#[test]
fn the_outside_world_is_reached_in_few_places() {
    let only_in: [(&str, &[&str]); 5] = [
        ("clap", &["cli/"]),
        ("std::fs", &["support/", "model/", "open/", "train/", "corpus/", "cli/"]),
        ("std::thread", &["support/", "corpus/", "editor/"]),
        ("std::time::Instant", &["support/"]),
        ("std::process", &["support/", "main.rs"]),
    ];
    let paths = Crate::read(ROOT).paths();
    let mut faults = Vec::new();
    for (outside, parts) in only_in {
        let users: Vec<_> =
            paths.iter().filter(|(_, path)| format!("{path}::").starts_with(&format!("{outside}::"))).collect();
        assert!(!users.is_empty(), "nothing uses {outside}");
        let strangers = users.iter().filter(|(file, _)| !parts.contains(&part_of(file)));
        faults.extend(strangers.map(|(file, path)| format!("{file} uses {path}")));
    }
    assert_none(faults);
}
