#!/usr/bin/env Rscript
# lintr on all R code. It finds the package's functions in the copy that the tests installed.
.libPaths(c("build/packages/r", .libPaths()))
invisible(loadNamespace("shoal"))
files <- system2("git", c("ls-files", "'*.R'", "'*.Rmd'"), stdout = TRUE)
stopifnot(length(files) > 0)

linters <- lintr::linters_with_defaults(line_length_linter = lintr::line_length_linter(100))
lints <- unlist(lapply(files, lintr::lint, linters = linters), recursive = FALSE)
for (lint in lints) print(lint)
quit(status = as.integer(length(lints) > 0))
