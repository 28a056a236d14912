//! biblatex's alphabetic labels, such as Knu84, which a template puts together from an entry's fields.

use castex_core::pattern;

use super::database::Entry;
use super::names::{self, Name, start};

/// In the form of `\DeclareLabelalphaTemplate`.
const STANDARD: &str = r"\labelelement{\field[final]{shorthand} \field{label}
    \field[strwidth=3,ifnames=1]{labelname} \field[strwidth=1]{labelname}}
    \labelelement{\field[strwidth=2,strside=right]{year}}";
/// Of a longer list of names, only the first counts.
const MOST_NAMES: usize = 3;

/// Each element of the template adds the first of its parts that the entry has. An empty template
/// is the standard one.
pub fn alphabetic(entry: &Entry, year: &str, template: &str) -> String {
    let template = if template.trim().is_empty() { STANDARD } else { template };
    let parts = pattern!(r"\\(field|literal)\s*(?:\[([^\]]*)\])?\s*\{([^{}]*)\}");
    let mut label = String::new();
    for element in template.split(r"\labelelement") {
        for part in parts.captures_iter(element) {
            let options = Options(part.get(2).map_or("", |it| it.as_str()));
            let text = match (&part[1], &part[3]) {
                ("literal", text) => text.into(),
                (_, "labelname") => of_names(entry.field("author editor"), &options),
                (_, role @ ("author" | "editor")) => of_names(entry.field(role), &options),
                (_, "year" | "labelyear") => options.cut(year),
                (_, "labeltitle") => options.cut(entry.field("shorttitle title").unwrap_or("")),
                (_, "citekey" | "entrykey") => options.cut(&entry.key),
                (_, field) => options.cut(entry.field(field).unwrap_or_default()),
            };
            match text.is_empty() {
                true => continue,
                false if options.get("final").is_some() => return text,
                false => label += &text,
            }
            break;
        }
    }
    label
}

/// Those of one `\field`.
struct Options<'a>(&'a str);

impl Options<'_> {
    fn get(&self, name: &str) -> Option<&str> {
        let mut pairs = self.0.split(',').map(|it| it.split_once('=').unwrap_or((it, "")));
        pairs.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    }

    fn number(&self, name: &str) -> Option<usize> {
        self.get(name)?.parse().ok()
    }

    fn cut(&self, text: &str) -> String {
        match (self.number("strwidth"), self.get("strside")) {
            (None, _) => text.into(),
            (Some(width), Some("right")) => {
                text.chars().skip(text.chars().count().saturating_sub(width)).collect()
            }
            (Some(width), _) => start(text, width),
        }
    }
}

/// Their family names, and a plus if some are left out.
fn of_names(list: Option<&str>, options: &Options) -> String {
    let people = names::parse(list);
    let is_long = people.len() > MOST_NAMES || people.iter().any(Name::is_others);
    let counted = if is_long { 1 } else { people.len() };
    if options.number("ifnames").is_some_and(|wanted| wanted != counted) {
        return String::new();
    }
    let shown = options.number("names").unwrap_or(counted);
    let families = people.iter().take(shown).map(|name| options.cut(&name.last));
    families.chain((shown < people.len()).then(|| "+".into())).collect()
}
