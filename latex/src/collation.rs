//! The order of an index and of a bibliography.

use castex_core::pattern;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Without case and accents, so that "équation" stands among the words in e.
pub fn sort_key(text: &str) -> String {
    let bare: String = text.trim().nfd().filter(|c| !is_combining_mark(*c)).collect();
    bare.to_lowercase().replace('œ', "oe").replace('æ', "ae").replace('ß', "ss")
}

/// As [`sort_key`], with numbers in the order of their values, so that 2.10 comes after 2.9.
pub fn natural_key(text: &str) -> String {
    let padded = |number: &regex::Captures| format!("{:0>12}", &number[0]);
    pattern!("[0-9]+").replace_all(&sort_key(text), padded).into_owned()
}

/// Whether `later` is the number just after `earlier`, as 2.10 is after 2.9, and 1b after 1a.
pub fn follows(earlier: &str, later: &str) -> bool {
    let Some(parts) = pattern!(r"^(.*?)([0-9]+|[a-zA-Z])$").captures(earlier) else { return false };
    let next = match parts[2].parse::<u32>() {
        Ok(number) => (u64::from(number) + 1).to_string(),
        Err(_) => char::from(parts[2].as_bytes()[0] + 1).to_string(),
    };
    later.strip_prefix(&parts[1]) == Some(&next)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accents_and_case_do_not_count_and_numbers_go_by_value() {
        let mut words = ["f", "Équation", "2.10", "œuf", "2.9", "ode"];
        words.sort_by_key(|word| natural_key(word));
        assert_eq!(words, ["2.9", "2.10", "Équation", "f", "ode", "œuf"]);
    }

    #[test]
    fn a_number_follows_only_the_one_before_it() {
        let pairs = [("2.9", "2.10"), ("1a", "1b"), ("2.9", "3.10"), ("1", "3")];
        assert_eq!(
            pairs.map(|(earlier, later)| follows(earlier, later)),
            [true, true, false, false]
        );
    }
}
