//! What the walk over a formula writes into. It knows no command.
//!
//! The walk writes LaTeX. What `math-core` cannot set, such as a table or a box, is made into MathML
//! at once and kept as an *insert*. A numbered placeholder stands for it in the LaTeX, and `finish`
//! puts it back after `math-core` has set what is around it.

use math_core::{LatexToMathML, MathDisplay};

use super::tree;

/// Starts a placeholder.
const INSERT: char = '\u{F8F0}';
/// Commands can nest without braces, as in `\sqrt\sqrt x`, so the walk has a limit of its own.
const MAX_DEPTH: usize = 100;
/// Some constructs set their content twice, which doubles the work at each level of nesting.
const MAX_STEPS: usize = 500_000;

pub type Written = Result<String, String>;
/// What a family of commands makes of one, or `None` if it is not of that family.
pub type Handled = Result<Option<String>, String>;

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
}
