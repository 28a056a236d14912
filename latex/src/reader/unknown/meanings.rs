//! Taking over what a command means in LaTeX, where that is simple enough to be followed here.

use castex_core::math::{accented, text_symbol};
use castex_core::pattern;
use castex_tex::{Bank, Machine, Meaning, Name, Reach, parameters_in};

use crate::reader::{Definer, Reader, Stage};
use crate::token::{Position, Token, Tokens};

/// How many macros deep a meaning is followed. Each level is one more round of questions.
const MAX_DEPTH: usize = 1;

/// The parameters and the body in a text such as `macro:#1->\bar {#1}`.
fn macro_parts(meaning: &str) -> Option<(&str, &str)> {
    let (prefixes, definition) = meaning.split_once("macro:")?;
    pattern!(r"^(\\(protected|long) ?)*$")
        .is_match(prefixes)
        .then(|| definition.split_once("->"))?
}

impl Reader<'_> {
    /// What LaTeX says of the command `name`. It is asked if it has not been.
    pub(super) fn latex_meaning(&mut self, name: &str) -> Option<String> {
        if !pattern!(r"^[A-Za-z@*]+[[:word:]@*.:-]*$").is_match(name) {
            return None;
        }
        self.unknown.questions.meanings.insert(name.into());
        self.answers.meanings.get(name).cloned()
    }

    pub(super) fn is_defined_in_latex(&mut self, name: &str) -> bool {
        self.latex_meaning(name).is_some_and(|it| !["undefined", "\\relax", ""].contains(&&*it))
    }

    /// How many arguments the command takes at least, as far as its meaning shows.
    pub(super) fn required_arguments(&self, name: &str) -> usize {
        let parameters = self.answers.meanings.get(name).and_then(|meaning| macro_parts(meaning));
        parameters.filter(|it| pattern!(r"^(#\d)*$").is_match(it.0)).map_or(0, |it| it.0.len() / 2)
    }

    pub(super) fn is_known(&self, name: &str) -> bool {
        !self.meaning(name).is_undefined()
            || self.packages.has_provider(name)
            || text_symbol(name).is_some()
            || accented(name, "").is_some()
    }

    /// Defines the switches, registers and plain values that earlier readings have asked about.
    pub(in crate::reader) fn adopt_values(&mut self) {
        let known: Vec<_> =
            self.answers.meanings.iter().map(|(a, b)| (a.clone(), b.clone())).collect();
        let value = pattern!(r"^\\(count|dimen|skip)\d+=(.*)$");
        for (name, meaning) in known {
            if !self.meaning(&name).is_undefined() || name.starts_with("c@") {
                continue;
            }
            let at = Position::default();
            if let Some((stem, value)) = name
                .strip_prefix("if")
                .zip(meaning.strip_prefix("\\if"))
                .filter(|it| ["true", "false"].contains(&it.1))
            {
                self.perform(&format!("\\cx@newif{{{stem}}}\\csname {stem}{value}\\endcsname"), at);
            } else if let Some((_, [bank, value])) = value.captures(&meaning).map(|it| it.extract())
            {
                self.new_register(
                    Name::new(&name),
                    Some(if bank == "count" { Bank::Count } else { Bank::Skip }),
                );
                self.definitions.own_registers.push(Name::new(&name));
                self.perform(&format!("\\csname {name}\\endcsname={value}\\relax"), at);
            } else if self.answers.values.contains(&name)
                && let Some(("", body)) = macro_parts(&meaning).filter(|it| !it.1.contains('\\'))
            {
                self.define_macro(&name, Machine::lex(body, at), true);
            }
        }
    }

    /// A command that stood where a number or a condition was needed.
    pub(in crate::reader) fn unknown_value(&mut self, token: Token) {
        let name = self.original_name(&token);
        let is_condition = name.starts_with("if");
        if !is_condition && self.stage != Stage::Body {
            return;
        }
        self.is_unsure = true;
        self.answers.values.insert(name.into());
        self.latex_meaning(name);
        if is_condition && self.stage == Stage::Body {
            self.warn_once(
                format!("unknown condition \\{name}"),
                "it is taken to be false",
                token.at,
            );
            self.explain_obstacle(token.at);
        }
    }

    /// Defines `name` as LaTeX does, if that is a macro made of commands that are known here.
    pub(super) fn adopt(&mut self, name: &str, at: Position) -> bool {
        let in_formula = self.tex.mode == castex_tex::Mode::Math;
        // Other commands may change a value of the text as the document goes on.
        let is_value =
            |it: &String| macro_parts(it).is_some_and(|it| it.0.is_empty() && !it.1.contains('\\'));
        let may_change = !in_formula && self.latex_meaning(name).as_ref().is_some_and(is_value);
        !may_change && self.adopt_within(name, in_formula, MAX_DEPTH, at)
    }

    pub(super) fn adopt_within(
        &mut self,
        name: &str,
        in_formula: bool,
        depth: usize,
        at: Position,
    ) -> bool {
        let Some(meaning) = self.latex_meaning(name) else { return false };
        let Some((parameters, body)) = macro_parts(&meaning) else { return false };
        // The names of expl3 have signs in them that the log does not tell from text.
        if pattern!(r"\\[[:word:]]*_[[:word:]]*[_:]|\\[cgl]_").is_match(body)
            || !pattern!(r"^(#\d)*$").is_match(parameters)
        {
            return false;
        }
        let body: Tokens = Machine::lex(body, at);
        let mut is_followable = true;
        for inner in body.iter().filter_map(Token::name).filter(|it| *it != "@elt") {
            let is_known = inner != name
                && (self.is_known(inner) || (in_formula && self.converter.knows(inner)));
            let is_layout = pattern!(
                r"^(setbox|[hv]box|box|[lr]lap|raise|lower|raisebox|char|symbol|usefont|fontfamily|fontencoding|[hv]rule|rule|csname|@nameuse|begin|write|special)$"
            );
            if inner.starts_with("c@") && !is_known {
                self.perform(&format!("\\cx@ensurecounter{{{}}}", &inner[2..]), at);
            } else {
                is_followable &= !is_layout.is_match(inner)
                    && (is_known
                        || (in_formula
                            && depth > 0
                            && inner != name
                            && self.adopt_within(inner, true, depth - 1, at)));
            }
        }
        let changes_state = body.iter().filter_map(Token::name).any(|it| {
            it.ends_with("def")
                || it.ends_with("counter")
                || matches!(it, "let" | "global" | "renewcommand")
        });
        if !is_followable || changes_state {
            return false;
        }
        let (name, parameters) = (Name::new(name), parameters_in(&Machine::lex(parameters, at)));
        let stamp = std::mem::replace(&mut self.tex.stamp, Definer::StandIn as u8);
        let meaning: Meaning = self.tex.new_macro(name, parameters, &body, Reach::Everywhere);
        self.tex.stamp = stamp;
        self.tex.define(name, meaning, true);
        true
    }
}
