//! `imsmanifest.xml`, which tells a platform what the package holds: one lesson, with all the files.

use std::path::Path;

use castex_core::{files, html};

use super::{LAUNCHER, Version};

/// In characters. Both versions let a platform refuse a longer one.
const LONGEST_TITLE: usize = 200;

pub fn write<'a>(version: Version, title: &str, paths: impl Iterator<Item = &'a Path>) -> String {
    let (packaging, extension, name, type_attribute) = match version {
        Version::V1_2 => (
            "http://www.imsproject.org/xsd/imscp_rootv1p1p2",
            "http://www.adlnet.org/xsd/adlcp_rootv1p2",
            "1.2",
            "scormtype",
        ),
        Version::V2004 => (
            "http://www.imsglobal.org/xsd/imscp_v1p1",
            "http://www.adlnet.org/xsd/adlcp_v1p3",
            "2004 4th Edition",
            "scormType",
        ),
    };
    // A platform keeps its students' work over an update if the identifiers stay.
    let identifier = files::fingerprint(title.as_bytes());
    let is_allowed = |c: &char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    let title =
        html::escape(&title.chars().filter(is_allowed).take(LONGEST_TITLE).collect::<String>());
    let files: String =
        paths.map(|path| format!("      <file href=\"{}\"/>\n", html::path_url(path))).collect();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="castex-{identifier}" version="1" xmlns="{packaging}" xmlns:adlcp="{extension}">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>{name}</schemaversion>
  </metadata>
  <organizations default="castex-course">
    <organization identifier="castex-course">
      <title>{title}</title>
      <item identifier="castex-lesson" identifierref="castex-pages">
        <title>{title}</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="castex-pages" type="webcontent" adlcp:{type_attribute}="sco" href="{LAUNCHER}">
{files}    </resource>
  </resources>
</manifest>
"#
    )
}
