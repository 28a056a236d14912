% exam: questions with points, choices, and solutions that are printed only with the option answers.
% Not followed: whatever counts pages, such as \numpages and the tables of points by page.
\RequirePackage{ifthen, castex-exercises}
\newif\ifprintanswers \newif\ifcancelspace \newif\if@addpoints \newif\if@bonus \newif\if@placepoints
\def\printanswers{\printanswerstrue} \def\noprintanswers{\printanswersfalse}
\def\cancelspace{\cancelspacetrue} \def\nocancelspace{\cancelspacefalse}
\def\addpoints{\global\@addpointstrue} \def\noaddpoints{\global\@addpointsfalse}
\DeclareOption{answers}{\printanswers} \DeclareOption{noanswers}{\noprintanswers} \DeclareOption{addpoints}{\addpoints}
\ProcessOptions
\textwidth=470pt

% The words and the form of points. \@points holds those of the latest question or part.
\def\@points{0}
\protected\def\half{½}
\def\pointpoints#1#2{\def\points{\cx@exam@ifone{#1}{#2}}}
\def\bonuspointpoints#1#2{\def\bonuspoints{\cx@exam@ifone{#1}{#2}}}
\def\cx@exam@ifone{\cx@ifequal\@points{1}\@firstoftwo{\cx@ifequal\@points\half}}
\def\marksnotpoints{\pointpoints{mark}{marks}\bonuspointpoints{mark (bonus)}{marks (bonus)}}
\pointpoints{point}{points} \bonuspointpoints{point (bonus)}{points (bonus)}
% \cx@exam@setting{command}{default} makes a command that keeps its argument in \cx@exam@COMMAND.
\def\cx@exam@setting#1#2{\@namedef{#1}##1{\cx@namegdef{cx@exam@#1}{##1}}\@nameuse{#1}{#2}}
\cx@eachkey\cx@exam@setting{pointname={ \points}, bonuspointname={ \bonuspoints}, marginpointname={},
  marginbonuspointname={ (bonus)}, pointformat={}, bonuspointformat={},
  totalformat={Total for Question \thequestion: \totalpoints\cx@exam@marginpointname},
  bonustotalformat={Total for Question \thequestion: \totalbonuspoints\cx@exam@marginbonuspointname},
  checkboxchar={$\bigcirc$}, checkedchar={$\surd$}}
\def\cx@exam@kind{\if@bonus bonus\fi}
\def\cx@exam@pointsin#1{\@points\@nameuse{cx@exam@#1\cx@exam@kind pointname}}
\def\thepoints{\if@placepoints\cx@exam@pointsin{}\fi} \def\themarginpoints{\cx@exam@pointsin{margin}}
\def\cx@exam@enclose#1{\pointformat{#1{\cx@exam@pointsin\cx@exam@place}}\global\let\cx@exam@bonuspointformat\cx@exam@pointformat}
\def\cx@exam@parentheses#1{(#1)} \def\cx@exam@brackets#1{[#1]}
\def\boxedpoints{\cx@exam@enclose\fbox} \def\bracketedpoints{\cx@exam@enclose\cx@exam@brackets}
\def\noboxedpoints{\cx@exam@enclose\cx@exam@parentheses} \let\nobracketedpoints\noboxedpoints
\noboxedpoints
% Points in a margin stand at the start of their question, with the margin's words.
\newif\ifcx@exam@dropped
\def\nopointsinmargin{\gdef\cx@exam@place{}\global\cx@exam@droppedfalse} \let\nopointsinrightmargin\nopointsinmargin
\def\pointsinmargin{\gdef\cx@exam@place{margin}\global\cx@exam@droppedfalse}
\let\pointsinleftmargin\pointsinmargin \let\pointsinrightmargin\pointsinmargin
\let\pointstwosided\pointsinmargin \let\pointstwosidedreversed\pointsinmargin
\def\pointsdroppedatright{\pointsinmargin\global\cx@exam@droppedtrue}
\nopointsinmargin
\def\cx@exam@pointblock{{\@placepointstrue\@nameuse{cx@exam@\cx@exam@kind pointformat}}}
\cx@def\droppoints{}{\space\cx@exam@pointblock\par}
\cx@def\droptotalpoints{}{\space{\cx@exam@totalformat}\par}
\cx@def\droptotalbonuspoints{}{\space{\cx@exam@bonustotalformat}\par}

% Sums. Each is kept in half points: all, bonusall, and 1, bonus1 and so on by question.
\def\cx@exam@halves#1{\cx@points{exam@#1}}
\def\cx@exam@count#1{\cx@addpoints{exam@#1}{\the\@tempcnta}}
\def\cx@exam@add{{\def\half{+1}\setbox\cx@hiddenbox=\hbox{\global\count@=\numexpr2*0\@points\relax}\@tempcnta=\count@
  \cx@exam@count{\cx@exam@kind all}\cx@exam@count{\cx@exam@kind\arabic{question}}}}
\def\cx@exam@sum#1{\ifodd\cx@exam@halves{#1} \ifnum\cx@exam@halves{#1}>1 \the\numexpr(\cx@exam@halves{#1}-1)/2\relax\fi½%
  \else\the\numexpr\cx@exam@halves{#1}/2\relax\fi}
\def\cx@exam@total#1{\expanded{\noexpand\cx@total{points-#1}{\noexpand\cx@exam@sum{#1}}}}
\cx@def\numpoints{}{\cx@exam@total{all}} \cx@def\numbonuspoints{}{\cx@exam@total{bonusall}}
\cx@def\pointsofquestion{m}{\cx@exam@total{\number#1}} \cx@def\bonuspointsofquestion{m}{\cx@exam@total{bonus\number#1}}
\def\totalpoints{\pointsofquestion{\arabic{question}}} \def\totalbonuspoints{\bonuspointsofquestion{\arabic{question}}}
\def\cx@exam@counted#1{\newcounter{num#1}\expandafter\cx@def\csname num#1\endcsname{}{\cx@total{#1}{\arabic{num#1}}}}
\cx@each\cx@exam@counted{questions, parts, subparts, subsubparts}

% Questions and their parts
\cx@each\newcounter{question, partno, subpart, subsubpart, choice}
\def\thepartno{\alph{partno}} \def\thesubpart{\roman{subpart}}
\def\thesubsubpart{\greeknum{subsubpart}} \def\thechoice{\Alph{choice}}
\def\greeknum#1{\ifcase\value{#1}\or α\or β\or γ\or δ\or ϵ\or ζ\or η\or θ\or ι\or κ\or λ\or μ\or ν\or ξ\or o\or π\or
  ρ\or σ\or τ\or υ\or ϕ\or χ\or ψ\or ω\fi}
\def\questionlabel{\thequestion.} \def\partlabel{(\thepartno)} \def\subpartlabel{\thesubpart.}
\def\subsubpartlabel{\thesubsubpart)} \def\choicelabel{\thechoice.}
\def\questionshook{} \def\partshook{} \def\subpartshook{} \def\subsubpartshook{} \def\choiceshook{} \def\checkboxeshook{}
\def\qformat#1{\gdef\cx@exam@qformat{#1}} \def\noqformat{\global\let\cx@exam@qformat\relax}
\def\bonusqformat#1{\gdef\cx@exam@bonusqformat{#1}} \def\nobonusqformat{\global\let\cx@exam@bonusqformat\relax}
\def\cx@exam@label{} \def\thequestiontitle{\thequestion}
\newif\if@insolution
% \cx@exam@list{level}{counter}
\def\cx@exam@list#1#2{\cx@openlist{numbers}\usecounter{#2}%
  \def\cx@exam@label{\@nameuse{#1label}}\def\@itemlabel{\@nameuse{#1label}}\@nameuse{#1shook}%
  \@namedef{#1}{\cx@exam@item{#1}\@bonusfalse}\@namedef{bonus#1}{\cx@exam@item{#1}\@bonustrue}}
\cx@env{questions}{}{\cx@exam@list{question}{question}}{\cx@endblock}
\cx@env{parts}{}{\cx@exam@list{part}{partno}}{\cx@endblock}
\cx@env{subparts}{}{\cx@exam@list{subpart}{subpart}}{\cx@endblock}
\cx@env{subsubparts}{}{\cx@exam@list{subsubpart}{subsubpart}}{\cx@endblock}
\cx@def\titledquestion{m}{\cx@exam@item{question}{\@bonusfalse\def\thequestiontitle{#1}}}
\cx@def\bonustitledquestion{m}{\cx@exam@item{question}{\@bonustrue\def\thequestiontitle{#1}}}
% \cx@exam@item{level}{settings}[points]
\cx@def\cx@exam@item{m m o}{\cx@ifequal{#1}{question}{\def\thequestiontitle{\thequestion}}{}#2%
  \if@insolution\else\stepcounter{num#1s}\fi
  \IfNoValueTF{#3}\@placepointsfalse{\@placepointstrue\def\@points{#3}}%
  \@ifundefined{cx@exam@\cx@ifequal{#1}{question}{\cx@exam@kind qformat}{none}}%
    {\item\relax\if@placepoints\ifcx@exam@dropped\else\cx@exam@pointblock\space\fi\fi}%
    {\item[]\refstepcounter{question}{\@nameuse{cx@exam@\cx@exam@kind qformat}}\par}%
  \cx@ifequal{#1}{question}\cx@exam@notequestion{}%
  \if@placepoints\if@addpoints\if@insolution\else\cx@exam@add\fi\fi\fi\ignorespaces}
\cx@def\uplevel{m}{\par{#1\par}} \let\fullwidth\uplevel
\cx@env{EnvUplevel}{}{\par}{\par} \NewEnvironmentCopy{EnvFullwidth}{EnvUplevel} \NewEnvironmentCopy{coverpages}{EnvUplevel}

% Choices. The right one looks like the others unless answers are printed.
\def\CorrectChoiceEmphasis#1{\def\cx@exam@emphasis{#1}} \let\correctchoiceemphasis\CorrectChoiceEmphasis
\CorrectChoiceEmphasis{\bfseries}
\def\cx@exam@endchoice{}
% \cx@exam@choices{start of a choice}{start of the right one}
\def\cx@exam@choices#1#2{\def\cx@exam@endchoice{}\def\choice{\cx@exam@endchoice#1}%
  \def\CorrectChoice{\cx@branch\ifprintanswers{\cx@exam@endchoice#2\cx@exam@emphasise}\choice}\def\correctchoice{\CorrectChoice}}
\def\cx@exam@emphasise{\begingroup\let\cx@exam@endchoice\endgroup\cx@exam@emphasis\ignorespaces}
\cx@env{choices}{}{\cx@openlist{numbers}\usecounter{choice}\def\@itemlabel{\choicelabel}\choiceshook
  \cx@exam@choices\item{\refstepcounter{choice}\item[{\cx@exam@emphasis\choicelabel}]}}{\cx@exam@endchoice\cx@endblock}
\cx@env{checkboxes}{}{\cx@openlist{bullets}\def\@itemlabel{\cx@exam@checkboxchar}\checkboxeshook
  \cx@exam@choices\item{\item[{\cx@exam@emphasis\cx@exam@checkedchar}]}}{\cx@exam@endchoice\cx@endblock}
\def\cx@exam@inline#1{\refstepcounter{choice}\space\ifnum\value{choice}>1 \quad\fi{#1}~\ignorespaces}
\def\cx@exam@oneparagraph#1#2{\setcounter{choice}{0}\let\par\space
  \cx@exam@choices{\cx@exam@inline{#1}}{\cx@exam@inline{\cx@exam@emphasis#2}}}
\cx@env{oneparchoices}{}{\cx@exam@oneparagraph\choicelabel\choicelabel}{\cx@exam@endchoice}
\cx@env{oneparcheckboxes}{}{\cx@exam@oneparagraph\cx@exam@checkboxchar\cx@exam@checkedchar}{\cx@exam@endchoice}

% Solutions, and room for answers
\def\solutiontitle{\noindent\textbf{Solution:}\enspace}
\def\SolutionEmphasis#1{\def\cx@exam@solutionemphasis{#1}} \SolutionEmphasis{}
\def\framedsolutions{\def\cx@exam@frame{\cx@block{framed}}} \def\unframedsolutions{\def\cx@exam@frame{\cx@block{plain}}}
\def\shadedsolutions{\def\cx@exam@frame{\cx@block{framed}\cx@background}}
\framedsolutions
\cx@env{TheSolution}{}{\cx@exam@frame\solutiontitle\ignorespaces}{\cx@endblock}
\cx@env{solution}{o}{\@insolutiontrue\cx@branch\ifprintanswers
  {\let\cx@exam@endsolution\endTheSolution\cx@exam@solutionemphasis\TheSolution}{\let\cx@exam@endsolution\cx@endhide\par\cx@hide}}%
  {\cx@exam@endsolution}
\def\cx@exam@likesolution#1{\NewEnvironmentCopy{solution#1}{solution}}
\cx@each\cx@exam@likesolution{orbox, orlines, ordottedlines, orgrid}
\let\cx@exam@solution\solution
\cx@env{solutionbox}{m}{\cx@exam@solution[#1]}{\cx@exam@endsolution}
\cx@def\fillin{O{} o}{\cx@blank{\IfBlankTF{#1}\@secondoftwo{\cx@branch\ifprintanswers}}{\cx@exam@emphasis#1}}
\cx@def\answerline{O{}}{\par{\cx@block{flushright}\cx@exam@label~\fillin[{#1}][]}}
\cx@ignore{m}{\fillwithlines\fillwithdottedlines\fillwithgrid\makeemptybox}
\cx@each\newdimen{\linefillheight, \linefillthickness, \dottedlinefillheight, \gridsize, \gridlinewidth, \answerskip,
  \answerlinelength, \answerclearance, \fillinlinelength, \marginpointssep, \rightpointsmargin, \cellwidth, \minboxheight}

% Tables of points, which are filled in at the end. Their words are \cx@exam@vqword and so on.
\cx@eachkey\cx@exam@setting{hqword=Question:, hpword=Points:, hsword=Score:, htword=Total,
  vqword=Question, vpword=Points, vsword=Score, vtword=Total:,
  bhqword=Question:, bhpword=Bonus Points:, bhsword=Score:, bhtword=Total,
  bvqword=Question, bvpword=Bonus Points, bvsword=Score, bvtword=Total:,
  chqword=Question:, chpword=Points:, chbpword=Bonus Points:, chsword=Score:, chtword=Total,
  cvqword=Question, cvpword=Points, cvbpword=Bonus Points, cvsword=Score, cvtword=Total:}
\newcounter{cx@exam@tables}
% \cx@exam@questions has \do{number}{title} for each question.
\def\cx@exam@questions{}
\def\cx@exam@notequestion{\protected@xdef\cx@exam@questions{\unexpanded\expandafter{\cx@exam@questions}%
  \noexpand\do{\arabic{question}}{\thequestiontitle}}}
% \cx@exam@table{start of the words' names}{lines after that of the questions}[direction][index]
\cx@def\cx@exam@table{m m O{v} O{questions}}{\cx@ifequal{#4}{questions}{\stepcounter{cx@exam@tables}%
  \cx@reserve{points-\arabic{cx@exam@tables}}%
  \cx@expanded\AtEndDocument{\noexpand\cx@supply{points-\arabic{cx@exam@tables}}%
    {\def\noexpand\cx@exam@words{#1#3}\noexpand\@nameuse{cx@exam@table@#3}{#2}}}}{}}
\def\cx@exam@word#1{\unexpanded\expandafter\expandafter\expandafter{\csname cx@exam@\cx@exam@words#1word\endcsname}}
% \cx@exam@cell{question or all}{p, bp or s}
\def\cx@exam@cell#1#2{&\cx@ifequal{#2}{s}{}{\cx@exam@sum{\cx@ifcontains{#2\cx@exam@words}{b}{bonus}{}#1}}}
\def\cx@exam@endrow{\noexpand\\\noexpand\cx@hline}
\def\cx@exam@tabular#1#2{\expanded{\noexpand\begin{tabular}{|#1}\noexpand\cx@hline#2\noexpand\end{tabular}}}
\def\cx@exam@columnhead#1{&\cx@exam@word{#1}} \def\cx@exam@column#1{c|}
\def\cx@exam@table@v#1{\def\do##1##2{\unexpanded{##2}\cx@each{\cx@exam@cell{##1}}{#1}\cx@exam@endrow}%
  \cx@exam@tabular{c|\cx@each\cx@exam@column{#1}}{\cx@exam@word{q}\cx@each\cx@exam@columnhead{#1}\cx@exam@endrow
    \cx@exam@questions\cx@exam@word{t}\cx@each{\cx@exam@cell{all}}{#1}\cx@exam@endrow}}
\def\cx@exam@table@h#1{\def\do##1##2{&\unexpanded{##2}}%
  \edef\cx@exam@rows{\cx@exam@word{q}\cx@exam@questions&\cx@exam@word{t}\cx@exam@endrow}\cx@each\cx@exam@addrow{#1}%
  \def\do##1##2{c|}\cx@exam@tabular{l|\cx@exam@questions c|}{\unexpanded\expandafter{\cx@exam@rows}}}
\def\cx@exam@addrow#1{\def\do##1##2{\cx@exam@cell{##1}{#1}}%
  \edef\cx@exam@rows{\unexpanded\expandafter{\cx@exam@rows}\cx@exam@word{#1}\cx@exam@questions\cx@exam@cell{all}{#1}\cx@exam@endrow}}
\def\gradetable{\cx@exam@table{}{p,s}} \def\pointtable{\cx@exam@table{}{p}}
\def\bonusgradetable{\cx@exam@table{b}{p,s}} \def\bonuspointtable{\cx@exam@table{b}{p}}
\def\combinedgradetable{\cx@exam@table{c}{p,bp,s}} \def\combinedpointtable{\cx@exam@table{c}{p,bp}}
% A table that the PDF folds into several rows or columns is in one piece here.
\cx@def\multirowgradetable{m}{\gradetable[h]} \cx@def\multirowpointtable{m}{\pointtable[h]}
\cx@def\multicolumngradetable{m}{\gradetable[v]} \cx@def\multicolumnpointtable{m}{\pointtable[v]}

% Heads and feet are the printed page's own, but the cells in them run.
\def\header#1#2#3{\cx@cells{#1#2#3}}
\NewDocumentCommand\lhead{O{} m}{\cx@cells{#1#2}}
\def\cx@exam@like#1#2{\cx@namelet{#2}#1}
\cx@each{\cx@exam@like\header}{footer, firstpageheader, firstpagefooter, runningheader, runningfooter, coverheader,
  coverfooter, coverfirstpageheader, coverfirstpagefooter, coverrunningheader, coverrunningfooter}
\cx@each{\cx@exam@like\lhead}{chead, rhead, lfoot, cfoot, rfoot, coverlhead, coverchead, coverrhead, coverlfoot,
  covercfoot, coverrfoot}
\cx@ignore{o m}{\extraheadheight\extrafootheight\coverextraheadheight\coverextrafootheight}
\cx@ignore{m}{\extrawidth\gradetablestretch\hpgword\vpgword\bhpgword\bvpgword\chpgword\cvpgword}
\cx@ignore{}{\headrule\footrule\noheadrule\nofootrule\firstpageheadrule\firstpagefootrule\runningheadrule\runningfootrule
  \colorgrids\nocolorgrids\colorsolutionboxes\nocolorsolutionboxes\colorfillwithlines\colorfillwithdottedlines
  \usehorizontalhalf\useslantedhalf\unstarredvspace\starredvspace}
