//! The text of a page, for the search in `assets/src/site/`.

use scraper::{ElementRef, Html, Node};
use serde_json::{Value, json};

use super::selector;

/// Not the author's text, or not to be seen until the reader asks. A search must give no answer away.
const UNSEARCHED: &str = "[hidden], .castex-exercise, .castex-closed, .castex-output, .castex-slider, \
    details > :not(summary), .footnote-ref, .footnote-back, .index-entries, .list-of, .aside-bracket, \
    annotation, mphantom, svg, button, script, style, template, nav";
/// Their text runs on with the words around them.
const INLINE: [&str; 13] =
    ["a", "b", "code", "del", "em", "i", "mark", "span", "strong", "sub", "sup", "u", "math"];

/// One for each element of the page's `<main>`, as `model/site.ts` describes them.
pub fn passages(main: &Html) -> Vec<Value> {
    let blocks = main.root_element().child_elements().enumerate();
    let passage = |(place, block): (usize, ElementRef)| {
        let text = Some(text_of(block)).filter(|text| !text.is_empty())?;
        Some(match () {
            () if selector!("h1, h2, h3, h4, h5, h6").matches(&block) => {
                json!([place, text, "heading", block.attr("id").unwrap_or_default()])
            }
            () if selector!(".theorem").matches(&block)
                || block.select(selector!(".theorem")).next().is_some() =>
            {
                json!([place, text, "theorem"])
            }
            () => json!([place, text]),
        })
    };
    blocks.filter_map(passage).collect()
}

/// What a reader sees of an element, with single blanks.
pub fn text_of(element: ElementRef) -> String {
    let mut text = String::new();
    write(element, false, &mut text);
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn write(element: ElementRef, in_formula: bool, text: &mut String) {
    if selector!(UNSEARCHED).matches(&element) {
        return;
    }
    let name = element.value().name();
    let stands_apart = match in_formula {
        true => name == "mtd",
        false => {
            !INLINE.contains(&name)
                || selector!("[display=block], .header-section-number").matches(&element)
        }
    };
    // So that x² does not read as x2, nor ½ as 12.
    let between = match name {
        "mfrac" => "/",
        "msup" => "^",
        "msub" | "msubsup" => "_",
        _ => "",
    };
    text.extend(stands_apart.then_some(' ').or((name == "msqrt").then_some('√')));
    for (place, child) in element.children().enumerate() {
        let is_prime =
            ElementRef::wrap(child).is_some_and(|it| it.text().all(|it| "′″‴".contains(it)));
        if place > 0 && !is_prime {
            *text += if name == "msubsup" && place == 2 { "^" } else { between };
        }
        match (child.value(), ElementRef::wrap(child)) {
            (Node::Text(words), _) => text
                .extend(words.chars().filter(|c| !matches!(c, '\u{2060}'..='\u{2064}' | '\u{ad}'))),
            (_, Some(child)) => {
                let is_long = !between.is_empty()
                    && child.value().name() == "mrow"
                    && child.child_elements().count() > 1;
                text.extend(is_long.then_some('('));
                write(child, in_formula || name == "math", text);
                text.extend(is_long.then_some(')'));
            }
            _ => {}
        }
    }
    text.extend(stands_apart.then_some(' '));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_stay_readable_and_hidden_text_stays_hidden() {
        let html = "<p>Let<em>ter</em> <math><mfrac><mrow><mi>a</mi><mo>+</mo><mn>1</mn></mrow>\
            <msup><mi>x</mi><mn>2</mn></msup></mfrac></math><span hidden>secret</span></p><p>next</p>\
            <details><summary>Answer</summary><p>secret</p></details>";
        assert_eq!(
            text_of(Html::parse_fragment(html).root_element()),
            "Letter (a+1)/x^2 next Answer"
        );
    }
}
