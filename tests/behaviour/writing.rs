//! Outputs and the cache under faults.

use lemmaton::Model;

use crate::{Sandbox, finish, outputs};

/// One step makes half a million subsets, which minimise to 20 states, so it is always worth caching.
const COSTLY: &str = "define Any x:a | x:b;\ndefine Big [Any* y:a Any^18 Any*].l;\nregex (Big)";

#[test]
fn a_mapped_model_survives_recompiling() {
    let sandbox = Sandbox::new().with("a.regex", "old:a").with("b.regex", "new:a");
    sandbox.ok("compile a.regex -o a.lmt", "");
    let model = Model::open(sandbox.path("a.lmt")).unwrap();
    sandbox.ok("compile b.regex -o a.lmt", "");
    assert_eq!(outputs(&model.analyze("a").unwrap()), ["old"]);
    assert_eq!(outputs(&Model::open(sandbox.path("a.lmt")).unwrap().analyze("a").unwrap()), ["new"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let sandbox = Sandbox::new().with("a.gram", "import W from \"w.txt\" ;").with("w.txt", "word\n");
    sandbox.fails("compile a.gram -o ./w.txt", "", 2, "is an input too");
    sandbox.fails("stem a.gram w.txt -o w.txt", "", 2, "is an input too");
    sandbox.fails("stem a.gram -o w.txt", "", 2, "is an input too");
    sandbox.fails("coverage a.gram -o w.txt", "", 2, "is an input too");
    sandbox.fails("stopwords porter --list w.txt -o w.txt", "", 2, "is an input too");
    #[cfg(target_os = "linux")]
    {
        let mut command = sandbox.command("stem porter -o w.txt");
        command.stdin(std::fs::File::open(sandbox.path("w.txt")).unwrap());
        assert_eq!(command.output().unwrap().status.code(), Some(2));
    }
    assert_eq!(sandbox.read("w.txt"), b"word\n");
}

#[test]
fn a_killed_job_leaves_the_old_output() {
    let sandbox = Sandbox::new().with("a.regex", "a").with("out.txt", "old");
    let mut child = sandbox.command("stem a.regex -o out.txt").spawn().unwrap();
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), "Some text.\n".repeat(100_000).as_bytes()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(sandbox.read("out.txt"), b"old");

    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags, open};
        let has_nameless_files = open(sandbox.path("."), OFlags::TMPFILE | OFlags::RDWR, Mode::RUSR).is_ok();
        let mut names = std::fs::read_dir(sandbox.path(".")).unwrap().map(|entry| entry.unwrap().file_name());
        assert_eq!(names.any(|name| name.to_string_lossy().ends_with(".tmp")), !has_nameless_files);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_cache_may_be_contended_damaged_or_unusable() {
    let sandbox = Sandbox::new().with("a.foma", format!("{COSTLY} x;")).with("b.foma", format!("{COSTLY} y;"));
    let with_cache = |arguments: &str, cache: &str| {
        let mut command = sandbox.command(arguments);
        command.env("XDG_CACHE_HOME", sandbox.path(cache));
        let ran = finish(command, b"");
        assert_eq!(ran.status, Some(0), "{}", ran.err);
        ran
    };
    std::thread::scope(|scope| {
        (0..20).for_each(|_| _ = scope.spawn(|| assert_eq!(with_cache("lookup -x a.foma x", "cache").out, "x\n\n")))
    });
    sandbox.ok("compile --no-build-cache b.foma -o cold.lmt", "");
    // A quick step that only mentions the name is listed or not by the machine's speed.
    let runs_costly_step = || with_cache("compile --timings b.foma -o warm.lmt", "cache").err.contains("b.foma:2  Big");
    assert!(!runs_costly_step());
    assert!(sandbox.read("cold.lmt") == sandbox.read("warm.lmt"));

    for entry in std::fs::read_dir(sandbox.path("cache/lemmaton")).unwrap().map(|entry| entry.unwrap().path()) {
        let mut bytes = std::fs::read(&entry).unwrap();
        let middle = bytes.len() / 2;
        bytes[middle] ^= 1;
        std::fs::write(entry, bytes).unwrap();
    }
    assert!(runs_costly_step());
    assert!(sandbox.read("cold.lmt") == sandbox.read("warm.lmt"));
    assert_eq!(with_cache("lookup -x a.foma x", "a.foma/not-a-folder").out, "x\n\n");
    assert!(with_cache("cache --clear", "cache").out.ends_with("\t0.0 MB\n"));
    sandbox.fails("compile a.foma -o /dev/full", "", 1, "cannot write /dev/full");
}
