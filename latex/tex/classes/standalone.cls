% standalone: a picture or a few words on a page of their own size.
\newif\ifstandalone \standalonetrue
\RequirePackage{standalone}
\DeclareOption{tikz}{\RequirePackage{tikz}} \DeclareOption{pstricks}{\RequirePackage{pstricks}}
\ProcessOptions
\def\cx@standaloneoption#1#2{\cx@ifequal{#1}{class}{\LoadClass{#2}}{}}
\cx@eachoption\cx@standaloneoption
