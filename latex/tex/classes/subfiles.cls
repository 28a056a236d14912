% subfiles: a part of a document, which takes the preamble of the main file that its option names.
\cx@mainpreamble\cx@options
