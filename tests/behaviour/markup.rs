//! `--markup`

use crate::Sandbox;

#[track_caller]
fn check(arguments: &str, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(Sandbox::new().ok(arguments, source), *expected);
    }
}

#[test]
fn only_the_text_of_html_changes() {
    check(
        "stem en --markup html",
        &[
            ("<A title='cats > dogs'>mice</A><!-- cats -->\r\n", "<A title='cats > dogs'>mouse</A><!-- cats -->\r\n"),
            ("<script>a<b; '</p>cats'</script>cats", "<script>a<b; '</p>cats'</script>cat"),
            ("<pre><b>cats</b></pre>dogs <code>cats</code>", "<pre><b>cats</b></pre>dog <code>cats</code>"),
            ("cats&nbsp;dogs &cats; <b>c</b>ats <p cats", "cat&nbsp;dog &cats; <b>c</b>at <p cats"),
            ("<li>cats</li><li>dogs</li>", "<li>cat</li><li>dog</li>"),
        ],
    );
}

#[test]
fn only_the_text_of_xml_and_markdown_changes() {
    check(
        "stem en --markup xml",
        &[(
            "<cats a='cats'><b>mice &amp; <![CDATA[geese]]></b></cats>",
            "<cats a='cats'><b>mouse &amp; <![CDATA[goose]]></b></cats>",
        )],
    );
    check(
        "stem en --markup markdown",
        &[
            (
                "# cats\n\n    dogs\n\n*mice* `cats` <http://a.org/cats>",
                "# cat\n\n    dogs\n\n*mouse* `cats` <http://a.org/cats>",
            ),
            ("[cats] [dogs][cats]\n\n[cats]: geese", "[cats] [dog][cats]\n\n[cats]: geese"),
        ],
    );
    Sandbox::new().fails("stem en --markup xml", "<a>\n<b></a>", 1, "standard input:2: this is not well-formed");
}

#[test]
fn a_block_ends_a_sentence_and_inline_markup_does_not() {
    let expected = "Cats\n\nMice\nand\nGeese\nran\n\n";
    check("tokenize en --markup html", &[("<h1>Cats</h1><p>Mice <b>and</b>\nGeese ran", expected)]);
    check("tokenize en --markup xml", &[("<d><t>Cats</t><s><hi>Mice</hi> and\nGeese ran</s></d>", expected)]);
    check("tokenize en --markup markdown", &[("# Cats\nMice **and**\nGeese ran", expected)]);
}

#[test]
fn a_replacement_stays_text() {
    check("stopwords en --with <&> --markup html", &[("<i>the</i> cat", "<i>&lt;&amp;&gt;</i> cat")]);
    check("stopwords en --with * --markup markdown", &[("the cat", "\\* cat")]);
    check("stopwords en --markup markdown", &[("cats *the dogs*\n\nThe # sign", "cats *dogs*\n\n\\# sign")]);
}

#[test]
fn lines_and_offsets_are_those_of_the_source() {
    let source = "<p\n>cats\n<b>mice</b> &amp; dogs</p>\n";
    check("terms en --markup html", &[(source, "\ncat\nmouse dog\n")]);
    check("find en --lemma mouse -n --markup html", &[(source, "3:mice\n")]);
    assert!(
        Sandbox::new()
            .ok("analyze en --format jsonl --markup html", source)
            .contains("\"mice\",\"start\":12,\"end\":16")
    );
}

#[test]
fn a_model_that_changes_nothing_changes_no_byte() {
    use lemmaton::corpus::{Job, Markup};

    let pipeline = lemmaton::Pipeline::new(crate::compile("a.txt", "zz").unwrap().model).unwrap();
    let english = lemmaton::Pipeline::new(lemmaton::Model::load("en").unwrap()).unwrap();
    let bits = "cats|the|é| | |\n|\r\n|\n\n|<|>|</|<b>|</b>|<p>|<script>|</script>|<!--|-->|<![CDATA[|]]>|&|&amp;|&#233;|;|'|\
                \\|*|`|[|]|(|)|#|\t|\0|    ";
    let bits: Vec<&str> = bits.split('|').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for markup in [Markup::Html, Markup::Xml, Markup::Markdown].repeat(1500) {
        let source: String = (0..random.usize(..14)).map(|_| bits[random.usize(..bits.len())]).collect();
        match Job::stem().run_on_markup(&pipeline, markup, &source) {
            Ok(same) => assert_eq!(same, source),
            Err(_) if markup == Markup::Xml => continue,
            Err(error) => panic!("{source:?}: {error}"),
        }
        let marks = |text: &str| text.replace(|letter: char| letter.is_alphanumeric() || " \\".contains(letter), "");
        let stop_words = |replacement| Job::stop_words(lemmaton::StopList::new(["the"]), replacement);
        for job in [Job::stem(), stop_words(Some("x"))] {
            let edited = job.run_on_markup(&english, markup, &source).unwrap();
            assert!(source.contains('\'') || marks(&edited) == marks(&source), "{source:?} gave {edited:?}");
        }
        // Markdown may lose an emphasis or a line that is left empty, and gain a space.
        let lasting = |text: &str| match markup {
            Markup::Markdown => marks(&text.replace("&#32;", "")).replace(['*', '>', '\t', '\r', '\n'], ""),
            _ => marks(text),
        };
        let edited = stop_words(None).run_on_markup(&english, markup, &source).unwrap();
        assert!(source.contains('\'') || lasting(&edited) == lasting(&source), "{source:?} gave {edited:?}");
    }
}

#[test]
fn what_a_stop_word_leaves_empty_goes_too() {
    let without = |text: &str| Sandbox::new().ok("stopwords en --markup markdown", text);
    assert_eq!(without("~~The~~ cats *in the* dogs **and** the mice\n"), "cats dogs mice\n");
    assert_eq!(without("> mice\n> __the__\n> geese\nof\ncats\n"), "> mice\n> geese\ncats\n");
    assert_eq!(without("The\n===\n\n**It** *is* good\n- the\n"), "\ngood\n");
    assert_eq!(without("- cat\n  - it\n  - dog\n"), "- cat\n  - dog\n");
    assert_eq!(without("policy **of\ncats** `a`'s `b`\n"), "policy **cats** `a` `b`\n");
}

#[test]
fn no_block_begins_where_a_stop_word_stood() {
    for rest in ["~~~ marks\n", "[cats]: b\n", "<div> cats\n", "| dog\n"] {
        assert_eq!(Sandbox::new().ok("stopwords en --markup markdown", format!("The {rest}")), format!("&#32;{rest}"));
    }
}

#[test]
fn notes_and_neighbouring_elements_part_words() {
    let terms =
        Sandbox::new().ok("terms en --markup xml", "<s>Cats<note>dogs</note> <k>mice</k><k>geese</k> h<i>en</i>s</s>");
    assert_eq!(terms, "cat dog mouse goose hen\n");
}

#[test]
fn a_page_declares_the_encoding_that_it_has() {
    let stem =
        |markup: &str, page: &[u8]| Sandbox::new().ok(&format!("stem en --markup {markup} --encoding latin1"), page);
    assert_eq!(
        stem("xml", b"<?xml version='1.0' encoding='ISO-8859-1'?><r>\xa3</r>"),
        "<?xml version='1.0' encoding='UTF-8'?><r>£</r>"
    );
    assert_eq!(
        stem("html", b"<META content=\"text/html; charset=latin1\">\xa3"),
        "<META content=\"text/html; charset=UTF-8\">£"
    );
}
