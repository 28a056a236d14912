#!/bin/sh
# Starts conda-forge's Quarto, which finds its parts only through these variables.
prefix=$(dirname "$(dirname "$(readlink -f "$0")")")
export QUARTO_DENO="$prefix/bin/deno"
export QUARTO_DENO_DOM="$prefix/lib/deno_dom.so"
export QUARTO_PANDOC="$prefix/bin/pandoc"
export QUARTO_ESBUILD="$prefix/bin/esbuild"
export QUARTO_TYPST="$prefix/bin/typst"
export QUARTO_DART_SASS="$prefix/bin/sass"
export QUARTO_SHARE_PATH="$prefix/share/quarto"
exec "$prefix/bin/quarto" "$@"
