//! From what authors type to what `math-core` reads: the walk over a formula.
//!
//! It hands each command to the file of its family. A family has its command's arguments written by
//! calling [`Writer::list`] or [`Writer::operand`] in turn, so the walk recurses as the formula nests.

use super::text::{self, Font};
use super::tree::{self, Cursor, Node};
use super::writer::{Handled, Style, Writer, Written};
use super::{
    alphabets, boxes, colours, decorations, fences, fractions, lengths, operators, scripts,
    symbols, table,
};
use crate::pattern;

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

impl Writer<'_> {
    pub fn formula(&mut self, nodes: &[Node], display: bool) -> Written {
        self.setting.style = if display { Style::Display } else { Style::Text };
        let latex = match table::of_formula(nodes, display)? {
            Some(table) => table.write(self)?,
            None => self.list(nodes)?,
        };
        self.finish(&latex)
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
