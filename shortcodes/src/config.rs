//! A Zola site's configuration file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context;
use castex_core::{Diagnostics, Settings, Source, console, files};
use toml_edit::{Array, DocumentMut};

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

    pub fn has(&self, key: &str) -> bool {
        self.document.contains_key(key)
    }

    /// Reads `[extra.castex]`.
    pub fn apply(&self, settings: &mut Settings, diagnostics: &mut Diagnostics) {
        let table =
            self.document.get("extra").and_then(|extra| extra.get("castex")?.as_table_like());
        for (name, value) in table.into_iter().flat_map(|table| table.iter()) {
            let bare = || value.as_value().map(|value| value.clone().decorated("", "").to_string());
            if let Err(error) = settings
                .set(name, &value.as_str().map(String::from).or_else(bare).unwrap_or_default())
            {
                diagnostics.push(error.at(self.source.key("castex", name)));
            }
        }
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
