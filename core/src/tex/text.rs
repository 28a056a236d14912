//! What an argument stands for: code, a label, a URL or a style.

use regex::Captures;

use crate::math::{accented, text_symbol};
use crate::pattern;

pub fn code(argument: &str) -> String {
    let code =
        without_blank_ends(argument).replace("&lt;", "<").replace("&gt;", ">").replace("\\%", "%");
    // hevea reads `\$` as `$`, and so on. Outside a string, Giac has no other meaning for them.
    let escapes = pattern!(r#"("(?:[^"\\\n]|\\.)*")|\\([$#&_{}])"#);
    escapes.replace_all(&code, "$1$2").into_owned()
}

/// Drops the rest of the line after an opening brace, and the indentation before a closing one.
pub fn without_blank_ends(text: &str) -> &str {
    let is_blank = |line: &str| line.trim().is_empty();
    let text =
        text.split_once('\n').filter(|(first, _)| is_blank(first)).map_or(text, |(_, rest)| rest);
    let text =
        text.rsplit_once('\n').filter(|(_, last)| is_blank(last)).map_or(text, |(rest, _)| rest);
    text.trim_end_matches('\r')
}

/// A short LaTeX text, such as a button's label, without its markup.
pub fn plain_text(latex: &str) -> String {
    let accents =
        pattern!(r#"\\(?:([`'^"~=.])|([cuvHr])\b)\s*(?:\{\s*\\?([A-Za-z]?)\s*\}|\\?([A-Za-z]))"#);
    let text = accents.replace_all(latex, |found: &Captures| {
        let part = |a, b| found.get(a).or(found.get(b)).map_or("", |part| part.as_str());
        accented(part(1, 2), part(3, 4)).unwrap_or_default()
    });
    let fonts = pattern!("^(text|math|emph|mbox|(bf|it|tt|em|rm|sf|sc)(series|shape|family)?$)");
    let plain =
        pattern!(r"\\(?:([A-Za-z]+)\s*|(.))|[{}$~]").replace_all(&text, |found: &Captures| {
            match found.get(1).or(found.get(2)).map(|name| name.as_str()) {
                Some(name) => {
                    text_symbol(name).unwrap_or(if fonts.is_match(name) { "" } else { name })
                }
                None if &found[0] == "~" => "\u{a0}",
                None => "",
            }
            .to_string()
        });
    plain.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn url(argument: &str) -> String {
    let url = pattern!(r"\\home\{([^}]*)\}").replace_all(argument.trim(), "~$1");
    let url = pattern!(r"\\([%#&_$~^])(?:\{\})?").replace_all(&url, "$1");
    url.replace("&lt;", "<").replace("&gt;", ">").replace(['\n', '\r'], "")
}

/// The declarations in `style="…"`.
pub fn style(optional: &str) -> Option<String> {
    let found = pattern!(r#"style\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))"#).captures(optional)?;
    Some(found.iter().skip(1).flatten().next()?.as_str().replace("\\%", "%"))
}
