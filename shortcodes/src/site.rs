//! What holds for all pages of a built site: its settings and its Markdown.

use std::path::{Path, PathBuf};

use castex_core::math::{Formulas, web_macros};
use castex_core::{Diagnostic, Diagnostics, Pair, Settings};
use castex_engine::Engine;

use crate::config::Config;
use crate::prose::Sources;
use crate::scan::Scan;

/// The configuration files of other generators, each with the usual folder of its Markdown.
const GENERATORS: [(&str, &str); 5] = [
    ("hugo.toml", "content"),
    ("hugo.yaml", "content"),
    ("config.yaml", "content"),
    ("mkdocs.yml", "docs"),
    ("mkdocs.yaml", "docs"),
];

pub struct Site<'a> {
    pub built: &'a Path,
    pub settings: Settings,
    /// Whether castex typesets the formulas in prose.
    pub math: bool,
    pub macros: Vec<Pair>,
    pub formulas: Formulas,
    pub sources: Sources,
    /// From `built`.
    pub assets: PathBuf,
    pub engine: &'a Engine,
}

impl<'a> Site<'a> {
    pub fn open(
        built: &'a Path,
        flags: &[Pair],
        engine: &'a Engine,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Self> {
        let (root, config, mut folder) = project(built)?;
        let (mut settings, mut math) = (Settings::default(), false);
        let mut is_needless = false;
        let configured = config.iter().flat_map(Config::settings);
        let configured = configured.map(|(pair, origin)| (pair, origin, root));
        let flags = flags.iter().map(|pair| (pair.clone(), None, Path::new("")));
        for ((name, value), origin, from) in configured.chain(flags) {
            let result = match Settings::name(&name).as_str() {
                "math" => Settings::flag(&name, &value).map(|wanted| math = wanted),
                "sources" => named_folder(from, &value).map(|named| {
                    (is_needless, folder) = (named.is_none(), named);
                }),
                _ => settings.set(&name, &value),
            };
            diagnostics.ok(result.map_err(|error| error.at(origin)));
        }
        let macros = config.and_then(|config| diagnostics.ok(config.macros())).unwrap_or_default();
        let macros = [web_macros(), macros].concat();
        let formulas =
            Formulas::new(&macros).map_err(|reason| anyhow::anyhow!("in `macros`: {reason}"))?;
        let sources = match folder {
            Some(folder) => Sources::read(&folder, diagnostics),
            None if is_needless => Sources::needless(),
            None => Sources::default(),
        };
        let assets = settings.assets_dir.clone().unwrap_or_else(|| "castex".into());
        Ok(Self { built, settings, math, macros, formulas, sources, assets, engine })
    }

    pub fn settings_for(&self, scan: &Scan) -> Settings {
        Settings { lang: self.settings.lang.clone().or(scan.lang.clone()), ..self.settings.clone() }
    }
}

/// The folder that the site was built from, its configuration if castex reads that, and its Markdown.
fn project(built: &Path) -> anyhow::Result<(&Path, Option<Config>, Option<PathBuf>)> {
    for root in built.parent().into_iter().chain([Path::new("")]) {
        if let Some(config) = Config::read(root)? {
            return Ok((root, Some(config), Some(root.join("content"))));
        }
        if let Some((_, folder)) = GENERATORS.iter().find(|(file, _)| root.join(file).is_file()) {
            return Ok((root, None, Some(root.join(folder))));
        }
    }
    Ok((Path::new(""), None, None))
}

fn named_folder(from: &Path, value: &str) -> Result<Option<PathBuf>, Diagnostic> {
    match from.join(value) {
        _ if value == "none" => Ok(None),
        folder if folder.is_dir() => Ok(Some(folder)),
        folder => {
            Err(Diagnostic::error(format!("in `sources`: {} is not a folder", folder.display()))
                .help("name the folder of the site's Markdown, or write `none`"))
        }
    }
}
