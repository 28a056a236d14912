//! Loading classes and packages: the author's own file, a stand-in, or the installed file.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use castex_core::{Source, pattern};
use castex_tex::{Category, Lexer, Name, usual_category};

use super::{Command, Commands, Definer, Reader, Stage};
use crate::document::Inclusion;
use crate::stand_ins;
use crate::token::{Position, Token, characters, split, trimmed, without_comments};

#[derive(Default)]
pub struct Packages {
    /// What the catalogue says of each file that has no stand-in.
    catalogue: HashMap<String, Entry>,
    /// The package whose stand-in defines a command, for documents that use it without saying so.
    providers: HashMap<Name, String>,
    loaded: HashSet<String>,
    /// The files that are being read, innermost last.
    open: Vec<Opened>,
}

impl Packages {
    pub fn has_provider(&self, command: &str) -> bool {
        self.providers.contains_key(&Name::new(command))
    }

    pub fn is_in_catalogue(&self, file: &str) -> bool {
        self.catalogue.contains_key(file)
    }
}

#[derive(Clone)]
enum Entry {
    /// It changes nothing that castex sets itself.
    Harmless,
    /// The stand-in of this other file serves.
    Like(String),
}

/// What to put back at the end of a file.
struct Opened {
    stamp: u8,
    categories: Vec<(char, Category)>,
    global_depth: Option<usize>,
    groups: usize,
    is_authors: bool,
}

pub const COMMANDS: Commands = &[
    (
        "cx@load",
        Command::Assign(|reader, token| {
            let [extension, name] = [(); 2].map(|()| reader.plain_argument());
            reader.load_package(&name, &extension, token.at);
        }),
    ),
    ("cx@leavefile", Command::Assign(|reader, _| reader.leave_file())),
    ("cx@installed", Command::Assign(installed)),
    (
        "cx@harmless",
        Command::Assign(|reader, _| {
            let extension = reader.plain_argument();
            reader.add_to_catalogue(&extension, &Entry::Harmless);
        }),
    ),
    (
        "cx@like",
        Command::Assign(|reader, _| {
            let model = reader.plain_argument();
            let extension = model.rsplit('.').next().unwrap_or_default().to_string();
            reader.add_to_catalogue(&extension, &Entry::Like(model));
        }),
    ),
    (
        "cx@provides",
        Command::Assign(|reader, _| {
            let package = reader.plain_argument();
            for name in reader.list_argument() {
                reader.packages.providers.insert(Name::new(&name), package.clone());
            }
        }),
    ),
];

/// Whether a file beside the document is a copy of a published package, for which a stand-in serves
/// better, and not the author's own work under the same name.
fn is_published(source: &Source) -> bool {
    pattern!(r"(?i)copyright|\(c\) *[12]|LPPL|public licen|docstrip|public domain")
        .is_match(&source.text)
}

/// The name under which docstrip made a file. An author's copy of it may have another.
fn original_name(source: &Source) -> Option<&str> {
    let header =
        pattern!(r"\A(?:%.*\s+){0,3}%% This is file `([^']+)',\s+%% generated with the docstrip");
    Some(header.captures(&source.text)?.get(1)?.as_str())
}

/// Whether a file does nothing but lay out boxes, as one for proof trees does. What it prints is
/// a picture, so LaTeX is asked about its commands as if it were installed.
pub fn is_layout_program(source: &Source) -> bool {
    const LEAST_BOX_OPERATIONS: usize = 20;
    // Older packages have their manual after their end.
    let code = source.text.split("\n\\endinput").next().unwrap_or_default();
    let code = without_comments(code);
    let operations = pattern!(r"\\(?:setbox|box|copy|wd|ht|dp|lastbox|un[hv]box)(?:[^a-zA-Z]|$)");
    let shapes_document =
        pattern!(r"\\(?:usepackage|newtheorem|LoadClass|ProvidesClass|maketitle|section|giac)");
    operations.find_iter(&code).count() >= LEAST_BOX_OPERATIONS && !shapes_document.is_match(&code)
}

impl Reader<'_> {
    pub(super) fn list_argument(&mut self) -> Vec<String> {
        let list = self.tex.argument();
        let names = split(&list, ',').into_iter().map(|name| self.plain(trimmed(name)));
        names.filter(|name| !name.is_empty()).collect()
    }

    fn add_to_catalogue(&mut self, extension: &str, entry: &Entry) {
        for name in self.list_argument() {
            self.packages.catalogue.insert(format!("{name}.{extension}"), entry.clone());
        }
    }

    /// Loads the stand-in that defines the command or environment `name`, if it is not defined.
    pub(super) fn load_for(&mut self, name: &str, at: Position) -> bool {
        let name = Name::new(name);
        let is_wanted = self.tex.meaning_of(name).is_undefined();
        let Some(package) =
            is_wanted.then(|| self.packages.providers.get(&name).cloned()).flatten()
        else {
            return false;
        };
        if self.packages.loaded.contains(&format!("{package}.sty"))
            || self.is_unknown_packages_own(name.text(), &package)
        {
            return false;
        }
        let Some(text) = stand_ins::for_file(&format!("{package}.sty")) else { return false };
        // It must not undo the author's definitions, which LaTeX has accepted.
        let own: Vec<_> =
            pattern!(r"\\([a-zA-Z]+)").captures_iter(&text).map(|it| Name::new(&it[1])).collect();
        let is_authors = |name: &Name| matches!(self.tex.meaning_of(*name), castex_tex::Meaning::Macro(it) if it.stamp != Definer::StandIn as u8);
        let own: Vec<_> = own
            .into_iter()
            .filter(is_authors)
            .map(|it| (it, self.tex.meaning_of(it).clone()))
            .collect();
        let stage = std::mem::replace(&mut self.stage, Stage::Preamble);
        let apart = std::mem::take(&mut self.scope.is_kept_apart);
        self.perform(&format!("\\cx@load{{sty}}{{{package}}}"), at);
        (self.stage, self.scope.is_kept_apart) = (stage, apart);
        own.into_iter().for_each(|(name, meaning)| self.tex.define(name, meaning, true));
        !self.tex.meaning_of(name).is_undefined()
    }

    fn load_package(&mut self, name: &str, extension: &str, at: Position) {
        let file = format!("{name}.{extension}");
        if !self.packages.loaded.insert(file.clone()) {
            return;
        }
        if ["fontspec", "unicode-math", "polyglossia"].contains(&name) {
            self.document.layout.needs_unicode_engine = true;
            self.tex.allow_unicode_letters();
        }
        self.define_macro(&format!("ver@{file}"), characters("2023/01/01", at), true);
        let is_asked_by_stand_in = self.packages.open.last().is_some_and(|it| !it.is_authors);
        let known = file.rsplit('/').next().unwrap_or_default();
        let entry = self.packages.catalogue.get(known).cloned();
        let stand_in = match &entry {
            Some(Entry::Like(model)) if self.packages.loaded.insert(model.clone()) => {
                stand_ins::for_file(model)
            }
            Some(_) => Some(Rc::from("")),
            None => stand_ins::for_file(known),
        };
        if name != "castex" && !is_asked_by_stand_in {
            self.note_companion(&file);
        }
        let may_be_own =
            (!is_asked_by_stand_in || stand_in.is_none()) && !["castex", "hevea"].contains(&name);
        let own = may_be_own.then(|| self.load(&file, extension, at)).flatten();
        let program = own.clone().filter(|source| is_layout_program(source));
        let stand_in = stand_in
            .or_else(|| stand_ins::for_file(original_name(own.as_deref()?)?))
            .or_else(|| self.stand_in_for_copy(program.as_deref()?));
        match (own.filter(|_| program.is_none()), stand_in) {
            (Some(source), stand_in) if stand_in.is_none() || !is_published(&source) => {
                self.is_unsure = true;
                self.enter_file(true, (name, extension), at);
                let is_written = self.tex.written_file(&file).is_some();
                if let Some(number) = self.open(source, at).filter(|_| !is_written) {
                    let inclusion =
                        Inclusion { written: None, name: file, file: number, own_pages: false };
                    self.document.layout.inclusions.push(inclusion);
                }
            }
            (_, Some(text)) => {
                self.enter_file(false, (name, extension), at);
                self.tex.open(Lexer::standing_at(text, at), at);
            }
            _ => match self.followed_package(&file) {
                Some(source) => {
                    self.enter_file(true, (name, extension), at);
                    self.tex.open(Lexer::standing_at(source.text.as_str().into(), at), at);
                }
                None => self.unknown_package(&file, at),
            },
        }
    }

    /// The stand-in of the package that `source` is a renamed copy of, to judge by its environments.
    fn stand_in_for_copy(&self, source: &Source) -> Option<Rc<str>> {
        let mut endings = pattern!(r"\\(?:def|let) *\\end([a-zA-Z]+)").captures_iter(&source.text);
        let package = endings.find_map(|it| self.packages.providers.get(&Name::new(&it[1])))?;
        stand_ins::for_file(&format!("{package}.sty"))
    }

    /// Prepares for a package or a class whose file is opened next.
    fn enter_file(&mut self, is_authors: bool, (name, extension): (&str, &str), at: Position) {
        let outer = ["@currname", "@currext"].map(|it| self.body_of(it, at));
        self.tex.put_back(Token::command("cx@leavefile", at));
        self.tex.push_call("cx@endpackage", &[&outer[0], &outer[1]], at);
        self.define_macro("@currname", Self::name_tokens(name, at), true);
        self.define_macro("@currext", Self::name_tokens(extension, at), true);
        self.perform("\\cx@beginpackage", at);
        self.prepare_for_code(is_authors);
    }

    /// A stand-in is read with the usual category codes, and what it defines outlasts any group.
    fn prepare_for_code(&mut self, is_authors: bool) {
        let others =
            (' '..='~').filter(|it| !is_authors && self.tex.category(*it) != usual_category(*it));
        let categories: Vec<_> =
            others.chain(['@']).map(|it| (it, self.tex.category(it))).collect();
        categories.iter().for_each(|(it, _)| self.tex.set_category(*it, usual_category(*it)));
        self.tex.set_category('@', Category::Letter);
        let depth = Some(self.tex.group_depth()).filter(|_| !is_authors);
        let definer = if is_authors { Definer::Preamble } else { Definer::StandIn };
        self.packages.open.push(Opened {
            stamp: std::mem::replace(&mut self.tex.stamp, definer as u8),
            categories,
            global_depth: self.tex.define_globally_at(depth),
            groups: self.groups.len(),
            is_authors,
        });
    }

    /// What is opened next is the author's, though a stand-in asks for it.
    pub(super) fn as_authors_code(&mut self, at: Position) {
        self.tex.put_back(Token::command("cx@leavefile", at));
        self.prepare_for_code(true);
        self.tex.set_category('@', Category::Other);
    }

    fn leave_file(&mut self) {
        let Some(opened) = self.packages.open.pop() else { return };
        opened
            .categories
            .into_iter()
            .for_each(|(it, category)| self.tex.set_category(it, category));
        self.tex.stamp = opened.stamp;
        self.tex.define_globally_at(opened.global_depth);
    }

    /// After macros have run away, ends the stand-ins whose reading was cut short.
    pub(super) fn leave_stand_ins(&mut self) {
        while self.packages.open.last().is_some_and(|opened| !opened.is_authors) {
            self.leave_file();
        }
    }

    /// After macros have run away, goes on after the author's package in which they did, if any.
    pub(super) fn leave_package(&mut self) -> bool {
        let sources = &self.document.sources;
        let Some(opened) = self.packages.open.iter().rfind(|it| it.is_authors) else {
            return false;
        };
        let groups = opened.groups;
        if !self.tex.close_innermost(|file| sources[file].is_a(&["sty", "cls"])) {
            return false;
        }
        let after = self.tex.pending().map(std::mem::take).unwrap_or_default();
        self.tex.recover();
        self.close_groups(groups);
        self.leave_stand_ins();
        self.tex.pending().into_iter().for_each(|pending| pending.clone_from(&after));
        true
    }
}

/// `\cx@installed{file}{otherwise}` reads a file of the author's TeX distribution, as a stand-in.
fn installed(reader: &mut Reader, token: Token) {
    let (name, otherwise) = (reader.plain_argument(), reader.tex.argument());
    let path = reader.find(&name, "tex").or_else(|| reader.find_installed(&name));
    let Some(source) = path.and_then(|path| Source::read(&path).ok()) else {
        return reader.tex.push(&otherwise);
    };
    reader.is_unsure = true;
    reader.tex.put_back(Token::command("cx@leavefile", token.at));
    reader.prepare_for_code(false);
    reader.tex.open(Lexer::standing_at(source.text.as_str().into(), token.at), token.at);
}
