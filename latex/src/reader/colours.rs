//! The colours of the packages color and xcolor.

use std::collections::HashMap;

use castex_core::Diagnostic;

use super::{Command, Commands, Reader};
use crate::document::Mark;
use crate::token::Position;

type Colour = [u8; 3];

const BASIC: &str = "black=000000 white=ffffff red=ff0000 green=00ff00 blue=0000ff cyan=00ffff \
    magenta=ff00ff yellow=ffff00 gray=808080 darkgray=404040 lightgray=bfbfbf brown=bf8040 \
    lime=bfff00 olive=808000 orange=ff8000 pink=ffbfbf purple=bf0040 teal=008080 violet=800080 \
    brickred=b6321c burntorange=f7921d cerulean=00a2e3 crimson=dc143c darkblue=00008b \
    darkgreen=006400 darkorange=ff8c00 darkred=8b0000 forestgreen=009b55 mahogany=a9341f \
    maroon=af3235 midnightblue=006795 navy=000080 navyblue=006eb8 olivegreen=3c8031 \
    orangered=ed135a pinegreen=008b72 plum=92268f royalblue=0071bc steelblue=4682b4";

const WHITE: Colour = [255; 3];

pub fn basic() -> HashMap<String, Colour> {
    let entries = BASIC.split_whitespace().filter_map(|entry| entry.split_once('='));
    entries.filter_map(|(name, value)| Some((name.into(), in_model("HTML", value)?))).collect()
}

pub const COMMANDS: Commands = &[
    (
        "cx@colour",
        Command::Typeset(|reader, _| {
            let colour = reader.colour_argument().unwrap_or_default();
            reader.scope.style.is_invisible = reader.is_invisible(colour);
            // Greys and white mostly stand on a background that the page does not have.
            if colour.iter().all(|part| *part == colour[0]) {
                reader.scope.style.unset(&Mark::Colour(colour));
            } else {
                reader.scope.style.set(Mark::Colour(colour));
            }
        }),
    ),
    ("cx@background", Command::Assign(|reader, _| reader.scope.has_background = true)),
    (
        "definecolor providecolor xdefinecolor",
        Command::Assign(|reader, _| {
            reader.tex.option();
            let [name, model, value] = [(); 3].map(|()| reader.plain_argument());
            reader.keep_setting(&format!("\\definecolor{{{name}}}{{{model}}}{{{value}}}"));
            reader.colours.extend(in_model(&model, &value).map(|colour| (name, colour)));
        }),
    ),
    (
        "colorlet",
        Command::Assign(|reader, _| {
            let (name, value) = (reader.plain_argument(), reader.plain_argument());
            reader.keep_setting(&format!("\\colorlet{{{name}}}{{{value}}}"));
            reader.colours.extend(reader.mixture(&value).map(|colour| (name, colour)));
        }),
    ),
];

fn in_model(model: &str, value: &str) -> Option<Colour> {
    if model == "HTML" {
        let [_, red, green, blue] = u32::from_str_radix(value, 16).ok()?.to_be_bytes();
        return Some([red, green, blue]);
    }
    let numbers = value.split([',', ' ']).filter(|number| !number.is_empty());
    let numbers: Vec<f64> = numbers.map(|number| number.parse().ok()).collect::<Option<_>>()?;
    let parts = match (model, &numbers[..]) {
        ("rgb", &[red, green, blue]) => [red, green, blue],
        ("RGB", &[red, green, blue]) => [red, green, blue].map(|part| part / 255.0),
        ("gray", &[level]) => [level; 3],
        ("cmyk", &[cyan, magenta, yellow, black]) => {
            [cyan, magenta, yellow].map(|ink| 1.0 - ink - black)
        }
        _ => return None,
    };
    Some(parts.map(|part| (part * 255.0).round() as u8))
}

impl Reader<'_> {
    /// Whether text in this colour cannot be seen on paper.
    pub(super) fn is_invisible(&self, colour: Colour) -> bool {
        colour == WHITE && !self.scope.has_background && !self.is_defined("cx@hasbackground")
    }

    pub(super) fn note_invisible(&mut self, at: Position) {
        let message = "white text is left out, since it cannot be seen on paper";
        if self.first_time(message.into()) {
            self.document.remarks.push(Diagnostic::note(message).at(self.document.origin(at)));
        }
    }

    /// `[rgb]{1,0,0}`, or a mixture such as `{red!50!black}`.
    pub(super) fn colour_argument(&mut self) -> Option<Colour> {
        let model = self.tex.option().map(|model| self.plain(&model));
        let value = self.plain_argument();
        if let Some(model) = model.filter(|model| model != "named") {
            return in_model(&model, &value);
        }
        self.mixture(&value)
    }

    fn mixture(&self, value: &str) -> Option<Colour> {
        let known =
            |name: &str| self.colours.get(name).or(self.colours.get(&name.to_lowercase())).copied();
        let mut parts = value.split('!');
        let mut colour = known(parts.next()?)?;
        while let Some(percent) = parts.next() {
            let share = percent.parse::<f64>().ok()? / 100.0;
            let other = known(parts.next().unwrap_or("white"))?;
            colour = [0, 1, 2].map(|it| {
                (f64::from(colour[it]) * share + f64::from(other[it]) * (1.0 - share)) as u8
            });
        }
        Some(colour)
    }
}
