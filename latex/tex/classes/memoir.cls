% memoir: a book that numbers only its chapters and sections, and has many packages built in.
\RequirePackage{castex-chapters,castex-titles,booktabs,tabularx,enumerate,framed,epigraph,verbatim,changepage}
\setcounter{secnumdepth}{1} \setcounter{tocdepth}{1}
\def\cx@levelof#1{\cx@ifequal{#1}{all}{5}{\cx@ifequal{#1}{none}{-9}{\@nameuse{cx@depth@#1}}}}
\def\cx@depth@part{-1} \def\cx@depth@chapter{0} \def\cx@depth@section{1} \def\cx@depth@subsection{2}
\def\cx@depth@subsubsection{3} \def\cx@depth@paragraph{4} \def\cx@depth@subparagraph{5}
\def\setsecnumdepth#1{\setcounter{secnumdepth}{\cx@levelof{#1}}} \let\maxsecnumdepth\setsecnumdepth
\def\settocdepth#1{\setcounter{tocdepth}{\cx@levelof{#1}}} \let\maxtocdepth\settocdepth
\cx@def\tableofcontents{s}{\cx@contents{toc}\contentsname}
\cx@def\listoffigures{s}{\cx@contents{lof}\listfigurename} \cx@def\listoftables{s}{\cx@contents{lot}\listtablename}
\NewEnvironmentCopy{titlingpage}{titlepage}
\cx@ignore{m}{\chapterstyle} \cx@ignore{m m}{\makechapterstyle} \cx@ignore{}{\tightlist\firmlist}
% With the option article, a chapter is set as a section is, and floats are numbered throughout.
\def\cx@memoir@option#1#2{\cx@ifequal{#1}{article}{\def\cx@chapternumber{\thechapter}%
  \counterwithout{figure}{chapter}\counterwithout{table}{chapter}\counterwithout{equation}{chapter}}{}}
\cx@eachoption\cx@memoir@option
