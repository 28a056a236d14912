% tufte-handout: an article with notes in a wide margin.
\LoadClass{article}\RequirePackage{castex-tufte}
