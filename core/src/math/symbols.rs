//! Symbols that `math-core` has no name for: those of symbol packages, of text, and of TeX's fonts.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::operators;
use super::text::{self, Font};
use super::tree::{self, Cursor, Node};
use super::writer::{Handled, Writer, Written};

/// The combining mark that negates a relation.
const STROKE: char = '\u{338}';
/// The symbols and operators that `math-core` has names for, and Pandoc has not.
const NOT_IN_PANDOC: &str = "Alpha Beta Chi Epsilon Eta Iota Kappa Mu Nu Omicron Rho Tau Zeta omicron \
    varDelta varGamma varLambda varOmega varPhi varPi varPsi varSigma varTheta varUpsilon varXi And \
    N R Z P S circledS copyright degree dblcolon vcentcolon Eqcolon Eqqcolon Colonapprox Colonsim \
    colonapprox colonsim diagdown diagup doublecap doublecup gggtr llless gvertneqq lvertneqq ngeqq \
    nleqq nsubseteqq nsupseteqq varsubsetneqq varsupsetneq varsupsetneqq idotsint ldotp argmax argmin \
    injlim projlim ch sh th tg cotg ctg cth arctg arcctg cosec erf erfc";

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho sigma tau upsilon phi chi psi omega varepsilon vartheta varkappa varpi varrho \
    varsigma varphi";

/// How unicode-math's names of letters begin, as in `\BbbR`, with the commands that do the same.
const LETTER_PREFIXES: [(&str, &str); 10] = [
    ("Bbb", r"\mathbb{#1}"),
    ("mbfit", r"\boldsymbol{#1}"),
    ("mbfscr", r"\boldsymbol{\mathscr{#1}}"),
    ("mbf", r"\mathbf{#1}"),
    ("mfrak", r"\mathfrak{#1}"),
    ("mit", r"\mathit{#1}"),
    ("mscr", r"\mathscr{#1}"),
    ("msans", r"\mathsf{#1}"),
    ("mtt", r"\mathtt{#1}"),
    ("mup", r"\mathrm{#1}"),
];

/// The 128 places of TeX's families 0, 1 and 2. A blank marks one that Unicode has no sign for.
const FAMILIES: [&str; 3] = [
    "ΓΔΘΛΞΠΣΥΦΨΩﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ !”#$%&’()*+,-./0123456789:;¡=¿?\
     @ABCDEFGHIJKLMNOPQRSTUVWXYZ[“]ˆ˙‘abcdefghijklmnopqrstuvwxyz–—˝˜¨",
    "𝛤𝛥𝛩𝛬𝛯𝛱𝛴𝛶𝛷𝛹𝛺αβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ↼↽⇀⇁  ▹◃0123456789.,</>⋆\
     ∂ABCDEFGHIJKLMNOPQRSTUVWXYZ♭♮♯⌣⌢ℓabcdefghijklmnopqrstuvwxyzıȷ℘  ",
    "−⋅×∗÷⋄±∓⊕⊖⊗⊘⊙◯∘∙≍≡⊆⊇≤≥⪯⪰∼≈⊂⊃≪≫≺≻←→↑↓↔↗↘≃⇐⇒⇑⇓⇔↖↙∝′∞∈∋△▽  ∀∃¬∅ℜℑ⊤⊥\
     ℵ𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵∪∩⊎∧∨⊢⊣⌊⌋⌈⌉{}⟨⟩|‖↕⇕∖≀√⨿∇∫⊔⊓⊑⊒§†‡¶♣♢♡♠",
];
/// The classes in the order of a `\mathchar`'s first digit.
const CLASSES: [&str; 8] =
    ["mathord", "mathop", "mathbin", "mathrel", "mathopen", "mathclose", "mathpunct", "mathord"];

/// The class and the sign of each name in `signs.txt`.
static SIGNS: LazyLock<HashMap<&str, (&str, &str)>> = LazyLock::new(|| {
    let mut signs = HashMap::new();
    let mut class = "";
    let lines = include_str!("signs.txt").lines().filter(|line| !line.starts_with('%'));
    for word in lines.flat_map(str::split_ascii_whitespace) {
        match word.split_once('=') {
            Some((name, sign)) => _ = signs.insert(name, (class, sign)),
            None => class = word.trim_matches(['[', ']']),
        }
    }
    signs
});

pub fn character(c: char) -> String {
    match c {
        '°' => "{}^\\circ ".into(),
        '"' => "''".into(),
        '–' => "-".into(),
        '\u{a0}' => "~".into(),
        '\u{2009}' | '\u{202f}' => "\\,".into(),
        '\u{200b}' | '\u{feff}' => String::new(),
        _ => c.into(),
    }
}

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    if let Some(letter) = text::accent(name, rest) {
        // An accent on nothing, such as `\^{}`, is a sign that has another meaning in a formula.
        if letter.is_ascii() {
            return text::in_font(writer, &letter, &Font::default()).map(Some);
        }
        return Ok(Some(letter));
    }
    match name {
        "dots" if is_before_sign(*rest) => return Ok(Some("\\cdots ".into())),
        "mathchar" => return math_char(writer, rest).map(Some),
        "mathaccent" => return math_accent(writer, rest).map(Some),
        "char" | "symbol" => {
            let letter = text::numbered_character(name, rest);
            let letter = letter.ok_or_else(|| format!("\\{name} needs a character's number"))?;
            return text::in_font(writer, &letter.to_string(), &Font::default()).map(Some);
        }
        _ => {}
    }
    if let Some(&(class, sign)) = SIGNS.get(name) {
        return of_class(writer, class, sign, rest).map(Some);
    }
    if let Some((template, letter)) = styled_letter(name) {
        return writer.template(template, &[&[letter]]).map(Some);
    }
    if !writer.makes_mathml() && NOT_IN_PANDOC.split_ascii_whitespace().any(|it| it == name) {
        let mathml = writer.convert(&format!("\\{name}"))?;
        let sign = crate::pattern!("<[^>]*>").replace_all(&mathml, "").replace("&amp;", "\\&");
        let is_word = sign.starts_with(|c: char| c.is_ascii_alphabetic());
        return Ok(Some(if is_word { format!("\\operatorname{{{sign}}}") } else { sign }));
    }
    let is_text = || name.starts_with("text") || !writer.is_known(&format!("\\{name} "));
    match text::text_symbol(name).filter(|_| is_text()) {
        Some(symbol) => text::in_font(writer, symbol, &Font::default()).map(Some),
        None => Ok(None),
    }
}

/// amsmath centres `\dots` before a relation or a binary sign.
fn is_before_sign(mut rest: Cursor) -> bool {
    const NAMES: &str = "times cdot circ cup cap oplus otimes wedge vee land lor pm le leq \
        leqslant ge geq geqslant subset subseteq supset supseteq to rightarrow equiv sim";
    rest.skip_spaces();
    match rest.next() {
        Some(Node::Char(sign)) => "+-=<>*".contains(*sign),
        Some(Node::Command(name)) => NAMES.split_ascii_whitespace().any(|it| it == name),
        _ => false,
    }
}

fn of_class(writer: &mut Writer, class: &str, sign: &str, rest: &mut Cursor) -> Written {
    Ok(match class {
        "mathop" if writer.is_known(&format!("{sign}\\limits")) => sign.into(),
        "mathop" => {
            let larger = [Node::Command("mathlarger".into()), Node::Group(characters(sign))];
            operators::large(writer, &larger, rest)?
        }
        "mathrel" if writer.makes_mathml() && sign.ends_with(STROKE) => {
            format!("\\mathrel{{\\not {}}}", sign.trim_end_matches(STROKE))
        }
        "mathrel" | "mathbin" => format!("\\{class}{{{sign}}}"),
        "text" => text::in_font(writer, sign, &Font::default())?,
        // Bare, so that a bracket can follow `\left`.
        _ => sign.into(),
    })
}

fn characters(text: &str) -> Vec<Node> {
    text.chars().map(Node::Char).collect()
}

/// The template and the letter for names such as `\uptau`, `\Updelta`, `\piup` and `\BbbR`.
fn styled_letter(name: &str) -> Option<(&'static str, Node)> {
    let greek = |name: &str| {
        let is_greek = GREEK.split_ascii_whitespace().any(|it| it.eq_ignore_ascii_case(name));
        is_greek.then(|| Node::Command(name.into()))
    };
    if let Some(letter) = name.strip_prefix("Up").filter(|it| greek(it).is_some()) {
        return Some((r"\mathrm{#1}", Node::Command(letter[..1].to_uppercase() + &letter[1..])));
    }
    let upright = [name.strip_prefix("up"), name.strip_suffix("up"), name.strip_prefix("other")];
    if let Some(letter) = upright.into_iter().flatten().find_map(greek) {
        return Some((r"\mathrm{#1}", letter));
    }
    LETTER_PREFIXES.into_iter().find_map(|(prefix, template)| {
        let letter = name.strip_prefix(prefix)?;
        let latin = letter.chars().next().filter(|_| letter.len() == 1).map(Node::Char);
        Some((template, latin.or_else(|| greek(letter))?))
    })
}

/// Reads a code whose hexadecimal digits are a class, a family, and two for a place in the font.
fn math_code(rest: &mut Cursor) -> Result<(usize, usize, usize), String> {
    let code = tree::number(rest).ok_or("a \\mathchar or \\mathaccent has no number")? as usize;
    Ok((code >> 12, (code >> 8) & 0xF, code & 0xFF))
}

fn math_char(writer: &mut Writer, rest: &mut Cursor) -> Written {
    let (class, family, place) = math_code(rest)?;
    let sign = FAMILIES.get(family).and_then(|signs| signs.chars().nth(place));
    let (Some(class), Some(sign)) = (CLASSES.get(class), sign.filter(|it| *it != ' ')) else {
        return Err("this \\mathchar is known only to LaTeX".into());
    };
    let sign = match sign {
        _ if family == 0 => text::in_font(writer, &sign.to_string(), &Font::default())?,
        '{' | '}' => format!("\\{sign}"),
        _ => sign.into(),
    };
    Ok(format!("\\{class}{{{sign}}}"))
}

fn math_accent(writer: &mut Writer, rest: &mut Cursor) -> Written {
    let (_, family, place) = math_code(rest)?;
    let accent = match (family, place) {
        (0, 0x12) => "grave",
        (0, 0x13) => "acute",
        (0, 0x14) => "check",
        (0, 0x15) => "breve",
        (0, 0x16) => "bar",
        (0, 0x17) => "mathring",
        (0, 0x5E) => "hat",
        (0, 0x5F) => "dot",
        (0, 0x7E) => "tilde",
        (0, 0x7F) => "ddot",
        (1, 0x7E) => "vec",
        (3, 0x62) => "widehat",
        (3, 0x65) => "widetilde",
        _ => return Err("this \\mathaccent is known only to LaTeX".into()),
    };
    Ok(format!("\\{accent} {}", writer.operand(rest)?))
}
