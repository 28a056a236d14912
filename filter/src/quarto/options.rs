//! Quarto's own options for cells: the defaults under `execute:`, and `code-fold`.

use std::path::{Path, PathBuf};

use castex_core::{Diagnostic, Diagnostics, Page, Settings, html, markdown, pattern};
use castex_latex::nodes::{attributes, html_block, tuple};
use serde_json::{Value, json};

use super::Request;
use super::chapters::Chapter;
use crate::pandoc::ast::{self, tag};
use crate::pandoc::place::Target;

/// The class of the division that holds a cell with its options of Quarto's, until it has been lifted.
const HOLDER: &str = "castex-quarto-cell";

/// `warning`, `message` and `cache` have nothing to act on.
fn quarto_option() -> &'static regex::Regex {
    pattern!(r"(?m)#\|[ \t]*(code-fold|code-summary|warning|message|cache)[ \t]*:[ \t]*([^\r\n]*)")
}

/// Code with an empty `#|` line for each option of Quarto's.
pub fn without_quartos(code: &str) -> String {
    quarto_option().replace_all(code, "#|").into_owned()
}

/// All options of one file, as Quarto has merged them from the project, the folder and the file.
pub struct Given {
    format: Value,
    /// The author's YAML, which tells an option from Quarto's default for the format.
    written: String,
}

fn read_json(path: &Path) -> Option<Value> {
    serde_json::from_slice(&std::fs::read(path).ok()?).ok()
}

/// Quarto writes the options of each file that it runs, and names only the last in this variable. Those
/// of a book's other chapters are beside it.
fn execute_info(file: &Path, is_in_book: bool) -> Option<Value> {
    let last = PathBuf::from(std::env::var_os("QUARTO_EXECUTE_INFO")?);
    let mut info = read_json(&last)?;
    if is_in_book {
        let files = std::fs::read_dir(last.parent()?).ok()?.flatten();
        let mut files: Vec<_> = files.filter(|entry| entry.path().extension().is_none()).collect();
        files.sort_by_cached_key(|entry| entry.metadata().and_then(|it| it.modified()).ok());
        info = files.iter().rev().filter_map(|entry| read_json(&entry.path())).find(|other| {
            other["document-path"].as_str().map(Path::new) == Some(file)
                && other["format"]["identifier"] == info["format"]["identifier"]
        })?;
    }
    Some(info["format"].take())
}

/// The file's front matter, and the YAML files in its folder and those above it in the project.
fn written_for(file: &Path, project: &Path) -> String {
    let folders = file.ancestors().skip(1).take_while(|folder| folder.starts_with(project));
    let files = folders.flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
    let is_yaml = |path: &PathBuf| path.extension().is_some_and(|it| it == "yml" || it == "yaml");
    let own = std::fs::read_to_string(file).unwrap_or_default();
    let front =
        pattern!(r"(?s)^\W*?---.*?\n---").find(&own).map(|found| found.as_str().to_string());
    files
        .filter(is_yaml)
        .flat_map(std::fs::read_to_string)
        .chain(front)
        .collect::<Vec<_>>()
        .join("\n")
}

impl Given {
    pub fn to(chapter: &Chapter, request: &Request, diagnostics: &mut Diagnostics) -> Self {
        let Some(file) = &chapter.file else {
            return Self { format: Value::Null, written: String::new() };
        };
        let format = execute_info(file, chapter.is_in_book).unwrap_or_else(|| {
            let message =
                format!("Quarto has not told castex the `execute` options of {}", file.display());
            if chapter.blocks.iter().any(|block| ast::find(block, &is_cell).is_some()) {
                diagnostics
                    .push(Diagnostic::warning(message).help("give each cell its own options"));
            }
            Value::Null
        });
        Self { format, written: written_for(file, &request.project) }
    }

    pub fn apply_execute(&self, settings: &mut Settings, target: Target) {
        let is_written = |name: &str| self.written.contains(&format!("{name}:"));
        for name in ["echo", "eval", "output", "include", "error", "fig-width", "fig-height"] {
            // Quarto hides the code on slides, but a live cell is its code. And castex sizes pictures itself.
            let is_formats =
                name.starts_with("fig-") || (name == "echo" && target == Target::Slides);
            // Words such as `fenced` and `asis` all mean that something is shown, as it is by default.
            if let value @ (Value::Bool(_) | Value::Number(_)) = &self.format["execute"][name]
                && (!is_formats || is_written(name))
            {
                settings.defaults.push((name.into(), value.to_string()));
            }
        }
    }

    /// A chapter's `castex:` map, which is not in the metadata of the whole book.
    pub fn apply_settings(&self, settings: &mut Settings, diagnostics: &mut Diagnostics) {
        let map = self.format["metadata"]["castex"].as_object().into_iter().flatten();
        let pairs: Vec<_> = map.map(|(name, value)| (name.clone(), text_of(value))).collect();
        settings.set_all(&pairs, diagnostics);
    }

    fn value(&self, name: &str) -> Option<String> {
        let mut tables = ["render", "metadata", "language"].into_iter();
        tables.find_map(|table| self.format[table].get(name)).map(text_of)
    }
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

fn is_cell(block: &Value) -> bool {
    let mut classes = block["c"][0][1].as_array().into_iter().flatten().filter_map(Value::as_str);
    tag(block) == "CodeBlock" && classes.any(|class| markdown::fence_options(class).is_some())
}

/// Moves Quarto's options from each cell to a division around it.
pub fn take_from_cells(blocks: &mut Value) {
    ast::replace(blocks, &mut |block| {
        let mut block = is_cell(block).then(|| block.clone())?;
        let code = block["c"][1].as_str()?.to_string();
        let pairs = block["c"][0][2].as_array_mut()?;
        let is_quartos =
            |pair: &mut Value| matches!(pair[0].as_str(), Some("code-fold" | "code-summary"));
        let mut own: Vec<_> = pairs.extract_if(.., is_quartos).collect();
        for found in quarto_option().captures_iter(&code) {
            let value =
                serde_norway::from_str(&found[2]).map_or(found[2].into(), |it| text_of(&it));
            own.push(json!([&found[1], value]));
        }
        block["c"][1] = without_quartos(&code).into();
        let mut attributes = attributes("", HOLDER, &[]);
        attributes[2] = own.into();
        Some(vec![tuple("Div", [attributes, json!([block])])])
    });
}

/// Removes those divisions, and puts a switch before each cell whose code is folded. The stylesheet hides
/// the code while the switch is closed.
pub fn fold(blocks: &mut Value, given: &Given, page: &Page, target: Target) {
    ast::replace(blocks, &mut |holder| {
        (tag(holder) == "Div" && holder["c"][0][1][0] == HOLDER).then_some(())?;
        let mut content = holder["c"][1].as_array()?.clone();
        let option = |name: &str| {
            let own = holder["c"][0][2].as_array()?.iter().rfind(|pair| pair[0] == name);
            own.map(|pair| text_of(&pair[1])).or_else(|| given.value(name))
        };
        let cell = ast::placeholder_id(&holder["c"][1][0]["c"][0]).map(|id| page.cell(id));
        let has_code = cell.is_some_and(|it| it.echo && it.include && it.exercise.is_none());
        let state = match option("code-fold").as_deref() {
            Some("true" | "hide") => Some(""),
            Some("show") => Some(" open"),
            _ => None,
        };
        if let Some(state) = state.filter(|_| has_code && target.is_live()) {
            let summary = html::escape(&option("code-summary").unwrap_or("Code".into()));
            let switch = format!(
                r#"<details class="code-fold castex-fold"{state}><summary>{summary}</summary></details>"#
            );
            content.insert(0, html_block(&switch));
        }
        Some(content)
    });
}
