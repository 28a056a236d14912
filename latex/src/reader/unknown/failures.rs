//! A command that LaTeX cannot set by itself, since it depends on what is around it.

use std::sync::Arc;

use castex_core::{Source, pattern};

use crate::reader::Reader;
use crate::token::without_comments;

/// In bytes, without comments. A longer package does more than castex can follow.
const LONGEST_PACKAGE: usize = 20_000;

impl Reader<'_> {
    /// Has the unknown environment that the command stands in drawn whole. False if there is none.
    pub(super) fn take_for_notation(&mut self) -> bool {
        let current = self.value_of("@currenvir");
        let around = self.scope.unknown_environment.clone().filter(|(name, _)| **name == current);
        around.map(|(_, key)| self.answers.notations.insert(key.to_string())).is_some()
    }

    /// Has the next reading run the installed package that defines `name`, if that is a simple one.
    pub(super) fn follow_package_of(&mut self, name: &str) {
        if !self.first_time(format!("the package of {name}")) {
            return;
        }
        for file in self.unknown.packages.clone() {
            let Some(source) = self.installed_source(&file) else { continue };
            let code = without_comments(&source.text);
            let definition = pattern!(
                r"\\(?:[gex]?def|let|(?:re)?new(?:command|environment)|DeclareRobustCommand)\*? *\{?\\?([a-zA-Z@]+)"
            );
            let works_on_pages = pattern!(
                r"\\(?:ExplSyntaxOn|ProvidesExpl|output\b|shipout|lastbox|vsplit|halign|special|pgf|tikz|pst@|put\b)"
            );
            if code.len() <= LONGEST_PACKAGE
                && definition.captures_iter(&code).any(|found| found[1] == *name)
                && !works_on_pages.is_match(&code)
            {
                self.answers.followed.insert(file);
            }
        }
    }

    /// The code of a package that an earlier reading has chosen to run.
    pub(in crate::reader) fn followed_package(&mut self, file: &str) -> Option<Arc<Source>> {
        let source = self.answers.followed.contains(file).then(|| self.installed_source(file))?;
        self.is_unsure = true;
        source
    }

    fn installed_source(&mut self, file: &str) -> Option<Arc<Source>> {
        Source::read(&self.find_installed(file)?).ok()
    }
}
