% tufte-book: a book with notes in a wide margin.
\LoadClass{book}\RequirePackage{castex-tufte}
\setcounter{tocdepth}{0}
