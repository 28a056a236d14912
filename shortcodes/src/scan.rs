//! Finds Giac code in a generator's HTML, as byte ranges.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use castex_core::{Draft, Pair, bridge};
use html_escape::decode_html_entities;
use lol_html::html_content::{Element, TextChunk};
use lol_html::{HtmlRewriter, doc_text, element, end_tag, text};

const NOT_PROSE: &str = "kbd, samp, svg, math, option, .castex-cell, .castex-value";

pub enum Found {
    Cell(Draft),
    /// Text with a backslash, which may hold a command.
    Prose(String),
}

#[derive(Default)]
pub struct Scan {
    pub found: Vec<(Range<usize>, Found)>,
    pub lang: Option<String>,
    pub has_loader: bool,
    /// Where `</head>` is.
    pub head_end: Option<usize>,
    code: Option<Code>,
    prose: Option<(usize, String)>,
    /// Set for one chunk of text by the handlers that run before the last.
    skip_text: bool,
}

/// The `<pre>` or `<code>` that is being read.
struct Code {
    start: usize,
    is_block: bool,
    is_marked: bool,
    options: Vec<Pair>,
    text: String,
}

impl Scan {
    fn open(
        shared: &Rc<RefCell<Self>>,
        element: &mut Element,
        known: &[String],
    ) -> lol_html::HandlerResult {
        let mut scan = shared.borrow_mut();
        if scan.code.is_none() {
            let (start, is_block) =
                (element.source_location().bytes().start, element.tag_name() == "pre");
            scan.code = Some(Code {
                start,
                is_block,
                is_marked: false,
                options: Vec::new(),
                text: String::new(),
            });
            let shared = shared.clone();
            element.on_end_tag(end_tag!(move |end| {
                shared.borrow_mut().close(end.source_location().bytes().end);
                Ok(())
            }))?;
        }
        let options = element.attributes().iter().filter_map(|attribute| {
            let name = attribute.name().strip_prefix("data-")?.to_string();
            known
                .contains(&name)
                .then(|| (name, decode_html_entities(&attribute.value()).into_owned()))
        });
        if let Some(code) = &mut scan.code {
            code.options.extend(options);
        }
        Ok(())
    }

    fn close(&mut self, end: usize) {
        let Some(code) = self.code.take() else { return };
        let text = decode_html_entities(&code.text);
        let draft = match code.is_block {
            true => code
                .is_marked
                .then(|| Draft::fence(text.strip_suffix('\n').unwrap_or(&text), code.options)),
            false => Draft::from_code_span(&text),
        };
        self.found.extend(draft.map(|draft| (code.start..end, Found::Cell(draft))));
    }

    fn text(&mut self, chunk: &TextChunk) {
        if std::mem::take(&mut self.skip_text)
            || chunk.text_type() != lol_html::html_content::TextType::Data
        {
            return;
        }
        if let Some(code) = &mut self.code {
            code.text += chunk.as_str();
            return;
        }
        self.prose.get_or_insert((chunk.source_location().bytes().start, String::new())).1 +=
            chunk.as_str();
        if let Some((start, text)) = self
            .prose
            .take_if(|_| chunk.last_in_text_node())
            .filter(|(_, text)| text.contains('\\'))
        {
            self.found.push((
                start..start + text.len(),
                Found::Prose(decode_html_entities(&text).into_owned()),
            ));
        }
    }
}

pub fn scan(html: &str) -> anyhow::Result<Scan> {
    let rules = bridge::plain_code_rules()?;
    let line_numbers: Vec<_> = rules.line_numbers.iter().map(|it| format!("pre {it}")).collect();
    let shared = Rc::new(RefCell::new(Scan::default()));
    let update = |change: &dyn Fn(&mut Scan)| {
        change(&mut shared.borrow_mut());
        Ok(())
    };
    let in_code = |change: fn(&mut Code)| update(&|scan| scan.code.iter_mut().for_each(change));
    let settings = lol_html::Settings::new()
        .with_strict(false)
        .append_element_content_handler(element!("pre, code", |element| Scan::open(
            &shared,
            element,
            &rules.options
        )))
        .append_element_content_handler(element!(rules.blocks.join(", "), |_| {
            in_code(|code| code.is_marked = true)
        }))
        .append_element_content_handler(element!("pre br", |_| in_code(|code| code
            .text
            .push('\n'))))
        .append_element_content_handler(element!("html[lang]", |html| update(
            &|scan| scan.lang = html.get_attribute("lang")
        )))
        .append_element_content_handler(element!("script[src*='castex.js']", |_| update(&|scan| {
            scan.has_loader = true
        })))
        .append_element_content_handler(element!("head", |head| {
            let shared = shared.clone();
            head.on_end_tag(end_tag!(move |end| {
                // A minifier leaves `</head>` out, and then this is called for `</html>`.
                shared.borrow_mut().head_end =
                    (end.name() == "head").then(|| end.source_location().bytes().start);
                Ok(())
            }))
        }))
        .append_element_content_handler(text!(line_numbers.join(", "), |_| update(&|scan| scan
            .skip_text =
            true)))
        .append_element_content_handler(text!(NOT_PROSE, |_| update(&|scan| scan.skip_text = true)))
        .append_document_content_handler(doc_text!(|chunk| update(&|scan| scan.text(chunk))));
    let mut parser = HtmlRewriter::new(settings, |_: &[u8]| {});
    parser.write(html.as_bytes())?;
    parser.end()?;
    Ok(shared.take())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The HTML of each find, and its code or its prose.
    fn found(html: &str) -> Vec<(&str, String)> {
        let text = |(span, found)| match found {
            Found::Cell(Draft { body, .. }) | Found::Prose(body) => (&html[span], body),
        };
        scan(html).unwrap().found.into_iter().map(text).collect()
    }

    #[test]
    fn each_find_has_its_exact_bytes_and_its_decoded_text() {
        let block = "<pre class=giac><span class=ln>1</span>1&lt;2<br>é\n</pre>";
        let (value, prose) = ("<code>{giac} 3</code>", r"a &amp; \giac{4}");
        assert_eq!(
            found(&format!("é{block}<p>{value}{prose}</p>")),
            [(block, "1<2\né".into()), (value, "3".into()), (prose, r"a & \giac{4}".into())]
        );
    }

    #[test]
    fn other_code_scripts_and_built_cells_are_left_alone() {
        let html = r"<pre>\giac{1}</pre><code>\giac{1}</code><script>\giac{1}</script>
        <kbd>\giac{1}</kbd><span class=castex-cell>\giac{1}</span>";
        assert_eq!(found(html), []);
    }

    #[test]
    fn only_data_attributes_that_name_an_option_are_options() {
        let scan =
            scan("<pre data-lang=giac data-echo=false><code data-fig-cap='a&amp;b'>1</code></pre>");
        let [(_, Found::Cell(draft))] = &scan.unwrap().found[..] else { panic!("not one cell") };
        assert_eq!(
            draft.attributes,
            [("echo".into(), "false".into()), ("fig-cap".into(), "a&b".into())]
        );
    }

    #[test]
    fn the_head_is_read_and_may_lack_its_end() {
        let page = scan("<html lang=fr><head><script src=a/castex.js></script></head>").unwrap();
        assert_eq!(
            (page.lang.as_deref(), page.has_loader, page.head_end),
            (Some("fr"), true, Some(53))
        );
        assert_eq!(scan("<html><head><title>T</title><p></html>").unwrap().head_end, None);
    }
}
