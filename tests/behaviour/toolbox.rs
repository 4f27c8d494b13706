//! The peers' commands. The right values are those of HFST 3.16 and foma 0.10.

use crate::{Ran, Sandbox, finish};

const LEXICON: &str = "Multichar_Symbols +Pl\nLEXICON Root\ncity+Pl:citys # ;\ncity # \"weight: 2\" ;\n";
const RULES: &str = "Alphabet c i t y s y:i ;\nRules\n\"y to i\" y:i <=> _ s .#. ;\n";

/// What the last of some commands prints, with ` | ` between them.
#[track_caller]
fn piped(sandbox: &Sandbox, input: &str, commands: &str) -> String {
    let mut bytes = input.as_bytes().to_vec();
    for command in commands.split(" | ") {
        let ran = sandbox.run(&format!("toolbox run {command}"), &bytes);
        assert_eq!(ran.status, Some(0), "{command}: {}", ran.err);
        bytes = ran.bytes;
    }
    String::from_utf8(bytes).unwrap()
}

/// Runs a command with only the sandbox's folder `peers` on the path.
fn with_own_peers(sandbox: &Sandbox, command: &str, input: &str) -> Ran {
    let mut command = sandbox.command(&format!("toolbox run {command}"));
    command.env("PATH", sandbox.path("peers"));
    finish(command, input.as_bytes())
}

fn sorted(lines: &str) -> String {
    let mut lines: Vec<&str> = lines.lines().collect();
    lines.sort_unstable();
    lines.join(" ")
}

#[test]
fn a_build_with_two_level_rules() {
    let sandbox = Sandbox::new().with("a.lexc", LEXICON).with("rules", RULES);
    piped(
        &sandbox,
        "",
        "hfst-twolc -i rules -o rules.hfst | hfst-lexc a.lexc | hfst-compose-intersect -2 rules.hfst -o g.hfst",
    );
    piped(&sandbox, "", "hfst-invert g.hfst | hfst-fst2fst -w -o a.hfstol | hfst-fst2fst -O g.hfst -o g.hfstol");
    assert_eq!(piped(&sandbox, "citis\nx\n", "hfst-lookup -q a.hfstol"), "citis\tcity+Pl\t0.000000\n\nx\tx+?\tinf\n\n");
    assert_eq!(piped(&sandbox, "city+Pl\n", "hfst-lookup -q g.hfst"), "city+Pl\tcitis\t0.000000\n\n");
    assert_eq!(piped(&sandbox, "city\n", "hfst-optimized-lookup -w a.hfstol"), "city\tcity\t2\n\n");
    assert_eq!(piped(&sandbox, "City x", "hfst-proc a.hfstol"), "^City/City$ ^x/*x$");
    assert_eq!(piped(&sandbox, "^city+Pl$ ^x<n>$", "hfst-proc -n g.hfstol"), "citis x");
    assert_eq!(piped(&sandbox, "", "hfst-name -p rules.hfst"), "\"\"y to i\"\"\n");
    assert_eq!(sandbox.ok("lookup -x g.hfst citis", ""), "city+Pl\n\n");
    sandbox.ok("compile a.lexc rules.hfst -o a.lmt", "");
    assert_eq!(sandbox.ok("diff a.lmt g.hfst", ""), "equal\n");
}

#[test]
fn a_reversed_rule_is_not_determinised() {
    let sandbox = Sandbox::new();
    // Reversed, this has a billion states as a deterministic automaton.
    piped(&sandbox, "[a|b]^30 a:c [a|b]*", "hfst-regexp2fst | hfst-reverse -o rule");
    let word = "b".repeat(30);
    let commands = "hfst-regexp2fst | hfst-reverse | hfst-compose-intersect -2 rule | hfst-reverse | hfst-fst2strings";
    assert_eq!(piped(&sandbox, &format!("{{{word}}} [a|b] a"), commands), format!("{word}aa:{word}ca\n"));
}

#[test]
fn each_operation() {
    let sandbox = Sandbox::new().with("labels", "a\tb\nb\tc\n").with("weights", "# tags\nb\t+3\n");
    piped(&sandbox, "b:x | c", "hfst-regexp2fst -o other");
    piped(&sandbox, "?*", "hfst-regexp2fst -o any");
    piped(&sandbox, "?* [a:b::1 ?*]", "hfst-regexp2fst -o heavy");
    for (expression, commands, expected) in [
        ("a b:c", "hfst-invert | hfst-reverse", "ca:ba\t0"),
        ("a b:c", "hfst-project --proj=lower", "ac\t0"),
        ("a", "hfst-repeat -f 1 -t 2", "a\t0 aa\t0"),
        ("a", "hfst-concatenate other", "ab:ax\t0 ac\t0"),
        ("a", "hfst-concatenate -1 other", "ba:xa\t0 ca\t0"),
        ("a", "hfst-union other", "a\t0 b:x\t0 c\t0"),
        ("a | c", "hfst-minus -2 other", "a\t0"),
        ("a | c", "hfst-intersect other", "c\t0"),
        ("a:b", "hfst-compose - other", "a:x\t0"),
        ("a \"@P.X.Y@\"", "hfst-compose - any", ""),
        ("a \"@P.X.Y@\"", "hfst-compose -x ON - any", "a\t0"),
        ("b \"@P.X.Y@\"", "hfst-compose -F - other", "b:x\t0"),
        ("a:0 0:b c:0", "hfst-realign | hfst-substitute -f a:b -t x:y", "xc:y\t0"),
        ("a:b", "hfst-project -p out", "b\t0"),
        ("a \"@P.X.Y@\"", "hfst-concatenate -F other", "ab:ax\t0 ac\t0"),
        ("c a", "hfst-compose-intersect - heavy", "ca:cb\t1"),
        ("x", "hfst-compose-intersect -I - other", "b:x\t0"),
        ("a | b \"@R.X.Y@\"", "hfst-eliminate-flags", "a\t0"),
        ("a b", "hfst-substitute -F labels", "bc\t0"),
        ("a b", "hfst-substitute -R -F labels", "cc\t0"),
        ("a b", "hfst-substitute -f a:a -T other", "bb:xb\t0 cb\t0"),
        ("a b", "hfst-reweight -a 1", "ab\t3"),
        ("a b::1", "hfst-reweight -A -T weights | hfst-push-weights -p initial", "ab\t4"),
        ("a::1", "hfst-fst2fst -F | hfst-fst2txt | hfst-txt2fst", "a\t0"),
        ("a\nb\nc", "hfst-head -n -1 | hfst-tail -n +2", "b\t0"),
    ] {
        let printed = piped(&sandbox, expression, &format!("hfst-regexp2fst | {commands} | hfst-fst2strings -w"));
        assert_eq!(sorted(&printed), expected, "{commands}");
    }
}

#[test]
fn strings_in_and_out() {
    let sandbox = Sandbox::new().with("symbols", "+N\n");
    for (input, commands, expected) in [
        ("ab:c\t1.5\na\\:", "hfst-strings2fst -j | hfst-fst2strings -w", "a:\t0 ab:c\t1.5"),
        ("c:da+N:@0@", "hfst-strings2fst -p -m symbols | hfst-fst2strings -X print-pairs -X print-space", "c:d a +N:"),
        ("<n> a:0", "hfst-strings2fst -S -e 0 | hfst-fst2strings -X print-pairs -X print-space", "<n>: a:"),
        ("a:b\t", "hfst-strings2fst | hfst-fst2strings", "a:b"),
        ("PATTERNS\n[a\u{331}]", "lexd -U | hfst-txt2fst | hfst-fst2strings -X print-space", "a \u{331}"),
        ("a+ b", "hfst-regexp2fst | hfst-fst2strings -c 1", "aab ab"),
        ("[a::3 | b::1 | c::2]+", "hfst-regexp2fst | hfst-fst2strings -N 3", "b bb c"),
        ("{ab} | {ac} | {bc}", "hfst-regexp2fst | hfst-fst2strings -p a -U c", "ab"),
    ] {
        assert_eq!(sorted(&piped(&sandbox, input, commands)), expected, "{commands}");
    }
    assert_eq!(
        piped(
            &sandbox,
            "a",
            "hfst-regexp2fst | hfst-edit-metadata -a k=v | hfst-invert | hfst-edit-metadata --print=k"
        ),
        "v\n"
    );
    assert!(piped(&sandbox, "a:b", "hfst-regexp2fst | hfst-summarize -v").contains("in transducer:\na, b\n"));
}

#[test]
fn scripts_save_in_their_own_tools_format() {
    let sandbox = Sandbox::new().with("a.foma", "define Edge .#. ;\ndefine Word {cat} ;\nsave defined defined\n");
    piped(&sandbox, "", "foma -f a.foma");
    piped(&sandbox, "load defined defined\nregex Word .o. t -> d || _ Edge ;\nsave stack a.bin\n", "foma -q");
    assert!(sandbox.read("a.bin").starts_with(b"\x1F\x8B"));
    assert_eq!(piped(&sandbox, "cad\n", "flookup a.bin"), "cad\tcat\n\n");
    piped(&sandbox, "regex @\"a.bin\".i ;\nsave stack a.hfst\nquit\n", "hfst-xfst -p -q");
    assert_eq!(piped(&sandbox, "", "hfst-fst2strings a.hfst"), "cad:cat\n");
    assert!(sandbox.read("a.hfst").starts_with(b"HFST"));
}

#[test]
fn a_failure_is_named_and_leaves_no_output() {
    let sandbox = Sandbox::new().with("a.lexc", "LEXICON Root\na Missing ;\nb # ;\n");
    sandbox.fails("toolbox run hfst-lexc --Werror a.lexc -o out", "", 1, "a.lexc:2");
    let refused = with_own_peers(&sandbox, "hfst-twolc -D -o out", RULES);
    assert!(refused.status == Some(1) && refused.err.contains("--dont-resolve-right"), "{refused:?}");
    sandbox.fails("toolbox run hfst-lexc --Werror", "LEXICON Root\na # ;\nLEXICON Root\nb # ;", 1, "defined again");
    sandbox.fails("toolbox run hfst-strings2fst -o out", "a\na:b:c", 1, "standard input:2");
    sandbox.fails("toolbox run hfst-xfst", "regex a ;\nsave stack out\nregex [ ;", 1, "standard input:3");
    let whole = sandbox.run("toolbox run hfst-lexc a.lexc", "").bytes;
    sandbox.fails("toolbox run hfst-invert -o out", &whole[..whole.len() - 1], 1, "truncated");
    assert!(!sandbox.path("out").exists());
    sandbox.write("whole", &whole);
    assert_eq!(sandbox.run("toolbox run hfst-compare whole", &whole).status, Some(0));
    assert_eq!(
        sandbox.run("toolbox run hfst-compare whole", sandbox.run("toolbox run hfst-regexp2fst", "a").bytes).status,
        Some(1)
    );
}

#[cfg(unix)]
#[test]
fn links_answer_to_their_names_and_replace_nothing_else() {
    let sandbox = Sandbox::new().with("taken/foma", "the real one");
    sandbox.ok("toolbox bin", "");
    sandbox.ok("toolbox bin", "");
    let version =
        std::process::Command::new(sandbox.path("bin/hfst-minimise")).arg("--version").output().unwrap().stdout;
    assert!(String::from_utf8(version).unwrap().contains("(hfst 3.16.0)\nLemmaton"));
    sandbox.fails("toolbox taken", "", 1, "another program");
    assert_eq!(crate::entries(sandbox.path("taken")).len(), 1);
}

#[cfg(unix)]
#[test]
fn what_is_not_followed_goes_to_the_original_with_its_input() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    for name in ["peers/hfst-twolc", "peers/foma"] {
        sandbox.write(name, "#!/bin/sh\necho \"$*\"; while read -r line; do echo \"$line\"; done; exit 3\n");
        std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    let script = "regex a ;\nsave stack out\napply med a\n";
    for (command, input, expected) in [
        ("hfst-twolc -D --max-memory 9", "rules\n", "-D\nrules\n".to_owned()),
        ("hfst-twolc --newer-flag", "", "--newer-flag\n".to_owned()),
        ("foma -q", script, format!("-q\n{script}")),
    ] {
        let ran = with_own_peers(&sandbox, command, input);
        assert_eq!((ran.status, ran.out, ran.err.lines().count()), (Some(3), expected, 1), "{command}: {}", ran.err);
    }
    assert!(!sandbox.path("out").exists());
    // A mistake is ours to report, and after `system` it is too late.
    assert_eq!(with_own_peers(&sandbox, "foma", "regex [ ;\n").status, Some(1));
    std::os::unix::fs::symlink("/bin/sh", sandbox.path("peers/sh")).unwrap();
    assert_eq!(with_own_peers(&sandbox, "foma -q", "system echo once\nregex a ;\napply med a\n").out, "once\n");
}

#[test]
fn harmonised_operands_keep_their_flags_apart() {
    let sandbox = Sandbox::new();
    let (first, second) = ("\"@P.K.ON@\" a", "a:b \"@D.K.ON@\"");
    piped(&sandbox, second, "hfst-regexp2fst -o second");
    let list = "hfst-fst2strings -X obey-flags";
    assert_eq!(piped(&sandbox, first, &format!("hfst-regexp2fst | hfst-compose -F second | {list}")), "a:b\n");
    assert_eq!(piped(&sandbox, &format!("{first} .o. {second}"), &format!("hfst-regexp2fst -F | {list}")), "a:b\n");
}

#[test]
fn an_operation_does_not_determinise_at_any_cost() {
    // Repeated, this has to remember twenty letters.
    let commands = "toolbox run hfst-repeat -f 1 -t 2 once -o twice";
    let sandbox = Sandbox::new();
    piped(&sandbox, "[a|b]^20 c:d | a [a|b]* a", "hfst-regexp2fst -o once");
    sandbox.ok(commands, "");
    assert!(sandbox.read("twice").len() < 4 * sandbox.read("once").len());
    let word = format!("aba{}", "b".repeat(20));
    let paths = piped(&sandbox, &format!("{{{word}c}}"), "hfst-regexp2fst | hfst-compose twice | hfst-fst2strings");
    assert_eq!(paths, format!("{word}c:{word}d\n"));
}

#[test]
fn scripts_print_as_their_own_tools_do() {
    let sandbox = Sandbox::new().with("words", "lum\nx\n");
    let printed = piped(&sandbox, "regex l u:o m (0:s) ;\nwords\napply down < words > answers\n", "foma");
    assert_eq!(printed.split_once(". ").unwrap().1, "5 states, 4 arcs, 2 paths.\nlu:om\nlu:om0:s\n");
    assert_eq!(sandbox.read("answers"), b"\nlum\nlom\nloms\n\nx\n???\n");
    assert_eq!(piped(&sandbox, "regex a:b::2 ;\ndown a\nlookup-optimize\nss a\n", "hfst-xfst -q -w"), "b\t2.00000\n");
    assert_eq!(piped(&sandbox, "", "hfst-edit-metadata --print=type a"), "HFST_OLW\n");
}

#[test]
fn foma_answers_through_a_pipe_that_stays_open() {
    use std::io::{BufRead, BufReader, Write};
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("toolbox run foma -q").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    input.write_all(b"regex a:b\n").unwrap();
    std::thread::sleep(std::time::Duration::from_millis(200));
    for (commands, answer) in [("| c:d ;\ndown a\n", "b"), ("up d\n", "c")] {
        input.write_all(commands.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn hfst_lookup_goes_round_loops_and_through_cascades() {
    let sandbox = Sandbox::new();
    piped(&sandbox, "{ko} 0:h*", "hfst-regexp2fst -o loop");
    let rounds = piped(&sandbox, "ko\n", "hfst-lookup -c 1 loop");
    assert_eq!(rounds, "ko\tko\t0.000000\nko\tkoh\t0.000000\nko\t[...cyclic...]\n\n");
    piped(&sandbox, "a:b::1\n[a|b]:c 0:%+N", "hfst-regexp2fst -o both");
    assert_eq!(piped(&sandbox, "a\n", "hfst-lookup -C composition both"), "a\tc+N\t1.000000\n\n");
    assert_eq!(piped(&sandbox, "a\n", "hfst-lookup -C priority-union both"), "a\tb\t1.000000\n\n");
    assert_eq!(piped(&sandbox, "b\n", "hfst-lookup -O cg both"), "\"<b>\"\n\t\"c\"+N\t0.000000\n\n");
}
