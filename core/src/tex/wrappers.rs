//! Checks that each `giacjshere` and its like is closed.

use super::CommandKind;
use crate::{Diagnostic, Origin, pattern};

#[derive(Default)]
pub struct Wrappers {
    open: Vec<(String, Origin)>,
    stray: Vec<(String, Origin)>,
}

impl Wrappers {
    /// Takes each command of a document, in order.
    pub fn follow(&mut self, command: &CommandKind, origin: Origin) {
        let edge = pattern!(r"^\\(begin|end)\s*\{(giac\w+)\}");
        let is_wrapper = matches!(command, CommandKind::Wrapper { .. });
        let Some(edge) = edge.captures(origin.text()).filter(|_| is_wrapper) else { return };
        let (opens, name) = (&edge[1] == "begin", edge[2].to_string());
        if opens {
            self.open.push((name, origin));
        } else if self.open.pop_if(|(open, _)| *open == name).is_none() {
            self.stray.push((name, origin));
        }
    }

    /// Only warnings, since a wrapper changes nothing.
    pub fn mistakes(self) -> impl Iterator<Item = Diagnostic> {
        let open = self.open.into_iter().map(|(name, origin)| {
            let warning = Diagnostic::warning(format!("\\begin{{{name}}} is never closed"));
            warning
                .at(origin)
                .help(format!("add \\end{{{name}}}, or remove it: cells need no wrapper"))
        });
        open.chain(self.stray.into_iter().map(|(name, origin)| {
            let warning = Diagnostic::warning(format!("\\end{{{name}}} ends nothing"));
            warning.at(origin).help("remove it: cells need no wrapper")
        }))
    }
}
