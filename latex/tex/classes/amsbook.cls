% amsbook: the book of the AMS, whose numbers do not name the chapter.
\RequirePackage{castex-chapters,castex-ams}
\def\thesection{\arabic{section}} \counterwithout{equation}{chapter}
\def\thefigure{\arabic{figure}} \def\thetable{\arabic{table}}
\setcounter{tocdepth}{1}
