% amsart: the article of the AMS.
\RequirePackage{castex-ams}
\cx@append\appendix{\def\cx@number@section{\appendixname\ \thesection.}}
