//! A picture for formats that run no script.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock};

use anyhow::{Context, anyhow};
use resvg::{tiny_skia, usvg};
use serde::Deserialize;

const DOTS_PER_INCH: f64 = 200.0;

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Figure {
    pub svg: String,
    pub alt: String,
    /// What could not be drawn.
    pub(crate) notes: Vec<String>,
    /// In inches.
    pub width: f64,
    pub height: f64,
}

impl Figure {
    /// Named by its content, so that documents can share a folder.
    pub fn file_name(&self, extension: &str) -> String {
        let mut hash = DefaultHasher::new();
        self.svg.hash(&mut hash);
        format!("figure-{:016x}.{extension}", hash.finish())
    }

    /// Text is set in the built-in font, so a picture is the same on every machine.
    fn tree(&self) -> anyhow::Result<usvg::Tree> {
        static FONTS: LazyLock<Arc<usvg::fontdb::Database>> = LazyLock::new(|| {
            let mut fonts = usvg::fontdb::Database::new();
            fonts
                .load_font_source(usvg::fontdb::Source::Binary(Arc::new(castex_assets::MATH_FONT)));
            Arc::new(fonts)
        });
        let mut options = usvg::Options { fontdb: FONTS.clone(), ..Default::default() };
        options.font_resolver.select_font =
            Box::new(|_, fonts| fonts.faces().next().map(|face| face.id));
        usvg::Tree::from_str(&self.svg, &options).context("cannot read back a picture")
    }

    pub fn pdf(&self) -> anyhow::Result<Vec<u8>> {
        let tree = self.tree()?;
        let page = svg2pdf::PageOptions { dpi: tree.size().width() / self.width as f32 };
        svg2pdf::to_pdf(&tree, Default::default(), page)
            .map_err(|error| anyhow!("cannot write a picture as PDF: {error}"))
    }

    pub fn png(&self) -> anyhow::Result<Vec<u8>> {
        let tree = self.tree()?;
        let dots = |inches: f64| (inches * DOTS_PER_INCH).round() as u32;
        let mut pixels = tiny_skia::Pixmap::new(dots(self.width), dots(self.height))
            .context("an empty picture")?;
        pixels.fill(tiny_skia::Color::WHITE);
        let scale = pixels.width() as f32 / tree.size().width();
        resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
        Ok(pixels.encode_png()?)
    }

    /// With text as outlines, for readers that lack the font.
    pub fn portable_svg(&self) -> anyhow::Result<String> {
        Ok(self.tree()?.to_string(&Default::default()))
    }
}
