//! Takes New Computer Modern Math from a crate, so that no font is committed, and packs it for the web.

use std::io::Write;
use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let name = b"NewCMMath-Book";
    let font = typst_assets::fonts()
        .find(|font| font.windows(name.len()).any(|window| window == name))
        .expect("typst-assets holds New Computer Modern Math");
    std::fs::write(out.join("math.otf"), font)?;
    std::fs::write(out.join("math.woff2"), woff2(font)?)?;
    println!("cargo::rerun-if-changed=rust/build.rs");
    Ok(())
}

/// WOFF2 for a font with CFF outlines, whose tables need no transform.
fn woff2(font: &[u8]) -> std::io::Result<Vec<u8>> {
    let number = |bytes: &[u8]| bytes.iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
    let count = number(&font[4..6]);
    let mut directory = Vec::new();
    let mut tables = brotli::CompressorWriter::new(Vec::new(), 4096, 9, 22);
    let mut unpacked = 12 + 16 * count;
    for record in font[12..].chunks(16).take(count) {
        let (offset, length) = (number(&record[8..12]), number(&record[12..16]));
        // 63 says that the table's tag is spelt out. Its length follows in base 128.
        directory.push(63);
        directory.extend(&record[..4]);
        let leading = (1..5).rev().map(|digit| length >> (7 * digit)).filter(|&rest| rest > 0);
        directory.extend(leading.map(|rest| rest as u8 | 0x80));
        directory.push(length as u8 & 0x7f);
        tables.write_all(&font[offset..offset + length])?;
        unpacked += length.next_multiple_of(4);
    }
    let tables = tables.into_inner();

    let total = (48 + directory.len() + tables.len()).next_multiple_of(4);
    let mut file = [b"wOF2", &font[..4]].concat();
    for field in [total, count << 16, unpacked, tables.len(), 1 << 16, 0, 0, 0, 0, 0] {
        file.extend((field as u32).to_be_bytes());
    }
    file.extend(directory);
    file.extend(tables);
    file.resize(total, 0);
    Ok(file)
}
