% report: an article with chapters.
\RequirePackage{castex-chapters}
