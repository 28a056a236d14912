//! The HTML that Rust writes: links and the tags that load the runtime. Cells are written by the
//! shared TypeScript.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;

use crate::{Settings, pattern};

/// For text, and for an attribute in double quotes.
pub fn escape(text: &str) -> String {
    html_escape::encode_double_quoted_attribute(text).into_owned()
}

/// JSON that cannot end the `<script>` it stands in.
pub fn script_json(value: &serde_json::Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

pub fn is_safe_url(url: &str) -> bool {
    // Browsers skip control characters in a scheme.
    let url: String = url.chars().filter(|&c| c > ' ').collect();
    let scheme = url.split_once(':').map(|(scheme, _)| scheme.to_lowercase());
    !matches!(scheme.as_deref(), Some("javascript" | "data" | "vbscript"))
}

/// Whether a URL depends on the folder of the page that holds it.
pub fn is_relative(url: &str) -> bool {
    !pattern!(r"^([A-Za-z][\w+.-]+:|/)").is_match(url)
}

pub fn stylesheet(base: &str) -> String {
    format!(r#"<link rel="stylesheet" href="{}" />"#, asset(base, "castex.css", ""))
}

/// What follows `?v=` in a file's address, and changes with its content. So a browser may keep the
/// file for good, and a new page never gets an old one. `engine` is that of the engine's files.
pub fn version<'a>(file: &str, engine: &'a str) -> Option<&'a str> {
    match file {
        "castex.css" => Some(&castex_assets::STYLES_VERSION),
        "castex.js" => Some(&castex_assets::SCRIPT_VERSION),
        // castex.js knows the versions of the rest of the runtime.
        _ => file.starts_with("giac").then_some(engine),
    }
}

fn asset(base: &str, file: &str, engine: &str) -> String {
    let query = version(file, engine).map(|version| format!("?v={version}")).unwrap_or_default();
    escape(&format!("{}/{file}{query}", base.trim_end_matches('/')))
}

pub fn link(text: &str, url: &str) -> String {
    format!(r#"<a href="{}" target="_blank" rel="noopener">{}</a>"#, escape(url), escape(text))
}

/// A relative file path as a URL.
pub fn path_url(path: &std::path::Path) -> String {
    const ENCODED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    utf8_percent_encode(&path.to_string_lossy().replace('\\', "/"), ENCODED).to_string()
}

pub fn settings_script(settings: &Settings) -> String {
    let mut page = json!({ "toolbar": settings.toolbar, "defaults": settings.defaults });
    for (name, value) in [("lang", &settings.lang), ("mathjaxUrl", &settings.mathjax_url)] {
        if let Some(value) = value {
            page[name] = value.as_str().into();
        }
    }
    format!(
        r#"<script type="application/json" class="castex-settings">{}</script>"#,
        script_json(&page)
    )
}

/// Runs when `castex.js` does not load, with `this` as its tag. `docs/publishing.md` has its hash.
const MISSING_ASSETS: &str = "var p=document.createElement('p');p.className='castex-missing';\
    p.setAttribute('role','alert');p.style.cssText='border:2px solid;padding:.5em';\
    p.textContent='The cells on this page cannot run, because '+this.src.split('?')[0]+' is missing. \
    Publish the castex folder with the page, or set assets-dir or assets-url to where it is.';\
    (document.querySelector('main')||document.body).prepend(p)";

/// The files that the runtime fetches when it needs them, each with the end of its tag's type.
pub const LATER_SCRIPTS: [(&str, &str); 3] =
    [("page", "castex-page.js"), ("engine", "giac.js"), ("help", "giac-help.js")];

/// The tags that load the runtime from the folder at the URL `base`.
///
/// Browsers do not fetch a script of an unknown type. So the tags of the larger files cost nothing
/// until the runtime reads them, and yet Pandoc embeds their files when it makes a self-contained page.
///
/// `engine` is the version of the engine's files, if the page has cells.
pub fn loader(settings: &Settings, base: &str, engine: Option<&str>) -> String {
    let url = |file: &str| asset(base, file, engine.unwrap_or_default());
    let mut tags = stylesheet(base) + &settings_script(settings);
    let mut on_error = String::new();
    if engine.is_some() {
        for (kind, file) in LATER_SCRIPTS {
            tags +=
                &format!(r#"<script type="text/x-castex-{kind}" src="{}"></script>"#, url(file));
        }
        on_error = format!(r#" onerror="{MISSING_ASSETS}""#);
    }
    tags + &format!(r#"<script defer="" src="{}"{on_error}></script>"#, url("castex.js"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_paths_stay_what_they_are() {
        assert_eq!(escape(r#"<a href="x">&amp;'é"#), "&lt;a href=&quot;x&quot;&gt;&amp;amp;'é");
        assert_eq!(path_url(r"a b\é#?%/x-1_~.js".as_ref()), "a%20b/%C3%A9%23%3F%25/x-1_~.js");
        assert_eq!(script_json(&json!("</script>")), r#""\u003c/script>""#);
    }

    #[test]
    fn an_address_is_told_by_its_scheme() {
        let urls = ["a/b", "/a", "https://a", "Java\tScript:a", " data:a"];
        assert_eq!(urls.map(is_safe_url), [true, true, true, false, false]);
        assert_eq!(["a/b", "../a", "/a", "https://a"].map(is_relative), [true, true, false, false]);
    }
}
