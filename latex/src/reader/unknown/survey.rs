//! What an unknown class or package has done: which known packages it has loaded, and how it has
//! LaTeX number and name things.

use crate::reader::Reader;
use crate::stand_ins;
use crate::token::Position;

const NAMES: &str = "contentsname listfigurename listtablename abstractname refname bibname indexname \
    partname chaptername appendixname figurename tablename proofname seename alsoname \
    labelenumi labelenumii labelenumiii labelenumiv";
const COUNTERS: &str = "part chapter section subsection subsubsection paragraph equation figure table \
    enumi enumii enumiii enumiv";
const DEPTHS: [&str; 2] = ["secnumdepth", "tocdepth"];

impl Reader<'_> {
    /// Loads the stand-ins for what `file` loads in LaTeX.
    pub(in crate::reader) fn unknown_package(&mut self, file: &str, at: Position) {
        (self.unknown.needs_survey, self.is_unsure) = (true, true);
        self.unknown.has_unknown_class |= file.ends_with(".cls");
        self.unknown.packages.extend(file.ends_with(".sty").then(|| file.to_string()));
        let name = file.rsplit('/').next().unwrap_or(file);
        let mut files = self.answers.files.iter().skip_while(|it| it.name != name);
        let Some(depth) = files.next().map(|it| it.depth) else { return };
        let mut latex = String::new();
        if file.ends_with(".cls")
            && self.answers.meanings.get("c@chapter").is_some_and(|it| it.contains('='))
        {
            latex += "\\RequirePackage{castex-chapters}";
        }
        // What a known package loads is its own affair.
        let mut known_depth = usize::MAX;
        for loaded in files.take_while(|it| it.depth > depth) {
            let Some((name, extension)) =
                loaded.name.rsplit_once('.').filter(|_| loaded.depth <= known_depth)
            else {
                continue;
            };
            let stand_in = stand_ins::for_file(&loaded.name);
            let is_known = stand_in.is_some() || self.packages.is_in_catalogue(&loaded.name);
            known_depth = if is_known { loaded.depth } else { usize::MAX };
            if is_known && !stand_in.is_some_and(|text| text.contains("\\cx@installed")) {
                latex += &format!("\\cx@request{{{extension}}}{{{}}}{{{name}}}", loaded.options);
            }
        }
        self.tex.push(&castex_tex::Machine::lex(&latex, at));
    }

    /// Whether an unknown package has its own command `name`, for which no stand-in may be loaded.
    pub(in crate::reader) fn is_unknown_packages_own(
        &mut self,
        name: &str,
        provider: &str,
    ) -> bool {
        let is_loaded =
            self.answers.files.iter().any(|it| it.name.strip_suffix(".sty") == Some(provider));
        self.unknown.needs_survey
            && self.is_typesetting()
            && !provider.starts_with("castex-")
            && !is_loaded
            && self.is_defined_in_latex(name)
    }

    pub(super) fn take_survey(&mut self, at: Position) {
        if self.unknown.needs_survey {
            let counters = COUNTERS.split(' ').filter(|it| self.is_defined(&format!("c@{it}")));
            let counters: Vec<_> =
                counters.flat_map(|it| [format!("the{it}"), format!("cl@{it}")]).collect();
            self.latex_meaning("c@chapter");
            for name in NAMES.split_whitespace().chain(counters.iter().map(String::as_str)) {
                // A stand-in's own counters stay in the lists of those that are reset.
                let earlier = crate::token::spelling(&self.body_of(name, at));
                if self.adopt_within(name, false, 0, at) && name.starts_with("cl@") {
                    for own in castex_core::pattern!(r"\{([^{}]*@[^{}]*)\}").captures_iter(&earlier)
                    {
                        self.perform(
                            &format!("\\@addtoreset{{{}}}{{{}}}", &own[1], &name[3..]),
                            at,
                        );
                    }
                }
            }
            for depth in DEPTHS {
                let value = self
                    .latex_meaning(&format!("c@{depth}"))
                    .and_then(|it| it.rsplit('=').next()?.parse().ok());
                value.into_iter().for_each(|value| self.set_counter(depth, value));
            }
        }
        if self.unknown.has_unknown_class {
            self.perform("\\cx@askfortitle", at);
        }
        let values =
            self.definitions.counters.iter().map(|name| (name.clone(), self.counter(name)));
        self.unknown.counters = values.collect();
    }
}
