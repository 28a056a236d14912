//! Whether white text can be seen in the PDF. White on white is how some teachers hide their answers.
//!
//! TeX's listing has sizes but no places, so this goes by the boxes that hold paint.

use super::boxes::{Node, Size};

/// In points. A rule that is thicker may be the ground for white text.
const THICKEST_LINE: f64 = 4.0;
/// Paint may lie under any text that is within this many boxes around it.
const PAINT_REACH: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Visibility {
    Shown,
    /// White, with paint nearby that may or may not lie under it.
    Doubtful,
    Blank,
}

#[derive(Default)]
pub struct Ground {
    /// Whether each colour on the stack is white.
    colours: Vec<bool>,
    /// The boxes around the last node, by depth.
    boxes: Vec<Size>,
    /// The depth of the outermost open box that has room for the paint in it.
    painted: Option<usize>,
    /// The depth at which the next box comes to lie on a rule that took no room, as in `\colorbox`.
    awaited: Option<usize>,
    /// The depth down to which the ground may be painted.
    reached: Option<usize>,
}

/// Whether the node may cover an area.
pub fn is_paint(node: &Node) -> bool {
    matches!(node, Node::Paint) || matches!(node, Node::Rule(size) if is_thick(size))
}

fn is_thick(size: &Size) -> bool {
    size.width.min(size.height) > THICKEST_LINE
}

impl Ground {
    /// Paint that is outside of the body, and so `is_background`, may lie under all of the page.
    pub fn visit(&mut self, depth: usize, node: &Node, is_background: bool) {
        self.painted = self.painted.filter(|outer| depth > *outer);
        self.reached = self.reached.filter(|outer| depth > *outer);
        self.awaited = self.awaited.filter(|awaited| depth >= *awaited);
        self.boxes.resize(depth, Size::default());
        match node {
            Node::Box(size) => {
                self.boxes.push(*size);
                let covered = self.awaited.take_if(|awaited| *awaited == depth && is_thick(size));
                self.painted = self.painted.or(covered);
            }
            Node::PushColour { is_white } => self.colours.push(*is_white),
            Node::PopColour => _ = self.colours.pop(),
            Node::Rule(_) if self.is_white() => {}
            _ if is_paint(node) => {
                let reach = if is_background { 0 } else { depth.saturating_sub(PAINT_REACH) };
                self.reached = self.reached.or(Some(reach));
                let holder = self.boxes.iter().rposition(is_thick).filter(|_| !is_background);
                match holder.map(|holder| holder + 1) {
                    Some(inner) if inner < depth && matches!(node, Node::Rule(_)) => {
                        self.awaited = Some(inner)
                    }
                    _ => self.painted = self.painted.or(holder),
                }
            }
            _ => {}
        }
    }

    fn is_white(&self) -> bool {
        self.colours.last() == Some(&true)
    }

    /// That of text at the last node.
    pub fn visibility(&self) -> Visibility {
        match (self.is_white(), self.painted, self.reached) {
            (false, ..) | (_, Some(_), _) => Visibility::Shown,
            (_, _, Some(_)) => Visibility::Doubtful,
            _ => Visibility::Blank,
        }
    }
}
