//! Builds a site as Zola does, with Zola's own template engine, Markdown parser and highlighter. No
//! package registry has Zola itself.
//!
//! usage: zola-stand-in 0.22|0.23 SITE BASE-URL

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};
use regex::{Captures, Regex};
use serde_json::{Value, json};

enum Tera {
    One(Box<tera1::Tera>),
    Two(Box<tera2::Tera>),
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] })
        .collect()
}

fn write(path: &Path, content: impl AsRef<[u8]>) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, content).unwrap();
}

impl Tera {
    fn load(version: &str, folder: &Path, base_url: String) -> Self {
        let name = |path: &Path| path.strip_prefix(folder).unwrap().display().to_string();
        let templates = files_in(folder)
            .into_iter()
            .map(|path| (name(&path), std::fs::read_to_string(path).unwrap()));
        let url = move |path: &str| format!("{base_url}/{path}");
        if version == "0.22" {
            let mut tera = tera1::Tera::default();
            let get_url = move |arguments: &HashMap<String, Value>| {
                Ok(url(arguments["path"].as_str().unwrap()).into())
            };
            tera.register_function("get_url", get_url);
            tera.add_raw_templates(templates).unwrap();
            Self::One(tera.into())
        } else {
            let mut tera = tera2::Tera::default();
            let get_url = move |arguments: tera2::Kwargs, _: &tera2::State| {
                url(arguments.must_get::<&str>("path").unwrap())
            };
            tera.register_function("get_url", get_url);
            tera.add_raw_templates(templates).unwrap_or_else(|error| panic!("{error}"));
            Self::Two(tera.into())
        }
    }

    fn render(&self, template: &str, context: &Value) -> String {
        match self {
            Self::One(tera) => {
                tera.render(template, &tera1::Context::from_serialize(context).unwrap()).unwrap()
            }
            Self::Two(tera) => {
                let context = tera2::Context::from_serialize(context).unwrap();
                tera.render(template, &context).unwrap_or_else(|error| panic!("{error}"))
            }
        }
    }

    /// Up to 0.22, shortcodes are put in after the Markdown is read. From 0.23 the text is a template.
    fn content(&self, text: &str, markdown: impl Fn(&str) -> String) -> String {
        if let Self::Two(tera) = self {
            let text = tera.render_str(text, &tera2::Context::new(), false);
            return markdown(&text.unwrap_or_else(|error| panic!("{error}")));
        }
        let calls =
            Regex::new(r"(?s)\{\{ (\w+)\((.*?)\) \}\}|\{% (\w+)\((.*?)\) %\}(.*?)\{% end %\}")
                .unwrap();
        let mut rendered = Vec::new();
        let text = calls.replace_all(text, |call: &Captures| {
            let parts: Vec<_> = call.iter().skip(1).flatten().map(|part| part.as_str()).collect();
            let mut context = toml::from_str::<Value>(&format!("all = {{ {} }}", parts[1]))
                .unwrap()["all"]
                .take();
            if let Some(body) = parts.get(2) {
                context["body"] = body.trim().into();
            }
            rendered.push(self.render(&format!("shortcodes/{}.html", parts[0]), &context));
            "@@SHORTCODE@@"
        });
        let html = markdown(&text).replace("<p>@@SHORTCODE@@</p>", "@@SHORTCODE@@");
        rendered.iter().fold(html, |html, shortcode| html.replacen("@@SHORTCODE@@", shortcode, 1))
    }
}

fn markdown(
    text: &str,
    config: &Value,
    highlighter: Option<&(giallo::Registry, String)>,
) -> String {
    let mut options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_HEADING_ATTRIBUTES;
    options.set(Options::ENABLE_SMART_PUNCTUATION, config["markdown"]["smart_punctuation"] == true);
    let mut events = Parser::new_ext(text, options);
    let events = std::iter::from_fn(|| {
        let event = events.next()?;
        let (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), Some((registry, theme))) =
            (&event, highlighter)
        else {
            return Some(event);
        };
        let lines = events.by_ref().map_while(|event| {
            if let Event::Text(line) = event { Some(line.into_string()) } else { None }
        });
        let fence = giallo::parse_markdown_fence(info);
        let options =
            giallo::HighlightOptions::new(&fence.lang, giallo::ThemeVariant::Single(theme))
                .fallback_to_plain(true);
        let code = registry.highlight(&lines.collect::<String>(), &options).unwrap();
        let renderer = giallo::HtmlRenderer { other_metadata: fence.rest, ..Default::default() };
        Some(Event::Html(renderer.render(&code, &fence.options).into()))
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    let (site, base_url) = (Path::new(&arguments[2]), &arguments[3]);
    let config: Value =
        toml::from_str(&std::fs::read_to_string(site.join("config.toml")).unwrap()).unwrap();
    let tera = Tera::load(&arguments[1], &site.join("templates"), base_url.clone());
    let highlighting = &config["markdown"]["highlighting"];
    let highlighter = highlighting["theme"].as_str().map(|theme| {
        let mut registry = giallo::Registry::builtin().unwrap();
        for grammar in highlighting["extra_grammars"].as_array().into_iter().flatten() {
            registry.add_grammar_from_path(site.join(grammar.as_str().unwrap())).unwrap();
        }
        registry.link_grammars();
        (registry, theme.to_string())
    });

    let public = site.join("public");
    let _ = std::fs::remove_dir_all(&public);
    for path in files_in(&site.join("static")) {
        write(
            &public.join(path.strip_prefix(site.join("static")).unwrap()),
            std::fs::read(&path).unwrap(),
        );
    }
    let lang = config["default_language"].as_str().unwrap_or("en");
    let (mut pages, mut index) = (Vec::new(), json!({}));
    for path in files_in(&site.join("content")) {
        let text = std::fs::read_to_string(&path).unwrap();
        let (front, text) = text.trim_start_matches("+++").split_once("\n+++").unwrap();
        let mut page: Value = toml::from_str(front).unwrap();
        page["content"] =
            tera.content(text, |text| markdown(text, &config, highlighter.as_ref())).into();
        let slug = path.strip_prefix(site.join("content")).unwrap().with_extension("");
        if slug == Path::new("_index") {
            index = page;
            continue;
        }
        page["permalink"] = format!("{base_url}/{}/", slug.display()).into();
        let html =
            tera.render("page.html", &json!({ "config": config, "lang": lang, "page": page }));
        write(&public.join(slug).join("index.html"), html);
        pages.push(page);
    }
    pages.sort_by_key(|page| page["weight"].as_i64());
    index["pages"] = pages.into();
    write(
        &public.join("index.html"),
        tera.render("index.html", &json!({ "config": config, "lang": lang, "section": index })),
    );
}
