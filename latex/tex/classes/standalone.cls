% standalone: a picture or a few words on a page of their own size.
\newif\ifstandalone \standalonetrue
\RequirePackage{standalone}
\DeclareOption{tikz}{\RequirePackage{tikz}} \DeclareOption{pstricks}{\RequirePackage{pstricks}}
\ProcessOptions
