# Written by `castex quarto init`, which replaces this folder's files each time that it runs.
title: castex
author: castex
version: 1.0.0
quarto-required: ">=1.9.0"
contributes:
  engines:
    - path: engine.js
  filters:
    # Before Quarto reads figures and references, so that it numbers the cells' figures too.
    - path: castex.lua
      at: pre-ast
