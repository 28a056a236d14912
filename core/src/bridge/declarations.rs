//! Writes the bridge's types and calls as TypeScript. The test at the end keeps the two files fresh.

use std::path::Path;

use ts_rs::{Config, TS};

use super::marking::{self, Argument, Line, Marked, MarkedWork, Question, Row, TimedJob, Turn};
use super::types::*;
use crate::cell::Exercise;
use crate::{Cell, Draft, Failure, Figure, Format, Job, Kind, Outcome, pattern};

const NOTICE: &str = "// Made from core/src by `cargo xtask test --quick`. Change the Rust, and not this file.\n\
    // biome-ignore-all format: generated\n";

pub struct Signature {
    pub name: &'static str,
    pub docs: &'static str,
    pub arguments: Vec<(&'static str, String)>,
    pub reply: String,
}

macro_rules! signature {
    ($name:literal, [$($doc:literal)*], ($($argument:ident: $type:ty),*), $reply:ty) => {
        $crate::bridge::declarations::Signature {
            name: $name,
            docs: concat!($($doc),*),
            arguments: vec![
                $((stringify!($argument), $crate::bridge::declarations::name::<$type>())),*
            ],
            reply: $crate::bridge::declarations::name::<$reply>(),
        }
    };
}
pub(super) use signature;

/// JSON has no `bigint`.
fn config() -> Config {
    Config::new().with_large_int("number")
}

pub fn name<T: TS>() -> String {
    T::name(&config())
}

fn declare<T: TS>() -> String {
    declare_as::<T>(&name::<T>())
}

/// With each field of a struct on a line of its own.
fn declare_as<T: TS>(name: &str) -> String {
    let one_line = |text: &str| {
        let comment = pattern!(r"(?s)\s*/\*\*\n \* (.*?)\n \*/\n");
        comment.replace_all(text, " /** $1 */ ").replace("\n * ", " ")
    };
    let mut body = one_line(&T::inline(&config()));
    if !T::IS_ENUM && body.starts_with('{') {
        let field = pattern!(r"(?: (/\*\*.*?\*/))? (\w+\??: .*?),(?: \}$)?");
        let field_on_a_line = |found: &regex::Captures| match found.get(1) {
            Some(comment) => format!("\n  {}\n  {},", comment.as_str(), &found[2]),
            None => format!("\n  {},", &found[2]),
        };
        body = field.replace_all(&body, field_on_a_line).into_owned() + "\n}";
    }
    let docs = one_line(&T::docs().unwrap_or_default());
    format!("\n{}\nexport type {name} = {body};\n", docs.trim()).replace("\n\n", "\n")
}

/// `REPLY` in `reply` stands for the type that a call gives.
fn interface(name: &str, signatures: Vec<Signature>, reply: &str) -> String {
    let mut text = format!("\nexport interface {name} {{\n");
    for call in signatures {
        if !call.docs.is_empty() {
            text += &format!("  /**{} */\n", call.docs);
        }
        let fields: Vec<_> =
            call.arguments.iter().map(|(name, it)| format!("{name}: {it}")).collect();
        let request = match fields.is_empty() {
            true => String::new(),
            false => format!("request: {{ {} }}", fields.join(", ")),
        };
        // As a property, unlike a method, a function has its argument checked strictly.
        text +=
            &format!("  {}: ({request}) => {};\n", call.name, reply.replace("REPLY", &call.reply));
    }
    text + "}\n"
}

/// The types that the browser's code needs too.
fn model() -> String {
    [
        NOTICE.into(),
        "\nimport type { Scene } from \"./scene.ts\";\n".into(),
        declare::<Kind>(),
        declare::<Format>(),
        declare::<Draft>(),
        declare_as::<Exercise>("ExerciseInRust"),
        declare_as::<Cell>("CellInRust"),
        declare::<Problem>(),
        declare::<Place>(),
        declare::<Frame>(),
        declare::<Job>(),
        declare::<TimedJob>(),
        declare::<Question>(),
        declare::<Failure>(),
        declare::<Outcome>(),
        declare::<Effects>(),
    ]
    .concat()
}

fn calls() -> String {
    const IMPORTS: &str = r#"
import type { Asking } from "../marking/engine.ts";
import type { Draft, Effects, Frame, Job, Outcome, Place, Problem, Question } from "../model/from-rust.ts";
import type { Cell, Stamp } from "../model/model.ts";
import type { Scene } from "../model/scene.ts";
import type { Solution } from "../model/solution.ts";
"#;
    [
        NOTICE.into(),
        IMPORTS.into(),
        interface("Calls", super::signatures(), "REPLY"),
        interface("Commands", marking::signatures(), "Asking<REPLY>"),
        declare::<Reading>(),
        declare::<Widget>(),
        declare::<Figure>(),
        declare::<Solving>(),
        declare::<VariantItem>(),
        declare::<Variant>(),
        declare::<PlainCodeRules>(),
        declare::<Argument>(),
        declare::<Turn>(),
        declare::<Line>(),
        declare::<Marked>(),
        declare::<Row>(),
        declare::<MarkedWork>(),
        declare::<marking::WrongSolution>(),
    ]
    .concat()
}

#[test]
fn the_typescript_declares_what_rust_sends_and_expects() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../assets/src");
    let mut stale = Vec::new();
    for (file, text) in [("model/from-rust.ts", model()), ("build/from-rust.ts", calls())] {
        if std::fs::read_to_string(folder.join(file)).ok().as_ref() != Some(&text) {
            std::fs::write(folder.join(file), text).unwrap();
            stale.push(file);
        }
    }
    assert!(stale.is_empty(), "{stale:?} were stale, and are now rewritten: run `npm run lint`");
}
