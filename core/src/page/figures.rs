//! The numbers of figures. Cells with a caption share one counter with the host's other figures.

use super::{CellId, Page};
use crate::bridge;

impl Page {
    /// Gives the next number. A host calls it for each figure of its own, in reading order with the cells.
    pub fn count_figure(&mut self) -> usize {
        self.figures += 1;
        self.figures
    }

    /// The number of a cell that is a figure.
    pub fn figure(&self, id: CellId) -> Option<usize> {
        self.entries[id.0].figure
    }

    /// For a host that counts figures only when it has found all cells.
    pub fn renumber_figure(&mut self, id: CellId, number: usize) {
        self.entries[id.0].figure = Some(number);
    }

    /// Leaves a figure's number, caption and anchor to the host. The widget and the printed parts then have
    /// none of them.
    pub fn hand_figure_over(&mut self, id: CellId) {
        self.entries[id.0].is_handed_over = true;
        self.entries[id.0].caption_problems.clear();
    }

    /// What goes before a caption, such as "Figure 1:", in the page's language.
    pub fn figure_prefix(&self, number: usize) -> anyhow::Result<String> {
        bridge::figure_prefix(number, self.lang())
    }

    /// "Figure", in the page's language.
    pub fn figure_word(&self) -> anyhow::Result<String> {
        Ok(self.figure_prefix(1)?.split('1').next().unwrap_or_default().trim().into())
    }

    /// "Figure 1", in the page's language.
    pub fn figure_name(&self, id: CellId) -> anyhow::Result<Option<String>> {
        self.figure(id).map(|number| Ok(format!("{} {number}", self.figure_word()?))).transpose()
    }

    /// The caption as it was written, with its number.
    pub(super) fn caption(&self, id: CellId) -> anyhow::Result<Option<String>> {
        let parts = self.figure(id).zip(self.cell(id).fig_cap.as_ref());
        parts.map(|(number, it)| Ok(format!("{} {it}", self.figure_prefix(number)?))).transpose()
    }
}
