% scrreprt: KOMA-Script's report.
\RequirePackage{castex-chapters,castex-koma}
