% scrartcl: KOMA-Script's article.
\RequirePackage{castex-koma}
