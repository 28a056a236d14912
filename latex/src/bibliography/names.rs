//! The names of authors and editors, in BibTeX's notation.

use castex_core::pattern;

#[derive(Clone, PartialEq)]
pub struct Name {
    pub first: String,
    /// As "van der".
    pub particle: String,
    pub last: String,
}

impl Name {
    pub fn family(&self) -> String {
        format!("{} {}", self.particle, self.last).trim().into()
    }

    /// Whether this stands for further names that are not given.
    pub fn is_others(&self) -> bool {
        self.last == "others"
    }
}

/// Cuts at each `separator` outside braces.
pub fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let is_outside = |at: usize| text[..at].matches('{').count() == text[..at].matches('}').count();
    let cuts = text.match_indices(separator).map(|(at, _)| at).filter(|at| is_outside(*at));
    let mut start = 0;
    let part = |end: usize| &text[std::mem::replace(&mut start, end + separator.len())..end];
    cuts.chain([text.len()]).map(part).collect()
}

pub fn parse(list: Option<&str>) -> Vec<Name> {
    list.map(|it| split(it, " and ")).unwrap_or_default().into_iter().map(name).collect()
}

/// "First von Last" or "von Last, First". The words of the particle start in lower case.
fn name(text: &str) -> Name {
    let parts = split(text, ",");
    let words = split(parts[0].trim(), " ");
    let is_small = |word: &&str| word.starts_with(char::is_lowercase);
    let leading = &words[..words.len() - 1];
    let after_particle = leading.iter().rposition(is_small).map(|index| index + 1);
    if let [_, .., first] = parts[..] {
        let (particle, last) = words.split_at(after_particle.unwrap_or(0));
        let first = first.trim().into();
        return Name { first, particle: particle.join(" "), last: last.join(" ") };
    }
    let start = leading.iter().position(is_small).unwrap_or(leading.len());
    let end = after_particle.unwrap_or(start);
    let [first, particle, last] =
        [&words[..start], &words[start..end], &words[end..]].map(|it| it.join(" "));
    Name { first, particle, last }
}

/// Without commands and braces.
pub fn letters(latex: &str) -> String {
    pattern!(r"\\[a-zA-Z]+\s*|\\.|[{}]").replace_all(latex, "").into_owned()
}

/// The first `count` letters, with their accents.
pub fn start(latex: &str, count: usize) -> String {
    let letter = pattern!(r#"\\[`'^"~=.]\s*\{?\\?\w\}?|\\[a-zA-Z]\{\w\}|\\(?:ss|[oOlL])\b|\w"#);
    let whole = |it: &str| it.matches('{').count() == it.matches('}').count();
    let mend = |it: &str| if whole(it) { it.into() } else { it.replace(['{', '}'], "") };
    letter.find_iter(latex).take(count).map(|it| format!("{{{}}}", mend(it.as_str()))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_has_its_three_parts_in_either_order() {
        let list =
            "Bartel Leendert van der Waerden and de la Vallée Poussin, Charles and {A and B}";
        let parts =
            parse(Some(list)).into_iter().map(|it| [it.first, it.particle, it.last].join("|"));
        assert_eq!(
            parts.collect::<Vec<_>>(),
            ["Bartel Leendert|van der|Waerden", "Charles|de la|Vallée Poussin", "||{A and B}"]
        );
    }

    #[test]
    fn an_accent_stays_with_its_letter() {
        assert_eq!(start(r#"G{\"o}del"#, 2), r#"{G}{\"o}"#);
        assert_eq!(letters(r#"G{\"o}del"#), "Godel");
    }
}
