//! Finds Giac code, prose, articles and figures in a generator's HTML, as byte ranges.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use castex_core::{Draft, Pair, bridge, pattern};
use html_escape::decode_html_entities;
use lol_html::html_content::{Element, TextChunk};
use lol_html::{HtmlRewriter, doc_text, element, end_tag, text};

use crate::articles::Article;

const NOT_PROSE: &str = "kbd, samp, svg, math, select, datalist, .katex, .castex-ignore, \
    .castex-cell, .castex-value, .castex-exercise";

pub enum Found {
    Cell(Draft),
    /// A caption that starts with a number, as in "Figure 2".
    Caption {
        number: usize,
        words: String,
    },
    /// The inside of an empty `.castex-figure-number`.
    NumberWanted,
}

#[derive(Default)]
pub struct Scan {
    pub found: Vec<(Range<usize>, Found)>,
    /// The text nodes that may hold formulas and commands.
    pub prose: Vec<Range<usize>>,
    pub articles: Vec<Article>,
    pub lang: Option<String>,
    pub has_loader: bool,
    /// Where `</head>` is.
    pub head_end: Option<usize>,
    code: Option<Code>,
    /// The start and the length so far of the text node that is being read.
    node: Option<(usize, usize)>,
    /// The start and the text so far of the `<figcaption>` that is being read.
    caption: Option<(usize, String)>,
    is_in_title: bool,
    is_in_line_number: bool,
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
        if shared.borrow().code.is_none() {
            let (start, is_block) =
                (element.source_location().bytes().start, element.tag_name() == "pre");
            shared.borrow_mut().code = Some(Code {
                start,
                is_block,
                is_marked: false,
                options: Vec::new(),
                text: String::new(),
            });
            at_end(shared, element, |scan, end| scan.close(end.end))?;
        }
        let options = element.attributes().iter().filter_map(|attribute| {
            let name = attribute.name().strip_prefix("data-")?.to_string();
            known
                .contains(&name)
                .then(|| (name, decode_html_entities(&attribute.value()).into_owned()))
        });
        if let Some(code) = &mut shared.borrow_mut().code {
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
        let is_skipped = std::mem::take(&mut self.skip_text) || self.is_in_line_number;
        if is_skipped || chunk.text_type() != lol_html::html_content::TextType::Data {
            return;
        }
        if let Some(article) = self.articles.last_mut().filter(|_| self.is_in_title) {
            article.title += &decode_html_entities(chunk.as_str());
        }
        if let Some((_, caption)) = &mut self.caption {
            *caption += chunk.as_str();
        }
        if let Some(code) = &mut self.code {
            code.text += chunk.as_str();
            return;
        }
        self.node.get_or_insert((chunk.source_location().bytes().start, 0)).1 +=
            chunk.as_str().len();
        if let Some((start, length)) = self.node.take_if(|_| chunk.last_in_text_node()) {
            self.prose.push(start..start + length);
        }
    }

    /// The article that has not ended yet.
    fn open_article(&mut self) -> Option<&mut Article> {
        self.articles.last_mut().filter(|article| article.span.end == usize::MAX)
    }

    /// `assets/src/page/figures.ts` has the same rule for the browser.
    fn close_caption(&mut self) {
        let Some((start, caption)) = self.caption.take() else { return };
        let words = decode_html_entities(&caption).trim().to_string();
        let numbered =
            pattern!(r"(?i)^(?:fig(?:ure|ura|\.)?|abb(?:ildung|\.))\s*([0-9]{1,3})(\.?[0-9])?");
        let found = numbered.captures(&words).filter(|found| found.get(2).is_none());
        if let Some(number) = found.and_then(|found| found[1].parse().ok()) {
            self.found.push((start..start, Found::Caption { number, words }));
        }
    }
}

/// Calls `change` with the range of the element's end tag.
fn at_end(
    shared: &Rc<RefCell<Scan>>,
    element: &mut Element,
    change: impl Fn(&mut Scan, Range<usize>) + 'static,
) -> lol_html::HandlerResult {
    let shared = shared.clone();
    if !element.can_have_content() {
        change(&mut shared.borrow_mut(), element.source_location().bytes());
        return Ok(());
    }
    element.on_end_tag(end_tag!(move |end| {
        change(&mut shared.borrow_mut(), end.source_location().bytes());
        Ok(())
    }))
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
        // A minifier leaves `</td>` out, and the parser then takes the code to be inside its line number.
        .append_element_content_handler(element!("pre td", |_| update(&|scan| scan
            .is_in_line_number =
            false)))
        .append_element_content_handler(element!(line_numbers.join(", "), |number| {
            shared.borrow_mut().is_in_line_number = true;
            at_end(&shared, number, |scan, _| scan.is_in_line_number = false)
        }))
        .append_element_content_handler(element!("article", |article| {
            if shared.borrow_mut().open_article().is_some() {
                return Ok(());
            }
            let span = article.source_location().bytes().start..usize::MAX;
            shared.borrow_mut().articles.push(Article { span, title: String::new() });
            at_end(&shared, article, |scan, end| {
                scan.open_article().into_iter().for_each(|article| article.span.end = end.end);
            })
        }))
        .append_element_content_handler(element!("h1, h2, h3, h4, h5, h6", |heading| {
            let is_first = shared.borrow_mut().open_article().is_some_and(|it| it.title.is_empty());
            shared.borrow_mut().is_in_title = is_first;
            at_end(&shared, heading, |scan, _| scan.is_in_title = false)
        }))
        .append_element_content_handler(element!("figcaption", |caption| {
            shared.borrow_mut().caption =
                Some((caption.source_location().bytes().start, String::new()));
            at_end(&shared, caption, |scan, _| scan.close_caption())
        }))
        .append_element_content_handler(element!(".castex-figure-number", |number| {
            let inside = number.source_location().bytes().end;
            at_end(&shared, number, move |scan, end| {
                scan.found
                    .extend((end.start == inside).then_some((inside..inside, Found::NumberWanted)));
            })
        }))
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

    /// The HTML and the code of each cell.
    fn found(html: &str) -> Vec<(&str, String)> {
        let code = |(span, found)| match found {
            Found::Cell(Draft { body, .. }) => Some((&html[span], body)),
            _ => None,
        };
        scan(html).unwrap().found.into_iter().filter_map(code).collect()
    }

    #[test]
    fn each_find_has_its_exact_bytes_and_its_decoded_text() {
        let block = "<pre class=giac><span class=ln>1</span>1&lt;2<br>é\n</pre>";
        let (value, prose) = ("<code>{giac} 3</code>", r"a &amp; \giac{4}");
        assert_eq!(
            found(&format!("é{block}<p>{value}{prose}</p>")),
            [(block, "1<2\né".into()), (value, "3".into())]
        );
        assert_eq!(
            scan(&format!("{block}é<p>{prose}"))
                .unwrap()
                .prose
                .iter()
                .map(Range::len)
                .collect::<Vec<_>>(),
            [2, prose.len()]
        );
    }

    #[test]
    fn other_code_scripts_and_built_cells_are_left_alone() {
        let html = r"<pre>\giac{1}</pre><code>\giac{1}</code><script>\giac{1}</script>
        <kbd>\giac{1}</kbd><span class=castex-cell>\giac{1}</span>";
        assert_eq!(found(html), []);
        assert!(scan(html).unwrap().prose.into_iter().all(|node| html[node].trim().is_empty()));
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
