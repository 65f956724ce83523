#' Save a result in a folder, and load it again
#'
#' The folder has the report, its figures as SVG, the tables as CSV, and the summary as JSON. It is
#' the same for R, Python and the program's `--out`, and each opens those of the others.
#'
#' @param result A [shoal_result].
#' @param folder Its path.
#' @param overwrite Replace other results there. Files that shoal did not write are only moved
#'   aside.
#' @param figure_width For print: "single" (85 mm), "double" (170 mm), or millimetres.
#' @return `shoal_save()` gives the folder, invisibly, and `shoal_load()` the [shoal_result].
#' @examples
#' folder <- shoal_save(shoal_run(replicates = 100), tempfile(), figure_width = "single")
#' list.files(folder)
#' shoal_load(folder)$statistics
#' @export
shoal_save <- function(result, folder, overwrite = FALSE, figure_width = NULL) {
  if (!is_text_vector(folder) || length(folder) != 1 || is.na(folder)) {
    fail("`folder` must be one path.")
  }
  width <- plain(figure_width, "figure_width")
  files <- stored_files(result)
  call_library("save", files, path.expand(folder), isTRUE(overwrite), width, new_listener())
  invisible(folder)
}

#' @rdname shoal_save
#' @export
shoal_load <- function(folder) {
  analyse("load", arguments_of(environment()))
}

#' Join the shards of a job
#'
#' On a cluster, the program does each part of a job with `--shard` and `--out`. The package
#' has a copy of the program, which the example uses.
#'
#' @param folders The folder of every shard.
#' @return The [shoal_result] of the whole job.
#' @examples
#' program <- system.file("bin", "shoal", package = "shoal")
#' folders <- tempfile(c("first", "second"))
#' system2(program, c("run --shard 0/2 --out", shQuote(folders[1])))
#' system2(program, c("run --shard 1/2 --out", shQuote(folders[2])))
#' shoal_merge(folders)
#' @export
shoal_merge <- function(folders) {
  analyse("merge", arguments_of(environment()))
}

#' Show a result's report
#'
#' @param x A [shoal_result]; or the folder of one, in which the report and figures are then drawn
#'   again.
#' @param open Show it in RStudio's viewer, or in a browser.
#' @inheritParams shoal_save
#' @return The path of the report, invisibly.
#' @examples
#' path <- shoal_report(shoal_run(replicates = 100), open = FALSE)
#' basename(path)
#' @export
shoal_report <- function(x, figure_width = NULL, open = interactive()) {
  path <- if (inherits(x, "shoal_result")) {
    file.path(shoal_save(x, tempfile("report"), figure_width = figure_width), "report.html")
  } else {
    call_function("report", "report", list(folder = x, figure_width = figure_width))
  }
  if (open) getOption("viewer", utils::browseURL)(path)
  invisible(path)
}
