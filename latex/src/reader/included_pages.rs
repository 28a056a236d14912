//! Which pages of another PDF a document includes.

use std::path::Path;
use std::process::Command as Program;

use castex_core::pattern;

use super::{Command, Commands, Reader};
use crate::programs::{self, Limit};
use crate::token::{Token, braced, characters};

const MOST_PAGES: usize = 200;

pub const COMMANDS: Commands = &[("cx@eachpage", Command::Typeset(each_page))];

/// `\cx@eachpage\command{file}{1,3-}` gives `\command{file}{page}` for each page.
fn each_page(reader: &mut Reader, token: Token) {
    let command = reader.tex.argument();
    let [name, list] = [(); 2].map(|()| reader.plain_argument());
    let file = if name.ends_with(".pdf") { name } else { format!("{name}.pdf") };
    let own = reader.find_figure(&file).map(|path| reader.document.folder.join(path));
    let count = own.or_else(|| reader.find_installed(&file)).and_then(|path| page_count(&path));
    let pages = count.map(|count| pages(&list, count)).unwrap_or_default();
    if count.is_none() {
        let help = "put it beside the main file, and install poppler-utils";
        reader.warn_once(format!("cannot read the pages of {file}"), help, token.at);
    } else if pages.len() > MOST_PAGES {
        let message = format!("only {MOST_PAGES} pages of {file} are shown");
        reader.warn_once(message, "link to it with \\href instead", token.at);
    }
    for page in pages.iter().take(MOST_PAGES).rev() {
        let arguments =
            [&file, &page.to_string()].map(|it| braced(&characters(it, token.at), token.at));
        reader.tex.push(&[command.clone(), arguments.concat()].concat());
    }
}

fn page_count(file: &Path) -> Option<usize> {
    let mut pdfinfo = Program::new("pdfinfo");
    let info =
        programs::run_to_end(pdfinfo.arg(std::path::absolute(file).ok()?), Limit::USUAL).ok()?;
    pattern!(r"(?m)^Pages: +(\d+)").captures_iter(&info.output).last()?[1].parse().ok()
}

/// A range may lack either end, or run backwards. An empty item is a blank page, which is left out.
fn pages(list: &str, count: usize) -> Vec<usize> {
    let number = |text: &str, otherwise| match text.trim() {
        "last" => count,
        text => text.parse().map_or(otherwise, |page: usize| page.clamp(1, count.max(1))),
    };
    let range = |item: &str| -> Vec<usize> {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        match (number(first, 1), number(last, count)) {
            (first, last) if first <= last => (first..=last).collect(),
            (first, last) => (last..=first).rev().collect(),
        }
    };
    list.split(',').filter(|item| !item.trim().is_empty()).flat_map(range).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn ranges_are_read_as_pdfpages_reads_them() {
        assert_eq!(super::pages("-", 3), [1, 2, 3]);
        assert_eq!(super::pages("2, ,4-,-1,last-3", 5), [2, 4, 5, 1, 5, 4, 3]);
    }
}
