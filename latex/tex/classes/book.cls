% book: chapters, with front and back matter.
\RequirePackage{castex-chapters}
