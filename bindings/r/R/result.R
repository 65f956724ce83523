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

format.shoal_result <- function(x, ..., width = getOption("width")) {
  call_library("text", stored_files(x), max(as.integer(width), 1L))
}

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

repr_html.shoal_result <- function(obj, ...) { # nolint: object_name_linter. It is a method.
  framed_report(obj)
}

knit_print.shoal_result <- function(x, ...) { # nolint: object_name_linter. It is a method.
  if (knitr::is_html_output(excludes = c("markdown", "gfm", "epub"))) {
    knitr::raw_html(framed_report(x))
  } else {
    knitr::normal_print(x)
  }
}

shoal_json <- function(result) {
  stored_files(result)[["summary.json"]]
}
