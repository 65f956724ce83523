#!/usr/bin/env Rscript
# Runs lintr on all R code. Usage: .ci/lintr.R [REPOSITORY]
setwd(c(commandArgs(trailingOnly = TRUE), ".")[1])

# lintr looks up the package's functions in its namespace. A fake installation has the R code alone,
# so the check needs no build and never reads an outdated copy.
packages <- tempfile()
dir.create(packages)
install.packages("bindings/r", packages, repos = NULL, INSTALL_opts = "--fake", quiet = TRUE)
invisible(loadNamespace("shoal", lib.loc = packages))

files <- system2("git", c("ls-files", "'*.R'", "'*.Rmd'"), stdout = TRUE)
stopifnot(length(files) > 0)

linters <- lintr::linters_with_defaults(line_length_linter = lintr::line_length_linter(100))
lints <- unlist(lapply(files, lintr::lint, linters = linters), recursive = FALSE)
for (lint in lints) print(lint)
quit(status = as.integer(length(lints) > 0))
