% Stands in for the standalone class while pictures are drawn. The real one takes over the pages.
\def\castex@packages{}
\def\castex@class{article}
\DeclareOption{tikz}{\g@addto@macro\castex@packages{\RequirePackage{tikz}}}
\DeclareOption{pstricks}{\g@addto@macro\castex@packages{\RequirePackage{pstricks}}}
\DeclareOption{circuitikz}{\g@addto@macro\castex@packages{\RequirePackage{circuitikz}}}
\DeclareOption{varwidth}{\g@addto@macro\castex@packages{\RequirePackage{varwidth}}}
\DeclareOption{beamer}{\def\castex@class{beamer}}
\DeclareOption*{}
\ProcessOptions\relax
\LoadClass{\castex@class}
\castex@packages
\newcommand\standaloneconfig[1]{}
\newcommand\standaloneenv[1]{}
\newenvironment{standalone}{}{}
\newif\ifstandalone \standalonetrue
\let\IfStandalone\@firstoftwo
\let\onlyifstandalone\@firstofone
