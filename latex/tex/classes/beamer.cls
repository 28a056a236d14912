% beamer: slides become one long page. Each frame is there once, under its title. castex-slides.sty adds the steps.
% Overlays are in castex-overlays.sty. Not followed: themes, and the templates that only change the look.
\RequirePackage{amsmath, amssymb, amsthm, graphicx, hyperref, enumerate, etoolbox, alltt, translator}
\def\beamer@currentmode{beamer}
\RequirePackage{castex-overlays}
\usedictionary{translator-basic-dictionary, translator-theorem-dictionary}
\gdef\cx@hasbackground{}
\paperwidth=364pt \paperheight=273pt \textwidth=307pt \textheight=260pt

\newif\ifcx@beamer@theorems \cx@beamer@theoremstrue
\newif\ifcx@beamer@bysection \newif\ifcx@beamer@onlyframes \newif\ifcx@beamer@inframe
\DeclareOption{handout}{\def\beamer@currentmode{handout}}
\DeclareOption{trans}{\def\beamer@currentmode{trans}}
\DeclareOption{notheorems}{\cx@beamer@theoremsfalse} \DeclareOption{noamsthm}{\cx@beamer@theoremsfalse}
\DeclareOption{envcountsect}{\cx@beamer@bysectiontrue}
\DeclareOption{ignorenonframetext}{\AfterEndPreamble{\mode*}}
\def\cx@frameshape{}
\def\cx@widen#1#2{\cx@ifslides{\def\cx@frameshape{ wide}\paperwidth=#1mm \paperheight=#2mm
  \textwidth=\dimexpr\paperwidth-20mm\relax \textheight=\dimexpr\paperheight-13pt\relax}{}}
\DeclareOption{aspectratio=169}{\cx@widen{160}{90}} \DeclareOption{aspectratio=1610}{\cx@widen{160}{100}}
\ProcessOptions

% Modes. After \mode* only frames and headings count, and after \mode<other> nothing does.
\NewDocumentCommand\mode{s d<> g}{\IfBooleanTF{#1}{\global\cx@beamer@onlyframestrue\cx@betweenframes}%
  {\IfNoValueTF{#3}{\global\cx@beamer@onlyframesfalse\cx@onsteps{#2}{\cx@skipto\mode}{}{}}{\cx@onsteps{#2}{}{#3}{#3}}}}
\def\cx@betweenframes{\cx@branch\ifcx@beamer@onlyframes\cx@skiptext{}}
\def\cx@skiptext#1{\cx@ifequal{\detokenize{#1}}{\detokenize{\begin}}{\cx@skipunless\begin{frame}}%
  {\cx@ifequal{\detokenize{#1}}{\detokenize{\end}}{\cx@skipunless\end{document}}%
  {\cx@ifcontains{\detokenize{,\frame,\againframe,\part,\section,\subsection,\subsubsection,\mode,}}{,\detokenize{#1},}{#1}\cx@skiptext}}}
\def\cx@skipunless#1#2#3{\cx@ifequal{#2}{#3}{#1{#3}}\cx@skiptext}
\AfterEndEnvironment{frame}{\cx@betweenframes}

% Frames
\newcounter{framenumber}
\def\insertframenumber{\arabic{framenumber}} \let\insertpagenumber\insertframenumber
\cx@def\inserttotalframenumber{}{\gdef\cx@totalframes{{\def\@currentlabel{\insertframenumber}\phantomsection\label{castex-frames}}}%
  \cx@ref{number}{castex-frames}}
\AtEndDocument{\cx@use{cx@totalframes}}
\def\includeonlyframes#1{\def\cx@wantedframes{#1}}
% Inside a frame, \frame is LaTeX's box again.
\cx@def\frame{}{\cx@branch\ifcx@beamer@inframe\fbox
  {\cx@frameoptions{\cx@ifequal\@currenvir{frame}\cx@frameenvironment\cx@framecommand}}}
\def\endframe{\cx@endframe}
% \cx@frameoptions\next gives \next{steps}{options}.
\NewDocumentCommand\cx@frameoptions{m d<> O{} O{} d<>}{\cx@either{#2}{#5}{\cx@frameoptions@{#1}}{#3,#4}}
\def\cx@frameoptions@#1#2#3{\IfNoValueTF{#2}{#1{}{#3}}{#1{#2}{#3}}}
\def\cx@framekey#1#2{\cx@ifsteps{#1}{}{\cx@ifcontains{,label,noframenumbering,allowframebreaks,}{,\detokenize{#1},}{\@namedef{cx@frame@#1}{#2}}{}}}
% \cx@prepareframe{steps}{options}{content, or nothing for the rest of the environment}
\def\cx@prepareframe#1#2#3{\par\cx@beamer@inframetrue\setcounter{beamerpauses}{1}%
  \def\cx@frame@label{}\cx@eachkey\cx@framekey{#2}%
  % A frame that may break into several has only its first step.
  \cx@planframe{\IfBlankTF{#1}{\@ifundefined{cx@frame@allowframebreaks}{}{1}}{#1}}{\expandafter\IfValueT\expandafter{\cx@itemsteps}\cx@itemsteps}{#3}%
  \@ifundefined{cx@wantedframes}{}{\cx@ifcontains{,\expandafter\zap@space\cx@wantedframes{} \@empty,}{,\cx@frame@label,}{}{\def\cx@drawnstep{0}}}}
\def\cx@ifleftout{\cx@branch{\ifnum\cx@drawnstep=0 }}
\def\cx@openframe{\cx@block{slide\cx@frameshape}\@ifundefined{cx@frame@noframenumbering}{\stepcounter{framenumber}}{}%
  \cx@expanded\cx@setting{\noexpand\csname beamer@slideinframe\noexpand\endcsname=\cx@drawnstep\relax}%
  \edef\@currentlabel{\insertframenumber}\phantomsection
  \cx@ifempty\cx@frame@label{}{\@ifundefined{cx@framed@\cx@frame@label}{\label{\cx@frame@label}}{}%
    \cx@namegdef{cx@framed@\cx@frame@label}{}}\cx@firststep}
\def\cx@closeframe{\cx@planframe{}{}\relax}
% A frame that leaves steps for \againframe is kept for it. Any other is read as it comes, since it may hold code.
\def\cx@frameenvironment#1#2{\cx@prepareframe{#1}{#2}{}\let\cx@endframe\cx@closeframe
  \cx@ifkept{\cx@ifcontains{\detokenize{#2}}{fragile}\cx@readframe\cx@keepenvironment}\cx@readframe}
\def\cx@ifkept{\cx@ifempty\cx@frame@label\@secondoftwo{\cx@branch{\ifnum\cx@stepsleft>0 }}}
\def\cx@readframe{\cx@ifleftout{\def\cx@endframe{\egroup\cx@closeframe}\cx@discard\cx@comment}%
  {\def\cx@endframe{\cx@nextstep\cx@closeframe}\cx@openframe\cx@frametitles}}
\NewDocumentCommand\cx@frametitles{g g}{\IfValueT{#1}{\frametitle{#1}}\IfValueT{#2}{\framesubtitle{#2}}}
\NewDocumentCommand\cx@keepenvironment{b}{\cx@wholeframe{\cx@frametitles#1}}
\def\cx@wholeframe#1{\cx@ifkept{\expandafter\xdef\csname cx@keptframe@\cx@frame@label\endcsname{\unexpanded{#1}}}{}%
  \cx@ifleftout{}{\cx@openframe#1\relax\cx@nextstep}}
\def\cx@framecommand#1#2#3{\begingroup\cx@prepareframe{#1}{#2}{#3\relax}\cx@wholeframe{#3}\endgroup\cx@closeframe\cx@betweenframes}
\cx@def\againframe{}{\cx@frameoptions\cx@againframe}
\def\cx@againframe#1#2#3{\@ifundefined{cx@keptframe@#3}{\stepcounter{framenumber}\cx@betweenframes}%
  {\cx@expanded{\cx@framecommand{#1}{#2}}{\let\noexpand\cx@plainlabel\noexpand\@gobble
     \unexpanded\expandafter\expandafter\expandafter{\csname cx@keptframe@#3\endcsname}}}}
\cx@def\frametitle{d<> o m !d<>}{\IfBlankF{#3}{\cx@either{#1}{#4}\cx@onsteps{}{\cx@frametitle{#3}}{\cx@frametitle{#3}}}}
\def\cx@frametitle#1{\gdef\insertframetitle{#1}\par\cx@heading{3}{frame}{}{}{#1}}
\cx@def\framesubtitle{d<> m}{\IfNoValueTF{#1}\@firstofone{\only<#1>}{\cx@framesubtitle{#2}}}
\def\cx@framesubtitle#1{\par\textit{#1}\par}
\cx@ignore{d<> o d<> m !d<>}{\note}
\cx@def\framebreak{o}{\par} \let\noframebreak\framebreak

% The title page. \cx@short@FIELD is the short form of each field.
\def\@institute{} \def\inserttitlegraphic{}
\def\cx@titlefield#1{\expandafter\DeclareDocumentCommand\csname #1\endcsname{o m}{\cx@namegdef{@#1}{##2}%
    \IfNoValueTF{##1}{\cx@namegdef{cx@short@#1}{##2}}{\cx@namegdef{cx@short@#1}{##1}}}%
  \@namedef{cx@short@#1}{\@nameuse{@#1}}\@namedef{insert#1}{\@nameuse{@#1}}%
  \expandafter\cx@def\csname insertshort#1\endcsname{o}{{\let\inst\@gobble\let\thanks\@gobble\def\\{ }\@nameuse{cx@short@#1}}}}
\cx@each\cx@titlefield{title, subtitle, author, institute, date}
\def\titlegraphic#1{\gdef\inserttitlegraphic{#1}}
\cx@def\inst{m}{\textsuperscript{#1}}
% The first title page is the head of the page.
\cx@def\titlepage{}{\par\cx@titlepage{\cx@block{center}\inserttitlegraphic}}
\def\cx@titlepage{\@ifundefined{cx@hastitlepage}\cx@beamer@titlehead\cx@titleagain}
\def\cx@beamer@titlehead{\gdef\cx@hastitlepage{}{\edef\@author{\unexpanded\expandafter{\@author\and}\unexpanded\expandafter{\@institute}}\cx@maketitle}}
\def\cx@titleagain{{\cx@block{center}{\Large\@title\par}\@subtitle\par\@author\par\@institute\par\@date}}
\def\endtitlepage{}
\cx@def\maketitle{}{\cx@branch\ifcx@beamer@inframe\titlepage{\frame{\titlepage}}}

% Sections have no printed number. \cx@atbegin@COUNTER is what \AtBeginSection and its like ask for.
\def\cx@beamersection#1#2#3{\expandafter\cx@def\csname #1\endcsname{d<> s o m}{%
    \cx@onsteps{##1}\@gobble\@firstofone\@firstofone{\cx@slidesection{#1}{#2}{##2}{##3}{##4}}\cx@betweenframes}%
  \expandafter\DeclareDocumentCommand\csname AtBegin#3\endcsname{o m}{\cx@namegdef{cx@atbegin@#1}{##2}%
    \IfNoValueTF{##1}{\cx@namegdef{cx@atbegin@#1*}{##2}}{\cx@namegdef{cx@atbegin@#1*}{##1}}}%
  \@namedef{insert#1}{}\@namedef{insert#1head}{}\@namedef{insert#1number}{\arabic{#1}}}
\def\cx@slidesection#1#2#3#4#5{\par\refstepcounter{#1}\cx@namegdef{insert#1}{#5}%
  \IfNoValueTF{#4}{\cx@namegdef{insert#1head}{#5}}{\cx@namegdef{insert#1head}{#4}}%
  \IfBlankF{#5}{\IfBooleanTF{#3}{\cx@heading{#2}{#1 slides}{}{}{#5}}{\cx@heading{#2}{#1 slides}{}{\NoValue}{#5}}}%
  {\cx@beamer@onlyframesfalse\cx@use{cx@atbegin@#1\IfBooleanT{#3}*}}}
\cx@beamersection{part}{-1}{Part} \cx@beamersection{section}{1}{Section}
\cx@beamersection{subsection}{2}{Subsection} \cx@beamersection{subsubsection}{3}{Subsubsection}
\def\secname{\insertsection} \def\subsecname{\insertsubsection} \def\subsubsecname{\insertsubsubsection}
\def\insertromanpartnumber{\Roman{part}}
\def\sectionname{\translate{Section}} \def\subsectionname{\translate{Subsection}} \def\partname{\translate{Part}}
\cx@def\cx@divisionpage{m m}{{\cx@block{center}#1\par\Large#2}}
\def\partpage{\cx@divisionpage{\partname~\insertromanpartnumber}\insertpart}
\def\sectionpage{\cx@divisionpage{\sectionname~\insertsectionnumber}\insertsection}
\def\subsectionpage{\cx@divisionpage{\subsectionname~\insertsubsectionnumber}\insertsubsection}
\cx@ignore{d<>}{\appendix}
\def\cx@backheading#1{}
% An outline that hides some subsections has none here.
\cx@def\tableofcontents{O{}}{\cx@outline{#1}}
\def\cx@outline#1{\edef\cx@beamer@depth{\arabic{tocdepth}}%
  \cx@ifcontains{\detokenize{#1}}{hide}{\setcounter{tocdepth}{1}}{}\cx@contents{toc}{}\setcounter{tocdepth}\cx@beamer@depth}

% On the long page, columns stand one below the other. \column is a command as well as an environment.
\cx@env{columns}{d<> o d<>}{\par\cx@either{#1}{#3}\cx@act\cx@ifslides{\cx@block{columns}}{}\let\cx@endcolumn\relax}{\cx@endcolumn\cx@uncover}
\let\cx@endcolumn\relax
\cx@def\column{d<> o d<> m !d<>}{\cx@ifequal\@currenvir{column}{\IfNoValueTF{#5}{\cx@either{#1}{#3}}{\cx@either{#5}{}}\cx@act}%
  {\cx@endcolumn\begingroup\let\cx@endcolumn\endgroup}\cx@minipage{#4}}
\def\endcolumn{\cx@uncover}

% Blocks and theorems
\def\cx@titledblock#1#2{\cx@block{theorem #1}\normalfont\IfBlankF{#2}{\cx@blocktitle{#2}}}
\def\cx@blocktitle#1{\textbf{#1}\par}
\def\cx@blockkind#1#2{\cx@env{#1}{d<> m !d<>}{\cx@either{##1}{##3}\cx@act\cx@titledblock{#2}{##2}}{\cx@uncover}}
\cx@blockkind{block}{} \cx@blockkind{alertblock}{theorem-alert} \cx@blockkind{exampleblock}{theorem-example}
\cx@env{beamercolorbox}{o m}{\cx@block{plain}}{\cx@endblock}
\cx@env{beamerboxesrounded}{o m}{\cx@titledblock{}{#2}}{\cx@endblock}
\newif\ifcx@beamer@numbered
\def\cx@beamer@stop{}
\def\cx@style@example@body{}
\let\cx@plaintheorem\cx@theorem
\cx@def\cx@theorem{m m m m d<> O{} d<>}{\cx@either{#5}{#7}\cx@act\cx@plaintheorem{#1}{#2}{#3}{#4}[{#6}]}
\def\cx@begintheorem#1#2#3#4{\cx@titledblock{theorem-#1}{#2\ifcx@beamer@numbered\space#3\fi
  \IfValueT{#4}{\IfBlankF{#4}{ (#4)}}\cx@beamer@stop}\cx@stylepart{#1}{body}}
\def\@endtheorem{\cx@endblock\cx@uncover}
\def\proofname{\translate{Proof}}
\cx@env{proof}{d<> O{\proofname} d<>}{\cx@either{#1}{#3}\cx@act\pushQED\qed\cx@titledblock{proof}{#2\@addpunct.}}%
  {\popQED\cx@endblock\cx@uncover}
\def\cx@beamertheorem#1{\expanded{\noexpand\newtheorem{\cx@lower{#1}}}[theorem]{\translate{#1}}}
\def\cx@germantheorem#1{\newtheorem{#1}[theorem]{#1}}
\def\cx@capitaltheorem#1{\cx@expanded{\NewEnvironmentCopy{#1}}{\cx@lower{#1}}}
\ifcx@beamer@theorems
  \newtheorem{theorem}{\translate{Theorem}}
  \ifcx@beamer@bysection\counterwithin{theorem}{section}\fi
  \cx@each\cx@beamertheorem{Corollary, Fact, Lemma, Problem, Solution}
  \cx@each\cx@germantheorem{Satz, Folgerung, Fakt} \newtheorem{Loesung}[theorem]{Lösung}
  \theoremstyle{definition} \cx@each\cx@beamertheorem{Definition, Definitions}
  \theoremstyle{example} \cx@each\cx@beamertheorem{Example, Examples} \cx@each\cx@germantheorem{Beispiel, Beispiele}
  \theoremstyle{plain}
  \cx@each\cx@capitaltheorem{Theorem, Corollary, Lemma, Problem, Definition, Example, Examples, Proof}
  \def\Beweis{\proof[Beweis.]} \let\endBeweis\endproof
\fi
\cx@env{quote}{d<>}{\cx@cover{#1}\cx@quote}{\cx@endblock\cx@uncover}
\NewEnvironmentCopy{quotation}{quote} \NewEnvironmentCopy{verse}{quote}
% Code in which \, { and } keep their meaning
\cx@env{semiverbatim}{}{\def\\{\textbackslash}\alltt}{\endalltt}

% Labels of items and captions
\def\theenumii{\arabic{enumii}} \def\theenumiii{\arabic{enumiii}}
\def\insertenumlabel{\theenumi} \def\insertsubenumlabel{\theenumii} \def\insertsubsubenumlabel{\theenumiii}
\def\cx@dotteditems{\def\labelenumi{\theenumi.}\def\labelenumii{\theenumi.\theenumii}\def\labelenumiii{\labelenumii.\theenumiii}}
% A number in a ball gets a dot in its place, or it would run into a formula.
\def\cx@bareitems{\def\labelenumi{\theenumi.}\def\labelenumii{\theenumii.}\def\labelenumiii{\theenumiii.}}
\cx@dotteditems
\def\p@enumii{} \def\p@enumiii{}
\def\figurename{\translate{Figure}} \def\tablename{\translate{Table}}
\def\cx@captionlabel{\cx@use{\@captype name}}

% Templates. \cx@template@NAME{code} follows one of the author's, and \cx@choice@NAME{option} one of beamer's.
\NewDocumentCommand\setbeamertemplate{m o}{\IfNoValueTF{#2}{\cx@owntemplate{#1}}{\cx@chosentemplate{#1}{#2}}}
\def\cx@owntemplate#1#2{\@ifundefined{cx@template@#1}{}{\cx@ifdrawn{#2}{}{\@nameuse{cx@template@#1}{#2}}}}
\NewDocumentCommand\cx@chosentemplate{m m !o !g !g}{\@ifundefined{cx@choice@#1}{}{\@nameuse{cx@choice@#1}{#2}}}
\def\cx@choice@theorems#1{\cx@ifcontains{numbered, ams style}{#1}\cx@beamer@numberedtrue\cx@beamer@numberedfalse
  \edef\cx@beamer@stop{\cx@ifequal{#1}{ams style}.{}}}
\def\cx@choice@caption#1{\cx@ifequal{#1}{numbered}{\def\cx@captionlabel{\cx@use{\@captype name}~\@nameuse{the\@captype}}}{}}
\def\cx@template@caption#1{\cx@ifcontains{\detokenize{#1}}{insertcaptionname}%
  {\cx@ifcontains{\detokenize{#1}}{insertcaptionnumber}{\cx@choice@caption{numbered}}{}}{\def\cx@captionname{}}}
\@namedef{cx@template@caption label separator}#1{\def\cx@captionseparator{#1}}
\@namedef{cx@choice@caption label separator}#1{\edef\cx@captionseparator{\cx@ifequal{#1}{period}.{\cx@ifequal{#1}{endash}{ –}%
  {\cx@ifcontains{default colon}{#1}:{}}}}}
\def\cx@choice@items#1{\cx@ifcontains{ball circle square}{#1}\cx@bareitems{\cx@ifequal{#1}{default}\cx@dotteditems{}}}
\cx@namelet{cx@choice@enumerate items}\cx@choice@items
\@namedef{cx@template@enumerate item}#1{\def\labelenumi{#1}}
\@namedef{cx@template@enumerate subitem}#1{\def\labelenumii{#1}}
\@namedef{cx@template@enumerate subsubitem}#1{\def\labelenumiii{#1}}
% These themes put an item's bare number on a ball or a square.
\def\cx@theme#1{\cx@ifcontains{,rounded,circles,rectangles,%
  AnnArbor,Antibes,Bergen,Berkeley,Berlin,Boadilla,CambridgeUS,Copenhagen,Darmstadt,EastLansing,Frankfurt,Hannover,Ilmenau,JuanLesPins,Luebeck,Madrid,PaloAlto,Pittsburgh,Rochester,Warsaw,}{,#1,}\cx@bareitems{}}
% A theme beside the document may define commands, and add slides of its own.
\def\cx@owntheme#1#2#3{\cx@ifownfile{beamer#1theme#3.sty}{\usepackage[#2]{beamer#1theme#3}}{\cx@theme{#3}}}
\NewDocumentCommand\usetheme{O{} m}{\cx@each{\cx@owntheme{}{#1}}{#2}}
\NewDocumentCommand\useinnertheme{O{} m}{\cx@each{\cx@owntheme{inner}{#1}}{#2}}
\NewDocumentCommand\useoutertheme{O{} m}{\cx@each{\cx@owntheme{outer}{#1}}{#2}}
\NewDocumentCommand\usecolortheme{O{} m}{\cx@each{\cx@owntheme{color}{#1}}{#2}}

% The look, and moving about in the PDF
\cx@ignore{o m}{\usefonttheme}
\cx@ignore{s m m}{\setbeamercolor\setbeamerfont}
\cx@ignore{s o m}{\usebeamercolor}
\cx@ignore{s s s m}{\usebeamerfont\usebeamertemplate}
\cx@ignore{m m m}{\addtobeamertemplate}
\cx@ignore{m}{\setbeamercovered\setbeamersize\setbeameroption\logo\subject\keywords\resetcounteronoverlays
  \resetcountonoverlays\AtBeginNote\AtEndNote\usebackgroundtemplate\metroset\setjobnamebeamerversion}
\cx@ignore{d<> s m m o o m !o}{\defbeamertemplate}
\cx@ignore{d<> o}{\transblindshorizontal\transblindsvertical\transboxin\transboxout\transcover\transdissolve\transfade
  \transfly\transglitter\transpush\transreplace\transuncover\transwipe\transsplitverticalin\transsplitverticalout
  \transsplithorizontalin\transsplithorizontalout\animate}
\cx@ignore{d<> m}{\transduration}
\cx@ignore{}{\beamertemplatenavigationsymbolsempty\beamertemplatetransparentcovereddynamic\beamertemplatetransparentcovered
  \beamertemplatetransparentcoveredmedium\beamertemplatetransparentcoveredhigh\beamertemplatefootpagenumber\insertlogo}
\let\beamertemplateballitem\cx@bareitems
\cx@def\beamerbutton{m}{\fbox{#1}}
\let\beamergotobutton\beamerbutton \let\beamerskipbutton\beamerbutton \let\beamerreturnbutton\beamerbutton
\cx@def\Tiny{}{\tiny} \cx@def\TINY{}{\tiny}
\cx@ifslides{\RequirePackage{castex-slides}}{}
