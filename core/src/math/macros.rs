//! Macros: those that a host gives, those that formulas define, and their expansion.

use std::collections::{HashMap, HashSet};

use super::tree::{self, MAX_DEPTH, Node, parse, size, substitute, too_deep};

const MAX_EXPANDED_NODES: usize = 200_000;

#[derive(Clone)]
struct Macro {
    parameters: usize,
    /// What the first argument is when it is not given in brackets, if it is optional.
    default: Option<Vec<Node>>,
    body: Vec<Node>,
    /// Whether the body is a command in its built-in meaning, as after `\let\old\vec`.
    is_alias: bool,
}

impl Macro {
    fn new(parameters: usize, body: Vec<Node>) -> Self {
        Self { parameters, default: None, body, is_alias: false }
    }
}

#[derive(Clone, Default)]
pub struct Macros(HashMap<String, Macro>);

impl Macros {
    pub fn new<'a>(definitions: impl Iterator<Item = (&'a str, &'a str)>) -> Result<Self, String> {
        let define = |(name, text): (&str, &str)| {
            let body = parse(text).map_err(|error| format!("in the macro \\{name}, {error}"))?;
            let unescaped = text.replace("\\#", "").replace("##", "");
            let parameters = (1..=9).rfind(|n| unescaped.contains(&format!("#{n}"))).unwrap_or(0);
            Ok((name.to_string(), Macro::new(parameters, body)))
        };
        definitions.map(define).collect::<Result<_, _>>().map(Macros)
    }

    pub fn expand(&self, nodes: Vec<Node>) -> Result<Vec<Node>, String> {
        Expansion::new(self, &mut Macros::default()).group(nodes, 0)
    }
}

/// The macros that a document's formulas have defined so far. As in MathJax, each lasts to the end
/// of the document.
#[derive(Clone, Default)]
pub struct Definitions(Macros);

impl Definitions {
    /// Learns what a formula defines. If it uses earlier definitions, gives it with all of them
    /// expanded. If it only defines, gives nothing. Any other formula needs no help, and stays.
    pub fn apply(&mut self, latex: &str) -> String {
        let may_define = crate::pattern!(r"\\(?:[gex]?def|let|\w+command|DeclareMathOperator)");
        if self.0.0.is_empty() && !may_define.is_match(latex) {
            return latex.into();
        }
        let earlier: HashSet<_> = self.0.0.keys().cloned().collect();
        let none = Macros::default();
        let mut expansion = Expansion::new(&none, &mut self.0);
        match parse(latex).and_then(|nodes| expansion.group(nodes, 0)) {
            Ok(nodes) if expansion.made > 0 && tree::is_blank(&nodes) => String::new(),
            Ok(nodes) if !expansion.used.is_disjoint(&earlier) => tree::source(&nodes),
            // LaTeX takes this one only in its preamble.
            Ok(nodes) if latex.contains(r"\DeclareMathOperator") => tree::source(&nodes),
            _ => latex.into(),
        }
    }
}

struct Expansion<'a> {
    given: &'a Macros,
    defined: &'a mut Macros,
    /// How many nodes and definitions it has made.
    made: usize,
    /// The names that it has expanded.
    used: HashSet<String>,
}

/// The nodes that are still to be read, with the next one last.
struct Pending(Vec<Node>);

impl<'a> Expansion<'a> {
    fn new(given: &'a Macros, defined: &'a mut Macros) -> Self {
        Self { given, defined, made: 0, used: HashSet::new() }
    }

    fn find(&self, name: &str) -> Option<&Macro> {
        self.defined.0.get(name).or_else(|| self.given.0.get(name))
    }

    fn group(&mut self, nodes: Vec<Node>, mut depth: usize) -> Result<Vec<Node>, String> {
        let mut pending = Pending(nodes.into_iter().rev().collect());
        let mut done = Vec::new();
        while let Some(node) = pending.0.pop() {
            depth = depth.saturating_add_signed(node.nesting());
            if depth > MAX_DEPTH {
                return Err(too_deep());
            }
            let name = match node {
                Node::Command(name) => name,
                Node::Group(inner) => {
                    done.push(Node::Group(self.group(inner, depth + 1)?));
                    continue;
                }
                other => {
                    done.push(other);
                    continue;
                }
            };
            if let Some(found) = self.find(&name) {
                let body = substitute(&found.body, &pending.arguments(found));
                let length = size(&body);
                match found.is_alias {
                    true => done.extend(body),
                    false => pending.0.extend(body.into_iter().rev()),
                }
                self.made += 1 + length;
                if self.made > MAX_EXPANDED_NODES {
                    return Err(format!("the macro \\{name} never stops expanding"));
                }
                self.used.insert(name);
            } else if !self.define(&name, &mut pending, depth)? {
                done.push(Node::Command(name));
            }
        }
        Ok(done)
    }

    /// Reads the definition that `command` starts, if it starts one.
    fn define(&mut self, command: &str, rest: &mut Pending, depth: usize) -> Result<bool, String> {
        let is_definer = matches!(command, "def" | "gdef" | "edef" | "xdef" | "let")
            || matches!(command, "newcommand" | "renewcommand" | "providecommand")
            || command == "DeclareMathOperator";
        if command == "global" {
            return Ok(matches!(
                rest.0.last().and_then(Node::command),
                Some("def" | "edef" | "let")
            ));
        }
        let Some((name, is_starred)) = is_definer.then(|| rest.name()).flatten() else {
            return Ok(false);
        };
        let meaning = match command {
            "let" => {
                rest.eat('=');
                let body = rest.argument();
                let known = body.first().and_then(Node::command).and_then(|it| self.find(it));
                known.cloned().unwrap_or(Macro { is_alias: true, ..Macro::new(0, body) })
            }
            "DeclareMathOperator" => {
                let template =
                    if is_starred { r"\operatorname*{#1}" } else { r"\operatorname{#1}" };
                Macro::new(0, tree::filled(template, &[&rest.argument()])?)
            }
            "def" | "gdef" => Macro::new(rest.parameters(&name)?, rest.argument()),
            "edef" | "xdef" => {
                Macro::new(rest.parameters(&name)?, self.group(rest.argument(), depth + 1)?)
            }
            _ => {
                let count = rest.option().map_or(Ok(0), |it| tree::spelling(&it).trim().parse());
                let count = count.ok().filter(|count| *count <= 9);
                let count = count.ok_or(format!("\\{name} must have from 0 to 9 arguments"))?;
                let default = rest.option().filter(|_| count > 0);
                Macro { default, ..Macro::new(count, rest.argument()) }
            }
        };
        self.made += 1 + size(&meaning.body);
        if command != "providecommand" || self.find(&name).is_none() {
            self.defined.0.insert(name, meaning);
        }
        Ok(true)
    }
}

impl Pending {
    /// Reads `c` if only blanks come before it.
    fn eat(&mut self, c: char) -> bool {
        let next = self.0.iter().rposition(|node| *node != Node::Space);
        let next = next.filter(|&next| self.0[next] == Node::Char(c));
        next.inspect(|&next| self.0.truncate(next)).is_some()
    }

    fn argument(&mut self) -> Vec<Node> {
        while self.0.pop_if(|node| *node == Node::Space).is_some() {}
        match self.0.pop() {
            Some(Node::Group(nodes)) => nodes,
            single => single.into_iter().collect(),
        }
    }

    fn option(&mut self) -> Option<Vec<Node>> {
        self.eat('[').then(|| {
            std::iter::from_fn(|| self.0.pop().filter(|node| *node != Node::Char(']'))).collect()
        })
    }

    fn arguments(&mut self, of: &Macro) -> Vec<Vec<Node>> {
        let read = |index| match of.default.as_ref().filter(|_| index == 0) {
            Some(default) => self.option().unwrap_or_else(|| default.clone()),
            None => self.argument(),
        };
        (0..of.parameters).map(read).collect()
    }

    /// Reads the name that is being defined, and says whether a star came before it.
    fn name(&mut self) -> Option<(String, bool)> {
        let is_starred = self.eat('*');
        let name = match self.0.iter().rfind(|node| **node != Node::Space)? {
            Node::Group(inner) => inner.iter().find(|node| **node != Node::Space)?,
            single => single,
        };
        let name = name.command()?.to_string();
        self.argument();
        Some((name, is_starred))
    }

    /// Reads the `#1#2` of a `\def`.
    fn parameters(&mut self, name: &str) -> Result<usize, String> {
        let mut count = 0;
        while count < 9 && self.eat('#') {
            self.0.pop();
            count += 1;
        }
        match self.0.iter().rfind(|node| **node != Node::Space) {
            Some(Node::Group(_)) => Ok(count),
            _ => Err(format!("only #1 to #9 may stand between \\def\\{name} and its braces")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Formulas, web_macros};

    #[test]
    fn a_definition_serves_later_formulas() {
        for (definition, used, expanded) in [
            (r"\newcommand{\K}{\mathbb K}", r"\K x", r"\mathbb Kx"),
            (r"\newcommand*\f[2][0]{#1+#2}", r"\f{a}\f[b]c", "0+ab+c"),
            (r"\def\f#1#2{#2#1} \global\def\g{\alpha}", r"\f a\g", r"\alpha a"),
            (r"\DeclareMathOperator*{\m}{m}", r"\m_a", r"\operatorname*{m}_a"),
            (r"\let\old=\vec \renewcommand{\vec}[1]{\old{#1}'}", r"\vec a", r"\vec{a}'"),
            (r"\def\a{1}\edef\b{\a}\def\a{2}\providecommand{\a}{3}", r"\a\b", "21"),
            (r"\def\make#1{\def\made##1{#1##1}}", r"\make a\made b", "ab"),
            (r"\def\a{1}", r"\def\b{2}\b % as it is", r"\def\b{2}\b % as it is"),
        ] {
            let mut definitions = Definitions::default();
            assert_eq!(definitions.apply(definition), "");
            assert_eq!(definitions.apply(used), expanded);
        }
    }

    #[test]
    fn a_faulty_definition_is_an_error() {
        let error = |latex| Formulas::new(&[]).unwrap().mathml(latex, false).unwrap_err();
        assert!(error(r"\def\a{\a x}\a").contains("never stops"));
        assert!(error(r"\def\a#1.{x}").contains("only #1 to #9"));
        assert!(error(r"\newcommand{\a}[x]{x}").contains("from 0 to 9"));
        assert!(error(&r"\edef\a{".repeat(99)).contains("too deeply"));
    }

    #[test]
    fn markdown_has_the_commands_and_colours_of_katex() {
        let formulas = Formulas::new(&web_macros()).unwrap();
        let mathml = |latex: &str| formulas.mathml(latex, false).unwrap();
        web_macros().iter().for_each(|(name, _)| _ = mathml(&format!("\\{name}{{a}}{{b}}")));
        assert_eq!(mathml(r"\color{#639}a"), mathml(r"\color{#663399}a"));
        assert_eq!(mathml(r"\color{#4682b4}a"), mathml(r"\color{steelblue}a"));
        assert_eq!(mathml(r"\color{663399}a"), mathml(r"\color[RGB]{102,51,153}a"));
        assert!(mathml(r#"\htmlId{a"<b}{x}"#).contains(r#"<mrow id="ab">"#));
    }
}
