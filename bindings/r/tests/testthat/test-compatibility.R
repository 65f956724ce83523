# Every call that release 1.1 accepted is still accepted.

released <- new.env()
sys.source("signatures-1.1.txt", released)

# Only the arguments before `...` are matched by position or by the start of their names.
before_dots <- function(arguments) {
  names <- as.character(names(arguments))
  names[seq_len(match("...", names, nomatch = length(names)))]
}

for (name in ls(released)) {
  test_that(paste(name, "keeps its released signature"), {
    then <- as.list(formals(released[[name]]))
    now <- as.list(formals(getExportedValue("shoal", name)))
    expect_identical(before_dots(now), before_dots(then))
    expect_identical(now[names(then)], then)
    added <- now[setdiff(names(now), names(then))]
    expect_true(all(vapply(added, is.null, NA)))
  })
}
