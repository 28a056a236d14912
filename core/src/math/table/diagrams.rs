//! amscd's commutative diagrams, as arrays whose odd columns hold the horizontal arrows.

use crate::math::tree::{self, Cursor, Node};

/// The body of `CD` as that of an array.
pub fn as_array(mut body: Cursor) -> Result<Vec<Node>, String> {
    let mut array = Vec::new();
    loop {
        array.extend_from_slice(body.until(|node| *node == Node::Char('@')));
        if body.next().is_none() {
            return Ok(array);
        }
        let Some(kind @ Node::Char(sign)) = body.next() else {
            return Err("an @ in a diagram starts no arrow".into());
        };
        // A vertical arrow stands under an object, so it steps over the column after it.
        let template = match sign {
            '>' => r"&\xlongrightarrow[#2]{\;#1\;}&",
            '<' => r"&\xlongleftarrow[#2]{\;#1\;}&",
            '=' => r"&\xlongequal{\qquad}&",
            'V' => r"\mathllap{\scriptstyle{#1\,}}\Big\downarrow\mathrlap{\scriptstyle{\,#2}}&&",
            'A' => r"\mathllap{\scriptstyle{#1\,}}\Big\uparrow\mathrlap{\scriptstyle{\,#2}}&&",
            '|' => r"\Big\Vert&&",
            '.' => "&&",
            _ => return Err(format!("@{sign} is no arrow of amscd")),
        };
        let mut labels = Vec::new();
        while template.contains('#') && labels.len() < 2 {
            labels.push(body.until(|node| node == kind));
            body.next().ok_or("an arrow in a diagram never ends")?;
        }
        array.extend(tree::filled(template, &labels)?);
    }
}
