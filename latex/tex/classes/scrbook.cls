% scrbook: KOMA-Script's book.
\RequirePackage{castex-chapters,castex-koma}
