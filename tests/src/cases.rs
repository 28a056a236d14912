//! Markdown that breaks tools of this kind. Every host that reads Markdown is checked against it.

use crate::Page;

pub struct Case {
    pub name: &'static str,
    pub markdown: &'static str,
    /// The code in each editor.
    codes: &'static [&'static str],
    results: &'static [&'static str],
    /// How many elements match each selector.
    counts: &'static [(&'static str, usize)],
    /// Text that stays on the page.
    keeps: &'static [&'static str],
}

const NOTHING: Case =
    Case { name: "", markdown: "", codes: &[], results: &[], counts: &[], keeps: &[] };

pub const FINDING: &[Case] = &[
    Case {
        name: "literal",
        markdown: "````\n```giac\n1\n```\n````\n\n`\\giacinput{2}` <!-- \\giacinput{3} -->\n\n<!--\n```giac\n4\n```\n-->\n",
        counts: &[(".castex-cell", 0)],
        keeps: &["```giac\n1\n```", "\\giacinput{2}"],
        ..NOTHING
    },
    Case {
        name: "containers",
        markdown: "1. one\n   - two\n\n     ```giac\n     ifactor(84)\n     ```\n   - three\n2. four\n\n> before\n>\n> ```giac\n> ifactor(84)\n> ```\n> after\n",
        codes: &["ifactor(84)", "ifactor(84)"],
        results: &["2^2*3*7", "2^2*3*7"],
        counts: &[
            ("main ol", 1),
            ("main ol > li", 2),
            ("main ol ul > li", 2),
            ("li li .castex-cell", 1),
            ("blockquote", 1),
            ("blockquote .castex-cell", 1),
        ],
        keeps: &["after"],
    },
    Case {
        name: "crlf",
        markdown: "```giac\r\nu:=4:;\r\nu^3\r\n```\r\n",
        codes: &["u:=4:;\nu^3"],
        results: &["64"],
        ..NOTHING
    },
    Case {
        name: "empty",
        markdown: "```giac\n```\n\n```giac\n// note\n```\n",
        codes: &["", "// note"],
        results: &["", ""],
        counts: &[(".castex-cell[data-state=ready]", 2)],
        ..NOTHING
    },
    Case {
        name: "percent",
        markdown: "```giac\n(23 % 7)^2\n```\n\n```giac\n%{1,2%} union %{2,3%}\n```\n",
        codes: &["(23 % 7)^2", "%{1,2%} union %{2,3%}"],
        results: &["-3 % 7", "set[1,2,3]"],
        ..NOTHING
    },
    Case {
        name: "markup",
        markdown: "```giac\n1<2\n```\n\n```giac\n\"</textarea><b>x\"\n```\n\n```giac\n#| format: text\n\"a_b & 5% --> *c*\"\n```\n",
        codes: &["1<2", "\"</textarea><b>x\"", "\"a_b & 5% --> *c*\""],
        results: &["true", "\"</textarea><b>x\"", "\"a_b & 5% --> *c*\""],
        counts: &[("main b, main em", 0)],
        ..NOTHING
    },
    Case {
        name: "program",
        markdown: "```giac\nf(x):={\n\n    return x+1;\n}:;\nf(1)\n```\n",
        codes: &["f(x):={\n\n    return x+1;\n}:;\nf(1)"],
        results: &["2"],
        ..NOTHING
    },
    Case {
        name: "values",
        markdown: "`{giac} (k^2)$(k=1..4)` and `{giac} (k^2)$(k=1..4)`, `{giac} [[1,2],[3,4]]*[1,1]`, `{giac} a*b*c`\n",
        results: &["1,4,9,16", "1,4,9,16", "[3,7]", "a*b*c"],
        counts: &[("main p em, main p a", 0), ("main math", 4)],
        ..NOTHING
    },
    Case {
        name: "formula",
        markdown: "It is \\giac{2+3}, and $x=\\giac{2+3}$.\n",
        results: &["5", "5"],
        counts: &[(".castex-value:not([hidden])", 1)],
        keeps: &["x=", "5"],
        ..NOTHING
    },
];

/// For hosts that see LaTeX commands before Markdown does.
pub const COMMANDS: &[Case] = &[
    Case {
        name: "commands",
        markdown: "\\giacinput{(k^2)$(k=1..4)} and \\giacinput{(k^2)$(k=1..4)}, \\giacinputmath{[[1,2],[3,4]]*[1,1]}, \\giaccmd{normal}{a*b*c}\n",
        codes: &["(k^2)$(k=1..4)", "(k^2)$(k=1..4)", "[[1,2],[3,4]]*[1,1]", "a*b*c"],
        results: &["1,4,9,16", "1,4,9,16", "[3,7]", "a*b*c"],
        counts: &[("main p em, main p a", 0), ("main math", 1)],
        ..NOTHING
    },
    Case {
        name: "environment",
        markdown: "\\begin{giacprog}\ng(x):={\n\n    return (x % 7)^2;\n}:;\ng(23)\n\\end{giacprog}\n\nafter\n",
        codes: &["g(x):={\n\n    return (x % 7)^2;\n}:;\ng(23)"],
        results: &["-3 % 7"],
        keeps: &["after"],
        ..NOTHING
    },
    Case {
        name: "verbatim",
        markdown: "\\verb|\\giacinput{1}|\n\n\\begin{verbatim}\n\\giacinput{2}\n\\end{verbatim}\n\n\\begin{lstlisting}\n\\giacinput{3}\n\\end{lstlisting}\n",
        counts: &[(".castex-cell", 0)],
        ..NOTHING
    },
];

impl Case {
    /// `page` has the text inside a `<main>`.
    #[track_caller]
    pub fn check(&self, page: &Page) {
        assert_eq!(page.codes(), self.codes, "{}", self.name);
        assert_eq!(page.results(), self.results, "{}", self.name);
        for (selector, count) in self.counts {
            assert_eq!(page.count(selector), *count, "{}: {selector}", self.name);
        }
        let text = page.texts("main").concat();
        for kept in self.keeps {
            assert!(text.contains(kept), "{}: `{kept}` is not in {text}", self.name);
        }
    }
}
