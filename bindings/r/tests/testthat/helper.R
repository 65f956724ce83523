program <- function(...) {
  path <- system.file("bin", "shoal", package = "shoal")
  printed <- system2(path, shQuote(c(..., "--quiet")), stdout = TRUE)
  stopifnot(is.null(attr(printed, "status")))
  paste(printed, collapse = "\n")
}

# All of a summary but the facts of its run, and any further fields.
parsed <- function(json, without = NULL) {
  summary <- jsonlite::parse_json(json)
  summary[setdiff(names(summary), c("run", without))]
}

quietly <- function(code) suppressMessages(suppressWarnings(code, classes = "shoal_warning"))

read_example <- function(name = "series") utils::read.csv(shoal_example(name), check.names = FALSE)

expect_input_error <- function(code, message) {
  error <- testthat::expect_error(code, class = "shoal_input_error")
  testthat::expect_match(conditionMessage(error), message, fixed = TRUE)
  testthat::expect_no_match(conditionMessage(error), "--[a-z]")
}

# In a case, @NAME is an example.
with_example <- function(value, opened = shoal_example) {
  if (!is.character(value) || !all(startsWith(value, "@"))) {
    return(value)
  }
  tables <- lapply(substring(value, 2), opened)
  if (length(tables) == 1) tables[[1]] else tables
}

call_case <- function(case, opened) {
  arguments <- lapply(case$arguments, with_example, opened)
  quietly(do.call(paste0("shoal_", case$`function`), arguments))
}
