% slides: LaTeX's own class for transparencies. A line parts each from the one before.
% Not followed: \onlyslides, \onlynotes, and text that \invisible hides until an overlay is laid on it.
\cx@env{slide}{g}{\cx@rule}{\par}
\NewEnvironmentCopy{overlay}{slide}
\cx@env{note}{}{\cx@rule}{\par}
\cx@ignore{m}{\addtime\settime}
