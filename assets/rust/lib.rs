//! The files of the browser runtime, built into the program. For castex's own crates: not a stable API.
#![doc(hidden)]

use std::borrow::Cow;
use std::sync::LazyLock;

use sha2::{Digest, Sha256};

/// New Computer Modern Math, for the text in printed pictures.
pub const MATH_FONT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/math.otf"));

const FONT_NAME: &str = "castex-math.woff2";
const WEB_FONT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/math.woff2"));

/// The code that the build shares with the page, for QuickJS.
pub fn build_script() -> Cow<'static, [u8]> {
    bundle("build.js", include_bytes!("../dist/build.js"))
}

/// What pages load, by file name.
pub fn runtime() -> Vec<(&'static str, Cow<'static, [u8]>)> {
    vec![
        ("castex.js", start()),
        ("castex-page.js", bundle("castex-page.js", include_bytes!("../dist/castex-page.js"))),
        ("castex.css", styles().into()),
        (FONT_NAME, WEB_FONT.into()),
        ("castex-NOTICE.txt", include_bytes!("NOTICE.txt").into()),
    ]
}

/// The search, the drawer and the excerpts of a site.
pub fn site_script() -> Cow<'static, [u8]> {
    bundle("castex-site.js", include_bytes!("../dist/castex-site.js"))
}

/// That of a SCORM package's launcher.
pub fn scorm_script() -> Cow<'static, [u8]> {
    bundle("castex-scorm.js", include_bytes!("../dist/castex-scorm.js"))
}

/// The styles and the script of slides, which stand in their page.
pub fn slide_player() -> [Cow<'static, [u8]>; 2] {
    [
        bundle("castex-slides.css", include_bytes!("../dist/castex-slides.css")),
        bundle("castex-slides.js", include_bytes!("../dist/castex-slides.js")),
    ]
}

pub static SITE_VERSION: LazyLock<String> = LazyLock::new(|| version([site_script()]));
/// The version of `castex.js`, which holds those of the scripts that it loads.
pub static SCRIPT_VERSION: LazyLock<String> = LazyLock::new(|| version([start()]));
static FONT_VERSION: LazyLock<String> = LazyLock::new(|| version([WEB_FONT]));
pub static STYLES_VERSION: LazyLock<String> = LazyLock::new(|| version([styles()]));

/// What follows `?v=` in the address of files with these contents.
pub fn version(contents: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let hash = contents.into_iter().fold(Sha256::new(), Sha256::chain_update).finalize();
    format!("{hash:x}")[..12].into()
}

fn start() -> Cow<'static, [u8]> {
    bundle("castex.js", include_bytes!("../dist/castex.js"))
}

fn styles() -> Vec<u8> {
    let styles = bundle("castex.css", include_bytes!("../dist/castex.css"));
    let font = format!("{FONT_NAME}?v={}", *FONT_VERSION);
    String::from_utf8_lossy(&styles).replace(FONT_NAME, &font).into()
}

/// A debug build reads the bundles from `CASTEX_DEV_ASSETS`, so work on them needs no Rust build.
fn bundle(name: &str, built_in: &'static [u8]) -> Cow<'static, [u8]> {
    let folder = std::env::var_os("CASTEX_DEV_ASSETS").filter(|_| cfg!(debug_assertions));
    let fresh =
        folder.and_then(|folder| std::fs::read(std::path::Path::new(&folder).join(name)).ok());
    fresh.map_or(built_in.into(), Cow::Owned)
}
