% scrbook: KOMA-Script's book.
\RequirePackage{castex-chapters,castex-koma}
\def\thesection{\if@mainmatter\thechapter.\fi\arabic{section}}
