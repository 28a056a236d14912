//! castex's LaTeX commands, wherever they stand: in LaTeX, in Pandoc's raw nodes or in Markdown.

mod arguments;
mod exercise;
mod text;
mod wrappers;

use std::ops::Range;

use arguments::Arguments;
pub use text::plain_text;
pub use wrappers::Wrappers;

use crate::{Draft, Kind, nearest};

#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    pub span: Range<usize>,
    pub kind: CommandKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CommandKind {
    Cell(Draft),
    Link {
        text: String,
        url: String,
    },
    /// The `\begin` or the `\end` of `giacjshere` and its like, without what is between them.
    Wrapper {
        warn_of_pari: bool,
    },
    /// `\giacmathjax`, or the `\input` of `giac.tex` or `giacfr.tex`.
    Setup {
        french: bool,
    },
    /// `\giacpython`: later cells are in Python syntax.
    Python,
    Malformed {
        message: String,
        help: String,
    },
}

/// Each command with its arguments, as the help for a mistake shows it.
const COMMANDS: [(&str, &str); 19] = [
    ("giac", "{code}"),
    ("giacinput", "{code}"),
    ("giacinputbig", "{code}"),
    ("giacinputmath", "{code}"),
    ("giacinputbigmath", "{code}"),
    ("giaccmd", "{name}{args}"),
    ("giaccmdmath", "{name}{args}"),
    ("giaccmdbigmath", "{name}{args}"),
    ("giachidden", "{code}{label}"),
    ("giachiddenmath", "{code}{label}"),
    ("giacslider", "{name}{min}{max}{step}{value}{code}"),
    ("giacexercise", "{check}{solution}"),
    ("giaclink", "{url}"),
    ("giacpython", ""),
    ("giacmathjax", ""),
    ("pythoninput", "{code}"),
    ("pythoninputbig", "{code}"),
    ("pythoncmd", "{name}{args}"),
    ("pythonhidden", "{code}{label}"),
];

const PROGRAMS: [&str; 6] =
    ["giacprog", "giaconload", "giaconloadhide", "pythonprog", "pythononload", "pythononloadhide"];

const WRAPPERS: [&str; 5] =
    ["giacjs", "giacjshere", "giacjsonline", "giacparijs", "giacparijsonline"];

/// The text of a `\giaclink` that names none.
pub const LINK_TEXT: &str = "Test online";

pub fn command_names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|&(name, _)| name)
}

pub fn is_command(name: &str) -> bool {
    COMMANDS.iter().any(|&(known, _)| known == name)
}

pub fn is_environment(name: &str) -> bool {
    PROGRAMS.contains(&name) || WRAPPERS.contains(&name)
}

/// The command or environment that an unknown name was probably meant to be.
pub fn misspelt(name: &str) -> Option<&'static str> {
    // A shorter name, such as `\frac` beside `\giac`, is more likely to be another command.
    const SHORTEST: usize = 5;
    let known = COMMANDS.iter().map(|&(known, _)| known).chain(PROGRAMS).chain(WRAPPERS);
    nearest(name, known).filter(|&known| known != name && name.len() >= SHORTEST)
}

/// The letters after the backslash at `offset`.
pub fn name_at(text: &str, offset: usize) -> Option<&str> {
    let rest = text.get(offset..)?.strip_prefix('\\')?;
    Some(&rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())])
}

/// The castex command, program or wrapper whose backslash is at `offset`, if it is one.
pub fn command_at(text: &str, offset: usize) -> Option<Command> {
    let name = name_at(text, offset)?;
    let mut arguments = Arguments::new(text, offset + 1 + name.len());
    let kind = match name {
        "begin" => begin(&mut arguments)?,
        "end" => {
            let environment = arguments.code().ok()?;
            WRAPPERS
                .contains(&environment)
                .then_some(CommandKind::Wrapper { warn_of_pari: false })?
        }
        "input" => {
            let file = arguments.group().ok().or_else(|| arguments.word())?.trim();
            match file.rsplit('/').next()?.to_lowercase().trim_end_matches(".tex") {
                "giac" => CommandKind::Setup { french: false },
                "giacfr" => CommandKind::Setup { french: true },
                _ => return None,
            }
        }
        _ => {
            let (_, usage) = COMMANDS.iter().find(|&&(known, _)| known == name)?;
            command(name, usage, &mut arguments)
        }
    };
    Some(Command { span: offset..arguments.end(), kind })
}

fn malformed(message: impl Into<String>, help: impl Into<String>) -> CommandKind {
    CommandKind::Malformed { message: message.into(), help: help.into() }
}

fn command(name: &str, usage: &str, arguments: &mut Arguments) -> CommandKind {
    let wanted = usage.matches('{').count();
    let optional = if wanted > 0 && name != "giac" { arguments.optional() } else { None };
    let mut found = Vec::new();
    while found.len() < wanted {
        let is_label = name.contains("hidden") && !found.is_empty();
        match if is_label { arguments.group() } else { arguments.code() } {
            Ok(group) => found.push(group),
            Err(arguments::Missing::Unclosed) => {
                let message = format!("an argument of \\{name} has no closing brace");
                return malformed(
                    message,
                    format!("add the missing }}: braces must balance in \\{name}{usage}"),
                );
            }
            Err(arguments::Missing::Absent) => {
                let plural = if wanted == 1 { "" } else { "s" };
                let message =
                    format!("\\{name} takes {wanted} argument{plural}, found {}", found.len());
                return malformed(message, format!("\\{name}{usage}"));
            }
        }
    }
    match name {
        "giacpython" | "giacmathjax" => {
            arguments.skip("{}");
            if name == "giacpython" {
                CommandKind::Python
            } else {
                CommandKind::Setup { french: false }
            }
        }
        "giaclink" => CommandKind::Link {
            text: optional.map_or(LINK_TEXT.into(), plain_text),
            url: text::url(found[0]),
        },
        "giacexercise" => {
            CommandKind::Cell(exercise::draft(optional.unwrap_or_default(), found[0], found[1]))
        }
        "giac" => CommandKind::Cell(Draft::value(&text::code(found[0]))),
        _ => {
            CommandKind::Cell(Draft { style: optional.and_then(text::style), ..cell(name, &found) })
        }
    }
}

fn cell(name: &str, arguments: &[&str]) -> Draft {
    let draft =
        |code: &str| Draft { body: text::code(code), wide: name.contains("big"), ..styled(name) };
    match arguments {
        [command, code] if name.contains("cmd") => {
            draft(code).with("command", &plain_text(command))
        }
        [code, label] => draft(code).with("reveal", &plain_text(label)),
        [parts @ .., code] if !parts.is_empty() => {
            // Between braces, a comma can only be a decimal one.
            let parts: Vec<_> =
                parts.iter().map(|part| part.replace("{,}", ".").replace(',', ".")).collect();
            draft(code).with("slider", &parts.join(", "))
        }
        _ => draft(arguments[0]),
    }
}

/// What a command's name says about its cell.
fn styled(name: &str) -> Draft {
    let mut draft = Draft::default();
    if name != "giacslider" {
        draft = draft.with("format", if name.ends_with("math") { "math" } else { "text" });
    }
    if name.starts_with("python") {
        draft = draft.with("syntax", "python");
    }
    if name.ends_with("hide") {
        draft = draft.with("echo", "false");
    }
    draft
}

fn begin(arguments: &mut Arguments) -> Option<CommandKind> {
    let name = arguments.code().ok()?;
    if WRAPPERS.contains(&name) {
        if arguments.rest().starts_with('[') {
            arguments.optional();
        }
        return Some(CommandKind::Wrapper { warn_of_pari: name.contains("pari") });
    }
    if !PROGRAMS.contains(&name) {
        return None;
    }
    let end = format!("\\end{{{name}}}");
    let Some(body) = arguments.until_before(&end, &format!("\n\\begin{{{name}}}")) else {
        return Some(malformed(format!("\\begin{{{name}}} is never closed"), format!("add {end}")));
    };
    Some(CommandKind::Cell(Draft {
        body: text::without_blank_ends(body).into(),
        kind: Some(Kind::Program),
        onload: name.contains("onload"),
        wide: true,
        ..styled(name)
    }))
}

/// Every castex command in a piece of LaTeX, but for those in comments and verbatim text.
pub fn commands_in(text: &str) -> Vec<Command> {
    let mut commands = Vec::new();
    let mut at = 0;
    while let Some(step) = text[at..].find(['\\', '%']) {
        at += step;
        if let Some(command) = command_at(text, at) {
            at = command.span.end;
            commands.push(command);
        } else {
            at = literal_end(text, at).unwrap_or_else(|| text.ceil_char_boundary(at + 2));
        }
    }
    commands
}

/// The end of the comment, verbatim text or macro definition that starts at `offset`.
pub(crate) fn literal_end(text: &str, offset: usize) -> Option<usize> {
    let Some(name) = name_at(text, offset) else {
        return Some(text[offset..].find('\n').map_or(text.len(), |end| offset + end));
    };
    let mut arguments = Arguments::new(text, offset + 1 + name.len());
    match name {
        "verb" | "lstinline" => {
            arguments.skip("*");
            if name == "lstinline" {
                arguments.optional();
            }
            let delimiter = arguments.rest().chars().next()?.to_string();
            arguments.skip(&delimiter);
            arguments.until(if name == "lstinline" && delimiter == "{" {
                "}"
            } else {
                &delimiter
            })?;
        }
        "begin" => {
            let environment = arguments.group().ok()?;
            let literal = ["verbatim", "Verbatim", "lstlisting", "minted", "comment"];
            literal.contains(&environment.trim_end_matches('*')).then_some(())?;
            arguments.until(&format!("\\end{{{environment}}}"))?;
        }
        "newcommand" | "renewcommand" | "providecommand" => {
            arguments.skip("*");
            arguments.group().ok().or_else(|| arguments.control_word())?;
            while arguments.optional().is_some() {}
            arguments.group().ok()?;
        }
        _ => return None,
    }
    Some(arguments.end())
}

#[cfg(test)]
mod tests;
