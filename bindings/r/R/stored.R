shoal_save <- function(result, folder, overwrite = FALSE, figure_width = NULL) {
  if (!is_text_vector(folder) || length(folder) != 1 || is.na(folder)) {
    fail("`folder` must be one path.")
  }
  width <- plain(figure_width, "figure_width")
  files <- stored_files(result)
  call_library("save", files, path.expand(folder), isTRUE(overwrite), width, new_listener())
  invisible(folder)
}

shoal_load <- function(folder) {
  analyse("load", arguments_of(environment()))
}

shoal_merge <- function(folders) {
  analyse("merge", arguments_of(environment()))
}

shoal_report <- function(x, figure_width = NULL, open = interactive()) {
  path <- if (inherits(x, "shoal_result")) {
    file.path(shoal_save(x, tempfile("report"), figure_width = figure_width), "report.html")
  } else {
    call_function("report", "report", list(folder = x, figure_width = figure_width))
  }
  if (open) getOption("viewer", utils::browseURL)(path)
  invisible(path)
}
