//! Boxes in a formula: words, frames, links, and content that is moved, turned, hidden or overlapped.

use super::colours::Named;
use super::lengths::{self, ems};
use super::text::{self, Font};
use super::tree::{self, Cursor, Node, spelling};
use super::writer::{Handled, Writer, Written};

/// A turned box keeps its place in the row, so one with more characters would cover its neighbours.
const MAX_TURNED_CHARACTERS: usize = 3;

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    let font = Font::plain(writer.setting.is_bold);
    if let Some(font) = text::box_font(name, font.clone(), rest) {
        return text::write(writer, rest.argument(), font).map(Some);
    }
    // The argument of `\mathllap` is a formula, and that of `\llap` is text.
    let is_formula = name.starts_with("math") || name.starts_with("cramped");
    let content = |writer: &mut Writer, rest: &mut Cursor| match is_formula {
        true => {
            let style = rest.option().unwrap_or_default();
            writer.template("{#1#2}", &[style, rest.argument()])
        }
        false => text::write(writer, rest.argument(), font.clone()),
    };
    Ok(Some(match name {
        "ensuremath" | "lowercase" => writer.list(rest.argument())?,
        "verb" => text::verbatim(writer, rest)?,
        "dotfill" => "\\ldots\\ldots ".into(),
        "hrulefill" => "\\underline{\\qquad}".into(),
        "href" => link(writer, rest)?,
        "htmlId" | "htmlClass" | "htmlStyle" | "htmlData" => with_attribute(writer, name, rest)?,
        "boxed" => {
            let content = writer.template(r"\displaystyle#1", &[rest.argument()])?;
            framed(writer, "", content.trim_start_matches("\\displaystyle "))?
        }
        "fbox" => content(writer, rest).and_then(|content| framed(writer, "", &content))?,
        "boxed-left" | "boxed-right" => {
            let content = writer.operand(rest)?;
            framed(writer, &name.replace("boxed", " castex-half"), &content)?
        }
        "colorbox" | "fcolorbox" => coloured(writer, name == "fcolorbox", font, rest)?,
        "makebox" | "framebox" | "mathmakebox" => {
            let width = rest.option().and_then(|width| ems(&spelling(width)));
            let side = rest.option().map(spelling).unwrap_or_default();
            let filler = { *rest }.argument().iter().find_map(|node| filler(node.command()?));
            let sized = match (width, filler) {
                (Some(width), Some(line)) if { *rest }.argument().len() == 1 => {
                    rest.argument();
                    let blank = lengths::space(writer, width);
                    match writer.makes_mathml() {
                        true => writer.element("mrow", &format!("class=\"{line}\""), &blank)?,
                        false => format!("\\underline{{{blank}}}"),
                    }
                }
                _ => content(writer, rest).and_then(|it| sized(writer, width, &side, &it))?,
            };
            if name == "framebox" { framed(writer, "", &sized)? } else { sized }
        }
        "rlap" | "mathrlap" | "crampedrlap" => {
            content(writer, rest).and_then(|it| sized(writer, Some(0.0), "l", &it))?
        }
        "llap" | "mathllap" | "crampedllap" => {
            content(writer, rest).and_then(|it| sized(writer, Some(0.0), "r", &it))?
        }
        // These keep their width: on a narrow page, what sticks out to the left cannot be reached.
        "clap" | "mathclap" | "crampedclap" | "mathmbox" => content(writer, rest)?,
        "smash" => {
            let sides = match rest.option() {
                Some([Node::Char('t')]) => "height=\"0\"",
                Some([Node::Char('b')]) => "depth=\"0\"",
                _ => "height=\"0\" depth=\"0\"",
            };
            let content = writer.operand(rest)?;
            writer.element("mpadded", sides, &content)?
        }
        "vphantom" | "hphantom" => match (writer.operand(rest)?, writer.makes_mathml()) {
            (content, true) => format!("\\{name} {content}"),
            (_, false) if name == "vphantom" => "{}".into(),
            (content, false) => format!("\\phantom {content}"),
        },
        "raisebox" => {
            let lift = ems(&spelling(rest.argument()));
            while rest.option().is_some() {}
            content(writer, rest).and_then(|it| raised(writer, lift, &it))?
        }
        "raise" | "lower" => {
            let lift = ems(&lengths::unbraced(rest));
            let content = writer.operand(rest)?;
            raised(writer, lift.map(|it| if name == "raise" { it } else { -it }), &content)?
        }
        "parbox" | "shortstack" => {
            let side = rest.option().filter(|_| name == "shortstack");
            while rest.option().is_some() {}
            let default = [Node::Char(if name == "parbox" { 'l' } else { 'c' })];
            if name == "parbox" {
                rest.argument();
            }
            let lines = [side.unwrap_or(&default), rest.argument()];
            writer.template(r"\begin{tabular}{#1}#2\end{tabular}", &lines)?
        }
        "resizebox" => {
            rest.eat('*');
            _ = (rest.argument(), rest.argument());
            content(writer, rest)?
        }
        "scalebox" | "reflectbox" | "rotatebox" => {
            let change = Change::read(name, rest)?;
            content(writer, rest).and_then(|it| change.apply(writer, &it))?
        }
        "textcircled" => {
            let content = content(writer, rest)?;
            if writer.makes_mathml() {
                framed(writer, " castex-circled", &content)?
            } else {
                format!("({content})")
            }
        }
        _ => return Ok(None),
    }))
}

/// The class of the line with which a command fills its box.
fn filler(name: &str) -> Option<&'static str> {
    match name {
        "dotfill" => Some("castex-dotted-line"),
        "hrulefill" => Some("castex-solid-line"),
        _ => None,
    }
}

fn framed(writer: &mut Writer, more_classes: &str, content: &str) -> Written {
    if !writer.makes_mathml() {
        return Ok(format!("\\boxed{{{content}}}"));
    }
    writer.element("mrow", &format!("class=\"castex-boxed{more_classes}\""), content)
}

fn coloured(writer: &mut Writer, has_frame: bool, font: Font, rest: &mut Cursor) -> Written {
    let model = rest.option().unwrap_or_default();
    let frame = has_frame.then(|| Named::new(model, rest.argument()));
    let model = rest.option().unwrap_or(model);
    let fill = Named::new(model, rest.argument());
    let content = text::write(writer, rest.argument(), font)?;
    if !writer.makes_mathml() {
        return if has_frame { framed(writer, "", &content) } else { Ok(content) };
    }
    let fill = fill.resolve(writer)?.background();
    let border = match frame.map(|frame| frame.resolve(writer)).transpose()? {
        Some(frame) => {
            let [red, green, blue] = frame.bytes();
            format!("border-color:rgb({red} {green} {blue})")
        }
        None => "border:0".into(),
    };
    writer.element("mrow", &format!("class=\"castex-boxed\" style=\"{fill};{border}\""), &content)
}

/// `content` in a box of `width`, at its `side`. A box grows rather than hide anything, unless its
/// width is zero, which asks for an overlap.
fn sized(writer: &mut Writer, width: Option<f64>, side: &str, content: &str) -> Written {
    match (width, side) {
        (Some(0.0), "l") => writer.element("mpadded", "width=\"0\"", content),
        (Some(0.0), "r") => {
            let moved = writer.element("mrow", "class=\"castex-leftwards\"", content)?;
            writer.element("mpadded", "width=\"0\"", &moved)
        }
        (Some(width), _) if width > 0.0 => {
            let side = match side {
                "l" | "s" => "start",
                "r" => "end",
                _ => "center",
            };
            let style = format!("min-width:{width:.3}em;justify-content:{side}");
            let content = writer.element("mrow", "", content)?;
            writer.element("mrow", &format!("class=\"castex-sized\" style=\"{style}\""), &content)
        }
        _ => Ok(content.into()),
    }
}

fn raised(writer: &mut Writer, lift: Option<f64>, content: &str) -> Written {
    let Some(lift) = lift else { return Ok(content.into()) };
    let side = if lift > 0.0 { "top" } else { "bottom" };
    let room = format!("style=\"padding-{side}:{:.3}em\"", lift.abs());
    writer.element("mpadded", &format!("voffset=\"{lift:.3}em\" {room}"), content)
}

/// What graphicx does to a box.
enum Change {
    Scale(f64, f64),
    Turn(f64),
}

impl Change {
    fn read(name: &str, rest: &mut Cursor) -> Result<Change, String> {
        let number = |nodes: &[Node]| {
            let number = spelling(nodes).trim().parse::<f64>().ok().filter(|it| it.is_finite());
            number.ok_or_else(|| format!("\\{name} needs a number"))
        };
        if name == "reflectbox" {
            return Ok(Change::Scale(-1.0, 1.0));
        }
        // The origin of a turn. The box turns about its centre whatever that is.
        rest.option();
        let first = number(rest.argument())?;
        Ok(match name {
            "rotatebox" => Change::Turn(first),
            _ => Change::Scale(first, rest.option().map_or(Ok(first), number)?),
        })
    }

    fn apply(&self, writer: &mut Writer, content: &str) -> Written {
        let style = match *self {
            Change::Scale(across, up) if across > 0.0 && up > 0.0 => {
                format!("font-size:{:.0}%", 100.0 * across.min(up))
            }
            _ if !writer.makes_mathml() => return Err("a turned box needs LaTeX".into()),
            Change::Scale(across, up) => format!("scale:{} {}", across.signum(), up.signum()),
            Change::Turn(degrees) => {
                let mathml = writer.finish(content)?;
                let length = crate::pattern!("<[^>]*>").replace_all(&mathml, "").chars().count();
                if degrees % 180.0 != 0.0 && length > MAX_TURNED_CHARACTERS {
                    return Err("a turned box needs LaTeX".into());
                }
                format!("rotate:{}deg", -degrees)
            }
        };
        writer.element("mrow", &format!("style=\"{style}\""), content)
    }
}

/// KaTeX's `\htmlId{name}{x}` and its like. A value keeps no character that could load or run anything.
fn with_attribute(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Written {
    let value = spelling(rest.argument());
    let value = crate::pattern!(r"[^\w\s:;#%.,-]").replace_all(&value, "");
    let content = writer.list(rest.argument())?;
    let attribute = match name.trim_start_matches("html").to_lowercase().as_str() {
        "data" => String::new(),
        attribute => format!("{attribute}=\"{value}\""),
    };
    writer.element("mrow", &attribute, &content)
}

fn link(writer: &mut Writer, rest: &mut Cursor) -> Written {
    let address = spelling(rest.argument()).replace('\\', "");
    let label = rest.argument();
    let is_safe = ["#", "http://", "https://"].iter().any(|start| address.starts_with(start))
        || crate::pattern!(r"^[\w%./~-]+#").is_match(&address);
    match text::plain(label).filter(|_| is_safe && writer.makes_mathml()) {
        Some(label) => {
            let (address, label) = (crate::html::escape(&address), crate::html::escape(&label));
            Ok(writer.insert(format!("<mtext><a href=\"{address}\">{label}</a></mtext>")))
        }
        None => writer.group(label),
    }
}

/// mathtools' `\Aboxed{a &= b}`, as the contents of two cells that each have half of the frame.
pub fn halves_of_box(content: &[Node]) -> Result<[Vec<Node>; 2], String> {
    let mut rest = Cursor(content);
    let left = rest.until(|node| *node == Node::Char('&'));
    rest.next();
    let half = |side: &str, template| {
        let content = Node::Group(tree::filled(template, &[left, rest.0])?);
        // No author can type this name.
        Ok::<_, String>(vec![Node::Command(format!("boxed-{side}")), content])
    };
    Ok([half("left", r"\vphantom{#2}#1")?, half("right", r"\vphantom{#1}#2")?])
}
