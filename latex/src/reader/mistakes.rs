//! Reporting what is wrong or not understood, and going on after it.

use castex_core::Diagnostic;
use castex_tex::{Fault, Meaning, Position};

use super::{Definer, Reader, Stage};

/// How many times macros may run away before the rest of the document is given up.
const MAX_RECOVERIES: usize = 10;

impl Reader<'_> {
    /// Whether this is the first time that `key` is met.
    pub(super) fn first_time(&mut self, key: String) -> bool {
        self.tex.halted_at().is_none() && self.stage != Stage::Ended && self.seen.insert(key)
    }

    /// Warns about something that only matters outside LaTeX's own output.
    pub(super) fn warn_once(&mut self, message: String, help: &str, at: Position) {
        if self.first_time(message.clone()) {
            let warning = Diagnostic::warning(message).at(self.document.origin(at)).help(help);
            self.document.remarks.push(warning);
        }
    }

    /// A cell is lost at each of these, so each is reported.
    pub(super) fn misspelt(&mut self, message: String, meant: &str, at: Position) {
        let fault = self.page.settings.fault(message).help(format!("did you mean {meant}?"));
        self.diagnostics.push(fault.at(self.document.origin(at)));
    }

    pub(super) fn error(&mut self, message: String, help: &str, at: Position) {
        if self.first_time(format!("{message} {at:?}")) {
            let error = Diagnostic::error(message).at(self.document.origin(at));
            self.diagnostics.push(error.help(help));
        }
    }

    /// Reports braces or environments that do not match. LaTeX has the last word on these.
    pub(super) fn structure_error(&mut self, message: String, help: &str, at: Position) {
        if !self.first_time(format!("{message} {at:?}")) {
            return;
        }
        let name = self.document.text(at).trim_start_matches('\\');
        let is_in_macro =
            matches!(self.meaning(name), Meaning::Macro(it) if it.stamp != Definer::StandIn as u8);
        let is_certain = self.document.sources[at.file].is_a(&["tex", "ltx", "latex"])
            && !self.is_unsure
            && !message.contains("closes nothing")
            && !is_in_macro;
        let problem = Diagnostic::error(message).at(self.document.origin(at)).help(help);
        self.document.remarks.push(if is_certain {
            problem
        } else {
            crate::not_understood(&problem)
        });
    }

    pub(super) fn report_faults(&mut self) {
        for (fault, at) in std::mem::take(&mut self.tex.faults) {
            let (message, help) = match fault {
                Fault::OpenArgument(end) => {
                    ("this argument never ends", format!("add the missing {end}"))
                }
                Fault::OpenCondition => ("this condition never ends", "add \\fi".into()),
                Fault::OpenEnvironment => ("this environment never ends", "add its \\end".into()),
            };
            self.structure_error(message.into(), &help, at);
        }
        for token in std::mem::take(&mut self.tex.unknown) {
            self.unknown_value(token);
        }
    }

    /// Goes on after macros have run away, if they have and if that makes sense.
    pub(super) fn recover(&mut self) -> bool {
        let Some(at) = self.tex.halted_at().filter(|_| self.stage != Stage::Ended) else {
            return false;
        };
        self.files.recoveries += 1;
        let may_go_on = !self.tex.is_exhausted() && self.files.recoveries <= MAX_RECOVERIES;
        if may_go_on && self.stage == Stage::Preamble && self.leave_package() {
            let help = "LaTeX is asked about the commands that it defines later";
            self.warn_once("castex cannot follow this package from here".into(), help, at);
            return true;
        }
        self.tex.recover();
        if may_go_on && self.is_unsure {
            let kept = self.groups.iter().position(|group| group.at == at);
            self.close_groups(kept.unwrap_or(self.groups.len()));
            self.leave_stand_ins();
            let message = format!("castex cannot follow {}", self.document.text(at).trim());
            self.warn_once(message, "it is left out, with its arguments", at);
            return true;
        }
        let help = "look for a macro that uses itself, or for groups that are not closed";
        self.error("this never ends, or is nested too deeply".into(), help, at);
        self.stage = Stage::Ended;
        false
    }
}
