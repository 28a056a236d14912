//! A Zola site's configuration file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context;
use castex_core::{Diagnostic, Origin, Pair, Source, console, files};
use toml_edit::{Array, DocumentMut, TableLike};

pub struct Config {
    path: PathBuf,
    source: Arc<Source>,
    document: DocumentMut,
}

impl Config {
    /// `None` if the folder is not a Zola site.
    pub fn read(site: &Path) -> anyhow::Result<Option<Self>> {
        let names = ["zola.toml", "config.toml"];
        let Some(path) = names.iter().map(|name| site.join(name)).find(|path| path.is_file())
        else {
            return Ok(None);
        };
        let source = Source::read(&path)?;
        let document =
            source.text.parse().with_context(|| format!("cannot read {}", path.display()))?;
        Ok(Some(Self { path, source, document }))
    }

    fn own_table(&self) -> Option<&dyn TableLike> {
        self.document.get("extra")?.get("castex")?.as_table_like()
    }

    /// What `[extra.castex]` has besides `macros`, with the place of each.
    pub fn settings(&self) -> impl Iterator<Item = (Pair, Option<Origin>)> {
        let all = self.own_table().into_iter().flat_map(|table| table.iter());
        all.filter(|&(name, _)| name != "macros").map(|(name, value)| {
            let bare = || value.as_value().map(|value| value.clone().decorated("", "").to_string());
            let value = value.as_str().map(String::from).or_else(bare).unwrap_or_default();
            ((name.into(), value), self.source.key("castex", name))
        })
    }

    pub fn macros(&self) -> Result<Vec<Pair>, Diagnostic> {
        let Some(macros) = self.own_table().and_then(|table| table.get("macros")) else {
            return Ok(Vec::new());
        };
        let pair = |(name, body): (&str, &toml_edit::Item)| {
            Some((name.trim_start_matches('\\').into(), body.as_str()?.into()))
        };
        macros.as_table_like().and_then(|table| table.iter().map(pair).collect()).ok_or_else(|| {
            Diagnostic::error("`macros` is not a table of texts")
                .at(self.source.key("castex", "macros"))
                .help(r"write macros = { R = '\mathbb{R}', norm = '\|#1\|' }")
        })
    }

    /// With highlighting on, Zola marks a block as `giac` only if it has a grammar of that name.
    pub fn add_grammar(mut self, grammar: &str) -> anyhow::Result<()> {
        let markdown =
            self.document.get_mut("markdown").and_then(|markdown| markdown.as_table_like_mut());
        let Some(highlighting) =
            markdown.and_then(|markdown| markdown.get_mut("highlighting")?.as_table_like_mut())
        else {
            return Ok(());
        };
        let grammars =
            highlighting.entry("extra_grammars").or_insert(toml_edit::value(Array::new()));
        let grammars = grammars.as_array_mut().with_context(|| {
            format!("`extra_grammars` in {} is not a list", self.path.display())
        })?;
        if grammars.iter().any(|known| known.as_str() == Some(grammar)) {
            return Ok(());
        }
        grammars.push(grammar);
        console::say(format!("added the grammar to {}", self.path.display()));
        files::write(&self.path, self.document.to_string().as_bytes())
    }
}
