//! The course of a reading: the kernel, the preamble, the body and the end.

use std::path::Path;

use castex_core::pattern;
use castex_tex::Lexer;

use super::{Command, Commands, Definer, Reader, Stage};
use crate::document::{Block, plain};
use crate::token::{Position, Token, characters};
use crate::{calendar, stand_ins};

/// The files in `tex/kernel`, in the order in which they are read.
const KERNEL: [&str; 14] = [
    "programming",
    "registers",
    "counters",
    "hooks",
    "files",
    "fonts",
    "spaces",
    "boxes",
    "lists",
    "sections",
    "floats",
    "references",
    "formulas",
    "catalogue",
];

pub const COMMANDS: Commands = &[
    (
        "cx@innerdocument",
        Command::Assign(|reader, _| {
            while let Some(next) = reader.tex.next_token() {
                if next.name() == Some("begin") && reader.plain_argument() == "document" {
                    break;
                }
            }
            reader.files.inner_documents += 1;
        }),
    ),
    (
        "cx@notes",
        Command::Assign(|reader, token| {
            let notes = format!("\\makeatletter {}\\makeatother ", reader.answers.notes);
            reader.tex.open(Lexer::standing_at(notes.as_str().into(), token.at), token.at);
        }),
    ),
    ("cx@body", Command::Assign(|reader, _| reader.begin_body())),
    ("cx@finish", Command::Assign(|reader, _| reader.finish())),
];

impl Reader<'_> {
    pub(super) fn read_kernel(&mut self) {
        let at = Position::default();
        let job = Path::new(&self.document.sources[0].name).file_stem().unwrap_or_default();
        self.set_macro("jobname", characters(&job.to_string_lossy(), at));
        let web = if self.is_for_web { "iftrue" } else { "iffalse" };
        self.perform(&format!("\\let\\ifhevea\\{web}\\catcode64=11 "), at);
        for part in KERNEL {
            let text = stand_ins::text(&format!("kernel/{part}.tex")).unwrap_or_default();
            self.within(&[], |reader| {
                reader.tex.open(Lexer::standing_at(text, at), at);
                reader.run();
            });
        }
        let (year, month, day) = calendar::today();
        self.perform(&format!("\\year={year} \\month={month} \\day={day} \\catcode64=12 "), at);
        super::cells::castex_commands().for_each(|it| self.tex.watch(castex_tex::Name::new(it)));
        self.adopt_values();
        self.tex.stamp = Definer::Preamble as u8;
    }

    pub(super) fn read_main_file(&mut self) {
        let text = &self.document.sources[0].text;
        let is_whole = pattern!(r"(?m)^[^%\n]*\\(document(class|style)|begin *\{document)");
        let starts_with_input = pattern!(r"\\end *\{document").is_match(text);
        let is_fragment = !is_whole.is_match(text) && !starts_with_input;
        self.document.layout.is_fragment = is_fragment;
        self.files.encoding = self.document.sources[0].declared();
        self.files.bytes_read = text.len();
        self.tex.open(Lexer::new(text.as_str().into(), 0), Position::default());
        if is_fragment {
            self.tex.put_back(Token::command("document", Position::default()));
        }
        self.run();
        while self.recover() {
            self.run();
        }
        self.report_faults();
        if self.stage != Stage::Ended && !is_fragment {
            let end = self.document.sources[0].text.trim_end().len();
            let at = Position { file: 0, start: end, end };
            let missing =
                if self.stage == Stage::Body { "\\end{document}" } else { "\\begin{document}" };
            self.report_open_groups(0);
            self.structure_error(format!("the file ends without {missing}"), "add it", at);
        }
        self.finish();
        std::mem::take(&mut self.wrappers).mistakes().for_each(|it| self.diagnostics.push(it));
    }

    pub(super) fn begin_document(&mut self, token: Token) {
        if self.stage == Stage::Preamble {
            self.document.layout.begin_document = Some(token.at);
            self.tex.put_back(Token::command("document", token.at));
        }
    }

    fn begin_body(&mut self) {
        self.restore_kept();
        self.remember_preamble();
        (self.stage, self.tex.stamp) = (Stage::Body, Definer::Body as u8);
    }

    pub(super) fn end_document(&mut self, at: Position) {
        if self.files.inner_documents > 0 {
            self.files.inner_documents -= 1;
            return self.end_file(at);
        }
        self.tex.put_back(Token::command("enddocument", at));
    }

    /// An author's own environment may hand its body to a drawing program, and print nothing here.
    fn report_foreign_pictures(&mut self) {
        let is_program = pattern!(r"\.(asy|mp|gnuplot|gp|dot)$");
        let Some(name) = self.tex.written_files().filter(|it| is_program.is_match(it)).min() else {
            return;
        };
        let message = format!("the pictures in files such as {name} are not on the page");
        let help = "the document writes them for another program: draw them first, and include the results";
        self.warn_once(message, help, Position::default());
    }

    fn finish(&mut self) {
        if self.stage == Stage::Ended {
            return;
        }
        self.report_open_groups(0);
        self.close_groups(0);
        self.close_frames(0);
        self.read_postponed();
        self.report_foreign_pictures();
        let title = self.document.fields.iter().find(|(name, _)| name == "title");
        self.document.name = match title {
            Some((_, title)) => plain(title),
            None => self.value_of("@title").replace('$', ""),
        };
        self.add_anchors();
        self.document.blocks = self.output.current.take_blocks();
        if self.document.name.is_empty() {
            self.document.name = handmade_title(&self.document.blocks).unwrap_or_default();
        }
        self.name_targets();
        self.stage = Stage::Ended;
    }
}

/// The centred words with which a document without `\title` opens.
fn handmade_title(blocks: &[Block]) -> Option<String> {
    let Block::Division(class, inner) = blocks.first()? else { return None };
    let Block::Paragraph(words) = inner.first().filter(|_| class == "center")? else { return None };
    Some(plain(words)).filter(|title| title.len() < 120)
}
