% amsart: the article of the AMS.
\RequirePackage{castex-ams}
