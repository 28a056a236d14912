//! Standard input as text, whatever wrote it.

use std::io::{BufRead, Read, Result};

use castex_core::{Encoding, Source, tidy};

/// Each line, as soon as it is whole.
pub fn lines() -> Box<dyn Iterator<Item = Result<String>>> {
    let mut input = std::io::stdin().lock();
    // In UTF-16, which PowerShell writes, the byte of a line break is part of other characters too.
    let is_wide = |start: &[u8]| Encoding::unicode(start).is_some_and(|it| it != Encoding::UTF_8);
    let pieces: Box<dyn Iterator<Item = Result<Vec<u8>>>> = if input.fill_buf().is_ok_and(is_wide) {
        let mut all = Vec::new();
        Box::new(std::iter::once(input.read_to_end(&mut all).map(|_| all)))
    } else {
        Box::new(input.split(b'\n'))
    };
    Box::new(pieces.flat_map(|piece| match piece {
        Ok(bytes) => {
            let text = Source::decode(String::new(), &bytes)
                .map_or_else(|_| tidy(&String::from_utf8_lossy(&bytes)), |it| it.text.clone());
            let text = text.strip_suffix('\n').unwrap_or(&text);
            text.split('\n').map(|line| Ok(line.to_string())).collect()
        }
        Err(error) => vec![Err(error)],
    }))
}
