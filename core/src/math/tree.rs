//! A formula as nested groups.

use std::iter::Peekable;
use std::str::Chars;

/// Keeps the recursion of this module and of `math-core` within a thread's stack.
pub const MAX_DEPTH: usize = 48;

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Char(char),
    Space,
    Command(String),
    Group(Vec<Node>),
}

impl Node {
    pub fn command(&self) -> Option<&str> {
        match self {
            Node::Command(name) => Some(name),
            _ => None,
        }
    }

    /// How the node changes the number of open environments and `\left`s.
    pub fn nesting(&self) -> isize {
        match self.command() {
            Some("begin" | "left") => 1,
            Some("end" | "right") => -1,
            _ => 0,
        }
    }
}

pub fn parse(latex: &str) -> Result<Vec<Node>, String> {
    group(&mut latex.chars().peekable(), 0)
}

pub fn too_deep() -> String {
    "the formula is nested too deeply".into()
}

fn group(chars: &mut Peekable<Chars>, depth: usize) -> Result<Vec<Node>, String> {
    if depth > MAX_DEPTH {
        return Err(too_deep());
    }
    let mut nodes = Vec::new();
    while let Some(c) = chars.next() {
        match c {
            '{' => nodes.push(Node::Group(group(chars, depth + 1)?)),
            '}' if depth == 0 => return Err("a } closes nothing".into()),
            '}' => return Ok(nodes),
            '%' => while chars.next().is_some_and(|c| c != '\n') {},
            '\\' => nodes.push(command(chars)),
            c if c.is_ascii_whitespace() => {
                if nodes.last() != Some(&Node::Space) {
                    nodes.push(Node::Space);
                }
            }
            c => nodes.push(Node::Char(c)),
        }
    }
    if depth == 0 { Ok(nodes) } else { Err("a { is never closed".into()) }
}

fn command(chars: &mut Peekable<Chars>) -> Node {
    let word: String = std::iter::from_fn(|| chars.next_if(char::is_ascii_alphabetic)).collect();
    if word.is_empty() {
        return Node::Command(chars.next().filter(|c| !c.is_whitespace()).unwrap_or(' ').into());
    }
    while chars.next_if(char::is_ascii_whitespace).is_some() {}
    Node::Command(word)
}

/// The nodes as they were typed.
pub fn spelling(nodes: &[Node]) -> String {
    let spell = |node: &Node| match node {
        Node::Char(c) => c.to_string(),
        Node::Space => " ".into(),
        Node::Command(name) => format!("\\{name}"),
        Node::Group(nodes) => format!("{{{}}}", spelling(nodes)),
    };
    nodes.iter().map(spell).collect()
}

/// LaTeX that is read as these nodes again.
pub fn source(nodes: &[Node]) -> String {
    let mut latex = String::new();
    for (index, node) in nodes.iter().enumerate() {
        match (node, nodes.get(index + 1)) {
            (Node::Group(inner), _) => latex += &format!("{{{}}}", source(inner)),
            (Node::Command(name), Some(Node::Char(next)))
                if name.starts_with(char::is_alphabetic) && next.is_alphabetic() =>
            {
                latex += &format!("\\{name} ");
            }
            _ => latex += &spelling(std::slice::from_ref(node)),
        }
    }
    latex
}

pub fn is_blank(nodes: &[Node]) -> bool {
    nodes.iter().all(|node| *node == Node::Space)
}

/// The nodes that are still to be read.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a [Node]);

impl<'a> Cursor<'a> {
    pub fn next(&mut self) -> Option<&'a Node> {
        self.0.split_off_first()
    }

    pub fn skip_spaces(&mut self) {
        while self.0.first() == Some(&Node::Space) {
            self.next();
        }
    }

    pub fn eat(&mut self, c: char) -> bool {
        let found = self.0.first() == Some(&Node::Char(c));
        self.take(found.into());
        found
    }

    /// Reads the next node if it is a command whose name is `wanted`.
    pub fn eat_command(&mut self, wanted: impl Fn(&str) -> bool) -> Option<&'a str> {
        let name = self.0.first()?.command().filter(|name| wanted(name))?;
        self.next();
        Some(name)
    }

    pub fn take(&mut self, count: usize) -> &'a [Node] {
        let (taken, rest) = self.0.split_at(count.min(self.0.len()));
        self.0 = rest;
        taken
    }

    /// A group's content or a single node. It is empty at the end.
    pub fn argument(&mut self) -> &'a [Node] {
        self.skip_spaces();
        match self.take(1) {
            [Node::Group(nodes)] => nodes,
            single => single,
        }
    }

    pub fn option(&mut self) -> Option<&'a [Node]> {
        self.0.first().filter(|node| **node == Node::Char('['))?;
        // The reader gives each colour a model, whose bracket does not end the option that it is in.
        let mut models = 0;
        let close = 1 + self.0.windows(2).position(|pair| {
            models += i32::from(pair[0].command() == Some("color") && pair[1] == Node::Char('['));
            models -= i32::from(pair[1] == Node::Char(']'));
            models < 0
        })?;
        Some(&self.take(close + 1)[1..close])
    }

    /// Everything before the first node at this level of nesting that `stops`.
    pub fn until(&mut self, stops: impl Fn(&Node) -> bool) -> &'a [Node] {
        let mut depth = 0;
        let end = self.0.iter().position(|node| {
            let found = depth == 0 && stops(node);
            depth += node.nesting();
            found || depth < 0
        });
        self.take(end.unwrap_or(self.0.len()))
    }
}

pub fn size(nodes: &[Node]) -> usize {
    nodes.iter().map(|node| if let Node::Group(inner) = node { 1 + size(inner) } else { 1 }).sum()
}

/// The nodes of `template`, in which `#1` to `#9` stand for `arguments`.
pub fn filled(template: &str, arguments: &[&[Node]]) -> Result<Vec<Node>, String> {
    Ok(substitute(&parse(template)?, arguments))
}

pub fn substitute(body: &[Node], arguments: &[impl AsRef<[Node]>]) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut rest = Cursor(body);
    while let Some(node) = rest.next() {
        match (node, rest.0.first()) {
            (Node::Char('#'), Some(Node::Char(digit @ '1'..='9'))) => {
                let argument = arguments.get(*digit as usize - '1' as usize);
                nodes.extend_from_slice(argument.map_or(&[], AsRef::as_ref));
                rest.next();
            }
            // The parameter of a definition inside this one.
            (Node::Char('#'), Some(Node::Char('#'))) => nodes.extend(rest.next().cloned()),
            (Node::Group(inner), _) => nodes.push(Node::Group(substitute(inner, arguments))),
            _ => nodes.push(node.clone()),
        }
    }
    nodes
}

/// Reads a number in any of TeX's notations: `65`, `"41`, `'101` or `` `A ``.
pub fn number(rest: &mut Cursor) -> Option<u32> {
    rest.skip_spaces();
    if rest.eat('`') {
        return spelling(rest.take(1)).chars().last().map(u32::from);
    }
    let radix = if rest.eat('"') {
        16
    } else if rest.eat('\'') {
        8
    } else {
        10
    };
    let is_digit =
        |node: &Node| matches!(node, Node::Char(c) if c.is_digit(radix) && !c.is_lowercase());
    let digits = spelling(rest.until(|node| !is_digit(node)));
    rest.skip_spaces();
    u32::from_str_radix(&digits, radix).ok()
}
