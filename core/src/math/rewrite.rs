//! From what authors type to what `math-core` reads: the walk over a formula.
//!
//! The walk writes LaTeX. What `math-core` cannot set, such as a table or a box, is made into MathML
//! at once and kept as an *insert*. A numbered placeholder stands for it in the LaTeX, and `finish`
//! puts it back after `math-core` has set what is around it.

use math_core::{LatexToMathML, MathDisplay};

use super::text::{self, Font};
use super::tree::{self, Cursor, Node};
use super::{
    alphabets, boxes, colours, decorations, fences, fractions, lengths, operators, scripts,
    symbols, table,
};
use crate::pattern;

/// Starts a placeholder.
const INSERT: char = '\u{F8F0}';
/// Commands can nest without braces, as in `\sqrt\sqrt x`, so the walk has a limit of its own.
const MAX_DEPTH: usize = 100;
/// Some constructs set their content twice, which doubles the work at each level of nesting.
const MAX_STEPS: usize = 500_000;

pub type Written = Result<String, String>;
/// What a family of commands makes of one, or `None` if it is not of that family.
pub type Handled = Result<Option<String>, String>;
type Family = fn(&mut Writer, &str, &mut Cursor) -> Handled;

const FAMILIES: [Family; 10] = [
    alphabets::command,
    fractions::command,
    fences::command,
    operators::command,
    decorations::command,
    scripts::command,
    lengths::command,
    colours::command,
    boxes::command,
    symbols::command,
];

/// TeX's four styles, in the order of `\mathchoice`.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Style {
    Display,
    #[default]
    Text,
    Script,
    ScriptScript,
}

impl Style {
    pub fn of_scripts(self) -> Style {
        match self {
            Style::Display | Style::Text => Style::Script,
            _ => Style::ScriptScript,
        }
    }

    pub fn of_fractions(self) -> Style {
        if self == Style::Display { Style::Text } else { self.of_scripts() }
    }
}

/// What lasts to the end of a group.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub style: Style,
    /// The command, such as `mathbf`, whose argument is being written.
    pub alphabet: Option<&'static str>,
    /// Whether this is inside `\boldsymbol`, which makes the other alphabets bold too.
    pub is_bold: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    MathMl,
    Amsmath,
}

pub struct Writer<'a> {
    converter: &'a LatexToMathML,
    output: Output,
    inserts: Vec<String>,
    pub setting: Setting,
    depth: usize,
    steps: usize,
}

impl<'a> Writer<'a> {
    pub fn new(converter: &'a LatexToMathML, output: Output) -> Self {
        let setting = Setting::default();
        Writer { converter, output, inserts: Vec::new(), setting, depth: 0, steps: 0 }
    }

    pub fn makes_mathml(&self) -> bool {
        self.output == Output::MathMl
    }

    pub fn formula(&mut self, nodes: &[Node], display: bool) -> Written {
        self.setting.style = if display { Style::Display } else { Style::Text };
        let latex = match table::of_formula(nodes, display)? {
            Some(table) => table.write(self)?,
            None => self.list(nodes)?,
        };
        self.finish(&latex)
    }

    /// The content of the `<math>` element that `math-core` makes of `latex`.
    pub fn convert(&self, latex: &str) -> Written {
        let is_display = self.setting.style == Style::Display;
        let style = if is_display { MathDisplay::Block } else { MathDisplay::Inline };
        let converted = self.converter.convert_with_local_state(latex, style);
        let mathml = converted.map_err(|error| error.to_string())?.mathml;
        Ok(mathml.split_once('>').unwrap_or_default().1.trim_end_matches("</math>").into())
    }

    /// Whether `math-core` reads `latex`.
    pub fn is_known(&self, latex: &str) -> bool {
        self.convert(latex).is_ok()
    }

    /// Turns rewritten LaTeX into MathML elements, if MathML is wanted.
    pub fn finish(&self, latex: &str) -> Written {
        if !self.makes_mathml() || latex.trim().is_empty() {
            let kept = latex.trim();
            // The blank of a final `\ ` is part of the command.
            let blank = if kept.ends_with('\\') && latex.ends_with(' ') { " " } else { "" };
            return Ok(format!("{kept}{blank}"));
        }
        let content = match self.setting.alphabet {
            Some(alphabet) => self.convert(&format!("\\{alphabet}{{{latex}}}"))?,
            None => self.convert(latex)?,
        };
        let opening = format!("<mtext>{INSERT}");
        let mut pieces = content.split(&opening);
        let mut whole = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            let (number, rest) = piece.split_once("</mtext>").unwrap_or_default();
            let insert = number.parse().ok().and_then(|number: usize| self.inserts.get(number));
            whole += insert.ok_or("the formula holds a private-use character")?;
            whole += rest;
        }
        if whole.contains(INSERT) {
            return Err("a box or a table stands where only letters can".into());
        }
        Ok(whole)
    }

    /// LaTeX that stands for one MathML element.
    pub fn insert(&mut self, mathml: String) -> String {
        self.inserts.push(mathml);
        format!("{{\\text{{{INSERT}{}}}}}", self.inserts.len() - 1)
    }

    /// Rewritten LaTeX inside a MathML element. Amsmath gets the content alone.
    pub fn element(&mut self, name: &str, attributes: &str, latex: &str) -> Written {
        if !self.makes_mathml() {
            return Ok(format!("{{{latex}}}"));
        }
        let content = self.finish(latex)?;
        let start = format!("{name} {attributes}");
        Ok(self.insert(format!("<{}>{content}</{name}>", start.trim_end())))
    }

    /// Runs `write` with another setting, one level deeper.
    pub fn within(
        &mut self,
        setting: Setting,
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        if self.depth == MAX_DEPTH {
            return Err(tree::too_deep());
        }
        let outer = std::mem::replace(&mut self.setting, setting);
        self.depth += 1;
        let written = write(self);
        self.depth -= 1;
        self.setting = outer;
        written
    }

    pub fn in_style(&mut self, style: Style, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.within(Setting { style, ..self.setting }, write)
    }

    /// Counts work against the formula's limit.
    pub fn spend(&mut self, steps: usize) -> Result<(), String> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > MAX_STEPS { Err("the formula is too large".into()) } else { Ok(()) }
    }

    pub fn list(&mut self, nodes: &[Node]) -> Written {
        self.spend(nodes.len())?;
        self.within(self.setting, |writer| {
            let mut row = scripts::Row::default();
            let mut rest = Cursor(nodes);
            while let Some(node) = rest.0.first() {
                if let Some(name) = node.command().filter(|name| fractions::is_infix(name)) {
                    rest.next();
                    return fractions::infix(writer, name, &row.latex, rest);
                }
                row.add_next(writer, &mut rest)?;
            }
            Ok(row.latex)
        })
    }

    pub fn group(&mut self, nodes: &[Node]) -> Written {
        Ok(format!("{{{}}}", self.list(nodes)?))
    }

    /// Writes `template`, in which `#1` to `#9` stand for `arguments`.
    pub fn template(&mut self, template: &str, arguments: &[&[Node]]) -> Written {
        self.list(&tree::filled(template, arguments)?)
    }

    /// The next node, with its arguments if it is a command.
    pub fn atom(&mut self, rest: &mut Cursor) -> Written {
        match rest.next() {
            None => Err("an argument is missing".into()),
            Some(Node::Space) => Ok(" ".into()),
            Some(Node::Group(inner)) => match inner.split_first() {
                Some((first, after)) if first.command() == Some("color") => {
                    let mut content = Cursor(after);
                    let colour = colours::Named::read(&mut content);
                    colours::coloured(self, &colour, content.0)
                }
                _ => self.group(inner),
            },
            Some(Node::Command(name)) => self.command(name, rest),
            Some(Node::Char('$')) => {
                // An array's column may leave the formula for its cells, by `>{$}c<{$}`.
                let words = rest.until(|node| *node == Node::Char('$'));
                rest.next().ok_or("a $ stands inside the formula")?;
                text::write(self, words, Font::default())
            }
            Some(Node::Char(c)) => Ok(symbols::character(*c)),
        }
    }

    /// An argument, as one token or in braces. As in TeX, `\bar\mathbf x` needs no braces.
    pub fn operand(&mut self, rest: &mut Cursor) -> Written {
        rest.skip_spaces();
        if let [Node::Group(inner), ..] = rest.0 {
            rest.next();
            return self.group(inner);
        }
        let latex = self.within(self.setting, |writer| writer.atom(rest))?;
        let is_token = pattern!(r"^(\\[a-zA-Z]+ |[^'^_])$").is_match(&latex);
        Ok(if is_token { latex } else { format!("{{{latex}}}") })
    }

    /// An argument that is set as a script is.
    pub fn small_operand(&mut self, rest: &mut Cursor) -> Written {
        self.in_style(self.setting.style.of_scripts(), |writer| writer.operand(rest))
    }

    fn command(&mut self, name: &str, rest: &mut Cursor) -> Written {
        if name == "begin" {
            return table::environment(rest)?.write(self);
        }
        for family in FAMILIES {
            if let Some(latex) = family(self, name, rest)? {
                return Ok(latex);
            }
        }
        // Without the blank, `math-core` would read a star as part of the command's name.
        let needs_blank =
            name.starts_with(char::is_alphabetic) || rest.0.first() == Some(&Node::Char('*'));
        Ok(format!("\\{name}{}", if needs_blank { " " } else { "" }))
    }
}
