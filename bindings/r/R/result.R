#' The result of an analysis
#'
#' A result is a list. It holds a data frame for each table, the sentences of its `conclusion`, its
#' `warnings`, and every other field of [shoal_json()]. It prints its conclusion, and shows its
#' report in a Jupyter notebook or in R Markdown that is knitted to HTML. [saveRDS()] keeps it
#' whole, and a worker of [parallel::mclapply()] can return it.
#'
#' Printing, plotting and saving use the result as it was computed, whatever you change in the list.
#'
#' @param x A result.
#' @param width The columns that the text may take.
#' @param ... Not used.
#' @return `format()` gives the text that `print()` shows.
#' @seealso [plot.shoal_result()], [shoal_report()], [shoal_save()]
#' @examples
#' result <- shoal_run(replicates = 100)
#' names(result)
#' result$conclusion[1]
#' print(result, width = 60)
#' @name shoal_result
NULL

# The files of a saved folder go with the result, so it opens in later releases as that does.
new_result <- function(parts) {
  fields <- parts$fields
  fields$warnings <- parts$warnings
  fields$conclusion <- parts$conclusion
  structure(c(parts$tables, fields), files = parts$files, class = "shoal_result")
}

stored_files <- function(result) {
  files <- attr(result, "files", exact = TRUE)
  if (!inherits(result, "shoal_result") || !is.character(files) || is.null(names(files))) {
    fail("this is not a whole result of shoal. It has the class ", class(result)[1], ".")
  }
  files
}

#' @rdname shoal_result
#' @export
format.shoal_result <- function(x, ..., width = getOption("width")) {
  call_library("text", stored_files(x), max(as.integer(width), 1L))
}

#' @rdname shoal_result
#' @export
print.shoal_result <- function(x, ...) {
  cat(format(x, ...))
  invisible(x)
}

# A frame keeps the report's styles and the notebook's apart.
framed_report <- function(result) {
  page <- call_library("html", stored_files(result))
  page <- gsub("&", "&amp;", page, fixed = TRUE)
  page <- gsub("\"", "&quot;", page, fixed = TRUE)
  page <- gsub("<", "&lt;", page, fixed = TRUE)
  style <- "width: 100%; height: 40rem; border: 1px solid #ddd; resize: vertical"
  sprintf('<iframe title="shoal report" sandbox="" style="%s" srcdoc="%s"></iframe>', style, page)
}

#' @exportS3Method repr::repr_html
repr_html.shoal_result <- function(obj, ...) { # nolint: object_name_linter. It is a method.
  framed_report(obj)
}

#' @exportS3Method knitr::knit_print
knit_print.shoal_result <- function(x, ...) { # nolint: object_name_linter. It is a method.
  if (knitr::is_html_output(excludes = c("markdown", "gfm", "epub"))) {
    knitr::raw_html(framed_report(x))
  } else {
    knitr::normal_print(x)
  }
}

#' Give a result as JSON
#'
#' @param result A [shoal_result].
#' @return The text that the program prints with `--json`.
#' @examples
#' cat(substr(shoal_json(shoal_run(replicates = 100)), 1, 200))
#' @export
shoal_json <- function(result) {
  stored_files(result)[["summary.json"]]
}
